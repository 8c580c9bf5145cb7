// What a deck asks for, in normalised units and the lab frame. Plain data, so that it can cross threads.
// Time is in 1/ω₀, length in c/ω₀, momentum in mc, energy in mc², E in mcω₀/e, B in mω₀/e, angles in radians.

import type { Expression } from './formula/expression.ts';
import type { LoadedLaser, Shape } from './shape.ts';
import type { Axes, Vec3 } from './vector.ts';

export const SPECIES = ['photon', 'electron', 'positron'] as const;
export type Species = (typeof SPECIES)[number];

/** A complex G(φ) = g·exp(iθ), whose angle θ adds to the carrier's. Its pulse has no other chirp. */
export interface EnvelopeTable {
  kind: 'table';
  /** The phase of the first node, and that between nodes. */
  start: number;
  step: number;
  /** Rows of `NODE` (src/fields/envelope-table.ts). The first and the last have G = 0. */
  nodes: Float64Array;
  /** The longest step of phase that follows g². */
  stride: number;
  /** Where the field is strongest. */
  peakPhase: number;
  /** How far the frequency is from the carrier's, over it: the rms, and nearly the most. */
  bandwidth: number;
  detuning: number;
}

/** g(φ), with peak 1. */
export type Envelope =
  /** g = exp(−decay·φ²) */
  | { kind: 'gaussian'; decay: number }
  /** g = 1 for |φ| ≤ flat, falling as cos² to 0 over a further `ramp`. The cos2 envelope has flat = 0. */
  | { kind: 'ramped'; flat: number; ramp: number }
  | EnvelopeTable;

/**
 * With φ = frequency·(t − delay − axes[2]·(r − focus)) and ψ = φ + chirp·φ² + carrierPhase, the potential on axis
 * is a0 g(φ) sin ψ along axes[0], plus helicity·a0 g(φ) cos ψ along axes[1].
 */
export interface Pulse {
  a0: number;
  /** In ω₀; 1 for the first pulse. */
  frequency: number;
  /** Over this pulse's own phase φ. */
  envelope: Envelope;
  /** 1/e² intensity radius; null for a plane wave. */
  waist: number | null;
  /** 0 is linear and ±1 circular. Only a file's pulse lies between. */
  helicity: number;
  carrierPhase: number;
  chirp: number;
  /** Of a dispersed pulse, the a0 that it had before. */
  compressedA0?: number;
  /** Of a measured envelope, its rows as text, which tell a changed file from the original. */
  envelopeRows?: string;
  /** Polarization, the other transverse axis, and the direction of travel. Entries that should be 0 or ±1 are exact. */
  axes: Axes;
  focus: Vec3;
  delay: number;
  /** Of a spot that is no round Gaussian. It gives the fields; `waist`, and a file's `envelope`, only resemble it. */
  shape?: Shape;
  /** The digest tells a changed file from the original. */
  file?: { digest: string; loaded: LoadedLaser; warnings: string[] };
}

export const isShaped = <One extends Pulse>(pulse: One): pulse is One & { shape: Shape } => pulse.shape !== undefined;

/** Cartesian components as formulas of the variables x, y, z, t (indices 0 to 3), all normalised. */
export type VectorFormula = [Expression, Expression, Expression];

export interface Fields {
  pulses: Pulse[];
  uniform: { electric: Vec3; magnetic: Vec3 } | null;
  formulas: { electric: VectorFormula; magnetic: VectorFormula } | null;
  /** What `stepsPerPeriod` divides: the shortest of the lasers' and the formulas' periods, else the run's duration. */
  period: number;
  /** The run's span of time. Required with uniform fields or formulas; null follows each particle through the pulses. */
  window: TimeWindow | null;
}

interface TimeWindow {
  start: number;
  duration: number;
}

export const endOf = ({ start, duration }: TimeWindow): number => start + duration;

/** One transverse plane at the beam's focus: rms size, rms angle, and their correlation in (−1, 1). */
export interface PhasePlane {
  size: number;
  divergence: number;
  correlation: number;
}

export type EnergyDistribution =
  /** `chirp` is the energy gained per unit length towards the head of the bunch, on top of `spread` (rms). */
  | { kind: 'gaussian'; mean: number; spread: number; chirp: number }
  /** A density that is linear between at least two increasing energies; any normalisation. */
  | { kind: 'table'; energies: number[]; densities: number[] };

/** A yield for whose sake some primaries are favoured. */
export type Target = 'photons' | 'pairs';

/** A Gaussian over a particle's four scores (src/beam/scores.ts), from which `share` of the primaries are drawn. */
export interface Focus {
  share: number;
  centre: number[];
  /** The covariance's lower triangular root, by rows. */
  shape: number[][];
}

export interface Importance {
  /** One for each target. The remaining primaries are drawn from the beam itself. */
  foci: Focus[];
  targets: Target[];
  /** Hardly any primary is lighter. */
  minWeight: number;
}

/** Rows are repeated by their shares of these totals; see src/plan/repeats.ts. */
export interface Repeats {
  targets: Target[];
  logTotals: number[];
}

export interface GeneratedBeam {
  kind: 'generated';
  energy: EnergyDistribution;
  x: PhasePlane;
  y: PhasePlane;
  /** A uniform disc of this radius takes the place of the Gaussian sizes. */
  discRadius: number | null;
  /** rms */
  length: number;
  /** Set by planning, where it pays. */
  importance?: Importance;
}

/**
 * Columns of a beam row: ballistic position at t = 0 and momentum, both in the beam frame (the beam moves along −z),
 * before `offset` and `delay`; then the weight, relative to the beam's mean weight.
 */
export const BEAM_ROW = { x: 0, y: 1, z: 2, px: 3, py: 4, pz: 5, weight: 6, length: 7 } as const;

