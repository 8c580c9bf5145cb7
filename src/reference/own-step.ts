// A lepton on the leapfrog, with a step of its own. A pulse is switched on around it while it is within that pulse's
// phases, and it flies straight over any gap between pulses.

import { chargeOf } from '../beam/sample.ts';
import { ALPHA } from '../constants.ts';
import { RunError } from '../errors.ts';
import { FLIGHT, flightOver, moveRay, NEVER, type Ray, timeToPulse } from '../fields/encounter.ts';
import { localAmplitude, type PlannedFields, pulsePhase, pulsePosition } from '../fields/field.ts';
import {
  bendingRate2,
  copyField,
  formationTime,
  LOOK_INTERVAL,
  type LocalField,
  leadingPart,
  onsetOf,
  PROBE_SHARE,
  properForce,
  properKick,
  pulseRate,
  STEP,
} from '../orbits/own-step.ts';
import { transverseForce } from '../physics/formation.ts';
import { frictionShare, isFriction } from '../physics/friction.ts';
import { energyOf, lightFront } from '../physics/push.ts';
import { exponential, randomWords, STREAM, uniform } from '../physics/random.ts';
import { NOT_FINITE_MESSAGE, ownStepLimit } from '../plan/problem.ts';
import { endOf } from '../setup.ts';
import { add, addScaled, dot, norm, scale, toAxes, type Vec3 } from '../vector.ts';
import { candidatesPerImpulse, emit, eventWords } from './emit.ts';
import { bearingsOf } from './models/polarized-emission.ts';
import { crossWing, precess } from './models/spin.ts';
import type { Particle, Progress, World } from './particle.ts';

/** A lepton, with the field where it is. */
interface Place extends Ray {
  field: LocalField;
}

const pulsesAround = ({ pulses }: PlannedFields, { position, time }: Ray): boolean[] =>
  pulses.map((pulse) => {
    const phase = pulsePhase(pulse, position, time);
    return phase >= onsetOf(pulse) && phase < pulse.edge;
  });

/** Steps (1) and (8). `middle` is the momentum between the two half kicks. */
function stepped(world: World, { position, time, p, field }: Place, charge: number, on: boolean[], tau: number) {
  const { axis } = world.problem.frame;
  const middle = add(p, properKick(field, p, (charge * tau) / 2, axis));
  const there = { position: addScaled(position, middle, tau), time: time + energyOf(middle, 1) * tau };
  const next = copyField(world.field(there.position, there.time, on));
  return { ...there, p: add(middle, properKick(next, middle, (charge * tau) / 2, axis)), field: next, middle };
}

/** Step (2), for a unit charge. */
function forcesAt({ axis }: PlannedFields, { p, field }: Place) {
  const gamma = energyOf(p, 1);
  const proper = properForce(field, p, axis);
  return { gamma, proper, across: scale(transverseForce(proper, p, gamma), 1 / gamma) };
}

/** The square of the steps per unit proper time that follow the force. */
function changeRate2(frame: PlannedFields, place: Place, proper: Vec3, gamma: number): number {
  return frame.pulses.reduce(
    (sum, pulse) => {
      const phase = pulsePhase(pulse, place.position, place.time);
      return sum + pulseRate(pulse, phase, pulsePosition(pulse, place.position), toAxes(pulse.axes, place.p)) ** 2;
    },
    bendingRate2(frame, place.field, proper, gamma) + NEVER ** -2,
  );
}

/** Steps (3) to (7) for one candidate. Returns the momentum after any recoil. */
function tryPhoton(world: World, lepton: Particle, place: Place, on: boolean[], draw: number): Vec3 {
  const { physics, comptonTime, frame } = world.problem;
  const { gamma, proper, across } = forcesAt(frame, place);
  let tau = (2 * Math.PI * gamma) / lightFront(place.p, gamma, 1, frame.axis);
  if (physics.emission === 'improved-lcfa') {
    const reach = PROBE_SHARE / Math.sqrt(changeRate2(frame, place, proper, gamma));
    const [before, after] = [-reach, reach].map((by) =>
      forcesAt(frame, stepped(world, place, chargeOf(lepton.species), on, by)),
    );
    tau = formationTime([before.across, across, after.across], [before.gamma, gamma, after.gamma], reach);
  }
  const { p, position, time } = place;
  const force = norm(across);
  const amplitude = localAmplitude(frame, position, time);
  const site = { p, aim: p, gamma, chi: comptonTime * gamma * force, impulse: force * tau, dilution: 1, amplitude };
  Object.assign(lepton, { position, time });
  const bearings = () => bearingsOf(p, scale(across, chargeOf(lepton.species)));
  return emit(world, lepton, { ...site, bearings }, { draw, words: eventWords(world, lepton, draw) }) ?? p;
}

