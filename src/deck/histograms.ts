// A deck's histograms in standard spelling, and in the units that they are tallied in.

import { SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { atKey, gather } from '../input/faults.ts';
import { parseNumber } from '../input/numbers.ts';
import { parseQuantity, parseUnit, REST_ENERGY } from '../input/units.ts';
import type { Axis, Cut, Histogram, Quantity } from '../setup.ts';
import { isWhole, MEASURES } from '../tally/quantities.ts';
import type { AxisDeck, HistogramDeck } from './schema.ts';
import { CUT_QUANTITIES } from './sections/histograms.ts';
import { standardQuantity } from './values.ts';
import { buildCuts } from './where.ts';

export type Histograms = Record<string, HistogramDeck>;

export const DEFAULT_BINS = 100;

/** The SI size of the unit in which a quantity is tallied. */
export function unitSizeOf(quantity: Quantity): number {
  const { kind, unit } = MEASURES[quantity];
  if (kind === 'length' || kind === 'time') return parseUnit(unit, kind);
  return kind === 'energy' ? REST_ENERGY : kind === 'momentum' ? REST_ENERGY / SPEED_OF_LIGHT : 1;
}

/** In the unit in which the quantity is tallied. */
export function edgeOf(quantity: Quantity, written: unknown): number {
  const { kind } = MEASURES[quantity];
  return kind === 'number' ? Number(written) : parseQuantity(written, kind) / unitSizeOf(quantity);
}

function checkSize(key: string, value: number | null): void {
  const size = Math.abs(value ?? 0);
  if (size > 1e30 || (size > 0 && size < 1e-30)) throw new KeyError(key, 'is out of range.');
}

function standardAxis(path: string, written: AxisDeck): AxisDeck {
  const { of, scale, bins } = written;
  const { kind } = MEASURES[of];
  const edge = (key: 'min' | 'max') => () =>
    atKey(`${path}.${key}`, () => {
      if (written[key] === undefined) return undefined;
      return kind === 'number' ? parseNumber(written[key]) : standardQuantity(written[key], [kind]);
    });
  const [min, max] = gather([edge('min'), edge('max')]);
  const [low, high] = [min, max].map((text) => (text === undefined ? null : edgeOf(of, text)));
  const isClosed = low !== null && high !== null;
  if (isClosed && !(high > low)) throw new KeyError(`${path}.max`, `must be above min, ${min}, but is ${max}.`);
  if (scale === 'log' && !((low ?? high ?? 1) > 0)) {
    const detail = `must be positive on a log scale, but is ${min ?? max}. Raise it, or use scale: linear.`;
    throw new KeyError(`${path}.${low === null ? 'max' : 'min'}`, detail);
  }
  checkSize(`${path}.min`, low);
  checkSize(`${path}.max`, high);
  const count = bins ?? (isClosed && !(isWhole(of) && scale === 'linear') ? DEFAULT_BINS : undefined);
  return { of, scale, ...(low !== null && { min }), ...(high !== null && { max }), ...(count && { bins: count }) };
}

function cutsOf(name: string, { where }: HistogramDeck): Cut[] {
  const path = `histograms.${name}.where`;
  return buildCuts(path, CUT_QUANTITIES, where, isWhole).map(({ of, ...bounds }) => {
    const [min, max] = [bounds.min, bounds.max].map((bound) => (bound === null ? null : bound / unitSizeOf(of)));
    checkSize(`${path}.${of}.min`, min);
    checkSize(`${path}.${of}.max`, max);
    return { of, min, max };
  });
}

/** Checks the edges, whose units depend on what is binned, and gives them in standard spelling. */
export function standardHistograms(histograms: Histograms): Histograms {
  const standard = ([name, histogram]: [string, HistogramDeck]): [string, HistogramDeck] => {
    const axis = (key: string, written?: AxisDeck) => () =>
      written && standardAxis(`histograms.${name}.${key}`, written);
    const [x, y] = gather([axis('x', histogram.x), axis('y', histogram.y), () => cutsOf(name, histogram)]);
    return [name, { ...histogram, ...(x && { x }), ...(y && { y }) }];
  };
  return Object.fromEntries(gather(Object.entries(histograms).map((entry) => () => standard(entry))));
}

export const mapAxes = (histograms: Histograms, map: (axis: AxisDeck, name: string) => AxisDeck): Histograms =>
  Object.fromEntries(
    Object.entries(histograms).map(([name, histogram]) => [
      name,
      { ...histogram, x: map(histogram.x, name), ...(histogram.y && { y: map(histogram.y, name) }) },
    ]),
  );

/** Which particles a histogram takes, and what they add. */
export function buildSelection(name: string, histogram: HistogramDeck, lengthUnit: number): Omit<Histogram, 'axes'> {
  const { species, weight, screen, mean_of } = histogram;
  const where = cutsOf(name, histogram);
  return {
    name,
    species,
    weight,
    ...(where.length > 0 && { where }),
    ...(screen !== undefined && { screen: parseQuantity(screen, 'length') / lengthUnit }),
    ...(mean_of && { meanOf: mean_of }),
  };
}

const buildAxis = ({ of, scale, min, max, bins = DEFAULT_BINS }: AxisDeck): Axis => ({
  of,
  scale,
  min: edgeOf(of, min),
  max: edgeOf(of, max),
  bins,
});

/** Their ranges must have been chosen. */
export const buildHistograms = (histograms: Histograms, lengthUnit: number): Histogram[] =>
  Object.entries(histograms).map(([name, histogram]) => ({
    ...buildSelection(name, histogram, lengthUnit),
    axes: histogram.y ? [buildAxis(histogram.x), buildAxis(histogram.y)] : [buildAxis(histogram.x)],
  }));
