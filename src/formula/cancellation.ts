// 1 − exp(−u), 1 − cos u and their kin lose their digits as u nears 0, and a division by u then makes the loss count.
// Such differences are given a series for small u.

import type { BinaryFunction, Expression, UnaryFunction } from './expression.ts';

/** Below this, three terms of a series are good to 1e-10; above it, single precision keeps four digits. */
const SMALL = 2 ** -10;

/** A value that is `base + excess` while every one of `small` is. */
interface Expansion {
  base: number;
  excess: Expression;
  small: Expression[];
}

const number = (value: number): Expression => ({ kind: 'number', value });
const unary = (name: UnaryFunction, argument: Expression): Expression => ({ kind: 'unary', name, argument });
const binary = (name: BinaryFunction, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  name,
  left,
  right,
});
const times = (factor: number, node: Expression): Expression => binary('*', number(factor), node);
/** A series must stay finite where its terms are large and it is not used. */
const clamped = (node: Expression, limit: number): Expression =>
  binary('min', binary('max', node, number(-limit)), number(limit));

/** c₁u + c₂u² + c₃u³ */
function series(argument: Expression, [first, second, third]: number[]): Expression {
  const u = clamped(argument, 1);
  return binary('*', u, binary('+', number(first), binary('*', u, binary('+', number(second), times(third, u)))));
}

function powerOf({ base, excess, small }: Expansion, n: number): Expansion | null {
  if (!(base > 0)) return null;
  const terms = [n, (n * (n - 1)) / 2, (n * (n - 1) * (n - 2)) / 6].map((term) => term * base ** n);
  return { base: base ** n, excess: series(times(1 / base, excess), terms), small };
}

function expandUnary(name: UnaryFunction, argument: Expression): Expansion | null {
  if (name === 'exp') return { base: 1, excess: series(argument, [1, 1 / 2, 1 / 6]), small: [argument] };
  if (name === 'cos' || name === 'cosh') {
    const square = times(name === 'cos' ? -1 : 1, binary('pow', argument, number(2)));
    return { base: 1, excess: series(square, [1 / 2, 1 / 24, 1 / 720]), small: [square] };
  }
  const inner = name === 'neg' || name === 'sqrt' || name === 'log' ? expand(argument) : null;
  if (!inner) return null;
  if (name === 'neg') return { ...inner, base: -inner.base, excess: unary('neg', inner.excess) };
  if (name === 'sqrt') return powerOf(inner, 0.5);
  return inner.base === 1 ? { ...inner, base: 0, excess: series(inner.excess, [1, -1 / 2, 1 / 3]) } : null;
}

/** An operand with no constant part of its own is taken as small beside the other's. */
function expandSum(name: '+' | '-', left: Expression, right: Expression): Expansion | null {
  const [own, other] = [expand(left), expand(right)].map((part) => (part?.base ? part : null));
  const size = (own ?? other)?.base;
  if (!size) return null;
  const beside = (node: Expression): Expansion => ({
    base: 0,
    excess: clamped(node, Math.abs(size)),
    small: [times(1 / size, node)],
  });
  const [a, b] = [own ?? beside(left), other ?? beside(right)];
  const base = name === '+' ? a.base + b.base : a.base - b.base;
  const cancels = Math.abs(base) < 1e-14 * Math.abs(size);
  return { base: cancels ? 0 : base, excess: binary(name, a.excess, b.excess), small: [...a.small, ...b.small] };
}

function expand(node: Expression): Expansion | null {
  if (node.kind === 'number') return { base: node.value, excess: number(0), small: [] };
  if (node.kind === 'variable') return null;
  if (node.kind === 'unary') return expandUnary(node.name, node.argument);
  const { name, left, right } = node;
  if (name === '+' || name === '-') return expandSum(name, left, right);
  const [a, b] = [expand(left), expand(right)];
  if (!a?.base || !b?.base) return null;
  if (name === 'pow') return right.kind === 'number' ? powerOf(a, right.value) : null;
  const small = [...a.small, ...b.small];
  if (name === '*') {
    return {
      base: a.base * b.base,
      excess: binary('+', binary('*', a.excess, clamped(right, 2 * Math.abs(b.base))), times(a.base, b.excess)),
      small,
    };
  }
  const base = a.base / b.base;
  return name === '/'
    ? { base, excess: binary('/', binary('-', a.excess, times(base, b.excess)), right), small }
    : null;
}

/** The same formula, with a series wherever its constant parts cancel. Elsewhere its values are unchanged. */
export function withoutCancellation(node: Expression): Expression {
  if (node.kind === 'number' || node.kind === 'variable') return node;
  const plain =
    node.kind === 'unary'
      ? unary(node.name, withoutCancellation(node.argument))
      : binary(node.name, withoutCancellation(node.left), withoutCancellation(node.right));
  const near = ['+', '-', 'log'].includes(node.name) ? expand(node) : null;
  if (near?.base !== 0 || near.small.length === 0) return plain;
  const largest = near.small.map((part) => unary('abs', part)).reduce((a, b) => binary('max', a, b));
  const isLarge = unary('step', binary('-', largest, number(SMALL)));
  return binary('+', binary('*', isLarge, plain), binary('*', binary('-', number(1), isLarge), near.excess));
}
