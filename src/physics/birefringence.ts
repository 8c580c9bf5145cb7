// Vacuum birefringence: a photon's two linear polarizations, along and across the force, drift apart in phase.

import { lookUp, table } from './tables.ts';

/** Q(χ): the phase δ grows at αQ/(τ_C·energy). */
export const retardanceAt = (chi: number): number =>
  (lookUp(table('retardance'), Math.log1p(10 * chi)) * chi * chi) / (1 + 10 * chi);

/** |Q|/χ lies below both weak·χ and `most`. */
export const RETARDANCE_BOUND = { weak: 0.013, most: 0.016 };

/** Of |dδ/dt| over α|F⊥|, at this χ or below. */
export const retardanceBound = (chi: number): number => Math.min(RETARDANCE_BOUND.weak * chi, RETARDANCE_BOUND.most);
