// Pair creation by thinning. At a candidate point on the photon's path, a share is drawn from a logistic
// distribution in t, where s = (1 + tanh t)/2, and the rate is estimated from the spectrum at that share alone.

import type { Physics } from '../setup.ts';
import { type Bessels, scaledBessels } from './bessel.ts';
import { type FieldVariation, nloBracket } from './nlo.ts';
import { uniform } from './random.ts';
import { SPECTRUM_NORM } from './rates.ts';

/** An NLO correction above this part of the LCFA is not small, and is left out. */
export const MAX_NLO_CORRECTION = 0.5;
/** Polarization raises a trial's rate by at most this factor. */
const MAX_POLARIZED_GAIN = 1.5;
/** In mc². */
export const PAIR_THRESHOLD = 2;
/** Each pair of a photon weighs at least this many times its last, which bounds the number of its pairs. */
export const PAIR_WEIGHT_GROWTH = 1.25;

export interface PairTrial {
  /** Of the kinetic energy; they add to 1, and each is accurate however small. */
  positronShare: number;
  electronShare: number;
  /** Its mean over trials is pairRate(χ), and it picks out the shares with their true spectrum. */
  rate: number;
  /** A photon whose local Stokes vector is ξ has the rate `rate` − dichroism·ξ₁. The NLO correction has no part in it. */
  dichroism: number;
  bessels: Bessels;
  G: number;
  z: number;
  /** The NLO correction was asked for and left out. */
  fallback: boolean;
}

/** The logistic's inverse width: as wide as the spectrum at small χ, and as its tails at large χ. */
const steepness = (threshold: number): number => Math.sqrt(1.5 + 3 * threshold);

/** For a spectrum that falls as exp(−threshold·u/4), with u = 1/s(1 − s). `density` is that of the draw, in t. */
export function trialShares(threshold: number, word: number) {
  const [below, above] = [uniform(word), uniform(~word >>> 0)];
  const odds = (below / above) ** (2 / steepness(threshold));
  const [positronShare, electronShare] = [odds / (1 + odds), 1 / (1 + odds)];
  const u = 1 / (positronShare * electronShare);
  return { positronShare, electronShare, u, density: steepness(threshold) * below * above };
}

/** `variation` is null for the plain LCFA. */
export function pairTrial(chi: number, variation: FieldVariation | null, word: number): PairTrial {
  const threshold = 8 / (3 * chi);
  const { positronShare, electronShare, u, density: drawn } = trialShares(threshold, word);
  const [G, z] = [u - 2, (threshold * u) / 4];

  const bessels = scaledBessels(z);
  const lcfa = G * bessels.k23 + bessels.k13Tail;
  const correction = variation ? nloBracket(-1, G, 1.5 * z, bessels, variation) : 0;
  const fallback = !(Math.abs(correction) <= MAX_NLO_CORRECTION * lcfa);
  const density = SPECTRUM_NORM * (fallback ? lcfa : lcfa + correction) * Math.exp(-z) * (2 / u);
  const dichroism = (SPECTRUM_NORM * bessels.k23 * Math.exp(-z) * (2 / u)) / drawn;
  return { positronShare, electronShare, rate: density / drawn, dichroism, bessels, G, z, fallback };
}

/** No LCFA trial at this χ or below has a larger rate. The last factor lies above K_2/3 + ½∫K_1/3 at threshold. */
export function pairTrialBound(chi: number): number {
  const z = 8 / (3 * chi);
  return ((6 * SPECTRUM_NORM) / steepness(z)) * Math.exp(-z) * (1.1 * z ** (-2 / 3) + 1.5 / Math.sqrt(z));
}

/** Over `pairTrialBound`. */
export const pairBoundMargin = ({ pairs, polarization }: Physics): number =>
  (pairs === 'nlo' ? 1 + MAX_NLO_CORRECTION : 1) * (polarization ? MAX_POLARIZED_GAIN : 1);
