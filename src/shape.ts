// A pulse whose spot is no round Gaussian: an elliptical one, or a laser file's. Lengths and times are in its own
// c/ω and 1/ω. Along each of its two axes, with u = (z − focus)/z_R, let ξ = x/w(z), θ = atan u and S = uξ². Then
//
//   c = Σ T_k(φ − S) M_k(ξ, η, θ) exp(i(φ − S + θ)) √(w₀w₀/w(z)w(z))
//
// with S summed and θ averaged over both axes. The potential is a0·Im c along the pulse's first axis, and
// helicity·a0·Re c along its second. The peak of |c| is 1. A Gaussian beam has M = exp(−ξ² − η²) at every θ, so
// any beam that fits the axes varies slowly, and a small table holds it at every z.

export interface BeamAxis {
  waist: number;
  /** Along the pulse, from its origin. */
  focus: number;
}

export type BeamAxes = [BeamAxis, BeamAxis];

/** The T_k. Tables have four floats a cell, which hold two complex terms. */
export interface TimeTable {
  start: number;
  step: number;
  count: number;
  /** The coefficients of cubic splines, by node and then by pair of terms. */
  cells: Float32Array;
  /** Nodes laid out as TIME_LIMIT, from `start` on and LIMITS_PER_STRIDE to a stride. */
  limits: Float32Array;
  /** The longest step that follows the envelope. */
  stride: number;
  /** The range of the local frequency. */
  slowest: number;
  fastest: number;
  /** How fast the envelope changes, as π/ramp does for a cos² ramp. */
  pace: number;
  /** The range of frequencies that the LMA does not follow, as an rms. */
  bandwidth: number;
  /** How many times the envelope rises and falls, at most. */
  humps: number;
}

/** The M_k, on an even grid in ξ, η and θ whose middle node is at 0. */
export interface ModeTable {
  counts: [number, number, number];
  steps: [number, number, number];
  /** By θ, η and ξ: the coefficients of quadratic splines for each pair of terms, and then a cell of MODE_LIMIT. */
  cells: Float32Array;
}

/** Upper limits across the beam, of the norm of the M_k. That of the T_k times it is at least |Σ T_k M_k|. */
export interface SpaceLimits {
  /** The changes of ξ, η and θ within which a MODE_LIMIT holds. */
  reach: [number, number, number];
  /** Of the norm times the spreading, and of its gradient. */
  strongest: number;
  steepest: number;
  /** Of both in turn, over those peaks and without the spreading, from each multiple of `radialStep` in (ξ, η) outwards. */
  radial: Float32Array;
  radialStep: number;
}

export interface Shape {
  axes: BeamAxes;
  /** The cosine and sine of the angle from the shape's x to the pulse's first axis. */
  turn: [number, number];
  /** Whether the T_k take φ − S. Otherwise they take φ, as a round pulse's envelope does. */
  curvedFront: boolean;
  /** Half the number of terms. */
  pairs: number;
  time: TimeTable;
  /** Null for one Gaussian mode. */
  modes: ModeTable | null;
  space: SpaceLimits;
  /** The rms wave number across the pulse, in its finer direction: 1/waist for a Gaussian. */
  sharpness: number;
  /** The logarithm of the norm of the M_k times the spreading, where |c| peaks. */
  logAtPeak: number;
}

/** What a laser's file came to, after any rescaling. Spots are along the file's x and y, and places in the lab. */
export interface LoadedLaser {
  /** `laser`, or `laser.0` and so on. */
  key: string;
  wavelength_um: number;
  energy_j: number;
  a0: number;
  /** The polarization ellipse's minor axis over its major, signed as the deck's `helicity`. */
  helicity: number;
  /** The intensity's FWHM through its peak. */
  duration_fs: number;
  spot_fwhm_um: number[];
  /** Twice the rms size, where that is least. */
  waist_um: number[];
  /** Where and when a0 is reached. */
  peak_um: number[];
  peak_fs: number;
  /** The products of a function of time and one of space that hold it, and their rms error over its field. */
  terms: number;
  misfit: number;
}
