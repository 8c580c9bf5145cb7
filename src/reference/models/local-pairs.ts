// Pair creation in the local field: the LCFA, with or without its NLO correction.

import { ALPHA } from '../../constants.ts';
import { RunError } from '../../errors.ts';
import { forceBound } from '../../fields/force-bound.ts';
import { deflection, sampleKick } from '../../physics/angles.ts';
import { transverseForce } from '../../physics/formation.ts';
import type { FieldVariation } from '../../physics/nlo.ts';
import { PAIR_THRESHOLD, type PairTrial, pairBoundMargin, pairTrial, pairTrialBound } from '../../physics/pairs.ts';
import { pairSpin, triadOf } from '../../physics/polarized.ts';
import { lorentzForce } from '../../physics/push.ts';
import type { Words } from '../../physics/random.ts';
import { tiltOf, toLocal, toStored } from '../../physics/stokes.ts';
import { boundDetailOf, NLO_REACH, NOT_FINITE_MESSAGE } from '../../plan/problem.ts';
import { add, addScaled, dot, fromAxes, norm, scale, subtract, type Vec3 } from '../../vector.ts';
import type { Particle, World } from '../particle.ts';
import type { PairCreation } from './model.ts';

/** Below this χ the rate is zero in double precision. */
const MIN_CHI = 1e-3;

/** F⊥ on a unit charge that moves with the photon, `ahead` from now. */
export function forceOn({ field, problem: { frame } }: World, photon: Particle, direction: Vec3, ahead: number): Vec3 {
  const here = field(addScaled(photon.position, direction, ahead), photon.time + ahead);
  return transverseForce(lorentzForce(here, direction, 0, frame.axis), direction, 1);
}

function variationAround(world: World, photon: Particle, direction: Vec3, force: Vec3): FieldVariation {
  const reach = NLO_REACH * world.problem.frame.period;
  const [before, after] = [forceOn(world, photon, direction, -reach), forceOn(world, photon, direction, reach)];
  const slope = scale(subtract(after, before), 0.5);
  const unit = (reach * dot(force, force)) ** 2;
  return { slope: dot(slope, slope) / unit, bend: dot(force, addScaled(add(after, before), force, -2)) / unit };
}

/** The momenta of the positron and the electron. Their energies add up to the photon's. */
export function pairMomenta(p: Vec3, trial: PairTrial, angleRandom: ((attempt: number) => Words) | null): Vec3[] {
  const energy = norm(p);
  const direction = scale(p, 1 / energy);
  const kick = angleRandom ? sampleKick(-1, trial.G, trial.z, angleRandom) : { size: 0, azimuth: 0 };
  return [trial.positronShare, trial.electronShare].map((share, i) => {
    const kinetic = share * (energy - PAIR_THRESHOLD);
    const size = Math.sqrt(kinetic * (kinetic + 2));
    const turn = deflection(direction, ((i ? -1 : 1) * kick.size) / (1 + kinetic + size), kick.azimuth);
    return scale(add(direction, turn), size);
  });
}

/** Of the positron and the electron, each in its own triad. `stokes` is local. */
function pairSpins(
  direction: Vec3,
  force: Vec3,
  { positronShare, electronShare, bessels }: PairTrial,
  stokes: Vec3,
): Vec3[] {
  return [
    fromAxes(triadOf(direction, force), pairSpin(positronShare, electronShare, bessels, stokes)),
    fromAxes(triadOf(direction, scale(force, -1)), pairSpin(electronShare, positronShare, bessels, stokes)),
  ];
}

export function localPairs(world: World, photon: Particle): PairCreation {
  const { physics, comptonTime, frame, formulaCandidateRate } = world.problem;
  const energy = norm(photon.p);
  const direction = scale(photon.p, 1 / energy);
  const perRate = ALPHA / (comptonTime * energy);
  const chiBound = Math.max(comptonTime * energy * forceBound(frame, photon, boundDetailOf(world.problem)), MIN_CHI);
  const known = perRate * pairTrialBound(chiBound) * pairBoundMargin(physics);
  return {
    bound: known + formulaCandidateRate,
    tryPair(words, pace) {
      const force = forceOn(world, photon, direction, 0);
      const chi = comptonTime * energy * norm(force);
      if (!Number.isFinite(chi)) throw new RunError(NOT_FINITE_MESSAGE);
      if (chi < MIN_CHI) return null;
      const variation = physics.pairs === 'nlo' ? variationAround(world, photon, direction, force) : null;
      const trial = pairTrial(chi, variation, words[1]);
      const tilt = () => tiltOf(frame.beamAxes, photon.p, force);
      return {
        probability: (perRate * trial.rate) / pace,
        dichroism: physics.polarization ? toStored(tilt(), [(perRate * trial.dichroism) / pace, 0, 0]) : undefined,
        spins: physics.spin ? (stokes) => pairSpins(direction, force, trial, toLocal(tilt(), stokes)) : undefined,
        chi,
        fallback: trial.fallback,
        momenta: (random) => pairMomenta(photon.p, trial, physics.angles === 'resolved' ? random : null),
      };
    },
  };
}
