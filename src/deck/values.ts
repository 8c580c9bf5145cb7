// The kinds of value that deck keys take. Each reads tolerantly and gives the value in standard spelling.

import * as z from 'zod';
import { InputError } from '../errors.ts';
import { KINDS, type Kind } from '../input/dimensions.ts';
import { LIMITS } from '../input/limits.ts';
import { formatNumber, parseNumber } from '../input/numbers.ts';
import { formatQuantity, parseQuantity, type Reading, readQuantity, toSI } from '../input/units.ts';
import { listOf, quote, suggest } from '../input/words.ts';

/** `title` names the kind of value in the deck reference; the rest is JSON Schema. */
type Description = { title: string } & Record<string, unknown>;

/** A single value. `read` refuses it with an InputError. */
function scalar<Out, In = string | number>(description: Description, read: (value: unknown) => Out) {
  const transform = (value: unknown, context: z.RefinementCtx): Out => {
    try {
      if (value === undefined) throw new InputError(`is missing. Give ${description.title}.`);
      if (value === null) throw new InputError(`has no value. Give ${description.title}, or remove the key.`);
      return read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const wrongShape = typeof value === 'object' && value !== null;
      context.addIssue({ code: 'custom', message: error.message, params: { wrongShape } });
      return z.NEVER;
    }
  };
  return z.custom<In>().transform(transform).meta(description);
}

/** A mapping with these keys and no others. */
export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? keys.join(' ')
        : `${issue.input === undefined ? 'is missing. It takes' : 'must be a mapping, with'} keys among ${listOf(keys, 'and')}.`,
  });
}

export const triple = <Item extends z.ZodType>(item: Item) =>
  z.tuple([item, item, item], { error: 'must be a list of three components: [x, y, z].' });

export const text = (maxLength: number = LIMITS.nameLength, title = 'text') =>
  scalar({ title, type: ['string', 'number'], maxLength }, (value) => {
    if (typeof value === 'object') throw new InputError(`must be ${title}, not ${quote(value)}. Put it in quotes.`);
    if (String(value).length > maxLength) throw new InputError(`is longer than the limit of ${maxLength} characters.`);
    return String(value);
  });

const foldWord = (word: string): string =>
  word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_^\u2010-\u2013-]/g, '')
    .replace('centered', 'centred')
    .replace(/s$/, '');

export const choice = <const Word extends string>(words: readonly Word[]) =>
  scalar<Word, Word>({ title: listOf(words), enum: words }, (value) => {
    const written = typeof value === 'string' ? value : '';
    const word = words.find((known) => foldWord(known) === foldWord(written));
    if (!word) throw new InputError(`cannot be ${quote(value)}. ${suggest(written, words)}`);
    return word;
  });

const FLAG_WORDS: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

export const flag = () =>
  scalar<boolean, boolean>({ title: 'true or false', type: 'boolean' }, (value) => {
    const word = typeof value === 'object' ? '' : String(value).trim().toLowerCase();
    if (!Object.hasOwn(FLAG_WORDS, word)) throw new InputError(`must be true or false, not ${quote(value)}.`);
    return FLAG_WORDS[word];
  });

interface Range {
  min?: number;
  /** Excluded. */
  above?: number;
  max?: number;
  whole?: boolean;
}

const boundText = (bound: number): string => (bound === Number.MAX_SAFE_INTEGER ? '2^53 - 1' : formatNumber(bound));

function numberKind({ min, above, max, whole }: Range) {
  const bounds = Object.entries({ from: min, above, 'up to': max }).flatMap(([word, bound]) =>
    bound === undefined ? [] : ` ${word} ${boundText(bound)}`,
  );
  const title = `a ${whole ? 'whole ' : ''}number${bounds.join('')}`;
  const read = (input: unknown): number => {
    const value = parseNumber(input);
    const outside = value < (min ?? -1e30) || value <= (above ?? -Infinity) || value > (max ?? 1e30);
    if (outside || (whole && !Number.isInteger(value))) throw new InputError(`must be ${title}, not ${quote(input)}.`);
    return value;
  };
  // Editors that follow YAML 1.1 take 1e8 for text.
  const typed = { type: whole ? 'integer' : 'number', minimum: min, exclusiveMinimum: above, maximum: max };
  return { title, read, anyOf: [typed, { type: 'string', pattern: '^[+-]?[0-9.]+([eE][+-]?[0-9]+| ?%)$' }] };
}

export function number(range: Range = {}) {
  const { read, ...description } = numberKind(range);
  return scalar(description, read);
}

