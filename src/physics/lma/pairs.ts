// Pair creation by thinning, with the LCFA's trial shares at the χ for which its exponent is the LMA's, κν.

import { pairTrialBound, trialShares } from '../pairs.ts';
import { uniform } from '../random.ts';
import type { HarmonicEvent } from './angles.ts';
import { sumsAt, weightOf } from './sums.ts';
import { localWave, type Polarization } from './wave.ts';

export interface PairCandidate extends HarmonicEvent {
  /** Of the light-front momentum; they add to 1, and each is accurate however small. */
  positronShare: number;
  electronShare: number;
  /** Its mean over candidates is dP/dφ over α/η, and it picks out the shares with their true spectrum. */
  rate: number;
}

/** `intensity` is a_rms², and `eta` is k·k′ at the carrier's local frequency. */
export function pairCandidate(
  polarization: Polarization,
  intensity: number,
  eta: number,
  shareWord: number,
  cycleWord: number,
): PairCandidate {
  const wave = localWave(polarization, intensity);
  const { positronShare, electronShare, u, density } = trialShares((2 * wave.decay * wave.mass2) / eta, shareWord);
  const nu = (u * wave.mass2) / (2 * eta);
  const cycle = uniform(cycleWord);
  const rate = weightOf(-1, u - 2, sumsAt(-1, wave, nu, cycle)) * (2 / u / density);
  return { wave, nu, cycle, G: u - 2, positronShare, electronShare, rate };
}

/** Polarization can take all of one state's rate and give it to the other. */
export const POLARIZED_GAIN = 2;

/** No candidate at this intensity and η, or below, has a larger rate. */
export function pairCandidateBound(polarization: Polarization, intensity: number, eta: number): number {
  const { decay, mass2 } = localWave(polarization, intensity);
  // How far a harmonic's edge can stand above the LCFA of the same exponent.
  const edge = polarization === 'linear' ? Math.sqrt(1.1 + 2.6 * decay) : 2.2 + 0.85 * decay ** 1.5;
  return Math.max(edge, 1.5) * pairTrialBound((4 * eta) / (3 * decay * mass2));
}
