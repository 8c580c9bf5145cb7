import type { Ray } from '../fields/encounter.ts';
import type { FieldFunction } from '../fields/field.ts';
import type { Id } from '../physics/random.ts';
import type { Problem } from '../plan/problem.ts';
import type { Species } from '../setup.ts';
import type { Counter } from '../tally/layout.ts';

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
  /** The initial p₋ of the primary it descends from. */
  primaryMinus: number;
  /** Of a primary. */
  startedInPulse?: boolean;
  /** Of a photon; see PROBE_DEPTH. */
  role?: 'probe' | 'probed';
  /** How many photons it has emitted. */
  photons: number;
}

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
}

export function childOf(parent: Particle, own: Pick<Particle, 'species' | 'id' | 'p' | 'birthChi'>): Particle {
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
