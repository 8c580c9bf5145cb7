// What a model of emission supplies to the averaged orbit, and a model of pair creation to a photon.

import type { Ceiling, Motion } from '../../orbits/averaged.ts';
import type { FrontMomentum } from '../../orbits/head-on.ts';
import type { Quiver } from '../../orbits/quiver.ts';
import type { Surroundings } from '../../orbits/surroundings.ts';
import type { Words } from '../../physics/random.ts';
import type { Vec3 } from '../../vector.ts';
import type { Draw } from '../emit.ts';

/** A lepton at a candidate. `real` is its momentum with the quiver. */
export interface Stop extends Draw {
  here: Surroundings;
  quiver: Quiver;
  real: FrontMomentum;
  /** The ceiling from which the candidate was drawn. */
  ceiling: number;
}

/** For one lepton. */
export interface EmissionOnOrbit {
  /** Candidates per unit phase are this times the ceiling. */
  rate: number;
  ceiling(here: Surroundings, motion: Motion, stride: number): Ceiling;
  /** Returns the real momentum after the recoil, or null if there is none. */
  tryCandidate(stop: Stop): FrontMomentum | null;
}

export interface PairChance {
  /** For an unpolarized photon. */
  probability: number;
  /** With `physics.polarization`: a photon whose stored Stokes vector is S decays with `probability` − dichroism·S. */
  dichroism?: Vec3;
  /** With `physics.spin`: of the positron and the electron, given the photon's stored Stokes vector. */
  spins?(stokes: Vec3): Vec3[];
  chi: number;
  /** The NLO correction was asked for and left out. */
  fallback: boolean;
  /** Of the positron and the electron. */
  momenta(random: (attempt: number) => Words): Vec3[];
}

/** For one photon. */
export interface PairCreation {
  /** A rate per unit time that no trial can exceed. */
  bound: number;
  /** Where the photon now is, with candidates coming at the rate `pace`. Null where there is no chance. */
  tryPair(words: Words, pace: number): PairChance | null;
}
