import type { Axis, Cut, Histogram, Quantity } from '../setup.ts';
import { binCount } from './layout.ts';
import { MEASURES } from './quantities.ts';

/** Rounding in single precision may leave a value this share of itself from an edge that it lies on. */
const ROUNDING = 5e-7;

/** position = (f(value) − origin)·density, in bins, where f is log2 or nothing. */
interface Binning {
  origin: number;
  density: number;
  /** In bins. A value that rounding left just short of an edge, or just past the last one, counts as on it. */
  slack: number;
}

export function binningOf({ scale, min, max, bins }: Axis): Binning {
  const [low, high] = scale === 'log' ? [Math.log2(min), Math.log2(max)] : [min, max];
  const density = bins / (high - low);
  const size = Math.max(Math.abs(low), Math.abs(high), scale === 'log' ? 2 : 0);
  return { origin: low, density, slack: Math.min(ROUNDING * size * density, 1e-3) };
}

/** −1 below the axis and `bins` above it. A bin holds its lower edge, and the last one its upper edge too. */
function binOf(axis: Axis, value: number): number {
  const { origin, density, slack } = binningOf(axis);
  if (axis.scale === 'log' && value <= 0) return -1;
  const position = ((axis.scale === 'log' ? Math.log2(value) : value) - origin) * density + slack;
  if (position > axis.bins + 2 * slack) return axis.bins;
  return Math.max(Math.min(Math.floor(position), axis.bins - 1), -1);
}

/** In two dimensions, below either axis is underflow, and otherwise above either is overflow. */
export function cellOf(histogram: Histogram, measure: (quantity: Quantity) => number): number {
  const bins = histogram.axes.map((axis) => binOf(axis, measure(axis.of)));
  if (bins.includes(-1)) return binCount(histogram);
  if (histogram.axes.some((axis, i) => bins[i] === axis.bins)) return binCount(histogram) + 1;
  return histogram.axes.reduce((cell, axis, i) => cell * axis.bins + bins[i], 0);
}

/** The least and the most that pass. Both bounds belong to the range, whatever the rounding. */
export const boundsOf = ({ min, max }: Cut): [number, number] => [
  min === null ? -Infinity : min - ROUNDING * Math.abs(min),
  max === null ? Infinity : max + ROUNDING * Math.abs(max),
];

/** In the result's units, without the last digits' rounding noise. */
export function edgesOf({ of, scale, min, max, bins }: Axis): number[] {
  const { factor } = MEASURES[of];
  return Array.from({ length: bins + 1 }, (_, i) => {
    const edge = scale === 'log' ? min * (max / min) ** (i / bins) : (min * (bins - i) + max * i) / bins;
    return scale === 'linear' && Math.abs(edge) < 1e-14 * (max - min) ? 0 : Number((edge * factor).toPrecision(14));
  });
}
