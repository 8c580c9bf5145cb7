// B-splines on even grids.

const POLES = { 2: Math.sqrt(8) - 3, 3: Math.sqrt(3) - 2 };

/** Turns values into the coefficients of the spline through them, along an axis of `count` nodes, `stride` apart. */
export function toCoefficients(cells: Float32Array, count: number, stride: number, degree: 2 | 3): void {
  const pole = POLES[degree];
  for (let first = 0; first < cells.length; first += count * stride) {
    const end = first + count * stride;
    for (let i = first + stride; i < end; i++) cells[i] = (1 - pole) * cells[i] + pole * cells[i - stride];
    for (let i = end - stride - 1; i >= first; i--) cells[i] = (1 - pole) * cells[i] + pole * cells[i + stride];
  }
}

/** The weights of three nodes `step` apart, t·step from the middle one, and then their first two derivatives. */
export function setQuadraticWeights(weights: Float64Array, t: number, step: number): void {
  weights[0] = ((0.5 - t) * (0.5 - t)) / 2;
  weights[1] = 0.75 - t * t;
  weights[2] = ((0.5 + t) * (0.5 + t)) / 2;
  weights[3] = (t - 0.5) / step;
  weights[4] = (-2 * t) / step;
  weights[5] = (t + 0.5) / step;
  weights[6] = 1 / (step * step);
  weights[7] = -2 * weights[6];
  weights[8] = weights[6];
}

/** The weights of four nodes, `t` beyond the second, and their three derivatives. */
export function cubicWeights(t: number): number[][] {
  const r = 1 - t;
  return [
    [(r * r * r) / 6, 2 / 3 - t * t * (1 - t / 2), 2 / 3 - r * r * (1 - r / 2), (t * t * t) / 6],
    [(-r * r) / 2, t * (1.5 * t - 2), r * (2 - 1.5 * r), (t * t) / 2],
    [r, 3 * t - 2, 3 * r - 2, t],
    [-1, 3, -3, 1],
  ];
}

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
