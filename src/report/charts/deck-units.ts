// A result is stored in fixed units, and drawn in those that its deck was written in.

import { isMapping } from '../../deck/keys.ts';
import { wholeSpectra } from '../../deck/ranges/earlier.ts';
import { InputError } from '../../errors.ts';
import { KINDS, type Kind } from '../../input/dimensions.ts';
import { roundTo } from '../../input/numbers.ts';
import { readQuantity, readUnit } from '../../input/units.ts';
import type { Estimate, HistogramResult, Result } from '../../results/result.ts';
import { setupOf } from '../setup-of.ts';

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
  /** Of `mean_of`. */
  mean: DrawnUnit;
}

/** A default spectrum is written in MeV whatever the deck's units, so its edges say nothing of them. */
function isDefault(result: Result, { species }: HistogramResult, written: unknown): boolean {
  if (!String(deckValue(written, 'max')).endsWith(' MeV') || energyUnitOf(result.deck).size === 1) return false;
  const setup = setupOf(result);
  const whole = setup && wholeSpectra(setup)[`${species}_spectrum`]?.x;
  return !!whole && whole.min === deckValue(written, 'min') && whole.max === deckValue(written, 'max');
}

export function unitsOf(result: Result, name: string): HistogramUnits {
  const { deck, histograms } = result;
  const { axes, mean_of } = histograms[name];
  const ofBeam = ['energy', 'divergence'].map((key) => deckValue(deck, 'beam', key));
  const units = axes.map(({ unit }, index) => {
    const written = deckValue(deck, 'histograms', name, 'xy'[index]);
    const edges = [deckValue(written, 'max'), deckValue(written, 'min')];
    return unitOf(isDefault(result, histograms[name], written) ? ofBeam : edges, unit);
  });
  const like = (stored: string): DrawnUnit =>
    units[axes.findIndex(({ unit }) => unit === stored)] ?? unitOf(ofBeam, stored);
  return { axes: units, energy: like('MeV'), mean: like(mean_of?.unit ?? '') };
}

export const inUnit = (estimate: Estimate, { size }: DrawnUnit): Estimate => ({
  ...estimate,
  value: estimate.value / size,
  error: estimate.error / size,
});

export function inUnits(histogram: HistogramResult, units: HistogramUnits): HistogramResult {
  const axes = histogram.axes.map(({ edges, mean, rms, ...axis }, index) => {
    const unit = units.axes[index];
    const moments = mean && rms && { mean: inUnit(mean, unit), rms: inUnit(rms, unit) };
    return { ...axis, ...moments, unit: unit.text, edges: edges.map((edge) => roundTo(edge / unit.size, 14)) };
  });
  const binsIn = ({ values, errors }: Pick<HistogramResult, 'values' | 'errors'>, { size }: DrawnUnit) => ({
    values: values.map((value) => value / size),
    errors: errors.map((error) => error / size),
  });
  const { weight, total, underflow, overflow, mean_of } = histogram;
  const { energy, mean } = units;
  const weighted = weight === 'energy' && {
    ...binsIn(histogram, energy),
    total: total && inUnit(total, energy),
    underflow: underflow / energy.size,
    overflow: overflow / energy.size,
  };
  const means = mean_of && { ...mean_of, ...binsIn(mean_of, mean), unit: mean.text, mean: inUnit(mean_of.mean, mean) };
  return { ...histogram, ...weighted, axes, mean_of: means };
}
