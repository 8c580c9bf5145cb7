import type { Ray } from '../fields/encounter.ts';
import type { FieldFunction } from '../fields/field.ts';
import type { FrontMomentum } from '../orbits/head-on.ts';
import type { Id } from '../physics/random.ts';
import type { Problem } from '../plan/problem.ts';
import type { Species } from '../setup.ts';
import type { Counter } from '../tally/layout.ts';
import type { Birth } from '../tally/measure.ts';
import { fromAxes, type Vec3 } from '../vector.ts';

export interface Particle extends Ray {
  species: Species;
  weight: number;
  /** With the seed, the key of its random numbers. */
  id: Id;
  parent: Id;
  /** 0 for a primary. */
  generation: number;
  /** The parent's χ when it made this particle. */
  birthChi: number;
  /** Of a secondary, where a histogram asks for it. */
  birth?: Birth;
  /** The initial p₋ of the primary it descends from. */
  primaryMinus: number;
  /** Of a primary. */
  startedInPulse?: boolean;
  /** Of a photon; see PROBE_DEPTH. */
  role?: 'probe' | 'probed';
  /** How many photons it has emitted. */
  photons: number;
  /** A photon's stored Stokes vector, or a lepton's spin in the beam frame; UNPOLARIZED where it carries none. */
  polarization: Vec3;
}

export const UNPOLARIZED: Vec3 = [0, 0, 0];

/** The Stokes vector, or the spin in lab axes. */
export const reportedPolarization = ({ frame }: Problem, { species, polarization }: Particle): Vec3 =>
  species === 'photon' ? polarization : fromAxes(frame.beamAxes, polarization);

/** How far a lepton has come: its steps, and the number of its last candidate. */
export interface Progress {
  steps: number;
  draw: number;
}

/** What a particle meets on its way. */
export interface World {
  problem: Problem;
  field: FieldFunction;
  count(counter: Counter, amount?: number): void;
  /** Takes a new particle, to be followed in its turn. */
  spawn(particle: Particle): void;
  /** Only while a tracked primary is followed. At a glide, the lepton itself holds the place. */
  trace?: {
    step(number: number, ray: Ray): void;
    glide(number: number, slow: FrontMomentum, phase: number): void;
  };
}

export function childOf(
  parent: Particle,
  own: Pick<Particle, 'species' | 'id' | 'p' | 'birthChi' | 'polarization'>,
): Particle {
  return {
    ...parent,
    role: undefined,
    startedInPulse: false,
    ...own,
    parent: parent.id,
    generation: parent.generation + 1,
    photons: 0,
  };
}
