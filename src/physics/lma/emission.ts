// Photon emission by thinning. Candidates have the classical LCFA's spectrum in z = min(κ, 1)·ν, raised until it lies
// above every harmonic, so there is no table of total rates, and no limit on a or η.

import { ALPHA } from '../../constants.ts';
import { bessels } from '../bessel.ts';
import { exponential, uniform, type Words } from '../random.ts';
import { CLASSICAL_RATE, SPECTRUM_NORM } from '../rates.ts';
import { lookUp, table } from '../tables.ts';
import type { HarmonicEvent } from './angles.ts';
import { sumsAt, weightOf } from './sums.ts';
import { localWave, type Polarization } from './wave.ts';

/**
 * With I = a_rms², candidates come at α·min(weak·I, strong·I + offset)/√(1 + I). The numbers are the least round ones
 * with which no candidate is kept with a probability above 1; the first harmonic's edge sets most of them.
 */
export const CANDIDATES = {
  linear: { weak: 8.2, strong: 2.1, offset: 1.8 },
  circular: { weak: 8.2, strong: 3.05, offset: 2.8 },
} as const;

/** Keeps r² = M(n − ν)/ν within single precision. Fewer than 10⁻¹¹ of the photons are softer. */
export const LEAST_NU = 1e-12;

/** Candidates per radian of the carrier. It rises with `intensity`, a_rms², so a bound on that bounds this. */
export function lmaCandidateRate(polarization: Polarization, intensity: number): number {
  const { weak, strong, offset } = CANDIDATES[polarization];
  return (ALPHA * Math.min(weak * intensity, strong * intensity + offset)) / Math.sqrt(1 + intensity);
}

/** A photon takes the share u/(1 + u) of the light-front momentum. */
export interface PhotonCandidate extends HarmonicEvent {
  u: number;
  /** The probability with which to keep it, times the rate at which such candidates were drawn. */
  rate: number;
}

/**
 * `eta` is k·q at the carrier's local frequency. The rate is per radian of the carrier, and never above
 * `lmaCandidateRate`. With a `depth`, the candidate is from the hardest e^−depth of the candidates' spectrum.
 */
export function photonCandidate(
  polarization: Polarization,
  intensity: number,
  eta: number,
  [high, low]: Words,
  depth = 0,
): PhotonCandidate {
  const wave = localWave(polarization, intensity);
  const slope = Math.min(wave.decay, 1);
  const variate = depth + exponential(high, low);
  const z = (variate * lookUp(table('classicalDraw'), Math.sqrt(variate))) ** 3;
  const nu = Math.max(z / slope, LEAST_NU);
  const u = (2 * eta * nu) / wave.mass2;
  const G = 1 + u + 1 / (1 + u);
  // The low word moves the variate by less than 2⁻³² in probability, so it can serve twice.
  const cycle = uniform(low);
  const { k23, k13Tail } = bessels(z);
  // The candidates' density in ν: the classical spectrum has the integral ⅔ CLASSICAL_RATE.
  const density = (1.5 * slope * SPECTRUM_NORM * (2 * k23 - k13Tail)) / CLASSICAL_RATE;
  const perNu = (2 * ALPHA * weightOf(1, G, sumsAt(1, wave, nu, cycle))) / (wave.mass2 * (1 + u) ** 2);
  return { wave, nu, cycle, G, u, rate: perNu / density };
}
