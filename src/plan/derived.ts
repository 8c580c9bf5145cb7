import type { LoadedBeam } from './loaded-beam.ts';

/** What follows from the deck before any particle is run. */
export interface Derived {
  /** Of each laser. */
  a0: number[];
  /** The peak χ on the undisturbed path of the beam's centre; for a spectrum, of its hard end. */
  chi: number;
  /** `averaged` where leptons start on the averaged orbit. Absent from results of Ritus 0.1, which had only the leapfrog. */
  pusher: 'leapfrog' | 'averaged';
  steps_per_period: number;
  /** Of a primary that keeps its course; 0 for photons, which need no steps. */
  steps_per_particle: number;
  /** The photon energy below which the LCFA fails, where χ peaks; null where nothing is emitted. */
  lcfa_threshold_mev: number | null;
  /** The least weight of a pair; 1 without weighting. */
  pair_weight: number;
  /** Only for a beam from a file. */
  beam_file?: LoadedBeam;
}
