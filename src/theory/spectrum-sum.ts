// Sums exp(ikΘ) over millions of pairs for many k at once.
//
// A pair counts only for those k that its Im Θ has not damped away, which spares the large k. For the small k, pairs
// of nearly equal Θ are first gathered into the moments of a grid's cells.

import { dampedWave } from './damped-wave.ts';
import { PAIR, type PairSum } from './node-pairs.ts';
import { ROUNDING, type Trial } from './refine.ts';

/** One point of a spectrum: Im Σ (sign·scalar + G·spin)·exp(ikΘ), leaving out pairs with Im Θ above `depth`. */
interface Mode {
  k: number;
  sign: number;
  G: number;
  depth: number;
}

/** With k·cell ≤ 2, the series of a cell is good to 10⁻⁹. */
const MOMENTS = 14;
const CELL_LENGTH = 4 * MOMENTS;
const MAX_CELLS = 150_000;
const PAIRS_PER_CELL = 30;
const INVERSES = Float64Array.from({ length: MOMENTS }, (_, n) => 1 / (n + 1));

/** `modes` are in order of falling depth and rising k. Most of the `pairCount` pairs lie within `width` × `height`. */
export function spectrumSum(modes: Mode[], width: number, height: number, pairCount: number): PairSum {
  const sums = new Float64Array(modes.length);
  const sizes = new Float64Array(modes.length);
  const cell = Math.sqrt(width * height * (1 / MAX_CELLS + PAIRS_PER_CELL / pairCount));
  const small = modes.filter(({ k }) => k * cell <= 2).length;
  const gathered = small > 1 ? small : 0;
  const columns = gathered && Math.ceil(width / cell);
  const rows = Math.ceil(height / cell);
  /** Of each cell, Σ weight·(i·offset from its centre)ⁿ/n! for both weights. */
  const moments = new Float64Array(columns * rows * CELL_LENGTH);
  const used = new Uint8Array(columns * rows);

  function addTerm(index: number, re: number, im: number, turn: number, decay: number): void {
    const term = dampedWave(re, im, turn, decay);
    sums[index] += term;
    sizes[index] += Math.abs(term) * (1 + Math.abs(turn));
  }

  function gather(pairs: Float64Array, at: number, column: number, row: number): void {
    used[column * rows + row] = 1;
    const stepRe = (row + 0.5) * cell - pairs[at + PAIR.theta + 1];
    const stepIm = pairs[at + PAIR.theta] - (column + 0.5) * cell;
    let scalarRe = pairs[at + PAIR.scalar];
    let scalarIm = pairs[at + PAIR.scalar + 1];
    let spinRe = pairs[at + PAIR.spin];
    let spinIm = pairs[at + PAIR.spin + 1];
    for (let n = 0, out = (column * rows + row) * CELL_LENGTH; n < MOMENTS; n++, out += 4) {
      moments[out] += scalarRe;
      moments[out + 1] += scalarIm;
      moments[out + 2] += spinRe;
      moments[out + 3] += spinIm;
      const re = stepRe * INVERSES[n];
      const im = stepIm * INVERSES[n];
      const nextScalar = scalarRe * re - scalarIm * im;
      scalarIm = scalarRe * im + scalarIm * re;
      scalarRe = nextScalar;
      const nextSpin = spinRe * re - spinIm * im;
      spinIm = spinRe * im + spinIm * re;
      spinRe = nextSpin;
    }
  }

  function add(pairs: Float64Array, count: number): void {
    for (let at = 0; at < count * PAIR.length; at += PAIR.length) {
      const thetaRe = pairs[at + PAIR.theta];
      const thetaIm = pairs[at + PAIR.theta + 1];
      const column = Math.floor(thetaRe / cell);
      const row = Math.floor(thetaIm / cell);
      const inGrid = column >= 0 && column < columns && row >= 0 && row < rows;
      if (inGrid) gather(pairs, at, column, row);
      for (let index = inGrid ? gathered : 0; index < modes.length && thetaIm < modes[index].depth; index++) {
        const { k, sign, G } = modes[index];
        const re = sign * pairs[at + PAIR.scalar] + G * pairs[at + PAIR.spin];
        const im = sign * pairs[at + PAIR.scalar + 1] + G * pairs[at + PAIR.spin + 1];
        addTerm(index, re, im, k * thetaRe, k * thetaIm);
      }
    }
  }

  function addCell(column: number, row: number): void {
    const start = (column * rows + row) * CELL_LENGTH;
    if (!used[column * rows + row]) return;
    for (let index = 0; index < gathered && row * cell < modes[index].depth; index++) {
      const { k, sign, G } = modes[index];
      let re = 0;
      let im = 0;
      for (let at = start + CELL_LENGTH - 4; at >= start; at -= 4) {
        re = re * k + sign * moments[at] + G * moments[at + 2];
        im = im * k + sign * moments[at + 1] + G * moments[at + 3];
      }
      addTerm(index, re, im, k * (column + 0.5) * cell, k * (row + 0.5) * cell);
    }
  }

  function finish(): Trial[] {
    for (let column = 0; column < columns; column++) for (let row = 0; row < rows; row++) addCell(column, row);
    return modes.map((_, index) => ({ value: sums[index], rounding: ROUNDING * sizes[index] }));
  }

  return { add, finish };
}
