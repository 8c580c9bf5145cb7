// The shape of result.json.

import type { EngineInfo } from '../engine.ts';
import type { Derived } from '../plan/derived.ts';
import type { Quantity, Species, Weight } from '../setup.ts';
import type { PolarizationKey } from './polarization.ts';

/** `error` is one standard deviation of the Monte Carlo noise; 0 when there is a single primary. */
export interface Estimate {
  value: number;
  error: number;
  /** Present where too few primaries stand behind the estimate for its error to be believed... */
  unreliable?: true;
  /** ...with about how many do. */
  effective_primaries?: number;
}

/** A species' mean Stokes parameters or spin, by number; present where it carries them. */
export type MeanPolarization = Partial<Record<PolarizationKey, Estimate>>;

/** The final state of one species. Means and spreads are 0 where it has no particles. */
export interface SpeciesResult {
  per_primary: Estimate;
  /** In the whole beam: per_primary times its real particles, or its primaries where the deck gives no charge. */
  total: Estimate;
  energy_per_primary_mev: Estimate;
  mean_energy_mev: Estimate;
  std_energy_mev: Estimate;
}

interface AxisResult {
  of: Quantity;
  /** MeV, MeV/c, mrad, mm, um, fs, or empty. */
  unit: string;
  scale: 'linear' | 'log';
  edges: number[];
  /** Over all that `total` holds, with its weight. Absent where an earlier release did not sum it. */
  mean?: Estimate;
  /** The spread about the mean. */
  rms?: Estimate;
}

/** A quantity's mean in each bin, with the histogram's weight; 0 in an empty bin. */
interface BinMeans {
  of: Quantity;
  unit: string;
  /** Over all that `total` holds. */
  mean: Estimate;
  values: number[];
  errors: number[];
  unreliable: boolean[];
}

export interface HistogramResult {
  species: Species;
  /** `count`: particles per bin per primary. `energy`: MeV per bin per primary. Else that quantity's sum. */
  weight: Weight;
  /** In the result's units. */
  where?: Partial<Record<Quantity, { min?: number; max?: number }>>;
  screen_m?: number;
  /** Of the bins, the underflow and the overflow. Absent from the results of Ritus 0.1 and 0.2. */
  total?: Estimate;
  axes: AxisResult[];
  /** Flat; in two dimensions bin (ix, iy) is at ix·ny + iy. */
  values: number[];
  errors: number[];
  /** For each bin, whether too few primaries stand behind it; true of an empty one. Absent from Ritus 0.1's results. */
  unreliable?: boolean[];
  underflow: number;
  overflow: number;
  mean_of?: BinMeans;
}

/** Numbers of simulated particles, whatever their weights. */
export interface Counts {
  /** Primaries that never met a field. */
  missed: number;
  /** Primaries that began inside a pulse. */
  started_in_pulse: number;
  /** Primaries that ended moving against the beam's direction. */
  reflected: number;
  /** Particles still in a pulse when their time ran out. */
  unfinished: number;
  /** Emissions by a lepton with γ below 10. */
  slow_emissions: number;
  pairs: number;
  /** Pairs made at the LCFA's rate because the NLO correction was not small. */
  nlo_fallbacks: number;
  /** Photons emitted, and those of them where the lasers' local a0 is below 3; 0 with a `fields` section. */
  emissions: number;
  weak_emissions: number;
  /** Leptons that left the averaged orbit's range, and went on by leapfrog. */
  handed_over: number;
}

/** In the lab frame. */
export const TRACK_COLUMNS = [
  't_fs',
  'x_um',
  'y_um',
  'z_um',
  'px_mev_c',
  'py_mev_c',
  'pz_mev_c',
  'energy_mev',
  'chi',
] as const;
export type TrackColumn = (typeof TRACK_COLUMNS)[number];
export type TrackColumns = Record<TrackColumn, number[]>;

export interface TrackResult {
  /** Its index, which is its id in the particle file. */
  primary: number;
  species: Species;
  /** Relative to the beam's mean, as are the emissions'. */
  weight: number;
  /** Whether points were left out, so that the path may miss cycles of the field. */
  thinned: boolean;
  /** `emitted` counts the particles made before each point. */
  path: TrackColumns & { emitted: number[] };
  /** A lepton's photons or a photon's pairs, as they were made. `chi` is the primary's. */
  emissions: TrackColumns & { species: Species[]; weight: number[] };
  /** Later ones, for which there was no room. */
  emissions_left_out: number;
}

/** The part of a result that a problem and a tally determine. */
export interface Findings {
  primaries: number;
  derived: Derived;
  species: Record<Species, SpeciesResult & MeanPolarization>;
  histograms: Record<string, HistogramResult>;
  counts: Counts;
  /** Only with `output.tracks`. */
  tracks?: TrackResult[];
  warnings: string[];
}

export interface Result extends Findings {
  format: 'ritus-result';
  version: 1;
  /** Resolved, with defaults filled in: enough to repeat the run. */
  deck: Record<string, unknown>;
  engine: EngineInfo;
  timing: { wall_s: number; particle_steps: number };
}
