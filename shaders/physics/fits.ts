import { fitOf, KNEE } from '../../src/physics/fits.ts';
import type { TableName } from '../../src/physics/tables.ts';
import { polynomial } from '../math.ts';
import { float, lines } from '../wgsl.ts';

/** The same functions as `tablesCode` supplies, as polynomials. */
export const fitsCode = (names: TableName[]): string =>
  lines(names, (name) => {
    const { end, stretch, coefficients } = fitOf(name);
    return `fn ${name}Table(x: f32) -> f32 {
  let within = clamp(x, 0.0, ${float(end)});
  let u = ${float(stretch)} * (within / (within + ${float(KNEE)})) - 1.0;
  return ${polynomial(coefficients)};
}`;
  });
