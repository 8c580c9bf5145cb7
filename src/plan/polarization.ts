// How closely polarized photons are followed, and where polarization and spin cannot be trusted.

import { ALPHA } from '../constants.ts';
import { roundTo } from '../input/numbers.ts';
import { retardanceBound } from '../physics/birefringence.ts';
import { CLASSICAL_RATE } from '../physics/rates.ts';
import type { Setup } from '../setup.ts';
import type { Survey } from './paths.ts';
import type { Problem, RetardancePoints } from './problem.ts';
import { MAX_PHOTONS_PER_STEP } from './stepping.ts';

const PER_RADIAN = { least: 5, most: 20 };
const PER_PRIMARY = { least: 32, perRadian2: 100, most: 1e5 };

export function chooseRetardancePoints({ beam, fields }: Setup, { chi, impulse, dwell }: Survey): RetardancePoints {
  const retardance = ALPHA * impulse * retardanceBound(chi);
  const { least, most } = PER_RADIAN;
  const time = fields.window?.duration ?? dwell;
  if (beam.species !== 'photon' || !(time > 0)) {
    return { perRadian: Math.round(Math.min(Math.max(most * retardance, least), most)), primaryPace: 0 };
  }
  const points = Math.min(PER_PRIMARY.least + PER_PRIMARY.perRadian2 * retardance ** 2, PER_PRIMARY.most);
  // Whole numbers, so that rounding on another machine cannot give a shard other points.
  return { perRadian: most, primaryPace: 2 ** Math.round(Math.log2(points / time)) };
}

/** A photon that rides with a pulse would meet points for ever. It is followed until this time, far past any focus. */
export const END_OF_RIDE = 1e8;

/** Stands for the formulas' force, which has no known bound: the strongest that the plan's step allows for. */
export const formulaForce = ({ formulaCandidateRate }: Problem): number =>
  (formulaCandidateRate * MAX_PHOTONS_PER_STEP) / (ALPHA * CLASSICAL_RATE);

/** Below this peak χ, WebGPU's rounding of a spin nears what a photon leaves in it, which is about χ². */
const LEAST_POLARIZING_CHI = 1e-3;
/** Within this angle of lab x, in radians, a beam's photons do not share a basis. */
const NEAR_LAB_X = 0.1;

export function polarizationWarnings({ physics, beam, derived: { chi } }: Problem): string[] {
  const radiates = beam.species !== 'photon' && physics.emission !== 'none';
  const checks: [boolean, string][] = [
    [
      physics.spin && radiates && chi > 0 && chi < LEAST_POLARIZING_CHI,
      `At χ = ${roundTo(chi, 2)} each photon polarizes a spin by only about χ², which the single precision of ` +
        'WebGPU may round away. Precession holds; for radiative polarization, use --engine cpu.',
    ],
    [
      physics.polarization && Math.abs(Math.cos(beam.collisionAngle)) < NEAR_LAB_X,
      'The beam moves nearly along lab x, to which Stokes vectors refer, so stokes_1 and stokes_2 mean different ' +
        'directions for photons at slightly different angles. Turn laser.direction in place of beam.collision_angle.',
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, message]) => message);
}
