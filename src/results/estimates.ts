// Estimates from sums by group. A primary's descendants all fall in its group, so groups are independent,
// and their scatter gives error bars that allow for every correlation within a shower.

import type { Setup, Species } from '../setup.ts';
import type { Estimate } from './result.ts';

export const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

export const times = ({ value, error }: Estimate, factor: number): Estimate => ({
  value: value * factor,
  error: error * factor,
});

/** How many groups hold a primary. */
export const filled = (primaries: Float64Array): number => primaries.filter((weight) => weight > 0).length;

/** Σtop/Σbottom and its error, from `groups` groups that hold a primary. */
export function ratio(top: Float64Array, bottom: Float64Array, groups: number): Estimate {
  const total = sum(bottom);
  if (total === 0) return { value: 0, error: 0 };
  const value = sum(top) / total;
  let scatter = 0;
  for (let group = 0; group < top.length; group++) scatter += (top[group] - value * bottom[group]) ** 2;
  return { value, error: groups > 1 ? Math.sqrt((scatter * groups) / (groups - 1)) / total : 0 };
}

/** From Σw, Σw·v and Σw·v². `centred` is Σw(v − mean)². */
export function meanAndSpread(weight: Float64Array, first: Float64Array, square: Float64Array, groups: number) {
  const mean = ratio(first, weight, groups);
  const centred = square.map((value, group) => value - mean.value * (2 * first[group] - mean.value * weight[group]));
  const variance = ratio(centred, weight, groups);
  const value = Math.sqrt(Math.max(variance.value, 0));
  const error = value > 0 ? Math.min(variance.error / (2 * value), Math.sqrt(variance.error)) : 0;
  return { mean, spread: { value, error }, centred };
}

/** Whether the physics leaves the species' number, or its being absent, to chance. */
export function isCountRandom({ beam, physics }: Setup, species: Species): boolean {
  const emits = beam.species !== 'photon' && physics.emission !== 'none';
  const makesPairs = physics.pairs !== 'none' && (emits || beam.species === 'photon');
  return makesPairs || (emits && species === 'photon');
}
