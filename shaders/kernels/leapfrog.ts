// The kernel for steps (1) to (8) with a fixed step. Its inner loop is pure arithmetic, and is left when the optical depth runs out;
// emission, with its table look-ups and atomics, runs once a round, outside it.

import { isFriction } from '../../src/physics/friction.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { traced } from '../tally/tracks.ts';
import { float, lines, uint, wgsl } from '../wgsl.ts';
import { splitsMomentum } from './buffers.ts';

const candidateCode = (problem: Problem): string => wgsl`
// Steps (3) to (7) for one candidate photon. False if it must wait for room in the queue.
fn tryPhoton(lepton: ptr<function, Particle>, flight: ptr<function, Flight>) -> bool {
  // A new particle is taken to have always felt its first force.
  let last = select(flight.lastForce, flight.force, flight.steps == 1u);
  let forces = ForceHistory(flight.force, last, select(flight.forceBeforeLast, last, flight.steps <= 2u));
  let p = lepton.p - 0.5 * flight.kick;
  let gamma = energyOf(p, 1.0);
  let force = length(forces.now);
  let chi = max(COMPTON_TIME * gamma * force, 1e-30);
#if ${problem.physics.emission === 'plane-wave-lcfa'}
  let tau = 2.0 * PI * gamma / lightFront(p, gamma, 1.0, AXIS);
#else
  var phaseRate = 0.0;
${lines(problem.frame.pulses, ({ frequency }, i) => `  phaseRate = max(phaseRate, ${float(frequency)} * lightFront(p, gamma, 1.0, PULSE_AXES${i}[2]));`)}
#if ${problem.frame.window}
  // Only the lasers' part of the force bends with their carrier.
  phaseRate *= sqrt(min(localAmplitude(lepton.track) * phaseRate / max(gamma * force, 1e-30), 1.0));
#endif
  let tau = variationTime(forces, DT, DT * phaseRate / gamma);
#endif
  let number = flight.draw + 1u;
  let words = draw(lepton.id, STREAM_EVENT, number, 0u);
  let site = Site(lepton.track, p, emissionAxis(p, forces, DT), gamma, chi, force * tau, 1.0, localAmplitude(lepton.track),
    bearingsOf(p, forces.now));
  // The spin, like the momentum, is half a step ahead of the candidate.
  let field = fieldAt(lepton.track);
  let half = 0.5 * DT * chargeOf(*lepton);
  var atStep = *lepton;
  precess(&atStep, field, lepton.p, -half / gamma);
  let emitted = emit(&atStep, flight, site, number, words);
  if (emitted.waits) { return false; }
  let after = select(p, emitted.p, emitted.recoils);
  precess(&atStep, field, after, half / energyOf(after, 1.0));
  setSpin(lepton, spinOf(atStep));
  if (emitted.recoils) {
    lepton.p = emitted.p + 0.5 * flight.kick;
#if ${splitsMomentum(problem)}
    flight.momentumRest = lepton.p - leadingBits(lepton.p);
#endif
  }
  flight.draw = number;
  flight.depth += exponential(words.w);
  return true;
}`;

