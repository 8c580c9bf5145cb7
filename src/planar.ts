/** A vector across the laser, or a complex number. */
export type Pair = [number, number];

export const plus = (a: Pair, b: Pair, factor = 1): Pair => [a[0] + factor * b[0], a[1] + factor * b[1]];
export const scaled = (a: Pair, factor: number): Pair => [a[0] * factor, a[1] * factor];
export const inner = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
/** a₀b₁ − a₁b₀ */
export const outer = (a: Pair, b: Pair): number => a[0] * b[1] - a[1] * b[0];
export const size = (a: Pair): number => Math.sqrt(inner(a, a));

/** The complex product. */
export const times = (a: Pair, b: Pair): Pair => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const timesI = (a: Pair): Pair => [-a[1], a[0]];
/** a + bX + cX², for complex X. */
export const series = (X: Pair, a: number, b: number, c: number): Pair => plus([a, 0], times(X, plus([b, 0], X, c)));