/** `from` is how far a lepton had come on the averaged orbit. */
export function followOwnSteps(world: World, lepton: Particle, from?: Progress): void {
  const { physics, comptonTime, frame, numerics, refinement } = world.problem;
  const charge = chargeOf(lepton.species);
  const rate = candidatesPerImpulse(world.problem);
  const friction = isFriction(physics.recoil);
  const end = frame.window ? endOf(frame.window) : Infinity;
  const limit = ownStepLimit(world.problem);
  const quivers = from || lepton.generation > 0 || frame.window;
  let on = pulsesAround(frame, lepton).map((around) => around && Boolean(quivers));
  let { steps, draw } = from ? { ...from, draw: from.draw + 1 } : { steps: 0, draw: 0 };
  let depth = exponential(eventWords(world, lepton, draw)[3]);
  // Leptons start a random part of a step apart, or their steps would alias with the carrier.
  let share = uniform(randomWords(numerics.seed, lepton.id, STREAM.beam, 2)[0]);
  /** The time beyond now whose photons have been drawn already. Times are γ times proper time, at the present γ. */
  let ahead = 0;
  let lastSpan = 0;
  let done = false;
  let place: Place = { ...lepton, field: copyField(world.field(lepton.position, lepton.time, on)) };
  const slow = (time: number): void => {
    const { gamma, across } = forcesAt(frame, place);
    const lost = frictionShare(physics.recoil === 'gaunt', comptonTime * gamma * norm(across), norm(across), time);
    place.p = scale(place.p, 1 - lost);
  };

  /** Takes a step, unless a candidate comes first or the time is up. False where the round must end. */
  const advance = (): boolean => {
    const { gamma, proper, across } = forcesAt(frame, place);
    const force = norm(across);
    const loss = friction ? (ALPHA * comptonTime * gamma * force) / STEP.friction : 0;
    const radiating = (rate / STEP.candidates + loss) * force * gamma;
    let span =
      (share * gamma) / refinement / Math.sqrt(changeRate2(frame, place, proper, gamma) + radiating * radiating);
    if (!Number.isFinite(span)) throw new RunError(NOT_FINITE_MESSAGE);
    const left = end - place.time;
    const isLast = left <= STEP.stretch * span;
    if (isLast) span = Math.max(left, 0) / (1 + (charge * left * dot(proper, place.p)) / (2 * gamma ** 3));
    const part = leadingPart(span, lastSpan);
    depth -= rate * force * Math.max(part - ahead, 0);
    ahead = Math.max(part, ahead);
    done = span === 0 && depth >= 0;
    if (depth < 0 || done) return false;

    if (friction) slow(part);
    const tau = span / energyOf(place.p, 1);
    const there = stepped(world, place, charge, on, tau);
    if (physics.spin) {
      precess(world, lepton, place.field, place.p, (charge * tau) / 2);
      precess(world, lepton, there.field, there.middle, (charge * tau) / 2);
    }
    place = there;
    if (isLast) moveRay(place, 1, end - place.time);
    const growth = (tau * energyOf(place.p, 1)) / span;
    if (friction) slow((span - part) * growth);
    lastSpan = span * growth;
    [ahead, share, steps] = [(ahead - span) * growth, isLast ? 0 : 1, steps + 1];
    world.trace?.step(steps, place);
    return pulsesAround(frame, place).every((around, i) => around === on[i]);
  };

  while (!done) {
    const distance = frame.window || depth < 0 ? 0 : timeToPulse(frame, place, 1);
    const gap = distance < FLIGHT.beyond ? 0 : distance;
    const wanted = depth < 0 ? on : pulsesAround(frame, place).map((around) => around && gap === 0);
    const switches = wanted.map((is, i) => Number(is) - Number(on[i]));
    place.p = crossWing(world, lepton, place, charge, switches);
    on = wanted;
    if (gap === NEVER || (steps >= limit && depth >= 0)) break;
    if (gap > 0) {
      moveRay(place, 1, flightOver(gap));
      [ahead, steps] = [0, steps + 1];
      continue;
    }
    place.field = copyField(world.field(place.position, place.time, on));
    if (depth < 0) {
      place.p = tryPhoton(world, lepton, place, on, ++draw);
      depth += exponential(eventWords(world, lepton, draw)[3]);
    }
    const last = Math.min(steps + LOOK_INTERVAL, limit);
    while (steps < last && advance());
  }

  Object.assign(lepton, { position: place.position, time: place.time, p: place.p });
  world.count('steps', steps);
  const gap = timeToPulse(frame, lepton, 1);
  const unfinished = done ? gap === 0 : gap < NEVER || frame.window !== null;
  if (unfinished) world.count('unfinished');
  // The rest of a plane wave is known, but for its photons, so it is skipped like a wing.
  if (unfinished && frame.planeWave) lepton.p = crossWing(world, lepton, lepton, -charge);
}
