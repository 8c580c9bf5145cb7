// Constant-crossed-field spectra and rates, as dP/dt = α·rate/(τ_C·energy), or dP/dφ = α·rate/η in a plane wave.

import { bessels } from './bessel.ts';

export const SPECTRUM_NORM = 1 / (Math.sqrt(3) * Math.PI);
/** The Compton rate over χ as χ → 0, and its upper bound. */
export const CLASSICAL_RATE = 5 / (2 * Math.sqrt(3));

/** Eq. (dP_dk_-_LCFA): rate per unit s, the photon's share of the energy, in (0, 1). */
export function comptonSpectrum(s: number, chi: number): number {
  const { k23, k13Tail } = bessels((2 * s) / (3 * chi * (1 - s)));
  return SPECTRUM_NORM * ((1 - s + 1 / (1 - s)) * k23 - k13Tail);
}

/** Breit-Wheeler rate per unit s, the positron's share of the energy, in (0, 1). */
export function pairSpectrum(s: number, chi: number): number {
  const u = 1 / (s * (1 - s));
  const { k23, k13Tail } = bessels((2 * u) / (3 * chi));
  return SPECTRUM_NORM * ((u - 2) * k23 + k13Tail);
}

/** ∫ s^power · comptonSpectrum ds, by the trapezoidal rule in ln z, where it converges geometrically. */
function comptonMoment(chi: number, power: number): number {
  const step = 0.3;
  const smallest = Math.min(0, -Math.log(chi)) - 90 / (1 + 3 * power);
  let sum = 0;
  for (let logZ = 4; logZ > smallest; logZ -= step) {
    const z = Math.exp(logZ);
    const u = 1.5 * chi * z;
    const { k23, k13Tail } = bessels(z);
    sum += ((u / (1 + u)) ** power * ((1 + u + 1 / (1 + u)) * k23 - k13Tail) * u) / (1 + u) ** 2;
  }
  return SPECTRUM_NORM * step * sum;
}

export const comptonRate = (chi: number): number => comptonMoment(chi, 0);

/** Quantum over classical radiated power. */
export const gauntFactor = (chi: number): number => comptonMoment(chi, 1) / ((2 * chi * chi) / 3);

/** By the trapezoidal rule in t, where s = (1 + tanh t)/2. */
export function pairRate(chi: number): number {
  const threshold = 8 / (3 * chi);
  const step = Math.min(0.12, 0.4 / Math.sqrt(threshold));
  let sum = 0;
  for (let t = 0; threshold * Math.sinh(t) ** 2 < 42; t += step) {
    const cosh2 = Math.cosh(t) ** 2;
    const { k23, k13Tail } = bessels(threshold * cosh2);
    sum += ((t === 0 ? 0.5 : 1) * ((4 * cosh2 - 2) * k23 + k13Tail)) / cosh2;
  }
  return SPECTRUM_NORM * step * sum;
}
