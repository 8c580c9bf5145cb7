// The kernel for the averaged orbit; the twin of src/reference/averaged.ts. A round begins where a drift has ended,
// so all that passes from one round to the next is stored state, and no result depends on where a dispatch ends.

import { orbitIn } from '../../src/orbits/averaged.ts';
import { spinMargin } from '../../src/orbits/spin.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { orbitSpinModel } from '../models/spin.ts';
import { averagedCode } from '../orbits/averaged.ts';
import { meanFrictionCode } from '../orbits/friction.ts';
import { headOnCode } from '../orbits/head-on.ts';
import { jointsCode } from '../orbits/joints.ts';
import { quiverCode } from '../orbits/quiver.ts';
import { surroundingsCode } from '../orbits/surroundings.ts';
import { traced } from '../tally/tracks.ts';
import { float, uint, wgsl } from '../wgsl.ts';

/** `emissionModel` supplies `candidateCeiling` and `tryCandidate`. */
export function averagedKernel(problem: Problem, emissionModel: string): string {
  const orbit = orbitIn(problem.frame.pulses[0]);
  return wgsl`
${headOnCode(orbit.frame)}
${surroundingsCode(orbit)}
${averagedCode(orbit)}
${quiverCode(orbit)}
${jointsCode(orbit)}
${meanFrictionCode(problem)}
${orbitSpinModel(problem)}

struct Recoil { real: FrontMomentum, recoils: bool, waits: bool }

${emissionModel}

fn shifted(start: Track, by: vec3f, phase: f32) -> Track {
  var track = start;
  track.fine += vec4f(by, phase + dot(by, AXIS));
  track.phase0.z += phase * (0.5 / PI);
  return track;
}

// While a lepton glides, its track is the centre of its quiver, and its p holds a FrontMomentum.
// One that has the flag QUIVERS is not yet split so: both are the real ones.
fn glide(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, charge: f32) -> u32 {
  // End the last stride: friction, and the second half of its ponderomotive kick.
  let here = surroundingsAt(lepton.track);
  var slow = FrontMomentum(lepton.p.xy, lepton.p.z);
  var there = *lepton;
  slow = slowedWithSpin(&there, quiverAt(here, motionOf(here, slow), charge), slow, -flight.step);
  let ending = halfKick(here, slow, -flight.step);
  precessSlowly(&there, flight, slow, ending.slow);
  let motion = motionOf(here, ending.slow);
  let quiver = quiverAt(here, motion, charge);
  var quivers = has(*lepton, FLAG_QUIVERS);
  let since = select(flight.step, 2.0 * JOINT_MARGIN, flight.steps == 0u && !quivers);
  slow = acrossJoints(ending.slow, quiver, here.phase - since, here.phase);

  // Put the quiver back, and try the candidate in the real field: steps (2) to (7).
  var real = slow;
  var displacement = vec3f(0.0);
  if (!quivers) {
    real = addQuiver(slow, quiver);
    displacement = displacementOf(slow, quiver);
  }
  there.track = shifted(lepton.track, displacement + AXIS * ending.lead, 0.0);
  addSpinQuiver(&there, flight, quiver);
  let words = draw(lepton.id, STREAM_EVENT, flight.steps, 0u);
  if (flight.ceiling > 0.0) {
    let recoil = tryCandidate(&there, flight, here, quiver, real, words);
    if (recoil.waits) { return WAITING; }
    if (recoil.recoils) {
      real = recoil.real;
      quivers = true;
    }
  }
  if (quivers) { slow = removeQuiver(real, quiver); }
  ${traced(problem, 'traceStep(there, *flight, MARK_GLIDE, vec3f(slow.across, slow.minus), here.phase);')}
  let left = hasLeft(here, motion);
  if (!isFinite(slow.minus + here.amplitude)) {
    faults |= FAULT_NOT_FINITE;
    return DONE;
  }

  // Hand over to the leapfrog where the orbit no longer holds.
  let amplitude = amplitudeAhead(here, motion) * ${float(spinMargin(problem.physics, orbit))};
  if (!left && !(isInRange(amplitude, slow) && flight.steps < ${uint(problem.maxSteps)})) {
    lepton.track = there.track;
    lepton.p = vec3f(real.across, real.minus);
    setSpin(lepton, spinOf(there));
    return HANDED_OVER;
  }

  // Begin the next stride, which ends at the next candidate if that comes sooner.
  let onward = motionOf(here, slow);
  let stride = min(strideOf(here, slow.minus, onward, frictionHaste(quiver, slow.minus)), toJoint(here.phase));
  let leg = nextCandidate(candidateCeiling(here, onward, stride), exponential(words.w), stride);
  let step = select(leg.step, 0.0, left);
  let back = displacement - displacementOf(slow, quiver);
  let starting = halfKick(here, slow, step);
  removeSpinQuiver(&there, flight, quiver, slow.minus);
  precessSlowly(&there, flight, slow, starting.slow);
  slow = slowedWithSpin(&there, quiver, starting.slow, step);
  setSpin(lepton, spinOf(there));
  let drift = fromFront(slow, 1.0) * (step * (1.0 / slow.minus)) + AXIS * (ending.lead + starting.lead);
  lepton.track = settled(shifted(lepton.track, back + drift, step));
  lepton.p = vec3f(slow.across, slow.minus);
  lepton.flags &= ~FLAG_QUIVERS;
  flight.step = step;
  flight.ceiling = leg.ceiling;
  flight.steps += u32(!left);
  return select(RUNNING, DONE, left);
}

@compute @workgroup_size(WORKGROUP)
fn glideLeptons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let index = particleIndex(invocation.x);
  var lepton = particles[index];
  if (has(lepton, FLAG_MISSED)) { return; }
  var flight = flights[index];
  if (has(lepton, FLAG_NEW)) {
    flight = Flight();
    enterOrbit(&lepton, &flight);
    let front = toFront(lepton.p, 1.0);
    lepton.p = vec3f(front.across, front.minus);
    lepton.flags &= ~FLAG_NEW;
    // The LMA's pairs are born without their quiver.
    if (${problem.physics.pairs !== 'lma'} && job.generation > 0u) { lepton.flags |= FLAG_QUIVERS; }
  }

  let charge = chargeOf(lepton);
  var state = RUNNING;
  var rounds = 0u;
  loop {
    state = glide(&lepton, &flight, charge);
    continuing {
      rounds++;
      break if state != RUNNING || rounds == job.rounds;
    }
  }

  if (state == DONE || state == HANDED_OVER) {
    lepton.p = fromFront(FrontMomentum(lepton.p.xy, lepton.p.z), 1.0);
    leaveOrbit(&lepton);
  }
  if (state == HANDED_OVER) {
    lepton.flags |= FLAG_HANDED_OVER | FLAG_QUIVERS;
    lists[job.listHanded + atomicAdd(&control[CONTROL_HANDED], 1u)] = index;
    state = DONE;
  }
  putBack(index, lepton, flight, state, rounds);
}
`;
}
