// A path for the phase through the upper half plane, on which the exact integrands decay instead of oscillating.
//
// Below the path |Im ξ| < 1, which keeps Im Θ > 0 for any two of its points. It comes down to the real axis wherever
// the envelope changes formula, and rises at 45° outside the pulse. Nodes lie a fixed fraction of its height apart, so
// that the trapezoidal rule errs by about exp(−2π·density) however fast the integrand oscillates on the real axis.

import { gaussLegendre } from './quadrature.ts';
import { type Complex, complexPotential, imaginaryReach2, joints, localRate, times, type Wave } from './wave.ts';

/**
 * Where a node's complex numbers start in its row: φ, its weight, ξ, ∫ξ dφ and ∫ξ² dφ. The integrals run from the
 * nearest joint, so that those of close nodes subtract without loss; their real values at that joint come last.
 */
export const NODE = {
  phase: 0,
  weight: 2,
  x: 4,
  y: 6,
  xSum: 8,
  ySum: 10,
  squareSum: 12,
  xBase: 14,
  yBase: 15,
  squareBase: 16,
  length: 17,
} as const;

/** The most that |Im ξ| reaches. */
const IMAGINARY_POTENTIAL = 0.9;
/** The height in a weak field, in radians of the carrier. */
const WEAK_FIELD_HEIGHT = 1.8;
// Both cuts tighten with the density, so that comparing two contours shows their error too.
/** A Gaussian is cut off where the potential is this small, and this small against its peak. */
const GAUSSIAN_CUT = 1e-9;
/** The path is resolved down to this distance from a joint; the rest is lumped into the nearest node. */
const JOINT_GAP = 1e-5;
/** Central differences of order 12. */
const DERIVATIVE = [6 / 7, -15 / 56, 5 / 63, -1 / 56, 3 / 1155, -1 / 5544];

const GAUSS = gaussLegendre(7);
const ZERO: Complex = [0, 0];

const softRamp = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/** A smooth function of x on a stretch whose finite ends are joints. There is no field beyond `edge`. */
function heightAt(wave: Wave, edge: number, from: number, to: number, x: number): number {
  let free = Infinity;
  if (wave.envelope.kind !== 'ramped') {
    const scale = 2 / localRate(wave, Math.sign(x) * edge);
    free = WEAK_FIELD_HEIGHT / localRate(wave, x) + scale * softRamp((Math.abs(x) - edge) / scale - 2);
  } else if (Math.abs(x) < edge) {
    free = WEAK_FIELD_HEIGHT / localRate(wave, x);
  }
  const highest = 1 / Math.sqrt(free ** -2 + (x - from) ** -2 + (to - x) ** -2);
  if (Math.abs(x) >= edge) return highest;

  // Solves (h/highest)² + (largest Im ξ over the carrier's phase / its limit)² = 1, by secants in ln h.
  const excess = (log: number): number => {
    const height = Math.exp(log);
    const imaginary = imaginaryReach2(wave, x, height);
    return Math.log((height / highest) ** 2 + imaginary * (wave.a0 / IMAGINARY_POTENTIAL) ** 2);
  };
  let log = Math.log(highest);
  let value = excess(log);
  for (let slope = 2, step = 0; step < 40 && Math.abs(value) > 1e-13; step++) {
    const move = -value / slope;
    const next = excess(log + move);
    slope = Math.max(1, (next - value) / move);
    [log, value] = [log + move, next];
  }
  return Math.exp(log);
}

