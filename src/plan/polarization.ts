// How closely polarized photons are followed, and where polarization and spin cannot be trusted.

import { ALPHA } from '../constants.ts';
import { retardanceBound } from '../physics/birefringence.ts';
import { CLASSICAL_RATE } from '../physics/rates.ts';
import type { Setup } from '../setup.ts';
import type { Survey } from './paths.ts';
import type { Problem } from './problem.ts';
import { MAX_PHOTONS_PER_STEP } from './stepping.ts';

/**
 * Candidate points on a primary photon's path. The first resolve a retardance δ however small. Each point lengthens
 * the Stokes vector by half the square of its turn, so a large δ needs more.
 */
const PRIMARY_CANDIDATES = { least: 32, perRadian2: 100, most: 1e5 };

export function choosePrimaryPace({ beam, physics, fields }: Setup, { chi, impulse, dwell }: Survey): number {
  const time = fields.window?.duration ?? dwell;
  if (!physics.polarization || beam.species !== 'photon' || !(time > 0)) return 0;
  const { least, perRadian2, most } = PRIMARY_CANDIDATES;
  const candidates = Math.min(least + perRadian2 * (ALPHA * impulse * retardanceBound(chi)) ** 2, most);
  // A power of two, so that rounding on another machine cannot give a shard a different pace.
  return 2 ** Math.round(Math.log2(candidates / time));
}

/** Stands for the formulas' force, which has no known bound: the strongest that the plan's step allows for. */
export const formulaForce = ({ formulaCandidateRate }: Problem): number =>
  (formulaCandidateRate * MAX_PHOTONS_PER_STEP) / (ALPHA * CLASSICAL_RATE);
