// The kernel for the leapfrog with a step for each lepton; the twin of src/reference/own-step.ts. Its inner loop is
// pure arithmetic. A round looks at the pulses, emits if the optical depth has run out, and then steps.

import { ALPHA } from '../../src/constants.ts';
import { FLIGHT } from '../../src/fields/encounter.ts';
import { LOOK_INTERVAL, onsetOf, PROBE_SHARE, STEP } from '../../src/orbits/own-step.ts';
import { isFriction } from '../../src/physics/friction.ts';
import { ownStepLimit, type Problem } from '../../src/plan/problem.ts';
import { ownStepCode } from '../orbits/own-step.ts';
import { traced } from '../tally/tracks.ts';
import { float, lines, uint, wgsl } from '../wgsl.ts';

/** Steps (3) to (7) for one candidate. */
const candidateCode = ({ physics }: Problem): string => wgsl`
fn formationAt(lepton: Particle, field: Field, now: Forces, charge: f32, on: u32) -> f32 {
#if ${physics.emission === 'improved-lcfa'}
  let reach = ${float(PROBE_SHARE)} * inverseSqrt(changeRate2(lepton.track, lepton.p, field, now));
  var before = now;
  var after = now;
  // The job's count is never 0; it keeps the compiler from writing the step out twice.
  for (var side = 0u; side < 2u * min(job.count, 1u); side++) {
    let there = stepped(lepton.track, lepton.p, field, charge, on, select(-reach, reach, side == 1u));
    before = after;
    after = forcesAt(there.field, lepton.p + there.kick);
  }
  return formationTime(before, now, after, reach);
#else
  return 2.0 * PI * now.gamma / lightFront(lepton.p, now.gamma, 1.0, AXIS);
#endif
}

// False if it must wait for room in the queue.
fn tryPhoton(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, field: Field, charge: f32) -> bool {
  let forces = forcesAt(field, lepton.p);
  let force = length(forces.across);
  let chi = max(COMPTON_TIME * forces.gamma * force, 1e-30);
  let impulse = force * formationAt(*lepton, field, forces, charge, flight.pulses);
  let site = Site(lepton.track, lepton.p, normalize(lepton.p), forces.gamma, chi, impulse, 1.0, localAmplitude(lepton.track),
    bearingsOf(lepton.p, charge * forces.across));
  let number = flight.draw + 1u;
  let words = draw(lepton.id, STREAM_EVENT, number, 0u);
  let emitted = emit(lepton, flight, site, number, words);
  if (emitted.waits) { return false; }
  if (emitted.recoils) {
    lepton.p = emitted.p;
    flight.momentumRest = emitted.p - leadingBits(emitted.p);
  }
  flight.draw = number;
  flight.depth += exponential(words.w);
  return true;
}`;

