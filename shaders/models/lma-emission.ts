import { envelopeCandidatesIn } from '../../src/orbits/monochromatic.ts';
import { MIN_PHOTON_ENERGY } from '../../src/physics/emission.ts';
import { LEAST_PHOTON_MINUS } from '../../src/physics/lma/kinematics.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import { NEVER_PROBED, type Problem } from '../../src/plan/problem.ts';
import { leptonPathCode } from '../orbits/monochromatic.ts';
import { lmaEmissionCode } from '../physics/lma/emission.ts';
import { envelopePhotonCode } from '../physics/lma/envelope.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/reference/models/lma-emission.ts. */
export function lmaEmissionModel({ frame, physics, probes, probeDepth }: Problem): string {
  const [pulse] = frame.pulses;
  const envelope = envelopeCandidatesIn(pulse);
  return wgsl`
${lmaEmissionCode(polarizationOf(pulse))}
${leptonPathCode(pulse)}
${envelopePhotonCode(envelope)}

// Of the harmonics' candidates, with the probes, and of the envelope's for each unit of ln M.
const CANDIDATE_FACTORS = vec2f(${float(probes ? 2 : 1)}, ${float(envelope.rate)});

fn candidateCeiling(here: Surroundings, motion: Motion, stride: f32) -> Ceiling {
  return Ceiling(dot(CANDIDATE_FACTORS, carrierCeiling(here, motion, stride)), 0.0);
}

fn tryCandidate(
  lepton: ptr<function, Particle>, flight: ptr<function, Flight>, here: Surroundings, quiver: Quiver, real: FrontMomentum, words: vec4u,
) -> Recoil {
  if (mustRest()) { return Recoil(real, false, true); }
  let slow = removeQuiver(real, quiver);
  let carrier = carrierAt(here, motionOf(here, slow));
  let eta = COMPTON_TIME * slow.minus;
  let rates = CANDIDATE_FACTORS * vec2f(carrier.frequency, carrier.massRate);

  var photon = Radiated();
  var drawn = words;
  var stokes = vec3f(0.0);
  // The two kinds take the two ends of one random number, each with all its digits.
  let fromTop = uniform01(~words.z) * flight.ceiling;
  if (fromTop < rates.y) {
    photon = sampleEnvelopePhoton(pathThrough(here, lepton.track, slow), 1.0 + carrier.intensity, eta, words, fromTop / rates.y);
    drawn = vec4u(${NEVER_PROBED.map((word) => `${word}u`).join(', ')});
#if ${physics.polarization}
    stokes = envelopeStokes(photon.u, photon.r);
#endif
  } else {
    let depth = select(0.0, ${float(probeDepth)}, isProbe(words));
    let candidate = photonCandidate(carrier.intensity, eta * carrier.frequency, words, depth);
    if (uniform01(words.z) * flight.ceiling < rates.x * candidate.rate && (job.generation == 0u || !isProbe(words))) {
      photon = Radiated(candidate.u, sampleTransverse(1.0, candidate.event, lepton.id, flight.steps));
#if ${physics.polarization}
      stokes = emittedStokes(candidate.event, photon.r);
#endif
    }
  }
  if (photon.u == 0.0) { return Recoil(real, false, false); }

  let u = max(photon.u, ${float(LEAST_PHOTON_MINUS)} / slow.minus);
  let s = u / (1.0 + u);
  let p = fromFront(shareOf(slow, s, s * photon.r), 0.0);
  let chi = max(eta * carrier.frequency * sqrt(carrier.intensity), 1e-30);
#if ${physics.polarization}
  stokes = fromWave(waveTilt(p, TILT + (slow.across + photon.r) / slow.minus), stokes);
#endif
  // The LMA holds at any γ and any amplitude, so none of its photons is counted as slow or weak.
  let released = Photon(lepton.track, p, max(length(p), ${float(MIN_PHOTON_ENERGY)}), chi, NEVER, NEVER, stokes);
  let waits = !release(*lepton, flight, released, flight.steps, drawn);
  let after = addQuiver(shareOf(slow, 1.0 / (1.0 + u), -s * photon.r), quiver);
  return Recoil(after, ${physics.recoil === 'quantum'} && !isProbe(drawn) && !waits, waits);
}
`;
}
