// The grid of values that a `scan` section asks for.

import { InputError, KeyError } from '../errors.ts';
import { KINDS, type Kind } from '../input/dimensions.ts';
import { atKey, gather } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { leadingNumber, roundTo } from '../input/numbers.ts';
import { formatQuantity, readQuantity } from '../input/units.ts';
import { quote } from '../input/words.ts';
import type { ScanDeck } from './schema.ts';

export type ScanValues = Record<string, string | number>;
type Range = Exclude<ScanDeck[string], unknown[]>;

/** Keys whose ranges are rounded. */
const WHOLE = /\.(particles|seed|bins|iteration|max_steps|max_secondaries|steps_per_period)$/;

function between(from: number, to: number, { points, scale }: Range): number[] {
  if (scale === 'log' && !(from * to > 0)) throw new InputError('a log range cannot reach or cross zero.');
  return Array.from({ length: points }, (_, index) => {
    const part = index / (points - 1);
    if (scale === 'log') return roundTo(from * (to / from) ** part, 12);
    const value = (from * (points - 1 - index) + to * index) / (points - 1);
    return Math.abs(value) < 1e-14 * Math.abs(from) ? 0 : roundTo(value, 15);
  });
}

function rangeValues(key: string, range: Range): (string | number)[] {
  const [from, to] = [range.from, range.to].map((end) => {
    const number = leadingNumber(String(end));
    if (!number) throw new InputError(`a range runs between numbers or quantities, not ${quote(end)}. Use a list.`);
    return number;
  });
  if (from.rest === '' && to.rest === '') {
    const values = between(from.value, to.value, range);
    return WHOLE.test(key) ? values.map(Math.round) : values;
  }
  // Values are written in the unit of the first end that has one.
  const model = readQuantity(from.rest === '' ? range.to : range.from, Object.keys(KINDS) as Kind[]);
  const [first, last] = [range.from, range.to].map((end) => {
    const { value, unit, measure } = readQuantity(end, model.unit.kind);
    if (value !== 0 && measure !== model.measure) throw new InputError('both ends must say rms, or both fwhm.');
    return roundTo((value * unit.size) / model.unit.size, 15);
  });
  return between(first, last, range).map((value) => formatQuantity({ ...model, value }));
}

/** Every combination of the scanned values; the last key changes fastest. */
export function scanGrid(scan: ScanDeck): ScanValues[] {
  const entries = Object.entries(scan);
  const count = entries.reduce((product, [, one]) => product * (Array.isArray(one) ? one.length : one.points), 1);
  if (count > LIMITS.scanPoints) {
    throw new KeyError('scan', `has ${count} points, over the limit of ${LIMITS.scanPoints}. Split it into several.`);
  }
  if (entries.length > LIMITS.scanKeys) throw new KeyError('scan', `has over ${LIMITS.scanKeys} keys, the limit.`);
  const lists = gather(
    entries.map(([key, one]) => () => {
      if (/^(scan|version)(\.|$)/.test(key)) throw new KeyError(`scan.${key}`, 'cannot be scanned.');
      return Array.isArray(one) ? one : atKey(`scan.${key}`, () => rangeValues(key, one));
    }),
  );
  return entries.reduce<ScanValues[]>(
    (grid, [key], index) => grid.flatMap((point) => lists[index].map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}
