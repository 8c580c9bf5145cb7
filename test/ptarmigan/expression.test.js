import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { BUILT_IN_NAMES, translate } from '../../src/formats/ptarmigan/expression.ts';

const value = (text, truncated = () => {}) => translate(text, new Map([...BUILT_IN_NAMES, ['a0', 4]]), truncated);

test.each([
  ['16.5 * GeV / (me * c^2)', 16500 / 0.51099895],
  ['1.5e9 * e / eV', -1.5e9],
  ['2.*a0', 8],
  ['1e-3/2', 5e-4],
  ['4.0/3', 4 / 3],
  ['a0/3', 4 / 3],
  ['2^3/3', 8 / 3],
  ['-2^2', -4],
  ['(-2)^2', 4],
  ['2^3^2', 64],
  ['2^(3^2)', 512],
  ['3 - -2', 5],
  ['atan2(1, 1) / degree', 45],
  ['math::log(8, 2) + math::log10(100)', 5],
  ['cbrt(-8) + ceil(0.2) + round(-2.5) + signum(0)', -3],
  ['asinh(-2) + acosh(2) + atanh(0.5)', Math.asinh(-2) + Math.acosh(2) + Math.atanh(0.5)],
  ['step(1, 1, 2) + 2 * step(2, 1, 2)', 1],
  ['gauss(5, 1, 2)', Math.exp(-2)],
  ['if(a0 > 3, 10, 20) + min(1, 2)', 11],
])('%s', (text, expected) => {
  expect(value(text) / expected).toBeCloseTo(1, 12);
});

test('whole numbers divide as in Ptarmigan, and say so', () => {
  const divisions = [];
  expect(value('(1 + 3)/3 - 7/2 + 6/3', (division) => divisions.push(division))).toBe(0);
  expect(divisions).toEqual(['4/3 is 1', '7/2 is 3']);
});

test.each([
  ['2 * gamma0', /"gamma0" is not defined/],
  ['sqr(2)', /Did you mean sqrt/],
  ['gauss(1, 2)', /takes 3 arguments/],
  ['1/0', /no finite value/],
  ['process.exit(1)', /cannot hold/],
  ['constructor(1)', /not a function/],
])('refuses %s', (text, message) => {
  expect(() => value(text)).toThrow(message);
});

test('any text gives a finite number or a clean refusal', () => {
  const token = fc.constantFrom(
    ...'1 0 2.5 1e308 a0 e ( ) ( ) + - * / ^ , < erf( step( _whole( _bracket( . $0 %'.split(' '),
  );
  const text = fc.oneof(
    fc.string(),
    fc.array(token, { maxLength: 8 }).map((tokens) => tokens.join('')),
  );
  const check = (written) => {
    try {
      return Number.isFinite(value(written));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(text, check), { seed: 3, numRuns: 1500 });
});
