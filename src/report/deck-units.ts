// A result is stored in fixed units, and drawn in those that its deck was written in.

import { isMapping } from '../deck/keys.ts';
import { InputError } from '../errors.ts';
import { KINDS, type Kind } from '../input/dimensions.ts';
import { roundTo } from '../input/numbers.ts';
import { readQuantity, readUnit } from '../input/units.ts';
import type { HistogramResult, Result } from '../results/result.ts';

export interface DrawnUnit {
  text: string;
  /** In the result's unit. */
  size: number;
}

export const deckValue = (deck: unknown, ...path: string[]): unknown =>
  path.reduce((value, key) => (isMapping(value) && Object.hasOwn(value, key) ? value[key] : undefined), deck);

const typeset = (unit: string): string => unit.replace(/^u(?=m|s|rad|J)/, 'µ');

/** That of the first of the quantities that measures the same as `stored`, and is not a zero, which needs no unit. */
function unitOf(quantities: unknown[], stored: string): DrawnUnit {
  for (const quantity of stored ? quantities : []) {
    try {
      const { kind, size } = readUnit(stored, Object.keys(KINDS) as Kind[]);
      const { value, unit } = readQuantity(quantity, kind);
      if (value !== 0) return { text: typeset(unit.text), size: roundTo(unit.size / size, 14) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { text: typeset(stored), size: 1 };
}

export const energyUnitOf = (deck: unknown): DrawnUnit => unitOf([deckValue(deck, 'beam', 'energy')], 'MeV');

export interface HistogramUnits {
  axes: DrawnUnit[];
  /** Of an energy that is the weight. */
  energy: DrawnUnit;
}

export function unitsOf({ deck, histograms }: Result, name: string): HistogramUnits {
  const { axes } = histograms[name];
  const units = axes.map(({ unit }, index) => {
    const written = deckValue(deck, 'histograms', name, 'xy'[index]);
    const ofBeam = written ? ['energy', 'divergence', 'width'].map((key) => deckValue(deck, 'beam', key)) : [];
    return unitOf([deckValue(written, 'max'), deckValue(written, 'min'), ...ofBeam], unit);
  });
  return { axes: units, energy: units[axes.findIndex(({ unit }) => unit === 'MeV')] ?? energyUnitOf(deck) };
}

export function inUnits(histogram: HistogramResult, units: HistogramUnits): HistogramResult {
  const axes = histogram.axes.map((axis, index) => {
    const { text, size } = units.axes[index];
    return { ...axis, unit: text, edges: axis.edges.map((edge) => roundTo(edge / size, 14)) };
  });
  if (histogram.weight !== 'energy') return { ...histogram, axes };
  const scaled = (value: number): number => value / units.energy.size;
  const { values, errors, underflow, overflow } = histogram;
  return {
    ...histogram,
    axes,
    values: values.map(scaled),
    errors: errors.map(scaled),
    underflow: scaled(underflow),
    overflow: scaled(overflow),
  };
}
