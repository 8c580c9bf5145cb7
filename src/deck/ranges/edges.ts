// Round edges around an interval. An edge that is given stays as it is.

import { roundTo } from '../../input/numbers.ts';
import type { Interval } from './energies.ts';

export type Given = [min: number | undefined, max: number | undefined];
type Chosen = [min: number, max: number, bins: number];

const PER_DECADE = 10;
/** A narrower range, over its values, would have bins that single precision cannot tell apart. */
const NARROWEST = 5e-5;
const ROUNDING = 2e-6;
/** Beyond this single precision cannot place an edge between two whole numbers. */
const LARGEST_WHOLE = 1e6;

/** Rounding must not decide between two choices, as it differs among machines. */
const down = (value: number): number => Math.floor(value + 1e-6);
const up = (value: number): number => Math.ceil(value - 1e-6);

/** The first of 1, 2, 5, 10 and so on that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** down(Math.log10(least));
  return decade * ([1, 2, 5].find((step) => step * decade >= least * (1 - 1e-6)) ?? 10);
}

/** A single value, or an edge that lies beyond all that is expected, gets room beside it. */
function withRoom(extent: Interval, [min, max]: Given): Interval {
  const [low, high] = [min ?? extent[0], max ?? extent[1]];
  const least = NARROWEST * Math.max(Math.abs(low), Math.abs(high));
  if (high - low > least) return [low, high];
  const room = high >= low && least > 0 ? least : Math.max(extent[1] - extent[0], Math.abs(min ?? max ?? 0)) || 1;
  if (min !== undefined) return [min, min + room];
  return max !== undefined ? [max - room, max] : [low - room / 2, high + room / 2];
}

/** With bins of a round width, about as many as `bins` or down to half as many. */
export function linearEdges(extent: Interval, given: Given, bins: number): Chosen {
  const [min, max] = given;
  let [low, high] = withRoom(extent, given);
  const [nearer, further] = [Math.min(-low, high), Math.max(-low, high)];
  if (min === undefined && max === undefined && further < 1.5 * nearer) [low, high] = [-further, further];
  if (min === undefined && low > 0 && low < high / 10) low = 0;
  // In a narrow range the rounding of a value that lies on an edge would put it outside.
  const rounding = high - low < Math.abs(high) / 10 ? ROUNDING * Math.abs(high) : 0;
  [low, high] = [min ?? low - rounding, max ?? high + rounding];
  const step = roundStep((high - low) / (1.2 * bins));
  const count = up((high - low) / step);
  const snapped = (edge: number): number => (Math.abs(edge) < 1e-6 * step ? 0 : edge);
  if (min !== undefined) return [min, snapped(min + count * step), count];
  if (max !== undefined) return low === 0 ? [0, max, bins] : [snapped(max - count * step), max, count];
  return [down(low / step) * step, up(high / step) * step, up(high / step) - down(low / step)];
}

/** `depth` is the most that the largest value may be over the least. */
export function logEdges(extent: Interval, [min, max]: Given, bins: number, depth: number): Chosen {
  const top = max ?? (extent[1] > 0 ? extent[1] : -extent[0] || 1);
  const high = min !== undefined && top <= min ? 10 * min : top;
  const low = min ?? (extent[0] > high ? high / depth : Math.max(extent[0], high / depth));
  const atTenth = (tenths: number): number => roundTo(10 ** (tenths / PER_DECADE), 12);
  const tenthsOf = (value: number): number => PER_DECADE * Math.log10(value);
  const round = high > 30 * low ? PER_DECADE : 1;
  const first = min ?? atTenth(round * down(tenthsOf(Math.min(low, high / 1.01)) / round));
  const last = max ?? atTenth(up(tenthsOf(Math.max(high, 1.01 * first))));
  const tenths = Math.max(Math.round(tenthsOf(last / first)), 1);
  return [first, last, Math.min(tenths * Math.ceil(bins / 3 / tenths), Math.ceil(1.2 * bins))];
}

/** Edges lie halfway between whole numbers, with at most `most` bins. Null where given edges do not allow that. */
export function wholeEdges(extent: Interval, [min, max]: Given, most: number): Chosen | null {
  const first = Math.ceil(min ?? Math.min(extent[0], Math.floor(max ?? Infinity)));
  const last = Math.floor(max ?? Math.max(extent[1], first));
  const width = Math.ceil((last - first + 1) / most);
  const isClosed = min !== undefined && max !== undefined;
  if (last < first || Math.max(last, -first) > LARGEST_WHOLE || (isClosed && width > 1)) return null;
  const bins = Math.ceil((last - first + 1) / width);
  const start = max === undefined ? first : last + 1 - bins * width;
  return [start - 0.5, start - 0.5 + bins * width, bins];
}
