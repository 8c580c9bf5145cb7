import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BINARY, compileExpression, UNARY } from '../../src/formula/compile.ts';
import { formulaReader } from '../../src/formula/reader.ts';
import { expectNear } from '../deck/helpers.js';

const C = 299792458;
const UNIT = 0.8e-6 / (2 * Math.PI);
const variables = { x: 'length', y: 'length', z: 'length', t: 'time' };
const read = (text, constants, kind) =>
  formulaReader({ variables, constants, path: 'constants', lengthUnit: UNIT })('key', text, kind);
/** From metres and seconds. */
const normalised = ([x, y, z, t]) => [x / UNIT, y / UNIT, z / UNIT, (t * C) / UNIT];
const POINT = [2e-6, -3e-6, 1e-6, 25e-15];

function inSingle(node, values) {
  if (node.kind === 'number') return Math.fround(node.value);
  if (node.kind === 'variable') return Math.fround(values[node.index]);
  if (node.kind === 'unary') return Math.fround(UNARY[node.name](inSingle(node.argument, values)));
  return Math.fround(BINARY[node.name](inSingle(node.left, values), inSingle(node.right, values)));
}

test.each([
  ['-2^2', -4],
  ['(-2)^2', 4],
  ['2^3^2', 512],
  ['2^-1^2', 0.5],
  ['2**-2*3', 0.75],
  ['-(x/um)^2', -4],
  ['1 - -(y/um)^3', -26],
  ['8/4/2 - 1 - 1', -1],
  ['x / 4 um', 0.5],
  ['x^2 / 2 um^2', 2],
  ['x / (2 µm) * 1e-3', 1e-3],
  ['x²/um²', 4],
  ['sqrt(x*x + y*y + 3 um^2) / um', 4],
  ['sqrt(-3*y/um)', 3],
  ['abs(-2*y) / x', 3],
  ['atan2(x, x) + asin(1) / 2', Math.PI / 2],
  ['sin(30 deg) + log10(1000) + ln(1)', 3.5],
  ['max(x, y)/um + min(0, y)/um', -1],
  ['(x > y) + 2*(x >= x) + 4*(x < x) + 8*(y <= 0)', 11],
  ['step(-2*y) + sign(-x) * 3 + floor(t / 10 fs + 0.1)', 0],
  ['2^(x/um)', 4],
  ['c*t/z', 7.49481145],
  ['m_e*c^2 / keV', 510.99895],
  ['q_e^2 / (4*pi*epsilon_0*hbar*c) / alpha', 1],
  ['mu_0*epsilon_0*c^2', 1],
])('%s = %f', (text, value) => {
  expectNear(compileExpression(read(text, {}, 'number'))(normalised(POINT)), value, 1e-9);
});

test('fields come out in normalised units', () => {
  expectNear(read('m_e*c*(2*pi*c / 0.8 um)/q_e', {}, 'electric').value, 1);
  expectNear(read('4.01338 TV/m', {}, 'electric').value, 1, 1e-5);
  expectNear(read('13,3872 KT', {}, 'magnetic').value, 1, 1e-5);
});

test('constants come in any order, and hide units except after a number', () => {
  expectNear(
    read('B * t/T', { B: '2 T', T: '2 * half', half: '5 fs' }, 'magnetic').left.value,
    2 / 13387.2 / 23.5456,
    1e-5,
  );
  expect(read('true + this + constructor', { true: 1, this: 2, constructor: 3 }).value).toBe(6);
});

test.each([
  'exp(-((t - z/c) / (20*fs))^2)',
  't^2 / tau^2',
  'x^2 * y^2 / w^4',
  'exp(-t^20 / tau^20)',
  'exp(-(x^16 + y^16) / w^16)',
  '(x^2 + y^2)^10 / w^20',
  'x^12 * y^12 / w^24',
  '1e-30 * t / s * 1e45',
  'hbar^2 * x / (m_e * q_e * V * w^3) * 1e8',
  '1 / (1 + (1e30 * x / m)^2 * 1e-48)',
])('%s survives single precision', (text) => {
  const expression = read(text, { tau: '30 fs', w: '4 um' }, 'number');
  const values = normalised(POINT);
  expectNear(inSingle(expression, values), compileExpression(expression)(values), 1e-5);
});

