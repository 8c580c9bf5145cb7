import { ALPHA } from '../../src/constants.ts';
import { CURVATURE_GAIN, LEAST_ETA } from '../../src/orbits/monochromatic.ts';
import { POLARIZED_GAIN } from '../../src/physics/lma/pairs.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { lmaPairsCode } from '../physics/lma/pairs.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/reference/models/lma-pairs.ts. */
export const lmaPairsModel = ({ frame, physics, comptonTime, pairFrequency }: Problem): string => wgsl`
${lmaPairsCode(polarizationOf(frame.pulses[0]))}

fn pairRatesOf(photon: Particle) -> PairRates {
  let energy = length(photon.p);
  let perRate = ${float(ALPHA / comptonTime)} / energy;
  let minus = toFront(photon.p, 0.0).minus + ${float(CURVATURE_GAIN)} * PER_WAIST * PER_WAIST * energy;
  let eta = max(${float(comptonTime * pairFrequency)} * minus, ${float(LEAST_ETA)});
  return PairRates(perRate, perRate * pairCandidateBound(PEAK_INTENSITY, eta)${physics.polarization ? ` * ${float(POLARIZED_GAIN)}` : ''});
}

struct PairChance { probability: f32, chi: f32, possible: bool, fallback: bool, waits: bool, pair: PairCandidate }

fn tryPair(photon: Particle, rates: PairRates, pace: f32, words: vec4u) -> PairChance {
  let here = surroundingsAt(photon.track);
  var k = toFront(photon.p, 0.0);
  k.minus = max(k.minus, ${float(LEAST_ETA)});
  let carrier = carrierAt(here, motionOf(here, k));
  let eta = max(COMPTON_TIME * k.minus * carrier.frequency, ${float(LEAST_ETA)});
  let pair = pairCandidate(carrier.intensity, eta, words.y, words.w);
  return PairChance(rates.perRate * (pair.rate / pace), eta * sqrt(carrier.intensity), true, false, mustRest(), pair);
}

#if ${physics.polarization}
fn tiltInWave(photon: Particle) -> vec2f {
  let k = toFront(photon.p, 0.0);
  return waveTilt(photon.p, TILT + k.across / max(k.minus, ${float(LEAST_ETA)}));
}

fn pairDichroism(photon: Particle, chance: PairChance) -> vec3f {
  return chance.probability * fromWave(tiltInWave(photon), meanStokes(-1.0, chance.pair.event));
}
#endif

// The positron's and the electron's, without their quiver.
fn pairMomenta(photon: Particle, chance: PairChance, number: u32) -> mat2x3f {
  let k = toFront(photon.p, 0.0);
  var event = chance.pair.event;
#if ${physics.polarization}
  event.stokes = toWave(tiltInWave(photon), photon.polarization);
#endif
  let r = sampleTransverse(-1.0, event, photon.id, number);
  return mat2x3f(fromFront(shareOf(k, chance.pair.shares.x, r), 1.0), fromFront(shareOf(k, chance.pair.shares.y, -r), 1.0));
}
`;