/** A polarized beam's rows go on with a Stokes vector, or a spin in lab axes. */
export const rowLengthOf = ({ polarized }: { polarized?: boolean }): number => BEAM_ROW.length + (polarized ? 3 : 0);

/** A beam whose rows the host reads from a file and hands to the engine, range by range. */
export interface ListedBeam {
  kind: 'listed';
  meanEnergy: number;
  maxEnergy: number;
  /** Extremes of the relative weights; both exactly 1 where all weights are equal. */
  minWeight: number;
  maxWeight: number;
  /** Up to 256 rows spread evenly over the beam, for planning. */
  sampleRows: number[];
  /** A digest of the rows, which tells a changed file from the original. */
  digest: string;
  /** Whether each row has a polarization of its own. `sampleRows` are without it. */
  polarized?: boolean;
  /** Set by planning, where it pays. The beam then has twice as many primaries as the file has rows. */
  repeats?: Repeats;
}

export interface Beam {
  species: Species;
  particles: number;
  /** Real particles that the whole beam stands for; null where the deck does not say. */
  realParticles: number | null;
  source: GeneratedBeam | ListedBeam;
  /** The beam frame is the lab frame turned about y by this angle, so the beam moves along (−sin, 0, −cos). */
  collisionAngle: number;
  /** Of the beam's centre at t = 0, in the beam frame. */
  offset: Vec3;
  /** Positive arrives later. */
  delay: number;
  /** Of every primary: its Stokes vector, or its spin in lab axes. Absent where the deck gives none. */
  polarization?: Vec3;
}

export interface Physics {
  emission: 'improved-lcfa' | 'lma' | 'lcfa' | 'plane-wave-lcfa' | 'none';
  /** In (0, 1]. */
  rho: number;
  recoil: 'quantum' | 'none' | 'landau-lifshitz' | 'gaunt';
  angles: 'collinear' | 'resolved';
  pairs: 'none' | 'lma' | 'lcfa' | 'nlo';
  /** Photons carry a Stokes vector. */
  polarization: boolean;
  /** Leptons carry a spin. */
  spin: boolean;
}

export const carriesPolarization = (physics: Physics, species: Species): boolean =>
  species === 'photon' ? physics.polarization : physics.spin;

export const tracksPolarization = ({ polarization, spin }: Physics): boolean => polarization || spin;

export interface Numerics {
  pusher: 'auto' | 'leapfrog' | 'averaged';
  stepsPerPeriod: number | 'auto';
  /** A whole number from 0 to 2⁵³ − 1. */
  seed: number;
  /** Steps after which a particle still in the field is tallied as it is. */
  maxSteps: number | 'auto';
  /** The least weight given to a pair, relative to a primary, in (0, 1]; 1 turns weighting off. */
  pairWeight: number | 'auto';
  sampling: 'auto' | 'plain';
  /** Secondaries of one primary beyond which a shower is a runaway. */
  maxSecondaries: number;
}

/** docs/histograms.md defines them, and src/tally/quantities.ts has their units. */
export const QUANTITIES = [
  'energy',
  'kinetic_energy',
  'light_front_fraction',
  'theta',
  'theta_x',
  'theta_y',
  'phi',
  'px',
  'py',
  'pz',
  'x',
  'y',
  'r',
  'chi',
  'birth_a0',
  'birth_x',
  'birth_y',
  'birth_z',
  'birth_t',
  'photons_per_primary',
  'stokes_1',
  'stokes_2',
  'stokes_3',
  'pol_x',
  'pol_y',
  'spin_x',
  'spin_y',
  'spin_z',
  'helicity',
] as const;
export type Quantity = (typeof QUANTITIES)[number];

export const WEIGHTS = ['count', 'energy', 'pol_x', 'pol_y', 'helicity'] as const;
export type Weight = (typeof WEIGHTS)[number];

/** Both bounds belong to the range; null leaves that side open. */
export interface Cut {
  of: Quantity;
  min: number | null;
  max: number | null;
}

export interface Axis {
  of: Quantity;
  scale: 'linear' | 'log';
  min: number;
  max: number;
  bins: number;
}

export interface Histogram {
  name: string;
  species: Species;
  weight: Weight;
  /** Never empty. */
  where?: Cut[];
  /** Its distance from the origin, along the beam's axis. */
  screen?: number;
  meanOf?: Quantity;
  axes: [Axis] | [Axis, Axis];
}

/** Ptarmigan's `output.units` and `output.coordinate_system`. */
export interface PtarmiganStyle {
  units: 'auto' | 'hep' | 'si';
  coordinateSystem: 'laser' | 'beam';
}

/** Which final particles are written out. */
export interface ParticleSelection {
  species: Species[];
  minEnergy: number;
  maxEnergy: number | null;
  /** The fraction kept at random, in (0, 1]; weights grow by its inverse. */
  keep: number;
  /** Present where the file has Ptarmigan's layout in place of openPMD. */
  ptarmigan?: PtarmiganStyle;
}

export interface Setup {
  /** c/ω₀ in metres: the first laser's wavelength over 2π, or c·period/2π without a laser. */
  lengthUnit: number;
  fields: Fields;
  beam: Beam;
  physics: Physics;
  numerics: Numerics;
  histograms: Histogram[];
  particleOutput: ParticleSelection | null;
  /** How many of the first primaries are tracked. */
  tracks?: number;
}

/** Whether the species is made during the run. */
export function isMade({ beam, physics }: Setup, species: Species): boolean {
  const [emits, fromPhotons, makesPairs] = [
    physics.emission !== 'none',
    beam.species === 'photon',
    physics.pairs !== 'none',
  ];
  if (species === 'photon') return emits && (!fromPhotons || makesPairs);
  return makesPairs && (fromPhotons || emits);
}
