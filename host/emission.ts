// `ritus/emission`: steps (2) to (7) of the paper, for authors of other particle pushers.

import { EMITTER_TABLES, emitterCode } from '../shaders/emitter.ts';
import { packTables } from '../shaders/physics/tables.ts';
import { COMPTON_LENGTH } from '../src/constants.ts';
import { InputError } from '../src/errors.ts';
import { candidateRate, type EmissionModel, sampleEmission } from '../src/physics/emission.ts';
import { type ForceHistory, remember, transverseForce, variationTime } from '../src/physics/formation.ts';
import { energyOf } from '../src/physics/push.ts';
import { exponential, type Words } from '../src/physics/random.ts';
import { emissionAim, MIN_EMITTING_MOMENTUM, splitMomentum } from '../src/physics/recoil.ts';
import { addScaled, norm, scale, subtract, type Vec3 } from '../src/vector.ts';

export interface EmissionOptions {
  /** The pusher's unit of time, times c, in metres: wavelength/2π where time is in 1/ω₀. Momenta are in mc. */
  lengthUnit: number;
  /** `improved-lcfa` unless given. */
  emission?: 'improved-lcfa' | 'lcfa';
  /** 0.7 unless given. */
  rho?: number;
}

/** What the model remembers of one particle. A new particle's is `{}`. */
export interface Emitter {
  forces?: ForceHistory;
  depth?: number;
}

/** One step of the pusher. */
export interface Step {
  /** The momentum before and after the Lorentz force's kick: p(n−½) and p(n+½). */
  before: Vec3;
  after: Vec3;
  /** The same in every step. */
  dt: number;
}

function modelOf({ lengthUnit, emission = 'improved-lcfa', rho = 0.7 }: EmissionOptions): EmissionModel {
  if (!(lengthUnit > 0 && lengthUnit < Infinity)) throw new InputError('lengthUnit: give a positive length in metres.');
  if (emission !== 'improved-lcfa' && emission !== 'lcfa') throw new InputError('emission: use improved-lcfa or lcfa.');
  if (!(rho > 0 && rho <= 1)) throw new InputError('rho: give a number above 0 and at most 1.');
  return { emission, rho };
}

/** Updates `emitter`, and returns the step's photons and p(n+½) after their recoil. `random` is uniform in [0, 1). */
export function emissionStep(
  emitter: Emitter,
  { before, after, dt }: Step,
  options: EmissionOptions,
  random: () => number = Math.random,
): { momentum: Vec3; photons: Vec3[] } {
  const model = modelOf(options);
  const word = (): number => Math.floor(random() * 2 ** 32);
  const kick = subtract(after, before);
  let p = addScaled(before, kick, 0.5);
  const forces = remember(emitter.forces ?? null, transverseForce(scale(kick, 1 / dt), p, energyOf(p, 1)));
  const force = norm(forces[0]);
  const photons: Vec3[] = [];
  let depth = (emitter.depth ?? exponential(word())) - candidateRate(model) * force * dt;
  while (depth < 0) {
    const words: Words = [word(), word(), word(), word()];
    const chi = (COMPTON_LENGTH / options.lengthUnit) * energyOf(p, 1) * force;
    const emission = sampleEmission(model, chi, force * variationTime(forces, dt), words);
    if (emission && norm(p) >= MIN_EMITTING_MOMENTUM) {
      const { photon, lepton } = splitMomentum(p, emissionAim(p, forces, dt), chi, emission, null);
      photons.push(photon);
      p = lepton;
    }
    depth += exponential(words[3]);
  }
  emitter.forces = forces;
  emitter.depth = depth;
  return { momentum: photons.length > 0 ? addScaled(p, kick, 0.5) : after, photons };
}

/**
 * The same model in WGSL: `RitusEmitter`, `ritusStep` and `ritusEmit`. Put `code` before your own,
 * and `tables` in a uniform buffer at the given group and binding (0 unless given).
 */
export function emissionShader(options: EmissionOptions & { group?: number; binding?: number }): {
  code: string;
  tables: Float32Array;
} {
  const { group = 0, binding = 0, lengthUnit } = options;
  if (![group, binding].every((index) => Number.isInteger(index) && index >= 0)) {
    throw new InputError('group and binding: give whole numbers from 0.');
  }
  const code = emitterCode(modelOf(options), COMPTON_LENGTH / lengthUnit, group, binding);
  return { code, tables: packTables(EMITTER_TABLES) };
}
