// A lepton on the averaged orbit. It jumps between candidates, which come at a rate that the envelope bounds, and
// only there does it meet the real field.

import { chargeOf } from '../beam/sample.ts';
import { RunError } from '../errors.ts';
import { pulsePhase } from '../fields/field.ts';
import {
  amplitudeAhead,
  halfKick,
  hasLeft,
  isInRange,
  motionOf,
  nextCandidate,
  orbitIn,
  strideOf,
} from '../orbits/averaged.ts';
import { meanFriction } from '../orbits/friction.ts';
import { type FrontMomentum, fromFront, toFront } from '../orbits/head-on.ts';
import { acrossJoints, jointMargin, toJoint } from '../orbits/joints.ts';
import { displacementOf, type Quiver, quiverAt, withoutQuiver, withQuiver } from '../orbits/quiver.ts';
import { spinMargin } from '../orbits/spin.ts';
import { surroundingsAt } from '../orbits/surroundings.ts';
import { exponential } from '../physics/random.ts';
import { NOT_FINITE_MESSAGE } from '../plan/problem.ts';
import { addScaled, dot, scale, type Vec3 } from '../vector.ts';
import { eventWords } from './emit.ts';
import { lmaEmission } from './models/lma-emission.ts';
import { localEmission } from './models/local-emission.ts';
import { spinOnOrbit } from './models/spin.ts';
import type { Particle, Progress, World } from './particle.ts';

/** Returns null once the lepton has left the pulse, and otherwise how far it had come when it left the orbit's range. */
export function followAveraged(world: World, lepton: Particle): Progress | null {
  const { physics, comptonTime, frame, maxSteps } = world.problem;
  const orbit = orbitIn(frame.pulses[0]);
  const { n } = orbit.frame;
  const charge = chargeOf(lepton.species);
  const spin = spinOnOrbit(world, orbit, lepton);
  const emission =
    physics.emission === 'lma' ? lmaEmission(world, orbit, lepton) : localEmission(world, orbit, lepton, spin);
  const friction = meanFriction(physics.recoil, orbit.pulse, comptonTime);
  const slowed = (quiver: Quiver, before: FrontMomentum, step: number): FrontMomentum => {
    if (!friction) return before;
    const after = friction.slowed(quiver, before, step);
    spin?.slowDown(fromFront(orbit.frame, before), fromFront(orbit.frame, after));
    return after;
  };
  const margin = spinMargin(physics, orbit);
  const shift = (by: Vec3, phase = 0): void => {
    lepton.position = addScaled(lepton.position, by, 1);
    lepton.time += phase + dot(by, n);
  };

  let phase = pulsePhase(orbit.pulse, lepton.position, lepton.time);
  let slow = toFront(orbit.frame, lepton.p);
  /** A lepton that is born in the pulse has its quiver from the start, unless the LMA made it. */
  let quivers = lepton.generation > 0 && physics.pairs !== 'lma';
  let next = { step: 0, ceiling: 0 };
  for (let draw = 0; ; draw++) {
    // End the last stride: friction, and the second half of its ponderomotive kick.
    const here = surroundingsAt(orbit.pulse, orbit, lepton.position, phase);
    const amplitude = here.amplitude * here.envelope[0];
    if (friction) slow = slowed(quiverAt(orbit, here, motionOf(orbit, here, slow), charge), slow, -next.step);
    const ending = halfKick(orbit, here, slow, -next.step);
    spin?.precessSlowly(slow, ending.slow);
    slow = ending.slow;

    // Put the quiver back, and try the candidate in the real field: steps (2) to (7).
    const motion = motionOf(orbit, here, slow);
    const quiver = quiverAt(orbit, here, motion, charge);
    const since = draw === 0 && !quivers ? 2 * jointMargin(orbit.pulse) : next.step;
    slow = acrossJoints(orbit.pulse, slow, quiver, phase - since, phase);
    let real: FrontMomentum = quivers ? slow : withQuiver(slow, quiver);
    const displacement = quivers ? ([0, 0, 0] as Vec3) : displacementOf(orbit, slow, quiver);
    shift(addScaled(displacement, n, ending.lead));
    spin?.addQuiver(quiver);

    const words = eventWords(world, lepton, draw);
    const after = next.ceiling > 0 && emission.tryCandidate({ here, quiver, real, ceiling: next.ceiling, draw, words });
    if (after) [real, quivers] = [after, true];
    if (quivers) slow = withoutQuiver(real, quiver);
    world.trace?.glide(draw, slow, phase);
    if (!Number.isFinite(slow.minus + amplitude)) throw new RunError(NOT_FINITE_MESSAGE);

    const onward = motionOf(orbit, here, slow);
    const left = hasLeft(orbit, here, motion);
    // Hand over to the leapfrog where the orbit no longer holds.
    if (!left && !(isInRange(orbit, margin * amplitudeAhead(orbit, here, motion), slow) && draw < maxSteps)) {
      lepton.p = fromFront(orbit.frame, real);
      spin?.leave();
      return { steps: draw, draw };
    }
    shift(scale(quivers ? displacementOf(orbit, slow, quiver) : displacement, -1));
    spin?.removeQuiver(quiver, slow.minus);
    quivers = false;
    if (left) {
      lepton.p = fromFront(orbit.frame, slow);
      spin?.leave();
      world.count('steps', draw);
      return null;
    }

    // Begin the next stride, which ends at the next candidate if that comes sooner.
    const stride = Math.min(
      strideOf(orbit, here, slow.minus, onward, friction?.haste(quiver, slow.minus) ?? 0),
      toJoint(orbit.pulse, phase),
    );
    next = nextCandidate(emission.ceiling(here, onward, stride), exponential(words[3]) / emission.rate, stride);
    const starting = halfKick(orbit, here, slow, next.step);
    spin?.precessSlowly(slow, starting.slow);
    slow = slowed(quiver, starting.slow, next.step);
    shift(addScaled(scale(fromFront(orbit.frame, slow), next.step / slow.minus), n, starting.lead), next.step);
    phase += next.step;
  }
}
