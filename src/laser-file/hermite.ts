// Hermite-Gauss modes. In the coordinates of src/shape.ts, paraxial diffraction only turns mode m by exp(imθ).

/** Complex values on a grid, row by row: real and imaginary parts in turn. */
export interface Sheet {
  rows: number;
  columns: number;
  values: Float64Array | Float32Array;
}

/** A real matrix, row by row. */
interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

/** Row m holds mode m at each place, orthonormal in ξ. At the `frequency` ω it is narrower by √ω. */
export function modesAt(count: number, places: ArrayLike<number>, frequency = 1): Matrix {
  const columns = places.length;
  const values = new Float64Array(count * columns);
  for (let i = 0; i < columns; i++) {
    values[i] = ((2 * frequency) / Math.PI) ** 0.25 * Math.exp(-frequency * places[i] ** 2);
  }
  for (let m = 1; m < count; m++) {
    const [up, down] = [2 * Math.sqrt(frequency / m), Math.sqrt((m - 1) / m)];
    for (let i = 0, at = m * columns; i < columns; i++, at++) {
      values[at] = up * places[i] * values[at - columns] - (m > 1 ? down * values[at - 2 * columns] : 0);
    }
  }
  return { rows: count, columns, values };
}

export const transposed = ({ rows, columns, values }: Matrix): Matrix => ({
  rows: columns,
  columns: rows,
  values: values.map((_, at) => values[(at % rows) * columns + Math.floor(at / rows)]),
});

/** Applies the matrix along each row of the sheet, and lays the results out as columns. */
function across(matrix: Matrix, { rows, columns, values }: Sheet): Sheet {
  const result = new Float64Array(2 * matrix.rows * rows);
  const weights = matrix.values;
  // Two rows of the sheet and two of the matrix at a time, which halves the reading of both.
  for (let row = 0; row < rows; row += 2) {
    const below = row + 1 < rows ? 1 : 0;
    for (let m = 0; m < matrix.rows; m += 2) {
      const next = m + 1 < matrix.rows ? 1 : 0;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      let e = 0;
      let f = 0;
      let g = 0;
      let h = 0;
      const toNext = next * columns;
      const toBelow = 2 * below * columns;
      const end = (m + 1) * columns;
      for (let i = m * columns, at = 2 * row * columns; i < end; i++, at += 2) {
        const first = weights[i];
        const second = weights[i + toNext];
        const re = values[at];
        const im = values[at + 1];
        const reBelow = values[at + toBelow];
        const imBelow = values[at + toBelow + 1];
        a += first * re;
        b += first * im;
        c += first * reBelow;
        d += first * imBelow;
        e += second * re;
        f += second * im;
        g += second * reBelow;
        h += second * imBelow;
      }
      const at = 2 * (m * rows + row);
      const atNext = at + 2 * next * rows;
      result[at] = a;
      result[at + 1] = b;
      result[at + 2 * below] = c;
      result[at + 2 * below + 1] = d;
      result[atNext] = e;
      result[atNext + 1] = f;
      result[atNext + 2 * below] = g;
      result[atNext + 2 * below + 1] = h;
    }
  }
  return { rows: matrix.rows, columns: rows, values: result };
}

/** The first matrix acts along x, which is the sheet's rows, and the second along y. */
export const transformed = (sheet: Sheet, [x, y]: Matrix[]): Sheet => across(y, across(x, sheet));

/** Times scale·exp(i(alongX(column) + alongY(row))). */
export function turned(sheet: Sheet, [alongX, alongY]: ((index: number) => number)[], scale = 1): Sheet {
  const { rows, columns, values } = sheet;
  const [cosines, sines] = [Math.cos, Math.sin].map((part) => new Float64Array(columns).map((_, x) => part(alongX(x))));
  const result = new Float64Array(values.length);
  for (let y = 0, at = 0; y < rows; y++) {
    const [rowCos, rowSin] = [scale * Math.cos(alongY(y)), scale * Math.sin(alongY(y))];
    for (let x = 0; x < columns; x++, at += 2) {
      const cos = rowCos * cosines[x] - rowSin * sines[x];
      const sin = rowSin * cosines[x] + rowCos * sines[x];
      result[at] = cos * values[at] - sin * values[at + 1];
      result[at + 1] = sin * values[at] + cos * values[at + 1];
    }
  }
  return { rows, columns, values: result };
}

/** The ξ beyond which the first `count` modes are negligible. */
export const reachOfModes = (count: number): number => Math.sqrt(count) + 2.2 / count ** (1 / 6);

/** Evenly spaced, with one at 0. */
export const centredPlaces = (side: number, step: number): Float64Array =>
  new Float64Array(2 * side + 1).map((_, i) => (i - side) * step);
