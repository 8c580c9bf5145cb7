import { ALPHA } from '../constants.ts';
import type { Physics } from '../setup.ts';
import { tabulatedGaunt } from './tables.ts';

/** Whether the recoil is a continuous force. */
export const isFriction = (recoil: Physics['recoil']): boolean => recoil === 'landau-lifshitz' || recoil === 'gaunt';

/**
 * The share of its momentum that a lepton radiates in one step, to second order.
 * In a given field χ is proportional to γ, so the Landau-Lifshitz force makes 1/γ grow linearly.
 */
export function frictionShare(gaunt: boolean, chi: number, force: number, dt: number): number {
  const classical = (2 / 3) * ALPHA * chi * force * dt;
  const growth = gaunt ? classical * tabulatedGaunt(chi / (1 + (classical * tabulatedGaunt(chi)) / 2)) : classical;
  return growth / (1 + growth);
}
