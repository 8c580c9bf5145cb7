import { ALPHA } from '../../src/constants.ts';
import { pairBoundMargin } from '../../src/physics/pairs.ts';
import { NLO_REACH, type Problem } from '../../src/plan/problem.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/reference/models/local-pairs.ts. */
export const localPairsModel = ({ physics, frame, comptonTime, formulaCandidateRate }: Problem): string => wgsl`
// Below this χ the rate is zero in single precision.
const MIN_CHI = 0.02;

fn variationAround(track: Track, direction: vec3f, force: vec3f) -> vec2f {
#if ${physics.pairs === 'nlo'}
  const reach = ${float(NLO_REACH * frame.period)};
  let before = forceOn(moved(track, direction, 0.0, -reach), direction);
  let after = forceOn(moved(track, direction, 0.0, reach), direction);
  let slope = 0.5 * (after - before);
  return vec2f(dot(slope, slope), dot(force, after + before - 2.0 * force)) / square(reach * dot(force, force));
#else
  return vec2f(0.0);
#endif
}

fn pairRatesOf(photon: Particle) -> PairRates {
  let energy = length(photon.p);
  let perRate = ${float(ALPHA / comptonTime)} / energy;
  let chiBound = max(COMPTON_TIME * energy * forceBound(photon.track, photon.p / energy), MIN_CHI);
  let bound = perRate * pairTrialBound(chiBound) * ${float(pairBoundMargin(physics))}
    + ${float(formulaCandidateRate)};
  return PairRates(perRate, bound);
}

struct PairChance { probability: f32, chi: f32, possible: bool, fallback: bool, waits: bool, trial: PairTrial, force: vec3f, dichroism: f32 }

fn tryPair(photon: Particle, rates: PairRates, pace: f32, words: vec4u) -> PairChance {
  let energy = length(photon.p);
  let direction = photon.p / energy;
  let force = forceOn(photon.track, direction);
  let chi = COMPTON_TIME * energy * length(force);
  let trial = pairTrial(max(chi, MIN_CHI), variationAround(photon.track, direction, force), words.y);
  return PairChance(rates.perRate * (trial.rate / pace), chi, chi > MIN_CHI, trial.fallback, false, trial, force,
    rates.perRate * (trial.dichroism / pace));
}

#if ${physics.polarization}
fn pairDichroism(photon: Particle, chance: PairChance) -> vec3f {
  return vec3f(tiltOf(photon.p / length(photon.p), chance.force) * chance.dichroism, 0.0);
}
#endif

#if ${physics.spin}
// The positron's and the electron's, each in its own triad.
fn pairSpins(photon: Particle, chance: PairChance) -> mat2x3f {
  let stokes = toLocal(tiltOf(photon.p / length(photon.p), chance.force), photon.polarization);
  let shares = chance.trial.shares;
  let K = besselsAt(chance.trial.w);
  return mat2x3f(
    triadOf(photon.p, chance.force) * pairSpin(shares.x, shares.y, K, stokes),
    triadOf(photon.p, -chance.force) * pairSpin(shares.y, shares.x, K, stokes));
}
#endif

// The positron's and the electron's.
fn pairMomenta(photon: Particle, chance: PairChance, number: u32) -> mat2x3f {
  let energy = length(photon.p);
  let direction = photon.p / energy;
  let trial = chance.trial;
#if ${physics.angles === 'resolved'}
  let kick = sampleKick(-1.0, trial.G, trial.w, photon.id, number);
#else
  let kick = vec2f(0.0);
#endif
  return mat2x3f(
    pairMomentum(direction, energy, trial.shares.x, kick),
    pairMomentum(direction, energy, trial.shares.y, vec2f(-kick.x, kick.y)));
}
`;
