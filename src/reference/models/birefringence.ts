// Vacuum birefringence in the local field, whatever the model of pairs. It is summed over a photon's candidate points,
// which gives the right mean at any rate; the rate only sets the noise.

import { ALPHA } from '../../constants.ts';
import { forceBound } from '../../fields/force-bound.ts';
import { retardanceAt, retardanceBound } from '../../physics/birefringence.ts';
import { tiltOf, toStored } from '../../physics/stokes.ts';
import { formulaForce } from '../../plan/polarization.ts';
import { boundDetailOf } from '../../plan/problem.ts';
import { norm, scale, type Vec3 } from '../../vector.ts';
import type { Particle, World } from '../particle.ts';
import { forceOn } from './local-pairs.ts';

/** The fewest candidate points per unit time, from here on. */
export function birefringencePace({ problem }: World, photon: Particle): number {
  const force = forceBound(problem.frame, photon, boundDetailOf(problem)) + formulaForce(problem);
  const { perRadian, primaryPace } = problem.retardancePoints;
  const pace = perRadian * ALPHA * force * retardanceBound(problem.comptonTime * norm(photon.p) * force);
  return Math.max(pace, photon.generation === 0 ? primaryPace : 0);
}

/** The turn of the stored Stokes vector at a candidate point, with points coming at the rate `pace`. */
export function birefringentTurn(world: World, photon: Particle, pace: number): Vec3 {
  const { comptonTime, frame } = world.problem;
  const energy = norm(photon.p);
  const force = forceOn(world, photon, scale(photon.p, 1 / energy), 0);
  const angle = (ALPHA * retardanceAt(comptonTime * energy * norm(force))) / (comptonTime * energy * pace);
  return toStored(tiltOf(frame.beamAxes, photon.p, force), [angle, 0, 0]);
}
