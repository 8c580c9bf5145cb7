// Evaluates formulas in double precision, as closures: no text is ever run as code.

import type { BinaryFunction, Expression, UnaryFunction } from './expression.ts';

export type CompiledExpression = (variables: ArrayLike<number>) => number;

export const UNARY: Record<UnaryFunction, (a: number) => number> = {
  neg: (a) => -a,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  step: (a) => (a >= 0 ? 1 : a < 0 ? 0 : Number.NaN),
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
};

export const BINARY: Record<BinaryFunction, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  pow: Math.pow,
  min: Math.min,
  max: Math.max,
  atan2: Math.atan2,
};

export function compileExpression(expression: Expression): CompiledExpression {
  if (expression.kind === 'number') {
    const { value } = expression;
    return () => value;
  }
  if (expression.kind === 'variable') {
    const { index } = expression;
    return (variables) => variables[index];
  }
  if (expression.kind === 'unary') {
    const [apply, argument] = [UNARY[expression.name], compileExpression(expression.argument)];
    return (variables) => apply(argument(variables));
  }
  const [left, right] = [compileExpression(expression.left), compileExpression(expression.right)];
  // Arithmetic is most of any formula, and is spared a call.
  if (expression.name === '+') return (variables) => left(variables) + right(variables);
  if (expression.name === '-') return (variables) => left(variables) - right(variables);
  if (expression.name === '*') return (variables) => left(variables) * right(variables);
  const apply = BINARY[expression.name];
  return (variables) => apply(left(variables), right(variables));
}
