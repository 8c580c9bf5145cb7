// Which estimates have too few primaries behind them for their error bars to be believed.

import { isWeighted } from '../beam/sample.ts';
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

/**
 * A mean may rest on the few primaries that differ from the rest. They are counted by the groups' distances from the
 * median group's mean. `first` is Σw·v.
 */
export function primariesBehindMean(first: Float64Array, weight: Float64Array, groups: number, primaries: number) {
  const means = first.map((sum, group) => sum / weight[group]).filter((_, group) => weight[group] > 0);
  const median = means.sort()[means.length >> 1];
  const distances = first.map((sum, group) => Math.abs(sum - median * weight[group]));
  return distances.some((distance) => distance > 0) ? effectivePrimaries(distances, groups, primaries) : primaries;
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

type Bins = Pick<HistogramResult, 'species' | 'weight' | 'axes' | 'values'>;

/** Bins to each side, along each axis, that say how heavy a bin's contributions usually are. */
const NEIGHBOURS = 3;

/** With unequal weights, a bin that lacks its heavy contributions by chance looks precise. Its neighbours have them. */
function isLighterThanNeighbours({ axes, values }: Bins, effective: number[], bin: number): boolean {
  const sizes = axes.map(({ edges }) => edges.length - 1);
  const grains = [values[bin] / effective[bin]];
  for (const [axis, size] of sizes.entries()) {
    const stride = axis === 0 ? (sizes[1] ?? 1) : 1;
    const place = Math.floor(bin / stride) % size;
    for (let step = Math.max(-NEIGHBOURS, -place); step <= Math.min(NEIGHBOURS, size - 1 - place); step++) {
      const other = bin + step * stride;
      if (step !== 0 && values[other] > 0) grains.push(values[other] / effective[other]);
    }
  }
  return values[bin] < FEWEST_EFFECTIVE * grains.sort((a, b) => a - b)[grains.length >> 1];
}

/**
 * Whole stretches of bins may hold only the light descendants of pairs, and less than the one full particle that they
 * lack by chance. Those descendants are soft, so along an energy axis the full weight is looked for at the bin's own
 * energy and above.
 */
function lacksFullParticles({ weight, axes, values }: Bins, effective: number[]): boolean[] {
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
  return counts.map((count, bin) => count < heaviest[levelOf(bin)] / 2);
}

/** `effective` is of each bin. */
export function unreliableBins(problem: Problem, bins: Bins, effective: number[]): boolean[] {
  const lacking = hasTwoWeights(problem, bins.species) ? lacksFullParticles(bins, effective) : [];
  const hasWeights = isWeighted(problem.beam) || problem.derived.pair_weight < 1;
  return effective.map(
    (count, bin) =>
      count < FEWEST_EFFECTIVE || lacking[bin] || (hasWeights && isLighterThanNeighbours(bins, effective, bin)),
  );
}
