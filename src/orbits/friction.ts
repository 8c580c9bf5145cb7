// Radiation friction, averaged over a cycle. It acts along the momentum, so it makes 1/p₋ grow and keeps p⊥/p₋.

import { ALPHA } from '../constants.ts';
import { isFriction } from '../physics/friction.ts';
import { lookUp, type TableName, table } from '../physics/tables.ts';
import { inner, scaled } from '../planar.ts';
import type { Physics, Pulse } from '../setup.ts';
import { envelopeStride } from './averaged.ts';
import type { FrontMomentum } from './head-on.ts';
import type { Amplitudes, Quiver } from './quiver.ts';

/** The share of p₋ that may be lost in a radian and in a step; and how many steps replace a usual one. */
export const FRICTION = { range: 0.03, step: 0.1, refinement: 3 };

export const meanGauntTable = ({ helicity }: Pulse): TableName => (helicity ? 'gaunt' : 'meanGaunt');

interface MeanFriction {
  /** The inverse of the longest step. */
  haste(quiver: Quiver, minus: number): number;
  /** Through half a step at its start, or with a negative `step` at its end. */
  slowed(quiver: Quiver, slow: FrontMomentum, step: number): FrontMomentum;
}

const overlap = (a: Amplitudes, b: Amplitudes): number => inner(a[0], b[0]) + inner(a[1], b[1]);

/** Null where the recoil is no friction. */
export function meanFriction(recoil: Physics['recoil'], pulse: Pulse, comptonTime: number): MeanFriction | null {
  if (!isFriction(recoil)) return null;
  const factor = (ALPHA / 3) * comptonTime;
  const gaunt = ({ force }: Quiver, minus: number): number => {
    const chi = comptonTime * minus * Math.sqrt(overlap(force[0], force[0]) * (pulse.helicity ? 0.5 : 1));
    return recoil === 'gaunt' ? Math.exp(lookUp(table(meanGauntTable(pulse)), Math.log1p(10 * chi))) : 1;
  };
  return {
    haste(quiver, minus) {
      const loss = factor * overlap(quiver.force[0], quiver.force[0]) * minus * gaunt(quiver, minus);
      return Math.hypot(loss / FRICTION.step, FRICTION.refinement / envelopeStride(pulse.envelope));
    },
    slowed(quiver, { minus, across }, step) {
      const [force, slope] = quiver.force;
      const classical =
        minus * Math.abs(step) * factor * (overlap(force, force) / 2 + (overlap(force, slope) * step) / 6);
      const kept = 1 / (1 + classical * gaunt(quiver, minus / (1 + (classical * gaunt(quiver, minus)) / 2)));
      return { minus: minus * kept, across: scaled(across, kept) };
    },
  };
}
