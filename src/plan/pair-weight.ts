// How rare pairs are weighted.

import type { Beam, Numerics, Setup } from '../setup.ts';
import type { Census } from './census.ts';
import type { Survey } from './paths.ts';
import { MIN_PAIR_WEIGHT } from './warnings.ts';

/** Weighting aims at this many simulated pairs per primary. */
const PAIRS_PER_PRIMARY = 0.1;
/** At pair weights above this, hard photons are common enough without probes. */
const PROBE_WEIGHT = 2 ** -16;
/** Once the primaries are favoured for their pairs, the hard photons are the main noise that is left. */
const FAVOURED_PROBE_WEIGHT = 2 ** -10;

/** The few paths' yield comes from the true fields, and stands where the whole beam's is within this factor of it. */
const AGREEMENT = 4;
/** Where primaries are favoured for their pairs, a typical one of those makes about this many. */
const PAIRS_PER_FAVOURED = 3;

const favoursPairs = ({ source }: Beam): boolean =>
  (source.kind === 'listed' ? source.repeats : source.importance)?.targets.includes('pairs') ?? false;

export const sendsProbes = ({ beam, numerics }: Setup, pairWeight: number): boolean =>
  beam.species !== 'photon' &&
  numerics.pairWeight === 'auto' &&
  pairWeight <= (favoursPairs(beam) ? FAVOURED_PROBE_WEIGHT : PROBE_WEIGHT);

/** With both these keys a deck gives what Ritus 0.1 gave, so that shards and scans begun then can be completed. */
export const keepsFirstMethod = ({ pusher, sampling }: Numerics): boolean =>
  pusher === 'leapfrog' && sampling === 'plain';

function idealWeight({ beam, numerics }: Setup, survey: Survey, { pairYield, typicalPairYield }: Census): number {
  if (favoursPairs(beam)) return typicalPairYield / PAIRS_PER_FAVOURED;
  const agrees = Math.abs(Math.log(survey.pairYield / pairYield)) < Math.log(AGREEMENT);
  return (agrees || keepsFirstMethod(numerics) ? survey.pairYield : pairYield) / PAIRS_PER_PRIMARY;
}

/** The setup's beam is as the engines draw it. */
export function choosePairWeight(setup: Setup, survey: Survey, census: Census, energy: number): number {
  const { physics, numerics, fields, beam } = setup;
  if (physics.pairs === 'none') return 1;
  if (numerics.pairWeight !== 'auto') return Math.max(numerics.pairWeight, MIN_PAIR_WEIGHT);
  // One wave cannot raise χ. Other fields can, once they bend the beam, and straight paths then say nothing of the yield.
  const oneWave = fields.pulses.length === 1 && !fields.window;
  const impulse = survey.electric * (fields.uniform ? survey.transit : fields.period / Math.PI);
  if (beam.species !== 'photon' && !oneWave && impulse > energy) return 1;
  const weight = 2 ** Math.round(Math.log2(idealWeight(setup, survey, census)));
  return weight > 0.25 ? 1 : Math.max(weight, MIN_PAIR_WEIGHT);
}
