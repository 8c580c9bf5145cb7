// A lepton on the leapfrog with a fixed step, by steps (1) to (8) of Di Piazza et al., Phys. Rev. A 99, 022125 (2019).

import { chargeOf } from '../beam/sample.ts';
import { encounter, isInPulse, moveRay } from '../fields/encounter.ts';
import { localAmplitude } from '../fields/field.ts';
import { type ForceHistory, variationTime } from '../physics/formation.ts';
import { frictionShare, isFriction } from '../physics/friction.ts';
import { energyOf, keepLightFront, lightFront, push } from '../physics/push.ts';
import { exponential } from '../physics/random.ts';
import { emissionAim } from '../physics/recoil.ts';
import { endOf } from '../setup.ts';
import { addScaled, norm, type Vec3 } from '../vector.ts';
import { candidatesPerImpulse, type Draw, emit, eventWords } from './emit.ts';
import { bearingsOf } from './models/polarized-emission.ts';
import { crossWing, precess } from './models/spin.ts';
import type { Particle, World } from './particle.ts';

/** Steps between looks at whether the particle has left the pulses, at most. */
const EXIT_INTERVAL = 128;

/** Steps (3) to (7) for one candidate photon. Takes the momentum at step n, and returns it after any recoil. */
function tryPhoton(world: World, lepton: Particle, p: Vec3, forces: ForceHistory, candidate: Draw): Vec3 {
  const { physics, comptonTime, dt, frame } = world.problem;
  const gamma = energyOf(p, 1);
  const force = norm(forces[0]);
  const tau =
    physics.emission === 'plane-wave-lcfa'
      ? (2 * Math.PI * gamma) / lightFront(p, gamma, 1, frame.axis)
      : variationTime(forces, dt);
  const aim = emissionAim(p, forces, dt);
  const amplitude = localAmplitude(frame, lepton.position, lepton.time);
  const site = { p, aim, gamma, chi: comptonTime * gamma * force, impulse: force * tau, dilution: 1, amplitude };
  return emit(world, lepton, { ...site, bearings: () => bearingsOf(p, forces[0]) }, candidate) ?? p;
}

function stepLimit({ problem: { frame, dt, maxSteps } }: World, lepton: Particle): number {
  if (!frame.window || lepton.generation === 0) return maxSteps;
  return Math.max(Math.round((endOf(frame.window) - lepton.time) / dt), 0);
}

const length = (v: Float64Array): number => Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
const vector = (v: Float64Array, start = 0): Vec3 => [v[start], v[start + 1], v[start + 2]];

// The steps work in place, on typed arrays: making vectors would take most of their time.
const [position, p, kick, middle, axis] = Array.from({ length: 5 }, () => new Float64Array(3));
/** F⊥ at steps n, n−1 and n−2. */
const forces = new Float64Array(9);

/** Step (2). A new particle is taken to have always felt its first force. */
function rememberForce(gamma: number, dt: number, isNew: boolean): void {
  const along = (kick[0] * middle[0] + kick[1] * middle[1] + kick[2] * middle[2]) / (gamma * gamma);
  for (let i = 0; i < 3; i++) {
    const force = (kick[i] - along * middle[i]) / dt;
    forces[6 + i] = isNew ? force : forces[3 + i];
    forces[3 + i] = isNew ? force : forces[i];
    forces[i] = force;
  }
}

export function followLeapfrog(world: World, lepton: Particle): void {
  const { physics, comptonTime, dt, frame } = world.problem;
  const charge = chargeOf(lepton.species);
  const rate = candidatesPerImpulse(world.problem);
  const friction = isFriction(physics.recoil);
  const limit = stepLimit(world, lepton);
  let draw = 0;
  let depth = exponential(eventWords(world, lepton, draw)[3]);
  let steps = 0;
  let nextLook = 0;

  // Positions lie half a step from momenta.
  moveRay(lepton, 1, -dt / 2);
  const start = lepton.time;
  const sync = (): Particle => {
    [lepton.position, lepton.p, lepton.time] = [vector(position), vector(p), start + steps * dt];
    return lepton;
  };
  position.set(lepton.position);
  p.set(lepton.p);
  axis.set(frame.axis);

  while (steps < limit) {
    if (!frame.window && steps === nextLook) {
      const { leave } = encounter(frame, sync(), 1);
      if (!(leave > 0)) break;
      nextLook += Math.min(Math.ceil(leave / dt), EXIT_INTERVAL);
    }
    // Step (8), of the round before.
    const pace = dt / Math.sqrt(1 + p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
    for (let i = 0; i < 3; i++) position[i] += pace * p[i];
    steps++;

    const field = world.field(position, start + steps * dt);
    const gamma = push(field, p, charge * dt, axis, kick);
    if (physics.spin) precess(world, lepton, field, vector(p), (charge * dt) / gamma);
    if (frame.planeWave) keepLightFront(p, axis, kick);
    for (let i = 0; i < 3; i++) middle[i] = p[i] + kick[i] / 2;
    rememberForce(gamma, dt, steps === 1);
    const force = length(forces);
    if (friction) {
      const share = frictionShare(physics.recoil === 'gaunt', comptonTime * gamma * force, force, dt);
      for (let i = 0; i < 3; i++) kick[i] -= share * middle[i];
    }
    for (let i = 0; i < 3; i++) p[i] += kick[i];
    world.trace?.step(steps, { ...sync(), p: addScaled(vector(p), vector(kick), -0.5) });

    for (depth -= rate * force * dt; depth < 0; ) {
      const words = eventWords(world, lepton, ++draw);
      const history: ForceHistory = [vector(forces), vector(forces, 3), vector(forces, 6)];
      const atStep = addScaled(vector(p), vector(kick), -0.5);
      // The spin, like the momentum, is half a step ahead of the candidate.
      if (physics.spin) precess(world, lepton, field, vector(p), (-charge * dt) / (2 * energyOf(atStep, 1)));
      const after = tryPhoton(world, sync(), atStep, history, { draw, words });
      if (physics.spin) precess(world, lepton, field, after, (charge * dt) / (2 * energyOf(after, 1)));
      p.set(addScaled(after, vector(kick), 0.5));
      depth += exponential(words[3]);
    }
  }
  moveRay(sync(), 1, dt / 2);

  world.count('steps', steps);
  const unfinished = steps === limit && isInPulse(frame, lepton, 1);
  if (unfinished) world.count('unfinished');
  // The rest of a plane wave is known, but for its photons, so it is skipped like a wing.
  const skipsRest = unfinished ? frame.planeWave && !lepton.startedInPulse : !frame.window;
  if (skipsRest) lepton.p = crossWing(world, lepton, lepton, -charge);
}
