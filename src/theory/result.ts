// The shape of theory.json.

import type { Process } from './process.ts';

/** A model that does not apply to the process is left out. An exact value is null where it did not converge. */
interface ByModel<Exact, Local> {
  exact: Exact;
  lcfa: Local;
  improved_lcfa?: Local;
  plane_wave_lcfa?: Local;
  lma: Local;
}

/** Where the LCFA holds for Compton scattering, at one phase of the pulse. Arrays follow `s`. */
export interface ValidityResult {
  phase: number;
  chi: number;
  /** k₋,LCFA over p₋, and k₋,LCFA itself. */
  s_lcfa: number;
  k_minus_lcfa_mev: number;
  /** The improved model is flat below `rho` times this. */
  omega_lcfa_mev: number;
  formation_phase: number[];
  formation_time_fs: number[];
  eta_lcfa: number[];
  condition1: number[];
  condition2: number[];
}

/** dP/(ds d²q), indexed [s][qx][qy]. */
interface AngularResult {
  qx: number[];
  qy: number[];
  exact: (number | null)[][][];
  errors: (number | null)[][][];
  lcfa: number[][][];
}

export interface TheoryFindings {
  process: Process;
  /** The collision that was computed; `chi` is its peak. */
  plane_wave: { a0: number; eta: number; chi: number; energy_mev: number };
  /** The light-front share of the photon, or of the positron. */
  s: number[];
  /** dP/ds */
  spectra: ByModel<(number | null)[], number[]> & { nlo: (number | null)[] };
  /** False where the NLO correction is not small, so that the `nlo` spectrum means nothing, and may be null. */
  nlo_valid: boolean[];
  totals: ByModel<number | null, number> & { nlo?: number };
  /** Absolute errors of the exact values; of a null, its noise, or null if that too is unknown. */
  errors: { spectrum: (number | null)[]; total: number | null };
  /** The exact Compton dP/ds as s → 0. */
  infrared_limit?: number;
  validity?: ValidityResult;
  angular?: AngularResult;
  warnings: string[];
}

export interface TheoryResult extends TheoryFindings {
  format: 'ritus-theory';
  version: 1;
  /** Resolved, with defaults filled in. */
  deck: Record<string, unknown>;
}
