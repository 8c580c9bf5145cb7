// An electron or positron, by steps (1) to (8) of Di Piazza et al., Phys. Rev. A 99, 022125 (2019).

import { chargeOf } from '../beam/sample.ts';
import { acrossWing, encounter, isInPulse, moveRay } from '../fields/encounter.ts';
import { candidateRate, sampleEmission } from '../physics/emission.ts';
import { type ForceHistory, remember, transverseForce, variationTime } from '../physics/formation.ts';
import { frictionShare } from '../physics/friction.ts';
import { energyOf, lightFront, push } from '../physics/push.ts';
import { exponential, randomWords, STREAM, secondaryId, type Words } from '../physics/random.ts';
import { MIN_EMITTING_MOMENTUM, splitMomentum } from '../physics/recoil.ts';
import { SLOW_GAMMA } from '../plan/problem.ts';
import { add, addScaled, norm, scale, type Vec3 } from '../vector.ts';
import { childOf, type Particle, type World } from './particle.ts';

/** Steps between looks at whether the particle has left the pulses, at most. */
const EXIT_INTERVAL = 32;

/** Steps (3) to (7) for one candidate photon. Takes the momentum at step n, and returns it after any recoil. */
function emit(world: World, lepton: Particle, p: Vec3, forces: ForceHistory, draw: number, words: Words): Vec3 {
  const { physics, comptonTime, dt, frame, numerics } = world.problem;
  const random = (stream: number, attempt = 0): Words => randomWords(numerics.seed, lepton.id, stream, draw, attempt);
  const gamma = energyOf(p, 1);
  const force = norm(forces[0]);
  const chi = comptonTime * gamma * force;
  const tau =
    physics.emission === 'plane-wave-lcfa'
      ? (2 * Math.PI * gamma) / lightFront(p, gamma, 1, frame.axis)
      : variationTime(forces, dt);
  const emission = sampleEmission(physics, chi, force * tau, words);
  if (!emission || norm(p) < MIN_EMITTING_MOMENTUM) return p;

  const angleRandom = physics.angles === 'resolved' ? (attempt: number) => random(STREAM.angle, attempt) : null;
  const after = splitMomentum(p, chi, emission, forces, dt, angleRandom);
  const [low, high] = random(STREAM.childId);
  world.spawn(childOf(lepton, { species: 'photon', id: secondaryId(low, high), p: after.photon, birthChi: chi }));
  lepton.photons++;
  if (gamma < SLOW_GAMMA) world.count('slow_emissions');
  return physics.recoil === 'quantum' ? after.lepton : p;
}

function stepLimit({ problem: { frame, dt, maxSteps } }: World, lepton: Particle): number {
  if (!frame.window || lepton.generation === 0) return maxSteps;
  return Math.max(Math.round((frame.window.start + frame.window.duration - lepton.time) / dt), 0);
}

export function followLepton(world: World, lepton: Particle): void {
  const { physics, comptonTime, dt, frame, numerics } = world.problem;
  const charge = chargeOf(lepton.species);
  const rate = candidateRate(physics);
  const friction = physics.recoil === 'landau-lifshitz' || physics.recoil === 'gaunt';
  const limit = stepLimit(world, lepton);
  const eventWords = (draw: number): Words => randomWords(numerics.seed, lepton.id, STREAM.event, draw);
  let draw = 0;
  let depth = exponential(eventWords(draw)[3]);
  let forces: ForceHistory | null = null;
  let [steps, nextLook] = [0, 0];

  // Positions lie half a step from momenta.
  moveRay(lepton, 1, -dt / 2);
  for (; steps < limit; steps++) {
    if (!frame.window && steps === nextLook) {
      const { leave } = encounter(frame, lepton, 1);
      if (!(leave > 0)) break;
      nextLook += Math.min(Math.ceil(leave / dt), EXIT_INTERVAL);
    }
    // Step (8), of the round before.
    moveRay(lepton, 1, dt);
    // Steps (1) and (2).
    const { kick, gamma } = push(world.field(lepton.position, lepton.time), lepton.p, charge * dt, frame.axis);
    let middle = addScaled(lepton.p, kick, 0.5);
    forces = remember(forces, transverseForce(scale(kick, 1 / dt), middle, gamma));
    const force = norm(forces[0]);
    const share = friction ? frictionShare(physics.recoil === 'gaunt', comptonTime * gamma * force, force, dt) : 0;
    // Photons see the lepton halfway through the step's continuous loss.
    const halfLoss = scale(middle, -share / 2);
    middle = add(middle, halfLoss);

    for (depth -= rate * force * dt; depth < 0; ) {
      const words = eventWords(++draw);
      middle = emit(world, lepton, middle, forces, draw, words);
      depth += exponential(words[3]);
    }
    lepton.p = addScaled(add(middle, halfLoss), kick, 0.5);
  }
  moveRay(lepton, 1, dt / 2);

  world.count('steps', steps);
  if (steps === limit && isInPulse(frame, lepton, 1)) world.count('unfinished');
  else if (!frame.window) lepton.p = acrossWing(frame, lepton, -charge);
}
