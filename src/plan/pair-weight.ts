// How rare pairs are weighted.

import type { PlannedFields } from '../fields/field.ts';
import { peakWave } from '../orbits/monochromatic.ts';
import type { Beam, Numerics, Physics, Setup } from '../setup.ts';
import { type Census, hardEta } from './census.ts';
import type { Survey } from './paths.ts';
import { PROBE_DEPTH, WEIGHTED_CANDIDATES } from './problem.ts';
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

/**
 * The LMA's candidates fall as exp(−min(κ, 1)ν), and most pairs come from photons with ν near M/η or above. Probes begin
 * a little below those, but never so deep that their pairs could not be weighted.
 */
export function chooseProbeDepth(
  { emission }: Physics,
  { pulses: [pulse] }: PlannedFields,
  comptonTime: number,
  census: Census,
  pairWeight: number,
): number {
  if (emission !== 'lma') return PROBE_DEPTH;
  const { decay, mass2 } = peakWave(pulse);
  const depth = (Math.min(decay, 1) * mass2) / hardEta(census, pulse, comptonTime);
  return Math.max(Math.min(Math.round(depth), -Math.log(pairWeight) / 3), PROBE_DEPTH);
}

/** The LMA's rate has no carrier to resolve, so this many candidate points on a path through the pulse are enough. */
const LMA_CANDIDATES = 128;

export const chooseWeightedPace = ({ pairs }: Physics, { dwell }: Survey, dt: number): number =>
  Math.min(WEIGHTED_CANDIDATES / dt, pairs === 'lma' ? LMA_CANDIDATES / dwell : Infinity);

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
