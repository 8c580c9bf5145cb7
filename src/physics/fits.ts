// One polynomial in place of a table. A device works it out for all lanes at once, where it must fetch a table's
// entries lane by lane.

import { polynomialThrough, recipeOf, type TableName } from './tables.ts';

/** Each of these is then good to 1e-5 of its value. */
export const FITTED: TableName[] = ['k13', 'k23', 'k13Tail', 'classicalDraw', 'angularDraw'];
const TERMS = 14;
export const KNEE = 3;

/** f(x) = Σ coefficients[k]·tᵏ for x up to `end`, with t = stretch·x/(x + KNEE) − 1. */
interface Fit {
  end: number;
  stretch: number;
  coefficients: number[];
}

export function fitOf(name: TableName): Fit {
  const { end, f } = recipeOf(name);
  const stretch = (2 * (end + KNEE)) / end;
  const nodes = Array.from({ length: TERMS }, (_, k) => Math.cos(((k + 0.5) * Math.PI) / TERMS));
  const values = nodes.map((t) => f((KNEE * (t + 1)) / (stretch - t - 1)));
  return { end, stretch, coefficients: polynomialThrough(nodes, values) };
}
