// The paper's measures of where the LCFA holds for Compton scattering, at one phase of the pulse.

import { localThreshold, planeWaveThreshold } from './local.ts';
import type { Collision } from './process.ts';
import { localField } from './wave.ts';

interface Validity {
  chi: number;
  /** Eq. (k_-_LCFA) over p₋, and Eq. (omegaLCFA) over the energy. */
  planeWaveThreshold: number;
  localThreshold: number;
  /** For each s. The LCFA needs a formation phase well below 2π, and the other three well below 1. */
  points: { formationPhase: number; etaLcfa: number; condition1: number; condition2: number }[];
}

/** Eqs. (phi_f), (eta_LCFA), (condition1) and (condition2). The field must not vanish at `phase`. */
export function validity({ wave, eta }: Collision, phase: number, shares: readonly number[]): Validity {
  const field = localField(wave, phase);
  const chi = eta * field.strength;
  const points = shares.map((s) => {
    const scale = (chi / s) ** (2 / 3) / field.strength ** 4;
    return {
      formationPhase: (8 / field.strength) * Math.sinh(Math.asinh((3 * Math.PI * (1 - s) * chi) / (4 * s)) / 3),
      etaLcfa: ((1 - s) * eta) / (s * wave.a0 ** 2),
      condition1: field.slope * scale,
      condition2: Math.abs(field.bend) * scale,
    };
  });
  return {
    chi,
    planeWaveThreshold: planeWaveThreshold(eta, field),
    localThreshold: localThreshold(eta, field),
    points,
  };
}
