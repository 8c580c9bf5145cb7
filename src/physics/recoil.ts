import { add, addScaled, norm, scale, subtract, type Vec3 } from '../vector.ts';
import { deflection, sampleKick } from './angles.ts';
import { type Emission, MIN_PHOTON_ENERGY } from './emission.ts';
import type { ForceHistory } from './formation.ts';
import type { Words } from './random.ts';

/** A lepton slower than this has no direction to emit along. */
export const MIN_EMITTING_MOMENTUM = 1e-6;

/** The mean of two leapfrog momenta cuts the corner of a quiver; this takes that second-order error out of the angle. */
export const emissionAim = (p: Vec3, forces: ForceHistory, dt: number): Vec3 =>
  addScaled(p, subtract(forces[0], forces[1]), -dt / 12);

/**
 * Step (7): the photon's momentum, and what is left of the lepton's momentum `p`, taken at step n.
 * The photon's cone is around `aim`; `angleRandom` is null for collinear emission.
 */
export function splitMomentum(
  p: Vec3,
  aim: Vec3,
  chi: number,
  { u, angleU }: Emission,
  angleRandom: ((attempt: number) => Words) | null,
): { photon: Vec3; lepton: Vec3 } {
  const size = norm(p);
  const energy = Math.max((size * u) / (1 + u), MIN_PHOTON_ENERGY);
  const direction = scale(aim, 1 / norm(aim));
  let turn: Vec3 = [0, 0, 0];
  if (angleRandom) {
    const kick = sampleKick(1, 1 + angleU + 1 / (1 + angleU), angleU / (1.5 * chi), angleRandom);
    turn = deflection(direction, kick.size / (Math.hypot(1, size) + size), kick.azimuth);
  }
  return { photon: scale(add(direction, turn), energy), lepton: addScaled(scale(p, 1 / (1 + u)), turn, -energy) };
}
