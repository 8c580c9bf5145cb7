// A pulse in time as a few Gaussians, since a path at an angle may meet a satellite and miss the main pulse.

import { nodeSizes } from '../fields/envelope-table.ts';
import { LIMITS_PER_STRIDE, limitSizes } from '../fields/shaped/time-table.ts';
import type { Pulse } from '../setup.ts';

/** A flat top around the phase `centre`, with Gaussian edges. Its height is a share of the pulse's. */
export interface Hump {
  centre: number;
  flat: number;
  decay: number;
  logHeight: number;
}

/** cos²(πd/2) is about exp(−RAMP_DECAY·d²). */
const RAMP_DECAY = 2.7;
/** Two humps are parted by a valley below this share of both. Only so many count, down to this height. */
const HUMPS = { valley: 0.7, most: 16, faintest: 0.01 };

/** The first node of each hump. */
function valleysOf(sizes: Float64Array): number[] {
  const valleys = [0];
  let [top, bottom] = [0, 0];
  for (const [node, size] of sizes.entries()) {
    if (sizes[bottom] < HUMPS.valley * Math.min(sizes[top], size)) {
      valleys.push(bottom);
      [top, bottom] = [node, node];
    } else if (size > sizes[top]) [top, bottom] = [node, node];
    else if (size < sizes[bottom]) bottom = node;
  }
  return valleys;
}

function humpsAmong(sizes: Float64Array, start: number, step: number): Hump[] {
  const highest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value));
  const peak = highest(sizes);
  return valleysOf(sizes)
    .map((first, i, valleys) => {
      const own = sizes.subarray(first, valleys[i + 1]);
      const height = highest(own);
      const sumOf = (power: number, factor = (_: number) => 1): number =>
        own.reduce((sum, size, node) => sum + factor(node) * (size / height) ** power, 0);
      return {
        // High powers, so that a pedestal counts for little.
        centre: start + step * (first + sumOf(8, (node) => node) / sumOf(8)),
        flat: 0,
        decay: Math.PI / (2 * (step * sumOf(2)) ** 2),
        logHeight: Math.log(height / peak),
      };
    })
    .filter(({ logHeight }) => logHeight > Math.log(HUMPS.faintest))
    .sort((a, b) => b.logHeight - a.logHeight)
    .slice(0, HUMPS.most);
}

/** The highest first. */
export function humpsIn({ envelope, shape }: Pulse): Hump[] {
  if (shape?.modes) return humpsAmong(limitSizes(shape.time), shape.time.start, shape.time.stride / LIMITS_PER_STRIDE);
  if (envelope.kind === 'table') return humpsAmong(nodeSizes(envelope), envelope.start, envelope.step);
  const [flat, decay] =
    envelope.kind === 'gaussian' ? [0, envelope.decay] : [envelope.flat, RAMP_DECAY / envelope.ramp ** 2];
  return [{ centre: 0, flat, decay, logHeight: 0 }];
}