/** Points and weights on one stretch, or null if there would be more than `limit`. */
function march(height: (x: number) => number, from: number, to: number, far: number, density: number, limit: number) {
  const speed = (x: number): number => {
    const h = height(x);
    const slope = (height(x + h / 8) - height(x - h / 8)) / (h / 4);
    return h / Math.sqrt(1 + slope * slope) / density;
  };
  const advance = (x: number): number => x + speed(x + speed(x) / 2);
  const gap = (JOINT_GAP / density) * Math.min(1, height((Math.max(from, -far) + Math.min(to, far)) / 2));
  const path = [Math.max(from + gap / 8, -8 * far)];
  for (const end = Math.min(to - gap / 8, 8 * far); path[path.length - 1] < end; ) {
    if (path.push(advance(path[path.length - 1])) > limit) return null;
  }
  const margin = DERIVATIVE.length;
  const heights = path.map(height);
  const derivative = (values: number[], at: number): number =>
    DERIVATIVE.reduce((sum, factor, n) => sum + factor * (values[at + n + 1] - values[at - n - 1]), 0);
  const nodes = path.slice(margin, -margin).map((x, index) => ({
    phase: [x, heights[index + margin]] as Complex,
    weight: [derivative(path, index + margin), derivative(heights, index + margin)] as Complex,
  }));
  // Towards a joint the weights fall geometrically.
  const lump = (last: Complex, before: Complex): Complex => times(last, [1 / (1 - last[0] / before[0]), 0]);
  const last = nodes.length - 1;
  if (from > -Infinity) nodes[0].weight = lump(nodes[0].weight, nodes[1].weight);
  if (to < Infinity) nodes[last].weight = lump(nodes[last].weight, nodes[last - 1].weight);
  return nodes;
}

/**
 * Rows of NODE.length numbers, or null if there would be more than `limit` rows. `density` is the number of nodes
 * per height, and the path's ends reach out to at least `far`.
 */
export function makeContour(wave: Wave, density: number, far: number, limit: number): Float64Array | null {
  const bounds = joints(wave, GAUSSIAN_CUT / Math.max(1, wave.a0) / density ** 5);
  const edge = Math.max(...bounds.map(Math.abs));
  const ends = [-Infinity, ...(wave.envelope.kind === 'ramped' ? bounds : []), Infinity];
  const potential = (x: number, y: number): [Complex, Complex] =>
    Math.abs(x) < edge ? complexPotential(wave, x, y) : [ZERO, ZERO];

  /** `sums` of ξ and ξ², carried on along a straight line. */
  function carry(sums: number[], from: Complex, to: Complex): number[] {
    const step: Complex = [to[0] - from[0], to[1] - from[1]];
    const means: Complex[] = [
      [0, 0],
      [0, 0],
      [0, 0],
    ];
    GAUSS.nodes.forEach((node, index) => {
      const [x, y] = potential(from[0] + node * step[0], from[1] + node * step[1]);
      const [xx, yy] = [times(x, x), times(y, y)];
      for (const part of [0, 1]) {
        means[0][part] += GAUSS.weights[index] * x[part];
        means[1][part] += GAUSS.weights[index] * y[part];
        means[2][part] += GAUSS.weights[index] * (xx[part] + yy[part]);
      }
    });
    return sums.map((sum, n) => sum + times(means[n >> 1], step)[n & 1]);
  }

  /** The integrals from `start` to each of `phases` in turn. */
  function integrals(start: Complex, phases: Complex[]): number[][] {
    let sums = [0, 0, 0, 0, 0, 0];
    return phases.map((phase, index) => {
      sums = carry(sums, phases[index - 1] ?? start, phase);
      return sums;
    });
  }

  const rows: number[] = [];
  let base = [0, 0, 0];
  for (let stretch = 1; stretch < ends.length; stretch++) {
    const [from, to] = [ends[stretch - 1], ends[stretch]];
    const height = (x: number): number => heightAt(wave, edge, from, to, x);
    const nodes = march(height, from, to, far + 2 * edge, density, limit - rows.length / NODE.length);
    if (!nodes) return null;
    const phases = nodes.map(({ phase }) => phase);
    const middle = Number.isFinite(to - from) ? nodes.length >> 1 : nodes.length - 1;
    const forwards = integrals(from > -Infinity ? [from, 0] : phases[0], phases.slice(0, middle + 1));
    const backwards = Number.isFinite(to - from) ? integrals([to, 0], phases.slice(middle).reverse()).reverse() : null;
    const nextBase = backwards ? base.map((sum, n) => sum + forwards[middle][2 * n] - backwards[0][2 * n]) : base;
    nodes.forEach(({ phase, weight }, index) => {
      const sums = backwards && index > middle ? [backwards[index - middle], nextBase] : [forwards[index], base];
      rows.push(...phase, ...weight, ...potential(...phase).flat(), ...sums.flat());
    });
    base = nextBase;
  }
  return Float64Array.from(rows);
}