test('a formula has the value that it has in SI', () => {
  const [x, y, z, t] = POINT;
  const leaf = fc.constantFrom(
    ['x/um', x / 1e-6],
    ['y/z', y / z],
    ['t/(9 fs)', t / 9e-15],
    ['3', 3],
    ['2e7', 2e7],
    ['1e-7', 1e-7],
  );
  const join = ([name, [a, left], [b, right]]) => [`(${a}) ${name} (${b})`, BINARY[name](left, right)];
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(fc.constantFrom('*', '/'), tie('term'), tie('term')).map(join),
      fc
        .tuple(tie('term'), tie('term'))
        .map(([[a, left], [b, right]]) => [`-abs(${a}) - (${b})^2`, -Math.abs(left) - right ** 2]),
      fc
        .tuple(tie('term'), fc.constantFrom(-3, -1, 2, 3))
        .map(([[a, base], power]) => [`(${a})^${power}`, base ** power]),
      tie('term').map(([a, value]) => [`sqrt(abs(${a})) * atan(${a})`, Math.sqrt(Math.abs(value)) * Math.atan(value)]),
    ),
  }));
  fc.assert(
    fc.property(term, ([text, value]) => expectNear(compileExpression(read(text))(normalised(POINT)), value, 1e-11)),
    { seed: 3, numRuns: 500 },
  );
});

const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, i) => [`a${i}`, i ? `a${i - 1} * sin(a${i - 1})` : 'x/um']),
);

test.each([
  ['1 T * sin(z)', {}, /argument of sin is a length/],
  ['1 T * t', {}, /must be a magnetic field, but is a value in kg C\^-1/],
  ['1 V/m', {}, /but is an electric field/],
  [5, {}, /but is a pure number/],
  ['1 T * exp((t - z) / fs)', {}, /difference of a time and a length/],
  ['1 T * (z > 1)', {}, /compares a pure number and a length/],
  ['1 T * x^(t/fs)', {}, /base of a varying power/],
  ['1 T * (0 < z < 1 um)', {}, /chains comparisons/],
  ['B1', { B0: '1 T' }, /"B1" is not defined. Did you mean B0/],
  ['1 T * sinn(1)', {}, /Did you mean sin\?/],
  ['1 T * min(1)', {}, /two arguments/],
  ['1 T * 2 pi', {}, /Put a \* before it/],
  ['1 T * (2)(3)', {}, /needs an operator/],
  ['1 T * 1,5', {}, /decimals with a point/],
  ['1 T / 0', {}, /no finite value/],
  ['1e60 T', {}, /single precision/],
  ['process.exit(1)', {}, /cannot hold "\."/],
  ['x["constructor"]', {}, /cannot hold "\["/],
  ['toString(1)', {}, /not a function/],
  ['a', { a: 'b', b: 'a' }, /constants.b: is circular: a needs b needs a/],
  ['0', { t: 1 }, /constants.t: is a variable/],
  ['0', { 'a b': 1 }, /must be a letter/],
  ['0', Object.fromEntries(Object.entries(doubling).reverse()), /chain of over 16/],
  ['0', doubling, /over 5000 operations/],
  [`${'('.repeat(300)}0${')'.repeat(300)}`, {}, /limit of 200/],
  [`0${'+x'.repeat(1000)}`, {}, /limit of 200/],
  ['0+'.repeat(3000), {}, /limit of 4000 characters/],
])('case %# is refused', (text, constants, message) => {
  expect(() => read(text, constants, 'magnetic')).toThrow(message);
});
