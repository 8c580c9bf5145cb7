// Eq. (dP_dk_-) and its Breit-Wheeler twin: first order in α, and exact in the field.

import { ALPHA } from '../constants.ts';
import { makeContour, NODE } from './contour.ts';
import { UNDERFLOW } from './damped-wave.ts';
import { fillPairs, PAIR } from './node-pairs.ts';
import { type Collision, kinematics, type Task } from './process.ts';
import { integrate } from './quadrature.ts';
import { type Exact, refine, type Trial } from './refine.ts';
import { spectrumSum } from './spectrum-sum.ts';
import { totalSum } from './total-sum.ts';
import { joints, localField, panels, peakPhase, type Wave } from './wave.ts';

/** The work grows as its square: a contour of this many nodes takes minutes. */
const MAX_NODES = 80_000;
/** Pairs that are damped by this many e-folds, times the density, more than those at the field's peak are left out. */
const DAMPING = 10;
/** A value that is lost in noise far below the spectrum's peak is worth a finer contour only up to this many nodes. */
const CHEAP_NODES = 3000;
const NEGLIGIBLE = 1e-14;

const squareIntegral = (wave: Wave): number =>
  integrate((phase) => Math.hypot(...localField(wave, phase).potential) ** 2, panels(wave), 1e-12);

/** Eq. (dP_dk_-_0): the limit of the exact Compton dP/ds as s → 0. */
export const infraredLimit = ({ wave, eta }: Collision): number => (ALPHA * squareIntegral(wave)) / (2 * eta);

/** The exact dP/ds at each s, and the total probability. */
export function* exactSpectrum(
  { process, wave, eta }: Collision,
  shares: readonly number[],
  maxNodes = MAX_NODES,
): Task<{ spectrum: Exact[]; total: Exact }> {
  const norm = ALPHA / (2 * Math.PI * eta);
  // Pairs at the field's peak, which set the size of the spectrum's tail, have an Im Θ below this.
  const peakDepth = 2 * Math.asinh(1 / localField(wave, peakPhase(wave)).strength);
  const pointAt = (s: number) => {
    const { sign, u, G } = kinematics(process, s);
    return { k: u / (2 * eta), sign, G };
  };
  const points = shares.map(pointAt);
  const sorted = [...points].sort((a, b) => a.k - b.k);
  /** Stands for the total among the points, with the lowest k that it holds. */
  const total = pointAt(process === 'compton' ? 0 : 0.5);
  const length = 2 * Math.max(...joints(wave, 1e-12).map(Math.abs));
  const width = 1.5 * length + squareIntegral(wave);
  // The total's integrand falls only as a power beyond the pulse.
  const far = Math.max(1e7 * (1 + eta) * (1 + wave.a0), 30 / (sorted[0]?.k ?? 1));
  let count = 0;

  function* evaluate(open: typeof points, density: number): Task<Trial[] | null> {
    // The first contour is of no use without a second, a third larger.
    const contour = makeContour(wave, density, far, count === 0 ? 0.75 * maxNodes : maxNodes);
    if (!contour) return null;
    count = contour.length / NODE.length;
    const depthAt = (k: number): number => Math.min(peakDepth + (DAMPING * density) / k, UNDERFLOW / k);
    const modes = open.filter((point) => point !== total).map((point) => ({ ...point, depth: depthAt(point.k) }));
    const sums = [spectrumSum(modes, width, 2 * wave.a0 + length / 4, (count * count) / 2)];
    if (open.includes(total)) sums.push(totalSum(process, eta, depthAt(total.k)));
    const pairs = new Float64Array(count * PAIR.length);
    for (let row = 0; row < count; row++) {
      fillPairs(contour, row, pairs);
      for (const sum of sums) sum.add(pairs, row + 1);
      yield ((row + 1) / count) ** 2;
    }
    const trials = sums.flatMap((sum) => sum.finish());
    return trials.map(({ value, rounding }) => ({ value: norm * value, rounding: norm * rounding }));
  }

  const items = [...sorted, total];
  const results = yield* refine(items, evaluate, (noise, peak) => count > CHEAP_NODES && noise < NEGLIGIBLE * peak);
  const byPoint = new Map(items.map((point, index) => [point, results[index]]));
  return { spectrum: points.map((point) => byPoint.get(point) as Exact), total: results[sorted.length] };
}
