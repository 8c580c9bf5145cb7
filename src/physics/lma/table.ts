// The table of A, C and P over the first harmonics. It serves every η and both processes, and both engines read it.

import { fitSeries, seriesAt } from './chebyshev.ts';
import { type Sums, sumHarmonics } from './harmonics.ts';
import { amplitudeAt, exactSaddle, LAST_W, type LocalWave, type Polarization } from './wave.ts';

/** Each unit interval of ν below this has its own series, because the sums jump at a harmonic's edge. */
export const HARMONICS = 16;
/**
 * Pairs come from the first few harmonics above their threshold. In a linear wave with a below 2 the even and odd ones
 * differ so much that no smooth law is within 3%, so there the table goes on, down to waves too weak to make any.
 * Beyond ν = 24 the series smooth over fringes of a few per cent, which rates do not feel.
 */
export const FOR_PAIRS = { harmonics: 32, firstRow: 16, lastRow: 30 } as const;
export const TERMS = 12;
/** Row i is at w = LAST_W·(i/LAST_ROW)², from the strongest wave to the weakest. */
export const LAST_ROW = 48;
/** The sums that are tabulated, in order. Only polarized pairs need the last. */
export const TABULATED = ['A', 'C', 'P'] as const;
/** Stands for w = 0, where the sums have their limits. */
const FIRST_W = 1e-3;

const rows: Record<Polarization, Float64Array[][]> = { linear: [], circular: [] };

function computeSeries(polarization: Polarization, row: number, interval: number): Float64Array {
  const w = Math.max(LAST_W * (row / LAST_ROW) ** 2, FIRST_W);
  const a = amplitudeAt(polarization, w);
  const scale = Math.exp(exactSaddle(polarization, a).kappa * (interval + 1));
  return fitSeries(TERMS, (t) => {
    const { A, C, P } = sumHarmonics(polarization, a, interval + t);
    return [scale * A, scale * C * Math.tanh(w) ** 2, scale * P * Math.tanh(w) ** 2];
  });
}

/** The series of A, C/M and P/M, times exp(κ⌈ν⌉), over one interval of ν. They are computed on first use. */
export function tableEntry(polarization: Polarization, row: number, interval: number): Float64Array {
  rows[polarization][row] ??= [];
  rows[polarization][row][interval] ??= computeSeries(polarization, row, interval);
  return rows[polarization][row][interval];
}

export const rowPosition = (w: number): number => LAST_ROW * Math.sqrt(w / LAST_W);

/** The ν at which the table ends. `sign` is 1 for emission and −1 for pair creation. */
export function tableEnd(sign: 1 | -1, { polarization, w }: LocalWave): number {
  const position = rowPosition(w);
  const goesOn =
    sign < 0 && polarization === 'linear' && position >= FOR_PAIRS.firstRow && position < FOR_PAIRS.lastRow;
  return goesOn ? FOR_PAIRS.harmonics : HARMONICS;
}

/** The lowest harmonic that reaches ν. */
export const firstHarmonic = (nu: number): number => Math.floor(nu) + 1;

/** Gives the value of each series, between the two rows that the wave lies between. */
function seriesOf({ polarization, w }: LocalWave, nu: number): (series: number) => number {
  const position = rowPosition(w);
  const row = Math.min(Math.floor(position), LAST_ROW - 1);
  const interval = Math.floor(nu);
  const [stronger, weaker] = [tableEntry(polarization, row, interval), tableEntry(polarization, row + 1, interval)];
  return (series) => {
    const first = seriesAt(stronger, series, TERMS, nu - interval);
    return first + (position - row) * (seriesAt(weaker, series, TERMS, nu - interval) - first);
  };
}

/** A and C times exp(decay·firstHarmonic), for ν below `tableEnd`. */
export function scaledSums(wave: LocalWave, nu: number): Sums {
  const sum = seriesOf(wave, nu);
  return { A: Math.max(sum(0), 0), C: wave.mass2 * Math.max(sum(1), 0) };
}

/** P, scaled likewise. */
export const scaledPolarization = (wave: LocalWave, nu: number): number => wave.mass2 * seriesOf(wave, nu)(2);
