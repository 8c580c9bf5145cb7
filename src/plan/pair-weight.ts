// How rare pairs are weighted.

import type { Setup } from '../setup.ts';
import type { Survey } from './paths.ts';
import { MIN_PAIR_WEIGHT } from './warnings.ts';

/** Weighting aims at this many simulated pairs per primary. */
const PAIRS_PER_PRIMARY = 0.1;
/** At pair weights above this, hard photons are common enough without probes. */
export const PROBE_WEIGHT = 2 ** -16;

export function choosePairWeight({ physics, numerics, fields, beam }: Setup, survey: Survey, energy: number): number {
  if (physics.pairs === 'none') return 1;
  if (numerics.pairWeight !== 'auto') return Math.max(numerics.pairWeight, MIN_PAIR_WEIGHT);
  // One wave cannot raise χ. Other fields can, once they bend the beam, and straight paths then say nothing of the yield.
  const oneWave = fields.pulses.length === 1 && !fields.window;
  const impulse = survey.electric * (fields.uniform ? survey.transit : fields.period / Math.PI);
  if (beam.species !== 'photon' && !oneWave && impulse > energy) return 1;
  const weight = 2 ** Math.round(Math.log2(survey.pairYield / PAIRS_PER_PRIMARY));
  return weight > 0.25 ? 1 : Math.max(weight, MIN_PAIR_WEIGHT);
}
