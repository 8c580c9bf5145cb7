// The table of A and C over the first harmonics. It serves every η and both processes, and both engines read it.

import { fitSeries, seriesAt } from './chebyshev.ts';
import { type Sums, sumHarmonics } from './harmonics.ts';
import { amplitudeAt, exactSaddle, LAST_W, type LocalWave, type Polarization } from './wave.ts';

/** Each unit interval of ν below this has its own series, because the sums jump at a harmonic's edge. */
export const HARMONICS = 16;
export const TERMS = 12;
/** Row i is at w = LAST_W·(i/LAST_ROW)², from the strongest wave to the weakest. */
export const LAST_ROW = 48;
/** The sums that are tabulated, in order. */
export const TABULATED = ['A', 'C'] as const;
/** Stands for w = 0, where the sums have their limits. */
const FIRST_W = 1e-3;

const rows: Record<Polarization, Float64Array[][]> = { linear: [], circular: [] };

function computeRow(polarization: Polarization, row: number): Float64Array[] {
  const w = Math.max(LAST_W * (row / LAST_ROW) ** 2, FIRST_W);
  const a = amplitudeAt(polarization, w);
  const { kappa } = exactSaddle(polarization, a);
  return Array.from({ length: HARMONICS }, (_, interval) =>
    fitSeries(TERMS, (t) => {
      const { A, C } = sumHarmonics(polarization, a, interval + t);
      const scale = Math.exp(kappa * (interval + 1));
      return [scale * A, scale * C * Math.tanh(w) ** 2];
    }),
  );
}

/** For each interval, the series of A and C/M, times exp(κ⌈ν⌉). A row is computed on first use. */
export function tableRow(polarization: Polarization, row: number): Float64Array[] {
  rows[polarization][row] ??= computeRow(polarization, row);
  return rows[polarization][row];
}

export const rowPosition = (w: number): number => LAST_ROW * Math.sqrt(w / LAST_W);

/** The lowest harmonic that reaches ν. */
export const firstHarmonic = (nu: number): number => Math.floor(nu) + 1;

/** A and C times exp(decay·firstHarmonic), for ν below HARMONICS. */
export function scaledSums({ polarization, w, mass2 }: LocalWave, nu: number): Sums {
  const position = rowPosition(w);
  const row = Math.min(Math.floor(position), LAST_ROW - 1);
  const interval = Math.floor(nu);
  const [stronger, weaker] = [tableRow(polarization, row)[interval], tableRow(polarization, row + 1)[interval]];
  const sum = (series: number): number => {
    const first = seriesAt(stronger, series, TERMS, nu - interval);
    return Math.max(first + (position - row) * (seriesAt(weaker, series, TERMS, nu - interval) - first), 0);
  };
  return { A: sum(0), C: mass2 * sum(1) };
}