export function ownStepKernel(problem: Problem): string {
  const { physics, frame } = problem;
  const friction = isFriction(physics.recoil);
  const emits = physics.emission !== 'none';
  return wgsl`
const STEP_LIMIT = ${uint(ownStepLimit(problem))};

${ownStepCode(frame)}

// One bit for each pulse within whose phases the track lies.
fn pulsesAround(track: Track) -> u32 {
  var around = 0u;
${lines(frame.pulses, (pulse, i) => `  around |= u32((radiansOf(track.phase${i}) >= ${float(onsetOf(pulse))}) & (radiansOf(track.phase${i}) < ${float(pulse.edge)})) << ${i}u;`)}
  return around;
}

// The middle is the momentum between the two half kicks.
struct Stepped { track: Track, kick: vec3f, field: Field, middle: vec3f }

// Steps (1) and (8).
fn stepped(start: Track, p: vec3f, field: Field, charge: f32, on: u32, tau: f32) -> Stepped {
  let first = properKick(field, p, 0.5 * charge * tau);
  let middle = p + first;
  let track = moved(start, middle, 1.0, energyOf(middle, 1.0) * tau);
  let next = fieldOfSome(track, on);
  return Stepped(track, first + properKick(next, middle, 0.5 * charge * tau), next, middle);
}

${emits ? candidateCode(problem) : ''}

// The momentum is kept as its leading bits plus a rest, so that kicks below its last digit add up.
fn addKick(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, kick: vec3f) {
  let leading = leadingBits(lepton.p);
  let rest = flight.momentumRest + kick;
  lepton.p = leading + rest;
  flight.momentumRest = rest + (leading - leadingBits(lepton.p));
}

fn applyFriction(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, field: Field, time: f32) {
#if ${friction}
  let forces = forcesAt(field, lepton.p);
  let force = length(forces.across);
  addKick(lepton, flight, -frictionShare(COMPTON_TIME * forces.gamma * force, force, time) * lepton.p);
#endif
}

// Takes a step, unless a candidate comes first or the time is up. False where the round must end.
// Times are γ times proper time, at the present γ.
fn advance(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, field: ptr<function, Field>, charge: f32) -> bool {
  let forces = forcesAt(*field, lepton.p);
  let gamma = forces.gamma;
  let force = length(forces.across);
  let loss = ${float(friction ? ALPHA / STEP.friction : 0)} * COMPTON_TIME * gamma * force;
  let radiating = (CANDIDATES_PER_IMPULSE * ${float(1 / STEP.candidates)} + loss) * force * gamma;
  var span = flight.share * gamma * inverseSqrt(changeRate2(lepton.track, lepton.p, *field, forces) + radiating * radiating);
#if ${problem.refinement > 1}
  span *= ${float(1 / problem.refinement)};
#endif
#if ${frame.window}
  let left = select(max(timeLeft(lepton.track), 0.0), 0.0, flight.share == 0.0);
  let isLast = left <= ${float(STEP.stretch)} * span;
  if (isLast) { span = left / (1.0 + 0.5 * charge * left * dot(forces.proper, lepton.p / gamma) / square(gamma)); }
#else
  const isLast = false;
#endif
  let part = leadingPart(span, flight.lastSpan);
  flight.depth -= CANDIDATES_PER_IMPULSE * force * max(part - flight.ahead, 0.0);
  flight.ahead = max(part, flight.ahead);
  if (flight.depth < 0.0) { return false; }
  if (!(span > 0.0)) {
    lepton.flags |= FLAG_OUT_OF_TIME;
    if (!isLast) { faults |= FAULT_NOT_FINITE; }
    return false;
  }

  applyFriction(lepton, flight, *field, part);
  let perEnergy = 1.0 / energyOf(lepton.p, 1.0);
  let there = stepped(lepton.track, lepton.p, *field, charge, flight.pulses, span * perEnergy);
  precess(lepton, *field, lepton.p, 0.5 * charge * span * perEnergy);
  precess(lepton, there.field, there.middle, 0.5 * charge * span * perEnergy);
  lepton.track = there.track;
  *field = there.field;
  addKick(lepton, flight, there.kick);
  if (isLast) { lepton.track = moved(lepton.track, lepton.p, 1.0, timeLeft(lepton.track)); }
  let growth = energyOf(lepton.p, 1.0) * perEnergy;
  applyFriction(lepton, flight, *field, (span - part) * growth);
  flight.lastSpan = span * growth;
  flight.ahead = (flight.ahead - span) * growth;
  flight.share = f32(!isLast);
  flight.steps++;
  ${traced(problem, 'traceStep(*lepton, *flight, MARK_STEP, lepton.p, 0.0);')}
  return pulsesAround(lepton.track) == flight.pulses;
}

// Gives the lepton the quiver of each pulse that comes on, and takes that of each that goes off.
fn switchPulses(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, wanted: u32, charge: f32) {
  var p = lepton.p;
${lines(
  frame.pulses,
  (_, i) => `  if (((wanted ^ flight.pulses) & ${1 << i}u) != 0u) {
    let sign = select(charge, -charge, (wanted & ${1 << i}u) != 0u);
    let quiver = sign * pulseField${i}(lepton.track).potential;
    switchWing(lepton, p, quiver, PULSE_AXES${i}[2]);
    p = withQuiver(p, quiver, PULSE_AXES${i}[2]);
  }`,
)}
  if (wanted != flight.pulses) {
    lepton.p = p;
    flight.momentumRest = p - leadingBits(p);
    flight.pulses = wanted;
  }
}

fn takeRound(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, charge: f32) -> u32 {
  let isDue = flight.depth < 0.0;
  let distance = ${frame.window ? '0.0' : 'timeToPulse(lepton.track, lepton.p, 1.0)'};
  let gap = select(distance, 0.0, isDue || distance < ${float(FLIGHT.beyond)});
  switchPulses(lepton, flight, select(select(0u, pulsesAround(lepton.track), gap == 0.0), flight.pulses, isDue), charge);
  if (gap == NEVER || (flight.steps >= STEP_LIMIT && !isDue)) { return DONE; }
  if (gap > 0.0) {
    lepton.track = moved(lepton.track, lepton.p, 1.0, gap * ${float(FLIGHT.share)} + ${float(FLIGHT.beyond)});
    flight.ahead = 0.0;
    flight.steps++;
  } else {
    var field = fieldOfSome(lepton.track, flight.pulses);
#if ${emits}
    if (isDue) {
      if (!tryPhoton(lepton, flight, field, charge)) { return WAITING; }
    }
#endif
    let last = min(flight.steps + ${LOOK_INTERVAL}u, STEP_LIMIT);
    if (flight.steps < last) {
      loop {
        let goesOn = advance(lepton, flight, &field, charge);
        continuing { break if !goesOn || flight.steps >= last; }
      }
    }
  }
  lepton.track = settled(lepton.track);
  if (!isFinite(flight.depth + lepton.p.z)) { faults |= FAULT_NOT_FINITE; }
  return select(RUNNING, DONE, has(*lepton, FLAG_OUT_OF_TIME) || (faults & FAULT_NOT_FINITE) != 0u);
}

@compute @workgroup_size(WORKGROUP)
fn moveLeptons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let index = particleIndex(invocation.x);
  var lepton = particles[index];
  if (has(lepton, FLAG_MISSED)) { return; }
  var flight = flights[index];
  if (has(lepton, FLAG_NEW)) { flight = Flight(); }
  if (has(lepton, FLAG_NEW | FLAG_QUIVERS)) {
    let quivers = ${frame.window !== null} || job.generation > 0u || has(lepton, FLAG_QUIVERS);
    flight.pulses = select(0u, pulsesAround(lepton.track), quivers);
    flight.draw = flight.steps + u32(has(lepton, FLAG_QUIVERS));
    flight.depth = exponential(draw(lepton.id, STREAM_EVENT, flight.draw, 0u).w);
    // Leptons start a random part of a step apart, or their steps would alias with the carrier.
    flight.share = uniform01(draw(lepton.id, STREAM_BEAM, 2u, 0u).x);
    flight.momentumRest = lepton.p - leadingBits(lepton.p);
    lepton.flags &= ~(FLAG_NEW | FLAG_QUIVERS);
  }

  let charge = chargeOf(lepton);
  var state = RUNNING;
  var rounds = 0u;
  loop {
    state = takeRound(&lepton, &flight, charge);
    continuing {
      rounds++;
      break if state != RUNNING || rounds == job.rounds;
    }
  }

  let gap = timeToPulse(lepton.track, lepton.p, 1.0);
  if (state == DONE && select(gap < NEVER || ${frame.window !== null}, gap == 0.0, has(lepton, FLAG_OUT_OF_TIME))) {
    lepton.flags |= FLAG_UNFINISHED;
#if ${frame.planeWave}
    // The rest of a plane wave is known, but for its photons, so it is skipped like a wing.
    precessAcrossWing(&lepton, -charge);
    lepton.p = acrossWing(lepton.track, lepton.p, -charge);
#endif
  }
  putBack(index, lepton, flight, state, rounds);
}
`;
}
