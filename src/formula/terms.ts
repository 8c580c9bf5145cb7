// Arithmetic on parts of a formula: checks their dimensions and gathers their constant factors in double precision.

import { InputError } from '../errors.ts';
import { combine, type Dimension, describeDimension, KINDS, sameDimension } from '../input/dimensions.ts';
import { LIMITS } from '../input/limits.ts';
import { BINARY, UNARY } from './compile.ts';
import type { BinaryFunction, Expression, UnaryFunction } from './expression.ts';
import { tooDeep } from './syntax.ts';

/** factor × body, in normalised units. */
export interface Term {
  factor: number;
  /** Null for a constant. */
  body: Expression | null;
  /** Null for a bare zero, which fits any. */
  dimension: Dimension | null;
}

export const PURE = KINDS.number.dimension;

export function constant(factor: number, dimension: Dimension | null = PURE): Term {
  if (Number.isFinite(factor)) return { factor: factor + 0, body: null, dimension };
  throw new InputError('has a part with no finite value, such as 1/0 or sqrt(-1).');
}

function scaled(factor: number, body: Expression | null, dimension: Dimension | null): Term {
  return { ...constant(factor, dimension), body: factor === 0 ? null : body };
}

/** Constants are shared by reference, so a tree's written-out size is tracked as it grows. */
const measures = new WeakMap<Expression, { size: number; depth: number }>();

function measured(node: Expression, operands: Expression[]): Expression {
  const parts = operands.map((operand) => measures.get(operand) ?? { size: 0, depth: 0 });
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  const depth = 1 + Math.max(...parts.map((part) => part.depth));
  if (depth > LIMITS.formulaDepth) throw tooDeep();
  if (size > LIMITS.formulaOperations) {
    throw new InputError(`has over ${LIMITS.formulaOperations} operations, the limit, with its constants written out.`);
  }
  measures.set(node, { size, depth });
  return node;
}

const literal = (value: number): Expression => ({ kind: 'number', value });
const unary = (name: UnaryFunction, argument: Expression) => measured({ kind: 'unary', name, argument }, [argument]);
const binary = (name: BinaryFunction, left: Expression, right: Expression) =>
  measured({ kind: 'binary', name, left, right }, [left, right]);

/** A factor far from 1 moves inside the powers that it makes up for: t^20/T^20 becomes (t/T)^20. */
function absorb(factor: number, body: Expression): Expression | null {
  if (body.kind !== 'binary') return null;
  const { name, left, right } = body;
  const times = (size: number, part: Expression) => toExpression(scaled(size, part, null));
  if (name === '+' || name === '-') return binary(name, times(factor, left), times(factor, right));
  if (name === '*' && left.kind === 'number') return times(factor * left.value, right);
  if (name === '*') return binary(name, times(Math.sqrt(factor), left), times(Math.sqrt(factor), right));
  if (name !== 'pow' || right.kind !== 'number' || Math.abs(right.value) <= 1) return null;
  return binary(name, times(factor ** (1 / right.value), left), right);
}

export function toExpression({ factor, body }: Term): Expression {
  if (!body) return literal(factor);
  if (body.kind === 'number') return literal(factor * body.value);
  const absorbed = Math.abs(Math.log10(Math.abs(factor))) > 12 ? absorb(Math.abs(factor), body) : null;
  if (absorbed) return factor < 0 ? unary('neg', absorbed) : absorbed;
  return factor === 1 ? body : factor === -1 ? unary('neg', body) : binary('*', literal(factor), body);
}

function common(a: Term, b: Term, verb: string): Dimension | null {
  if (!a.dimension || !b.dimension || sameDimension(a.dimension, b.dimension)) return a.dimension ?? b.dimension;
  const [first, second] = [a.dimension, b.dimension].map(describeDimension);
  throw new InputError(`${verb} ${first} and ${second}. Give every number its unit, and mind factors of c.`);
}

function requirePure({ dimension }: Term, role: string): void {
  if (!dimension || sameDimension(dimension, PURE)) return;
  const found = describeDimension(dimension);
  throw new InputError(`${role} is ${found}, but must be a pure number. Give every number its unit, as in z / (2 um).`);
}

