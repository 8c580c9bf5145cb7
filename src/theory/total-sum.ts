// Sums the exact integrand over pairs with the integral over s already done, so that a total needs no spectrum.
//
// With u = threshold + v and w = −iΘ/2η, that integral is exp(−w·threshold) times a Laplace transform in v. It is taken
// from its asymptotic series at large |w|, and otherwise along the ray on which wv is real.

import { PAIR, type PairSum } from './node-pairs.ts';
import type { Process } from './process.ts';
import { ROUNDING } from './refine.ts';
import type { Complex } from './wave.ts';

/**
 * With r = 1/(base + v), sign·ds/du and G·ds/du are (r/v)^root times the polynomials `scalar` and `spin` in r.
 * `gamma` is Γ(1 − root).
 */
const MEASURES = {
  compton: { threshold: 0, base: 1, root: 0, gamma: 1, scalar: [0, 0, 1, 0], spin: [0, 1, 0, 1] },
  'breit-wheeler': { threshold: 4, base: 4, root: 0.5, gamma: Math.sqrt(Math.PI), scalar: [0, -2], spin: [2, -4] },
};

/** The series is used from this base·|w| on, where its smallest term is near 10⁻⁹. */
const ASYMPTOTIC = 28;
/** A double-exponential rule for (0, ∞). */
const RAY = Array.from({ length: 150 }, (_, index) => {
  const t = 0.3 * index - 3.9;
  const node = Math.exp(t - Math.exp(-t));
  return { node, weight: 0.3 * (1 + Math.exp(-t)) * node };
});

/** Leaves out the pairs whose Im Θ is above `depth`. */
export function totalSum(process: Process, eta: number, depth: number): PairSum {
  const { threshold, base, root, gamma, scalar, spin } = MEASURES[process];

  const coefficient = (polynomial: number[], order: number): number =>
    polynomial.reduce((sum, factor, power) => {
      let term = (factor * gamma) / base ** (power + root);
      for (let n = 0; n < order; n++) term *= (-(power + root + n) * (n + 1 - root)) / ((n + 1) * base);
      return sum + term;
    }, 0);
  const scalarSeries = Float64Array.from({ length: ASYMPTOTIC }, (_, order) => coefficient(scalar, order));
  const spinSeries = Float64Array.from({ length: ASYMPTOTIC }, (_, order) => coefficient(spin, order));

  /** The weighted transform of the pair at `at`, times w^(1 − root). */
  function alongRay(pairs: Float64Array, at: number, overRe: number, overIm: number): Complex {
    const scale = Math.min(1, base / Math.sqrt(overRe * overRe + overIm * overIm));
    const sum: Complex = [0, 0];
    for (const { node, weight } of RAY) {
      const x = scale * node;
      if (x > 30) break;
      const square = (base + x * overRe) ** 2 + (x * overIm) ** 2;
      const rRe = (base + x * overRe) / square;
      const rIm = (-x * overIm) / square;
      let re = 0;
      let im = 0;
      for (let power = spin.length - 1; power >= 0; power--) {
        const next =
          re * rRe - im * rIm + scalar[power] * pairs[at + PAIR.scalar] + spin[power] * pairs[at + PAIR.spin];
        im =
          re * rIm + im * rRe + scalar[power] * pairs[at + PAIR.scalar + 1] + spin[power] * pairs[at + PAIR.spin + 1];
        re = next;
      }
      const rootRe = root ? Math.sqrt((1 / Math.sqrt(square) + rRe) / (2 * x)) : 1;
      const rootIm = root ? rIm / (2 * x * rootRe) : 0;
      const size = scale * weight * Math.exp(-x);
      sum[0] += size * (re * rootRe - im * rootIm);
      sum[1] += size * (re * rootIm + im * rootRe);
    }
    return sum;
  }

  const total = { value: 0, rounding: 0 };

  function add(pairs: Float64Array, count: number): void {
    let sum = 0;
    for (let at = 0; at < count * PAIR.length; at += PAIR.length) {
      if (pairs[at + PAIR.theta + 1] > depth) continue;
      const wRe = pairs[at + PAIR.theta + 1] / (2 * eta);
      const wIm = -pairs[at + PAIR.theta] / (2 * eta);
      const square = wRe * wRe + wIm * wIm;
      const overRe = wRe / square;
      const overIm = -wIm / square;
      const scalarRe = pairs[at + PAIR.scalar];
      const scalarIm = pairs[at + PAIR.scalar + 1];
      const spinRe = pairs[at + PAIR.spin];
      const spinIm = pairs[at + PAIR.spin + 1];
      const size = base * base * square;
      let re = 0;
      let im = 0;
      if (size < ASYMPTOTIC ** 2) {
        [re, im] = alongRay(pairs, at, overRe, overIm);
      } else {
        for (let order = size > 1e8 ? 2 : size > 4e4 ? 5 : ASYMPTOTIC - 4; order >= 0; order--) {
          const next = re * overRe - im * overIm + scalarRe * scalarSeries[order] + spinRe * spinSeries[order];
          im = re * overIm + im * overRe + scalarIm * scalarSeries[order] + spinIm * spinSeries[order];
          re = next;
        }
      }
      if (process === 'compton') {
        sum += re * overIm + im * overRe;
      } else {
        const turn = -threshold * wIm - (1 - root) * Math.atan2(wIm, wRe);
        const decay = Math.exp(-threshold * wRe - ((1 - root) * Math.log(square)) / 2);
        const term = decay * (re * Math.sin(turn) + im * Math.cos(turn));
        sum += term;
        total.rounding += ROUNDING * Math.abs(term) * (1 + Math.abs(turn));
      }
    }
    total.value += sum;
  }

  return { add, finish: () => [total] };
}
