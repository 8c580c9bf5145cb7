// A photon moves in a straight line, so it needs no steps: it jumps between candidate points, which come at a rate
// above any that the field can give, and decays at each with the ratio of the two rates.

import { ALPHA } from '../constants.ts';
import { RunError } from '../errors.ts';
import { encounter, forceBound, moveRay, NEVER, timeToPulse } from '../fields/encounter.ts';
import { deflection, sampleKick } from '../physics/angles.ts';
import { transverseForce } from '../physics/formation.ts';
import type { FieldVariation } from '../physics/nlo.ts';
import {
  MAX_NLO_CORRECTION,
  PAIR_THRESHOLD,
  PAIR_WEIGHT_GROWTH,
  type PairTrial,
  pairTrial,
  pairTrialBound,
} from '../physics/pairs.ts';
import { lorentzForce } from '../physics/push.ts';
import { exponential, randomWords, STREAM, secondaryId, uniform, type Words } from '../physics/random.ts';
import {
  maxCandidates,
  NLO_REACH,
  NOT_FINITE_MESSAGE,
  PAIR_STEP_MESSAGE,
  PROBE_DEPTH,
  skipsGaps,
  WEIGHTED_CANDIDATES,
} from '../plan/problem.ts';
import { add, addScaled, dot, norm, scale, subtract, type Vec3 } from '../vector.ts';
import { childOf, type Particle, type World } from './particle.ts';

/** Below this χ the rate is zero in double precision. */
const MIN_CHI = 1e-3;

/** F⊥ on a unit charge that moves with the photon, `ahead` from now. */
function forceOn({ field, problem: { frame } }: World, photon: Particle, direction: Vec3, ahead: number): Vec3 {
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

function makePair(world: World, photon: Particle, trial: PairTrial, chi: number, share: number, draw: number): void {
  const { physics, numerics } = world.problem;
  const random = (stream: number, attempt = 0): Words => randomWords(numerics.seed, photon.id, stream, draw, attempt);
  const angleRandom = physics.angles === 'resolved' ? (attempt: number) => random(STREAM.angle, attempt) : null;
  const ids = random(STREAM.childId);
  for (const [i, p] of pairMomenta(photon.p, trial, angleRandom).entries()) {
    const id = secondaryId(ids[2 * i], ids[2 * i + 1]);
    const lepton = childOf(photon, { species: i ? 'electron' : 'positron', id, p, birthChi: chi });
    world.spawn({ ...lepton, weight: photon.weight * share });
  }
  world.count('pairs');
  if (trial.fallback) world.count('nlo_fallbacks');
}

export function followPhoton(world: World, photon: Particle): void {
  const { physics, comptonTime, dt, frame, numerics, pairWeight } = world.problem;
  const energy = norm(photon.p);
  if (physics.pairs === 'none' || energy < PAIR_THRESHOLD) return;
  const direction = scale(photon.p, 1 / energy);
  const perRate = ALPHA / (comptonTime * energy);
  const chiBound = Math.max(comptonTime * energy * forceBound(frame, direction), MIN_CHI);
  const known = perRate * pairTrialBound(chiBound) * (physics.pairs === 'nlo' ? 1 + MAX_NLO_CORRECTION : 1);
  const bound = known + world.problem.formulaCandidateRate;
  // Weighting splits off a light pair, more often, and leaves the photon the rest. A pair's own photons are not split.
  let leastShare = photon.generation < 2 ? pairWeight * (photon.role === 'probe' ? Math.exp(PROBE_DEPTH) : 1) : 1;

  for (let draw = 0; photon.weight > 0; draw++) {
    const rate = Math.max(Math.min(bound / leastShare, WEIGHTED_CANDIDATES / dt), bound);
    const wait = skipsGaps(world.problem) ? timeToPulse(frame, photon, 0) : 0;
    if (wait === NEVER) return;
    const start = { ...photon };
    moveRay(start, 0, wait);
    const left = frame.window
      ? frame.window.start + frame.window.duration - photon.time
      : encounter(frame, start, 0).leave;
    const words = randomWords(numerics.seed, photon.id, STREAM.event, draw);
    const gap = exponential(words[0]) / rate;
    if (!(gap < left)) return;
    if (!frame.window && draw === maxCandidates(world.problem)) {
      world.count('unfinished');
      return;
    }
    moveRay(photon, 0, wait + gap);

    const force = forceOn(world, photon, direction, 0);
    const chi = comptonTime * energy * norm(force);
    if (!Number.isFinite(chi)) throw new RunError(NOT_FINITE_MESSAGE);
    if (chi < MIN_CHI) continue;
    const variation = physics.pairs === 'nlo' ? variationAround(world, photon, direction, force) : null;
    const trial = pairTrial(chi, variation, words[1]);
    const probability = (perRate * trial.rate) / rate;
    if (probability > 1) throw new RunError(PAIR_STEP_MESSAGE);
    if (uniform(words[2]) * leastShare >= probability) continue;
    const share = Math.max(probability, leastShare);
    if (photon.role !== 'probed') makePair(world, photon, trial, chi, share, draw);
    photon.weight *= 1 - share;
    leastShare = Math.min(PAIR_WEIGHT_GROWTH * share, 1);
  }
}