export function numberOrAuto(range: Range) {
  const { read, title, anyOf } = numberKind(range);
  return scalar({ title: `auto, or ${title}`, anyOf: [{ const: 'auto' }, ...anyOf] }, (value) => {
    if (typeof value !== 'string' || !/^\s*[a-z]/i.test(value)) return read(value);
    if (foldWord(value) !== 'auto') throw new InputError(`must be auto or ${title}, not ${quote(value)}.`);
    return 'auto' as const;
  });
}

interface QuantityRule {
  sign?: 'positive' | 'not negative';
  /** Bounds, as quantities. */
  within?: [string, string];
  /** A word that may follow the unit because the key means it anyway. */
  implied?: 'rms' | 'fwhm';
  /** One that may follow it and gives it another meaning, and what it means without. */
  optional?: { word: 'rms' | 'fwhm'; otherwise: string };
}

/** In SI; beyond these, squares in normalised units leave single precision. */
const LARGEST: Partial<Record<Kind, number>> = { length: 1e5, time: 1, angle: 1e6, emittance: 1 };

function checkSize(reading: Reading, { sign, within }: QuantityRule): void {
  const [size, written] = [toSI(reading), formatQuantity(reading)];
  if (sign === 'positive' && !(reading.value > 0)) throw new InputError(`must be positive, not ${written}.`);
  if (sign && reading.value < 0) throw new InputError(`cannot be negative, but is ${written}. Drop the sign.`);
  const largest = LARGEST[reading.unit.kind] ?? 1e40;
  const [min, max] = within?.map((bound) => parseQuantity(bound, reading.unit.kind)) ?? [-largest, largest];
  if (
    size < min ||
    size > max ||
    (reading.value !== 0 && Math.abs(size) < (reading.unit.kind === 'tod' ? 1e-70 : 1e-40))
  ) {
    throw new InputError(`${written} is out of range${within ? ` (${within.join(' to ')})` : ''}. Check its unit.`);
  }
}

export function standardQuantity(value: unknown, kinds: Kind[], rule: QuantityRule = {}): string {
  const { measure, ...reading } = readQuantity(value, kinds);
  if (measure && rule.optional) {
    const { word, otherwise } = rule.optional;
    if (measure !== word) throw new InputError(`is ${otherwise}, or says ${word}. It cannot be given as ${measure}.`);
    checkSize({ ...reading, measure }, rule);
    return formatQuantity({ ...reading, measure });
  }
  if (measure && measure !== rule.implied) {
    const reason = rule.implied ? `is always ${rule.implied}` : 'is not a spread';
    throw new InputError(`${reason}, so it cannot be given as ${measure}.`);
  }
  checkSize({ ...reading, measure: null }, rule);
  return formatQuantity({ ...reading, measure: null });
}

const QUANTITY = String.raw`^\s*[+-]?[0-9.].*[^0-9.\s]`;
const nouns = (kinds: Kind[]) => listOf(kinds.map((kind) => (kind === 'number' ? 'a percentage' : KINDS[kind].noun)));
const orZero = (pattern: string) => [{ type: 'string', pattern }, { const: 0 }];

export function quantity(kind: Kind | Kind[], rule: QuantityRule = {}) {
  const kinds = [kind].flat();
  return scalar({ title: nouns(kinds), anyOf: orZero(QUANTITY) }, (value) => standardQuantity(value, kinds, rule));
}

export function spread(...kinds: Kind[]) {
  const anyOf = orZero(String.raw`^\s*0[^0-9.]*$|^\s*\+?[0-9.].*(rms|fwhm|RMS|FWHM)\)?\s*$`);
  return scalar({ title: `${nouns(kinds)}, then rms or fwhm`, anyOf }, (value) => {
    const reading = readQuantity(value, kinds);
    checkSize(reading, { sign: 'not negative' });
    const written = formatQuantity(reading);
    if (!reading.measure && reading.value !== 0) {
      throw new InputError(`is a spread and must say which: write "${written} rms" or "${written} fwhm".`);
    }
    return written;
  });
}

/** Left as written, for a later step that knows what it must be. */
export const raw = (title: string, maxLength: number = LIMITS.formulaLength) =>
  scalar({ title, type: ['string', 'number'] }, (value) => {
    if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
    if (typeof value !== 'string') throw new InputError(`must be ${title}, not ${quote(value)}.`);
    if (value.length > maxLength) throw new InputError(`is longer than the limit of ${maxLength} characters.`);
    return value.trim();
  });
