// Reads units and quantities. Each function throws an InputError whose message continues "key: …".

import { FWHM_PER_RMS } from '../constants.ts';
import { InputError } from '../errors.ts';
import { combine, type Dimension, describeDimension, KINDS, type Kind, sameDimension, UNITS } from './dimensions.ts';
import { formatNumber, leadingNumber, plainText } from './numbers.ts';
import { listOf, quote } from './words.ts';

export { type Kind, MEV, REST_ENERGY } from './dimensions.ts';

export interface UnitReading {
  /** In SI, with angles in radians. */
  size: number;
  kind: Kind;
  /** In standard spelling. */
  text: string;
}

export interface Reading {
  /** As written: in `unit`. */
  value: number;
  unit: UnitReading;
  measure: 'rms' | 'fwhm' | null;
}

const LONG_NAMES: [RegExp, string][] = [
  [/°|\bdegrees?\b/gi, 'deg'],
  [/\bmicrons?\b/gi, 'um'],
  [/\bmicro(?=[a-z]{5})/gi, 'u'],
  [/\bmilli(?=[a-z]{5})/gi, 'm'],
  [/\b([nfp])(ano|emto|ico)(?=[a-z]{5})/gi, '$1'],
  [/met(er|re)s?\b/gi, 'm'],
  [/sec(onds?)?\b/gi, 's'],
  [/radians?\b/gi, 'rad'],
  [/joules?\b/gi, 'J'],
  [/tesla\b/gi, 'T'],
  [/gauss\b/gi, 'G'],
  [/\bm(_?e)? ?\*? ?c\^?2\b/gi, 'mc c'],
  [/\bm_?e ?\*? ?c\b/gi, 'mc'],
];

/** Real units that are more likely a slip of the shift key, with a factor of 10⁹ at stake. */
const DOUBTFUL: Record<string, string> = { meV: 'MeV', mV: 'MV', mW: 'MW', MJ: 'mJ' };

interface Product {
  size: number;
  dimension: Dimension;
  text: string;
}

const FACTOR = /([ */.-]*)([a-z]+)(?:\^?([+-]?\d)(?!\d)|\^[({]([+-]?\d)[)}])?/giy;

/** Every product of known units that `text` can stand for, with or without regard to letter case. */
function readings(text: string, exactCase: boolean): Product[] {
  const factors = [...text.matchAll(FACTOR)];
  if (factors.length > 4 || factors.map(([whole]) => whole).join('') !== text) return [];
  let products: Product[] = [{ size: 1, dimension: KINDS.number.dimension, text: '' }];
  for (const [, joint, name, plain, bracketed] of factors) {
    if (Object.hasOwn(DOUBTFUL, name)) {
      throw new InputError(`${name} could be milli or mega. Write ${DOUBTFUL[name]}, or use the unit with no prefix.`);
    }
    const written = Number(plain ?? bracketed ?? 1);
    const power = joint.includes('/') ? -written : written;
    const matches = [...UNITS].filter(([known]) =>
      exactCase ? known === name : known.toLowerCase() === name.toLowerCase(),
    );
    products = products.flatMap((product) =>
      matches.map(([known, unit]) => ({
        size: product.size * unit.size ** power,
        dimension: combine(product.dimension, unit.dimension, power),
        text: `${product.text}${power < 0 ? '/' : ' '}${known}${Math.abs(power) === 1 ? '' : `^${Math.abs(power)}`}`,
      })),
    );
  }
  return products;
}

const fits = (dimension: Dimension, kind: Kind): boolean =>
  sameDimension(dimension, KINDS[kind].dimension) ||
  (kind === 'emittance' && sameDimension(dimension, KINDS.length.dimension));

const kindsOf = (kind: Kind | readonly Kind[]): readonly Kind[] => (typeof kind === 'string' ? [kind] : kind);
const nouns = (kinds: readonly Kind[]): string => listOf(kinds.map((kind) => KINDS[kind].noun));
const usualUnits = (kinds: readonly Kind[]): string => listOf(kinds.flatMap((kind) => KINDS[kind].units));

/** A unit of one of the given kinds, such as `µm`, `gev/c` or `W/cm²`. */
export function readUnit(text: string, kind: Kind | readonly Kind[]): UnitReading {
  const kinds = kindsOf(kind);
  const plain = LONG_NAMES.reduce((name, [long, short]) => name.replace(long, short), plainText(text.slice(0, 100)));
  if (plain === '%' && kinds.includes('number')) return { size: 0.01, kind: 'number', text: '%' };
  for (const exactCase of [true, false]) {
    const found = readings(plain, exactCase).flatMap(({ size, dimension, text }) => {
      const match = kinds.find((kind) => kind !== 'number' && fits(dimension, kind));
      return match ? [{ size, kind: match, text: text.trim().replace('mc c', 'mc^2') }] : [];
    });
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw new InputError(`${quote(text)} could be ${listOf(found.map((unit) => unit.text))}. Write one of these.`);
    }
  }
  const [other] = [...readings(plain, true), ...readings(plain, false)];
  const fault = other
    ? `needs ${nouns(kinds)}, but ${quote(text)} is the unit of ${describeDimension(other.dimension)}`
    : `has the unknown unit ${quote(text)}`;
  throw new InputError(`${fault}. Use ${usualUnits(kinds)}.`);
}

/** The SI size of a bare unit. */
export const parseUnit = (text: string, kind: Kind): number => readUnit(text, kind).size;

/** A number, its unit, and perhaps `rms` or `fwhm`. Only zero needs no unit. */
export function readQuantity(input: unknown, kind: Kind | readonly Kind[]): Reading {
  const kinds = kindsOf(kind);
  const number = typeof input === 'string' || typeof input === 'number' ? leadingNumber(String(input)) : null;
  if (!number) {
    throw new InputError(`must be ${nouns(kinds)}, such as "1 ${KINDS[kinds[0]].units[0]}", not ${quote(input)}.`);
  }
  const ending = /[ ,]*\(?(rms|fwhm)\)?$/i.exec(number.rest);
  const measure = (ending?.[1].toLowerCase() ?? null) as Reading['measure'];
  const unit = number.rest.slice(0, ending?.index);
  if (unit === '' && number.value !== 0) {
    throw new InputError(`${formatNumber(number.value)} needs a unit, such as ${usualUnits(kinds)}.`);
  }
  return { value: number.value, unit: readUnit(unit || KINDS[kinds[0]].units[0], kinds), measure };
}

/** In standard spelling. */
export const formatQuantity = ({ value, unit, measure }: Reading): string =>
  `${formatNumber(value)} ${unit.text}${measure ? ` ${measure}` : ''}`;

/** In SI; of a spread, the rms. */
export const toSI = ({ value, unit, measure }: Reading): number =>
  (value * unit.size) / (measure === 'fwhm' ? FWHM_PER_RMS : 1);

/** A quantity such as `1GeV` in SI; of a spread, the rms. */
export const parseQuantity = (input: unknown, kind: Kind): number => toSI(readQuantity(input, kind));
