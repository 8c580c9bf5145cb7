import type { Species } from '../setup.ts';

export type BeamFormat = 'openpmd' | 'ptarmigan' | 'astra' | 'sdds' | 'gpt' | 'table';

/** What was read from `beam.file`, after `beam.where`. Means and spreads are weighted. */
export interface LoadedBeam {
  format: BeamFormat;
  species: Species;
  rows: number;
  /** By the file's own weights, whatever the deck says; null where it has none. */
  real_particles: number | null;
  /** Where the deck's `charge` or `real_particles` takes their place. */
  deck_real_particles?: number;
  /** Without its sign; null also for photons. */
  charge_pc: number | null;
  mean_energy_mev: number;
  rms_energy_mev: number;
  /** Once placed, at t = 0: across the beam in x and y, and along it. */
  rms_size_um: [number, number, number];
}
