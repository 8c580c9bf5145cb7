import { expect, test } from 'vitest';
import { bessels } from '../../src/physics/bessel.ts';
import { comptonRate, gauntFactor, pairRate } from '../../src/physics/rates.ts';
import rates from '../fixtures/lcfa-rates.json';
import special from '../fixtures/special-functions.json';

const relative = (value, expected) => Math.abs(value / expected - 1);

test('Bessel functions match independent values', () => {
  for (const point of special.points) {
    const { k13, k23, k13Tail } = bessels(point.x);
    expect(relative(k13, point.k13)).toBeLessThan(1e-10);
    expect(relative(k23, point.k23)).toBeLessThan(1e-10);
    expect(relative(k13Tail, point.int_k13)).toBeLessThan(1e-10);
  }
});

test('rates match independent values', () => {
  for (const { chi, rate, gaunt } of rates.compton) {
    expect(relative(comptonRate(chi), rate)).toBeLessThan(1e-10);
    expect(relative(gauntFactor(chi), gaunt)).toBeLessThan(1e-10);
  }
  for (const { chi, rate } of rates.breit_wheeler) expect(relative(pairRate(chi), rate)).toBeLessThan(1e-10);
});
