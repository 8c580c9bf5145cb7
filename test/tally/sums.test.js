import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellOf } from '../../src/tally/binning.ts';
import { addTally, deposit, emptyTally, readCell } from '../../src/tally/sums.ts';

const section = { name: 'test', offset: 0, groups: 2, cells: 2, width: 5, exponent: -40 };

function tallyOf(values) {
  const tally = emptyTally([section]);
  for (const value of values) deposit(tally.words, section, 3, 1, value);
  return tally;
}

test('sums do not depend on order or on where they are cut', () => {
  const values = fc.array(fc.double({ min: 0, max: 1e30, noNaN: true }), { maxLength: 40 });
  fc.assert(
    fc.property(values, values, (a, b) => {
      const parts = tallyOf(b);
      addTally(parts, tallyOf(a.toReversed()));
      expect(parts.words).toEqual(tallyOf([...a, ...b]).words);
      const exact = [...a, ...b].reduce((sum, value) => sum + BigInt(Math.round(value * 2 ** 40)), 0n);
      expect(Math.abs(readCell(parts.words, section, 1)[1] * 2 ** 40 - Number(exact))).toBeLessThanOrEqual(
        1e-15 * Number(exact),
      );
    }),
    { seed: 1 },
  );
});

test('an overflow, a NaN or another layout is an error', () => {
  expect(() => tallyOf([2 ** 119, 2 ** 119])).toThrow(/overflowed/);
  expect(() => tallyOf([Number.NaN])).toThrow(/NaN/);
  expect(() => addTally(tallyOf([]), emptyTally([{ ...section, exponent: 0 }]))).toThrow(/layouts/);
});

test('a bin holds its lower edge, and the last one its upper edge too', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), fc.nat(300), (bins, value) => {
      const histogram = { axes: [{ of: 'photons_per_primary', scale: 'linear', min: 0, max: bins, bins }] };
      expect(cellOf(histogram, () => value)).toBe(value > bins ? bins + 1 : Math.min(value, bins - 1));
    }),
    { seed: 2 },
  );
  const log = { axes: [{ of: 'energy', scale: 'log', min: 1, max: 1000, bins: 3 }] };
  expect([0, 0.99, 1, 10, 100, 1000, 1001].map((value) => cellOf(log, () => value))).toEqual([3, 3, 0, 1, 2, 2, 4]);
});
