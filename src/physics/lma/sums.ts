// A and C at any ν: the table, and above it the LCFA with the true exponent and prefactors of the high harmonics.

import { type Bessels, bessels } from '../bessel.ts';
import { SPECTRUM_NORM } from '../rates.ts';
import type { Sums } from './harmonics.ts';
import { firstHarmonic, scaledSums, tableEnd } from './table.ts';
import type { LocalWave } from './wave.ts';

/** The argument of the LCFA's Bessel functions, at a point of the cycle given in turns from a peak of the potential. */
export const lcfaArgument = ({ polarization, decay }: LocalWave, nu: number, cycle: number): number =>
  (decay * nu) / (polarization === 'linear' ? Math.abs(Math.sin(2 * Math.PI * cycle)) : 1);

/** The part by which the corrected LCFA's C is still too high: a fit to the full sum over harmonics. */
export function excess({ polarization, amplitude, decay }: LocalWave, nu: number): number {
  if (polarization === 'circular') return 0.13 / Math.cbrt(nu * nu * (1 + decay * nu));
  const x = Math.min(nu / amplitude ** 2.5, 5);
  return (0.18 / Math.cbrt(nu)) * (1 - 3.2 * x) * Math.exp(-2 * x * x);
}

/** Beyond the table, given the Bessel functions at `lcfaArgument`, or their means over the cycle. */
export function highSums(wave: LocalWave, nu: number, { k23, k13Tail }: Omit<Bessels, 'k13'>): Sums {
  const A = SPECTRUM_NORM * wave.scalarFactor * k13Tail;
  return { A, C: (1 - excess(wave, nu)) * (2 * SPECTRUM_NORM * wave.spinFactor * k23 - A) };
}

/** Their means over a uniform `cycle` are A and C. `sign` is 1 for emission and −1 for pair creation. */
export function sumsAt(sign: 1 | -1, wave: LocalWave, nu: number, cycle: number): Sums {
  if (nu >= tableEnd(sign, wave)) return highSums(wave, nu, bessels(lcfaArgument(wave, nu, cycle)));
  const { A, C } = scaledSums(wave, nu);
  const scale = Math.exp(-wave.decay * firstHarmonic(nu));
  return { A: scale * A, C: scale * C };
}

/** dP/(ds dφ) over α/η. G is the process's spin factor. */
export const weightOf = (sign: 1 | -1, G: number, { A, C }: Sums): number => (G / 2) * C + (G / 2 - sign) * A;
