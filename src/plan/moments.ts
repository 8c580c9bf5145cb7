// The centre and shape of a weighted cloud of points.

export interface Ellipsoid {
  centre: number[];
  /** The covariance's lower triangular root, by rows. A direction without extent has a column of zeros. */
  shape: number[][];
}

/** Below this share of a coordinate's variance, what the others leave of it is rounding. */
const ROUNDING = 1e-13;

export function fitEllipsoid(points: readonly (readonly number[])[], weights: readonly number[]): Ellipsoid {
  const total = weights.reduce((a, b) => a + b);
  const mean = (f: (point: readonly number[]) => number): number => {
    let sum = 0;
    for (let n = 0; n < points.length; n++) sum += weights[n] * f(points[n]);
    return sum / total;
  };
  const centre = points[0].map((origin, i) => origin + mean((point) => point[i] - origin));
  const shape: number[][] = [];
  for (const i of centre.keys()) {
    shape.push([]);
    for (let j = 0; j <= i; j++) {
      const covariance = mean((point) => (point[i] - centre[i]) * (point[j] - centre[j]));
      const rest = shape[i].reduce((sum, entry, k) => sum - entry * shape[j][k], covariance);
      if (j < i) shape[i].push(shape[j][j] > 0 ? rest / shape[j][j] : 0);
      else shape[i].push(rest > ROUNDING * covariance ? Math.sqrt(rest) : 0);
    }
  }
  return { centre, shape };
}

/** The point's coordinates in units of the ellipsoid; 0 in a direction without extent. */
export function scoresIn({ centre, shape }: Ellipsoid, point: readonly number[]): number[] {
  const scores: number[] = [];
  for (const [i, row] of shape.entries()) {
    const rest = scores.reduce((sum, score, j) => sum - row[j] * score, point[i] - centre[i]);
    scores.push(row[i] > 0 ? rest / row[i] : 0);
  }
  return scores;
}

/** The value below which this share of the weight lies. */
export function weightedQuantile(values: readonly number[], weights: readonly number[], share: number): number {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let rest = share * weights.reduce((a, b) => a + b);
  for (const index of order) {
    rest -= weights[index];
    if (rest <= 0) return values[index];
  }
  return values[order[order.length - 1]];
}
