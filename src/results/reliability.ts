// Which estimates have too few primaries behind them for their error bars to be believed.

import type { Problem } from '../plan/problem.ts';
import type { Estimate, HistogramResult } from './result.ts';

/** With fewer, a run that happens to lack its largest contributions shows both a low value and a small error. */
export const FEWEST_EFFECTIVE = 25;

/**
 * Kish's (Σx)²/Σx² over the primaries' contributions x, from their sums in `groups` groups. Primaries that share a
 * group add cross terms to the groups' squares, which are taken off by their mean.
 */
export function effectivePrimaries(sums: Float64Array, groups: number, primaries: number): number {
  let [total, squares] = [0, 0];
  for (const sum of sums) total += sum;
  if (total === 0) return 0;
  for (const sum of sums) squares += (sum / total) ** 2;
  if (groups < 2) return 1;
  const sharing = (primaries / groups - 1) / (primaries - 1);
  return 1 / Math.max((squares - sharing) / (1 - sharing), 1 / primaries);
}

export const judged = (estimate: Estimate, effective: number): Estimate =>
  effective < FEWEST_EFFECTIVE
    ? { ...estimate, unreliable: true, effective_primaries: Number(effective.toFixed(1)) }
    : estimate;

/** For sums over bins, and for results stored without marks: the same rule, from the error bar. */
export const isTooNoisy = (value: number, error: number): boolean => !(value ** 2 > FEWEST_EFFECTIVE * error ** 2);

/** Whether the species comes both at the primaries' full weight and, far lighter, from weighted pairs. */
const hasTwoWeights = ({ beam, derived }: Problem, species: string): boolean =>
  derived.pair_weight < 1 && beam.species !== 'photon' && (species === 'photon' || species === beam.species);

/**
 * `effective` is of each bin. A bin that holds only the light descendants of pairs may have many of them, and still
 * hold less than the one full particle that it lacks by chance. Those descendants are soft, so along an energy axis
 * the full weight is looked for at the bin's own energy and above.
 */
export function unreliableBins(
  problem: Problem,
  { species, weight, axes, values }: Pick<HistogramResult, 'species' | 'weight' | 'axes' | 'values'>,
  effective: number[],
): boolean[] {
  const few = effective.map((count) => count < FEWEST_EFFECTIVE);
  if (!hasTwoWeights(problem, species)) return few;
  const along = axes.findIndex((axis) => axis.of === 'energy');
  const edges = axes[along]?.edges ?? [0, 1];
  const stride = along === 0 ? values.length / (edges.length - 1) : 1;
  const levelOf = (bin: number): number => Math.floor(bin / stride) % (edges.length - 1);
  const counts = values.map((value, bin) => (weight === 'energy' ? value / edges[levelOf(bin) + 1] : value));
  const heaviest = new Float64Array(edges.length);
  for (const [bin, count] of counts.entries()) {
    if (count > 0) heaviest[levelOf(bin)] = Math.max(heaviest[levelOf(bin)], count / effective[bin]);
  }
  for (let level = edges.length - 2; level >= 0; level--)
    heaviest[level] = Math.max(heaviest[level], heaviest[level + 1]);
  return counts.map((count, bin) => few[bin] || count < heaviest[levelOf(bin)] / 2);
}