/** `chunk` is the most steps in a round. */
export function leapfrogKernel(problem: Problem, chunk: number): string {
  const { physics, frame, maxSteps } = problem;
  const friction = isFriction(physics.recoil);
  const split = splitsMomentum(problem);
  const emits = physics.emission !== 'none';
  return wgsl`
${emits ? candidateCode(problem) : ''}

fn stepLepton(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, charge: f32, leading: vec3f) {
  // Step (8), of the round before.
  lepton.track = moved(lepton.track, lepton.p, 1.0, DT);
  // Steps (1) and (2).
  let field = fieldAt(lepton.track);
  var pushed = push(field, lepton.p, charge * DT);
  precess(lepton, field, lepton.p, charge * DT / pushed.gamma);
#if ${frame.planeWave}
  pushed.kick = keepingLightFront(lepton.p, pushed.kick);
#endif
  let middle = lepton.p + 0.5 * pushed.kick;
  flight.forceBeforeLast = flight.lastForce;
  flight.lastForce = flight.force;
  flight.force = transverseForce(pushed.kick, middle, pushed.gamma) * (1.0 / DT);
  flight.kick = pushed.kick;
  let force = length(flight.force);
#if ${friction}
  flight.kick -= frictionShare(COMPTON_TIME * pushed.gamma * force, force, DT) * middle;
#endif
#if ${split}
  flight.momentumRest += flight.kick;
  lepton.p = leading + flight.momentumRest;
#else
  lepton.p += flight.kick;
#endif
  flight.depth -= (CANDIDATES_PER_IMPULSE * DT) * force;
  flight.steps++;
  ${traced(problem, 'traceStep(*lepton, *flight, MARK_STEP, lepton.p - 0.5 * flight.kick, 0.0);')}
}

fn firstFlight(lepton: Particle) -> Flight {
  var flight = Flight();
  flight.depth = exponential(draw(lepton.id, STREAM_EVENT, 0u, 0u).w);
  flight.stepLimit = select(${uint(maxSteps)}, 0u, has(lepton, FLAG_MISSED));
#if ${split}
  flight.momentumRest = lepton.p - leadingBits(lepton.p);
#endif
#if ${frame.window}
  if (job.generation > 0u) { flight.stepLimit = u32(max(round(timeLeft(lepton.track) / DT), 0.0)); }
#endif
  return flight;
}

@compute @workgroup_size(WORKGROUP)
fn moveLeptons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let index = particleIndex(invocation.x);
  var lepton = particles[index];
  var flight = flights[index];
  let charge = chargeOf(lepton);
  if (has(lepton, FLAG_NEW)) {
    flight = firstFlight(lepton);
    // Positions lie half a step from momenta.
    lepton.track = settled(moved(lepton.track, lepton.p, 1.0, -0.5 * DT));
    lepton.flags &= ~FLAG_NEW;
  }

  var state = RUNNING;
  var rounds = 0u;
  loop {
    var end = min(flight.steps + ${uint(chunk)}, flight.stepLimit);
#if ${!frame.window}
    let stepsLeft = ceil(clamp(encounter(lepton.track, lepton.p, 1.0).y * (1.0 / DT), 0.0, ${float(chunk)}));
    end = min(end, flight.steps + u32(stepsLeft));
#endif
    if (!(flight.depth < 0.0)) {
      if (flight.steps < end) {
        let leading = leadingBits(lepton.p);
        loop {
          stepLepton(&lepton, &flight, charge, leading);
          continuing { break if flight.depth < 0.0 || flight.steps >= end; }
        }
        lepton.track = settled(lepton.track);
#if ${split}
        flight.momentumRest += leading - leadingBits(lepton.p);
#endif
      } else {
        state = DONE;
      }
    }
    if (!isFinite(flight.depth + lepton.p.z)) {
      faults |= FAULT_NOT_FINITE;
      state = DONE;
    }
#if ${emits}
    if (flight.depth < 0.0) {
      if (!tryPhoton(&lepton, &flight)) { state = WAITING; }
    }
#endif
    continuing {
      rounds++;
      break if state != RUNNING || rounds == job.rounds;
    }
  }

  if (state == DONE) {
    lepton.track = settled(moved(lepton.track, lepton.p, 1.0, 0.5 * DT));
    let unfinished = flight.steps == flight.stepLimit && isInPulse(lepton.track, lepton.p, 1.0);
    if (unfinished) { lepton.flags |= FLAG_UNFINISHED; }
#if ${!frame.window}
    // The rest of a plane wave is known, but for its photons, so it is skipped like a wing.
    if (select(!has(lepton, FLAG_MISSED), ${frame.planeWave} && !has(lepton, FLAG_STARTED_IN_PULSE), unfinished)) {
      precessAcrossWing(&lepton, -charge);
      lepton.p = acrossWing(lepton.track, lepton.p, -charge);
    }
#endif
  }
  putBack(index, lepton, flight, state, rounds);
}
`;
}
