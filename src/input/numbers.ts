// Numbers as people type them: 1e8, 1.0D8, 4.4×10²⁰, 100 000, 1_000, 0,8.

import { InputError } from '../errors.ts';
import { quote } from './words.ts';

const SUPERSCRIPTS = /[⁺⁻]?[⁰¹²³⁴-⁹]+/g;

/** Typographic minus signs, spaces, superscripts and full-width forms as plain ASCII; µ and μ as u. */
export const plainText = (text: string): string =>
  text
    .replace(SUPERSCRIPTS, (digits) => `^${digits}`)
    .normalize('NFKC')
    .replace(/[\u2010-\u2013\u2212]/g, '-')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[μΜ]/g, 'u')
    .replace(/[×·⋅]/g, '*')
    .replace(/\s+/g, ' ')
    .trim();

const MANTISSA = String.raw`\d{1,3}(?:[ _'’]\d{3})+(?:[.,]\d+)?(?!\d)|[\d.,]*\d\.?`;
const NUMBER = new RegExp(
  String.raw`^([+-]?)(?:10\^([+-]?\d+)|(${MANTISSA})(?:[ed]([+-]?\d+)| ?[x*] ?10\^([+-]?\d+))?)`,
  'i',
);

/** The digits with a decimal point and no grouping. */
function ungroup(mantissa: string): string {
  const digits = mantissa.replace(/[ _'’]/g, '');
  if (/^[1-9]\d{0,2},\d{3}$/.test(mantissa)) {
    const [whole, decimal] = [digits.replace(',', ''), digits.replace(',', '.')];
    throw new InputError(`${quote(mantissa)} could be ${whole} or ${decimal}. Write it without the comma.`);
  }
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) return digits.replaceAll(',', '');
  if (/^[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d+)$/.test(digits)) return digits.replaceAll('.', '').replace(',', '.');
  return digits.replace(',', '.');
}

/** The number that `text` begins with, and the rest in plain text; null where it begins with none. */
export function leadingNumber(text: string): { value: number; rest: string } | null {
  const plain = text.length > 200 ? '' : plainText(text);
  const match = NUMBER.exec(plain);
  if (!match) return null;
  const [whole, sign, power, mantissa = '1', exponent, timesPower] = match;
  const value = Number(`${sign}${ungroup(mantissa)}e${power ?? exponent ?? timesPower ?? 0}`);
  if (Number.isNaN(value)) return null;
  if (!Number.isFinite(value)) throw new InputError(`${quote(text)} is too large.`);
  return { value: value + 0, rest: plain.slice(whole.length).trim() };
}

/** A finite number without a unit; `5%` is 0.05. */
export function parseNumber(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
  const number = typeof value === 'string' ? leadingNumber(value) : null;
  if (number?.rest === '') return number.value;
  if (number?.rest === '%') return number.value / 100;
  throw new InputError(`must be a number${number ? ' without a unit' : ''}, not ${quote(value)}.`);
}

/** Short, and read back as the same number. */
export const formatNumber = (value: number): string =>
  value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4)
    ? value.toExponential().replace('e+', 'e')
    : String(value);

/** To a few digits: for messages, and to shed the rounding of a computed value. */
export const roundTo = (value: number, digits: number): number => Number(value.toPrecision(digits));