function product(a: Term, b: Term, power: 1 | -1): Term {
  const name = power === 1 ? '*' : '/';
  const dimension = a.dimension && b.dimension && combine(a.dimension, b.dimension, power);
  const left = a.body ?? (power === 1 ? null : literal(1));
  const body = !b.body ? a.body : left ? binary(name, left, b.body) : b.body;
  return scaled(BINARY[name](a.factor, b.factor), body, dimension);
}

/** The factor of a varying operand stays outside, so that what is inside has the size of the variables. */
function sum(name: '+' | '-', a: Term, b: Term, verb: string): Term {
  const dimension = common(a, b, verb);
  if (!a.body && !b.body) return constant(BINARY[name](a.factor, b.factor), dimension);
  if (b.factor === 0) return { ...a, dimension };
  if (a.factor === 0) return scaled(BINARY[name](0, b.factor), b.body, dimension);
  const size = Math.max(Math.abs(a.factor), Math.abs(b.factor));
  // Ordinary sizes are left as written.
  const outer = size > 1e4 || size < 1e-4 || Math.abs(a.factor) === Math.abs(b.factor) ? size : 1;
  const [left, right] = [a, b].map((term) => toExpression({ ...term, factor: term.factor / outer }));
  return scaled(outer, binary(name, left, right), dimension);
}

function power(base: Term, exponent: Term): Term {
  requirePure(exponent, 'an exponent');
  if (exponent.body) {
    requirePure(base, 'the base of a varying power');
    return scaled(1, binary('pow', toExpression(base), toExpression(exponent)), PURE);
  }
  const n = exponent.factor;
  const dimension = n === 0 ? PURE : base.dimension && combine(PURE, base.dimension, n);
  if (!base.body || n === 0) return constant(base.factor ** n, dimension);
  if (n === 1) return base;
  // A high power is taken of the whole base, which is near 1 where it matters: (r/w)^20, not r^20 / w^20.
  const outer = Math.abs(n) > 2 ? 1 : Number.isInteger(n) ? base.factor : Math.abs(base.factor);
  const inside = toExpression({ ...base, factor: base.factor / outer });
  return scaled(outer ** n, n === 0.5 ? unary('sqrt', inside) : binary('pow', inside, literal(n)), dimension);
}

export function applyUnary(name: UnaryFunction, a: Term): Term {
  if (name === 'neg') return scaled(-a.factor, a.body, a.dimension);
  if (name === 'sqrt') return power(a, constant(0.5));
  if (name === 'abs') return scaled(Math.abs(a.factor), a.body && unary(name, a.body), a.dimension);
  const signOnly = name === 'sign' || name === 'step';
  if (!signOnly) requirePure(a, `the argument of ${name}`);
  if (!a.body) return constant(UNARY[name](a.factor));
  return scaled(1, unary(name, toExpression(signOnly ? { ...a, factor: Math.sign(a.factor) } : a)), PURE);
}

export function applyBinary(name: BinaryFunction, a: Term, b: Term): Term {
  if (name === '*' || name === '/') return product(a, b, name === '*' ? 1 : -1);
  if (name === '+' || name === '-') return sum(name, a, b, name === '+' ? 'adds' : 'takes the difference of');
  if (name === 'pow') return power(a, b);
  const shared = common(a, b, `takes ${name} of`);
  const dimension = name === 'atan2' ? PURE : shared;
  if (!a.body && !b.body) return constant(BINARY[name](a.factor, b.factor), dimension);
  return scaled(1, binary(name, toExpression(a), toExpression(b)), dimension);
}

/** 1 where the comparison holds, else 0. */
export function compare(operator: string, a: Term, b: Term): Term {
  const atLeast = (left: Term, right: Term) => applyUnary('step', sum('-', left, right, 'compares'));
  const [high, low] = operator.startsWith('>') ? [a, b] : [b, a];
  return operator.endsWith('=') ? atLeast(high, low) : applyBinary('-', constant(1), atLeast(low, high));
}
