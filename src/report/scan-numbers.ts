// A scanned key's values as numbers, for a table's column or a plot's axis.

import { InputError } from '../errors.ts';
import { KINDS, type Kind } from '../input/dimensions.ts';
import { leadingNumber, roundTo } from '../input/numbers.ts';
import { readQuantity } from '../input/units.ts';
import type { ScanValues } from '../results/scan.ts';

/** In the unit of the first value, which is empty for pure numbers. */
interface Scanned {
  numbers: number[];
  unit: string;
}

function inOneUnit(texts: string[]): Scanned | null {
  const parts = texts.map((text) => leadingNumber(text)).filter((part) => part !== null);
  if (parts.length === 0 || parts.length < texts.length) return null;
  const unit = parts[0].rest;
  if (parts.every(({ rest }) => rest === unit)) return { numbers: parts.map(({ value }) => value), unit };
  const model = readQuantity(texts[0], Object.keys(KINDS) as Kind[]);
  const readings = texts.map((text) => readQuantity(text, model.unit.kind));
  if (readings.some(({ measure }) => measure !== model.measure)) return null;
  return { numbers: readings.map(({ value, unit }) => roundTo((value * unit.size) / model.unit.size, 15)), unit };
}

/** Null where the values are words, or quantities of different kinds. */
export function scanNumbers(key: string, points: { values: ScanValues }[]): Scanned | null {
  try {
    return inOneUnit(points.map(({ values }) => String(values[key])));
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
