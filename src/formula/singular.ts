// Formulas that are 0/0 at some points, as (1 − exp(−r²))/r² is on its axis. There they take their limit, if the values
// around the point close in on one. A pole or a jump stays undefined. shaders/fields/formula.ts does the same.

import { BINARY, type CompiledExpression, compileExpression, UNARY } from './compile.ts';
import type { Expression } from './expression.ts';

export const LIMIT = {
  /** The step away from the point is this share of period/2π, plus that share of the coordinate itself. */
  step: 2 ** -20,
  relativeStep: 2 ** -18,
  /** Along no axis, diagonal or ray of light. The first is also taken backwards. */
  directions: [
    [0.87, 0.53, 0.71, -0.61],
    [-0.31, 1.37, -1.13, 0.29],
  ],
  /** From this many steps away to one, the values' scatter must fall to `shrink`, or within `noise` of their size. */
  far: 4,
  shrink: 0.6,
  noise: 1e-3,
};

/** Evaluations of a formula at a singular point: its own, and three at each distance. */
export const LIMIT_EVALUATIONS = 7;

const operandsOf = (node: Expression): Expression[] =>
  node.kind === 'unary' ? [node.argument] : node.kind === 'binary' ? [node.left, node.right] : [];

const variablesIn = (node: Expression): number[] =>
  node.kind === 'variable' ? [node.index] : operandsOf(node).flatMap(variablesIn);

/** 2 where a formula is plainly positive, 1 where it is plainly not negative, else 0. */
function positivity(node: Expression): number {
  if (node.kind === 'number') return node.value < 0 ? 0 : node.value > 0 ? 2 : 1;
  if (node.kind === 'variable') return 0;
  if (node.name === 'exp' || node.name === 'cosh') return 2;
  const [a, b] = operandsOf(node).map(positivity);
  if (node.name === 'abs' || node.name === 'sqrt') return Math.max(a, 1);
  if (node.name === '+') return a && b && Math.max(a, b);
  if (node.name === '*' || node.name === '/') return Math.min(a, b);
  if (node.name === 'max') return Math.max(a, b);
  if (node.name !== 'pow') return 0;
  return a || Number(node.right.kind === 'number' && node.right.value % 2 === 0);
}

/** The variables that can make a formula 0. */
function zeroedBy(node: Expression): number[] {
  if (node.kind === 'number' || positivity(node) === 2) return [];
  if (node.kind === 'variable') return [node.index];
  if (['/', 'pow', 'neg', 'abs', 'sqrt'].includes(node.name)) return zeroedBy(operandsOf(node)[0]);
  return node.name === '*' ? operandsOf(node).flatMap(zeroedBy) : variablesIn(node);
}

function singularIn(node: Expression): number[] {
  const inner = operandsOf(node).flatMap(singularIn);
  if (node.kind === 'unary' && node.name === 'log') return [...inner, ...zeroedBy(node.argument)];
  if (node.kind !== 'binary') return inner;
  if (node.name === '/') return [...inner, ...zeroedBy(node.right)];
  return node.name === 'pow' && positivity(node.right) === 0 ? [...inner, ...zeroedBy(node.left)] : inner;
}

/** For each of x, y, z and t, 1 if it can bring a divisor or a logarithm's argument to 0; null if none can. */
export function singularVariables(formulas: Expression[]): number[] | null {
  const found = new Set(formulas.flatMap(singularIn));
  return found.size > 0 ? [0, 1, 2, 3].map((index) => Number(found.has(index))) : null;
}

function inSinglePrecision(node: Expression, event: ArrayLike<number>): number {
  if (node.kind === 'number') return Math.fround(node.value);
  if (node.kind === 'variable') return Math.fround(event[node.index]);
  const [a, b] = operandsOf(node).map((operand) => inSinglePrecision(operand, event));
  return Math.fround(node.kind === 'unary' ? UNARY[node.name](a) : BINARY[node.name](a, b));
}

/** `moving` is from singularVariables. */
export function compileWithLimits(formula: Expression, moving: number[] | null, period: number): CompiledExpression {
  const evaluate = compileExpression(formula);
  if (!moving) return evaluate;
  const [first, second] = LIMIT.directions;

  const around = (event: ArrayLike<number>, steps: number) => {
    const stepOf = (i: number): number =>
      (LIMIT.step * period) / (2 * Math.PI) + LIMIT.relativeStep * Math.abs(event[i]);
    const points = [first, first.map((part) => -part), second].map((direction) =>
      direction.map((part, i) => event[i] + steps * part * moving[i] * stepOf(i)),
    );
    const [a, b, c] = points.map(evaluate);
    return { point: points[0], value: a, mean: (a + b) / 2, scatter: Math.abs(a - b) + Math.abs(a - c) };
  };

  return (event: ArrayLike<number>): number => {
    const value = evaluate(event);
    if (Number.isFinite(value)) return value;
    const [near, far] = [around(event, 1), around(event, LIMIT.far)];
    const allowed = LIMIT.shrink * far.scatter + LIMIT.noise * Math.abs(near.value);
    // Where rounding has eaten the value, WebGPU would find a false limit.
    const rounding = Math.abs(inSinglePrecision(formula, near.point) - near.value);
    return near.scatter <= allowed && rounding <= allowed && allowed < Infinity ? near.mean : Number.NaN;
  };
}
