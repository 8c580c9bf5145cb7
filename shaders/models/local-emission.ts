import { candidateShare } from '../../src/orbits/spin.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/reference/models/local-emission.ts. Steps (2) to (7) at a candidate, and the ceiling that candidates are drawn from. */
export const localEmissionModel = ({ physics, frame }: Problem): string => wgsl`
fn candidateCeiling(here: Surroundings, motion: Motion, stride: f32) -> Ceiling {
  let force = forceCeiling(here, motion, stride);
  return Ceiling(force.start * (CANDIDATES_PER_IMPULSE * ${float(candidateShare(physics, frame.pulses[0]))}), force.growth);
}

fn tryCandidate(
  lepton: ptr<function, Particle>, flight: ptr<function, Flight>, here: Surroundings, quiver: Quiver, real: FrontMomentum, words: vec4u,
) -> Recoil {
#if ${physics.emission === 'none'}
  return Recoil(real, false, false);
#else
  let local = forceAndFormation(real, quiver);
  let p = fromFront(real, 1.0);
  let chi = max(COMPTON_TIME * real.minus * local.force, 1e-30);
  let impulse = ${physics.emission === 'plane-wave-lcfa' ? '2.0 * PI * local.force' : 'local.impulse'};
  let dilution = flight.ceiling / max(CANDIDATES_PER_IMPULSE * local.force, 1e-30);
  let bearings = Bearings(forceDirection(real, quiver), ${physics.spin ? 'toFrontSpin(p, p, AXIS)' : '-AXIS'}, frontForce(quiver), turnAtCandidate(flight, quiver, chi));
  let site = Site(lepton.track, p, p * (1.0 / length(p)), local.gamma, chi, impulse, dilution, localA(here), bearings);
  let emitted = emit(lepton, flight, site, flight.steps, words);
  if (emitted.recoils) { slowSpinDown(lepton, p, emitted.p); }
  return Recoil(toFront(emitted.p, 1.0), emitted.recoils, emitted.waits);
#endif
}`;
