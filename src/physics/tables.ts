// Piecewise-cubic tables of smooth functions. Both engines read the same coefficients.

import { forEachBesselNode, scaledBessels } from './bessel.ts';
import { gauntFactor } from './rates.ts';
import { anomalyIntegral, retardanceIntegral, scorer } from './scorer.ts';

/** `cells` cubics over [0, end], four coefficients each, in the position within the cell. */
export interface Table {
  end: number;
  cells: number;
  coefficients: Float64Array;
}

/** Chebyshev nodes: they avoid a cell's ends, where some of these functions exist only as limits. */
const NODES = [0, 1, 2, 3].map((k) => (1 - Math.cos(((2 * k + 1) * Math.PI) / 8)) / 2);

/** Its coefficients, lowest power first, by way of Newton's divided differences. */
export function polynomialThrough(nodes: number[], values: number[]): number[] {
  const [c, last] = [[...values], nodes.length - 1];
  for (let k = 1; k <= last; k++) for (let i = last; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  for (let k = last - 1; k >= 0; k--) for (let i = k; i < last; i++) c[i] -= nodes[k] * c[i + 1];
  return c;
}

interface Recipe {
  end: number;
  cells: number;
  f(x: number): number;
}

function tabulate({ end, cells, f }: Recipe): Table {
  const coefficients = new Float64Array(4 * cells);
  for (let cell = 0; cell < cells; cell++) {
    const values = NODES.map((node) => f(((cell + node) * end) / cells));
    coefficients.set(polynomialThrough(NODES, values), 4 * cell);
  }
  return { end, cells, coefficients };
}

export function lookUp({ end, cells, coefficients: c }: Table, x: number): number {
  const position = (Math.min(x, end) * cells) / end;
  const cell = Math.min(Math.floor(position), cells - 1);
  const t = position - cell;
  return c[4 * cell] + t * (c[4 * cell + 1] + t * (c[4 * cell + 2] + t * c[4 * cell + 3]));
}

/** Solves f(w) = target by Newton's method in ln w and ln f; `f` gives an increasing value and its slope. */
function invert(target: number, guess: number, f: (w: number) => [number, number]): number {
  let w = guess;
  for (let i = 0; i < 20; i++) {
    const [value, slope] = f(w);
    const change = (Math.log(target / value) * value) / (w * slope);
    w *= Math.exp(change);
    if (Math.abs(change) < 1e-7) break;
  }
  return w;
}

/** −ln of the share of classical photons above z = w³, and its slope. The spectrum is ∫_z^∞ K_5/3. */
function classicalDepth(w: number): [number, number] {
  const z = w ** 3;
  let density = 0;
  let tail = 0;
  forEachBesselNode(z, (weight, cosh, third) => {
    const term = (weight * (third ** 5 + third ** -5)) / (2 * cosh);
    density += term;
    tail += term / cosh;
  });
  return [z - Math.log(tail / ((5 * Math.PI) / 3)), (3 * w * w * density) / tail];
}

/** z^⅔ K_2/3(z) at z = 0: Γ(⅔)/2^⅓. */
export const K23_AT_ZERO = 1.3541179394264005 / Math.cbrt(2);

/** −ln of the share of z^⅔ K_1/3(z) above z = w³, and its slope. */
export function angularDepth(w: number): [number, number] {
  const { k13, k23 } = scaledBessels(w ** 3);
  return [w ** 3 - Math.log((w * w * k23) / K23_AT_ZERO), (3 * w * w * k13) / k23];
}

/** The Bessel tables run over w = z^⅓, scaled to be regular at 0, up to where e^−z leaves single precision. */
export const BESSEL_END = 4.5;

function cycleGaunt(chi: number): number {
  const fields = Array.from({ length: 48 }, (_, i) => Math.cos(((i + 0.5) * Math.PI) / 96));
  return fields.reduce((sum, field) => sum + field * field * tabulatedGaunt(chi * field), 0) / 24;
}

const tabulatedScorer = (Y: number): number => lookUp(table('scorer'), Math.log1p(Y)) / Math.hypot(1, Y);
const tabulatedScorerSlope = (Y: number): number => lookUp(table('scorerSlope'), Math.log1p(Y)) / (1 + Y * Y);
const reducedRetardance = (chi: number): number =>
  (retardanceIntegral(chi, tabulatedScorerSlope) * (1 + 10 * chi)) / (chi * chi);

const recipe = (end: number, cells: number, f: Recipe['f']): Recipe => ({ end, cells, f });

const RECIPES = {
  /** w e^z K_1/3 */
  k13: recipe(BESSEL_END, 96, (w) => w * scaledBessels(w ** 3).k13),
  /** w² e^z K_2/3 */
  k23: recipe(BESSEL_END, 96, (w) => w * w * scaledBessels(w ** 3).k23),
  /** e^z ∫K_1/3 */
  k13Tail: recipe(BESSEL_END, 96, (w) => scaledBessels(w ** 3).k13Tail),
  /** w/y over √y: turns an exponential variate y into a draw from the classical spectrum. */
  classicalDraw: recipe(7, 128, (v) => invert(v * v, (v * v) / (1 + v ** (4 / 3)), classicalDepth) / (v * v)),
  /** w/m^¼ over m^¼: inverts m = angularDepth(w). */
  angularDraw: recipe(3.4, 64, (r) => invert(r ** 4, r, angularDepth) / r),
  /** ln of the Gaunt factor over ln(1 + 10χ). */
  gaunt: recipe(18, 64, (x) => Math.log(gauntFactor(Math.expm1(x) / 10))),
  /** The same for the mean power in a cycle of a linearly polarized wave, at its peak χ. */
  meanGaunt: recipe(18, 64, (x) => Math.log(cycleGaunt(Math.expm1(x) / 10))),
  /** √(1 + Y²) Gi and (1 + Y²) Gi′ over ln(1 + Y), for the next two. Both are constant beyond their end. */
  scorer: recipe(8, 128, (x) => Math.hypot(1, Math.expm1(x)) * scorer(0, Math.expm1(x))),
  scorerSlope: recipe(8, 128, (x) => (1 + Math.expm1(x) ** 2) * scorer(1, Math.expm1(x))),
  /** ln of the anomalous moment, in α/2π, over ln(1 + 100χ). */
  anomaly: recipe(18, 128, (x) => Math.log(anomalyIntegral(Math.expm1(x) / 100, tabulatedScorer))),
  /** Q (1 + 10χ)/χ² over ln(1 + 10χ). */
  retardance: recipe(16, 128, (x) => reducedRetardance(Math.expm1(x) / 10)),
};

export type TableName = keyof typeof RECIPES;
export const recipeOf = (name: TableName): Recipe => RECIPES[name];

const built = new Map<TableName, Table>();

/** Computed on first use, in a few milliseconds. */
export function table(name: TableName): Table {
  const found = built.get(name) ?? tabulate(RECIPES[name]);
  built.set(name, found);
  return found;
}

export const tabulatedGaunt = (chi: number): number => Math.exp(lookUp(table('gaunt'), Math.log1p(10 * chi)));
