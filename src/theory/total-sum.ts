// Sums the exact integrand over pairs with the integral over s already done, so that a total needs no spectrum.
//
// With u = threshold + v and w = −iΘ/2η, that integral is exp(−w·threshold) times Laplace transforms
// ∫ v^power (base + v)^exponent exp(−wv) dv: by their asymptotic series at large |w|, else along the ray of real wv.

import { PAIR, type PairSum } from './pairs.ts';
import type { Process } from './process.ts';
import { ROUNDING } from './refine.ts';
import type { Complex } from './wave.ts';

type Terms = [factor: number, exponent: number][];

/** sign·ds/du and G·ds/du. `gamma` is Γ(power + 1). */
const MEASURES: Record<
  Process,
  { threshold: number; base: number; power: number; gamma: number; scalar: Terms; spin: Terms }
> = {
  // biome-ignore format: one formula a line
  compton: { threshold: 0, base: 1, power: 0, gamma: 1, scalar: [[1, -2]], spin: [[1, -1], [1, -3]] },
  // biome-ignore format: one formula a line
  'breit-wheeler': {
    threshold: 4, base: 4, power: -0.5, gamma: Math.sqrt(Math.PI), scalar: [[-2, -1.5]], spin: [[2, -0.5], [-4, -1.5]],
  },
};

/** The series is used from this base·|w| on, where its smallest term is near 10⁻⁹. */
const ASYMPTOTIC = 28;
const RAY_STEP = 0.3;

/** Leaves out the pairs whose Im Θ is above `depth`. */
export function totalSum(process: Process, eta: number, depth: number): PairSum {
  const { threshold, base, power, gamma, scalar, spin } = MEASURES[process];

  const coefficient = (terms: Terms, order: number): number =>
    terms.reduce((sum, [factor, exponent]) => {
      let term = factor * gamma * base ** exponent;
      for (let n = 0; n < order; n++) term *= ((exponent - n) * (n + 1 + power)) / ((n + 1) * base);
      return sum + term;
    }, 0);
  const scalarSeries = Float64Array.from({ length: ASYMPTOTIC }, (_, order) => coefficient(scalar, order));
  const spinSeries = Float64Array.from({ length: ASYMPTOTIC }, (_, order) => coefficient(spin, order));

  /** The transforms times w^(power + 1), weighted and added. */
  function alongRay(overW: Complex, scalarWeight: Complex, spinWeight: Complex): Complex {
    const scale = Math.min(1, base / Math.hypot(...overW));
    const sum: Complex = [0, 0];
    for (let t = -3.9, x = 0; x < 25; t += RAY_STEP) {
      x = scale * Math.exp(t - Math.exp(-t));
      const weight = RAY_STEP * (1 + Math.exp(-t)) * x ** (power + 1) * Math.exp(-x);
      const [re, im] = [base + x * overW[0], x * overW[1]];
      const [log, angle] = [Math.log(re * re + im * im) / 2, Math.atan2(im, re)];
      const addTerms = (terms: Terms, [weightRe, weightIm]: Complex): void => {
        for (const [factor, exponent] of terms) {
          const size = weight * factor * Math.exp(exponent * log);
          const [cos, sin] = [size * Math.cos(exponent * angle), size * Math.sin(exponent * angle)];
          sum[0] += weightRe * cos - weightIm * sin;
          sum[1] += weightRe * sin + weightIm * cos;
        }
      };
      addTerms(scalar, scalarWeight);
      addTerms(spin, spinWeight);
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
        [re, im] = alongRay([overRe, overIm], [scalarRe, scalarIm], [spinRe, spinIm]);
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
        const turn = -threshold * wIm - (power + 1) * Math.atan2(wIm, wRe);
        const decay = Math.exp(-threshold * wRe - ((power + 1) * Math.log(square)) / 2);
        const term = decay * (re * Math.sin(turn) + im * Math.cos(turn));
        sum += term;
        total.rounding += ROUNDING * Math.abs(term) * (1 + Math.abs(turn));
      }
    }
    total.value += sum;
  }

  return { add, finish: () => [total] };
}
