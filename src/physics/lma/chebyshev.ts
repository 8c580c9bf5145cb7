// Chebyshev series of several functions at once, over t from 0 to 1.

/** The coefficients of each of the values that `f` returns, one series after another. */
export function fitSeries(terms: number, f: (t: number) => number[]): Float64Array {
  const angles = Array.from({ length: terms }, (_, node) => (Math.PI * (node + 0.5)) / terms);
  const samples = angles.map((angle) => f((1 + Math.cos(angle)) / 2));
  return Float64Array.from({ length: samples[0].length * terms }, (_, index) => {
    const [series, term] = [Math.floor(index / terms), index % terms];
    const sum = angles.reduce((total, angle, node) => total + samples[node][series] * Math.cos(term * angle), 0);
    return ((term === 0 ? 1 : 2) * sum) / terms;
  });
}

/** By Clenshaw's recurrence. */
export function seriesAt(coefficients: Float64Array, series: number, terms: number, t: number): number {
  const x = 2 * t - 1;
  let next = 0;
  let afterNext = 0;
  for (let index = (series + 1) * terms - 1; index > series * terms; index--) {
    const here = coefficients[index] + 2 * x * next - afterNext;
    afterNext = next;
    next = here;
  }
  return coefficients[series * terms] + x * next - afterNext;
}
