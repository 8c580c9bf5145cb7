import { expect, test } from 'vitest';
import { FITTED, fitOf } from '../../src/physics/fits.ts';
import { recipeOf } from '../../src/physics/tables.ts';

test.each(FITTED)('the polynomial for %s is good to 1e-5 over its whole range', (name) => {
  const { end, knee, stretch, coefficients } = fitOf(name);
  for (let x = end / 997; x <= end; x += end / 97) {
    const t = (stretch * x) / (x + knee) - 1;
    const value = coefficients.reduceRight((sum, coefficient) => sum * t + coefficient, 0);
    expect(Math.abs(value / recipeOf(name).f(x) - 1), `at ${x}`).toBeLessThan(1e-5);
  }
});
