export const UNARY_FUNCTIONS = [
  'neg',
  'abs',
  'sign',
  'floor',
  'step',
  'sqrt',
  'exp',
  'log',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
] as const;
export const BINARY_FUNCTIONS = ['+', '-', '*', '/', 'pow', 'min', 'max', 'atan2'] as const;

export type UnaryFunction = (typeof UNARY_FUNCTIONS)[number];
export type BinaryFunction = (typeof BINARY_FUNCTIONS)[number];

/**
 * A parsed formula. It holds none of the user's text: variables are positions in an argument list.
 * `step(a)` is 1 for a ≥ 0 and 0 below.
 */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; index: number }
  | { kind: 'unary'; name: UnaryFunction; argument: Expression }
  | { kind: 'binary'; name: BinaryFunction; left: Expression; right: Expression };
