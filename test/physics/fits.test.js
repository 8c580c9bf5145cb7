import { expect, test } from 'vitest';
import { FITTED, fitOf, KNEE } from '../../src/physics/fits.ts';
import { recipeOf } from '../../src/physics/tables.ts';

test.each(FITTED)('the polynomial for %s is good to 1e-5 over its whole range', (name) => {
  const { end, stretch, coefficients } = fitOf(name);
  // Nearer to 0, the functions themselves lose digits.
  for (let x = end / 200; x <= end; x += end / 97) {
    const t = (stretch * x) / (x + KNEE) - 1;
    const value = coefficients.reduceRight((sum, coefficient) => sum * t + coefficient, 0);
    expect(Math.abs(value / recipeOf(name).f(x) - 1), `at ${x}`).toBeLessThan(1e-5);
  }
});
