// How many primaries to give an engine at a time.

import type { Setup } from '../../src/setup.ts';

/** Long enough to hide a range's fixed costs, short enough for progress and checkpoints to keep up; in s. */
const TARGET_SECONDS = 0.75;
/** A range should last this many times as long as adding its tally; fetching the tally takes three times as long. */
const TALLY_SHARE = 60;
/**
 * Final particles held in memory for one range, in several copies on their way between the device and the disk.
 * Between these bounds, two of the engine's batches fit with two particles for each primary.
 */
const PARTICLE_LIMITS = [2 ** 18, 2 ** 21];
/** Of a beam file, unless two of the engine's efficient ranges are more. */
const MAX_BEAM_ROWS = 2 ** 18;
/** A shower's cost and a primary's number of final particles are unknown until some have run. */
const CAUTIOUS_COUNT = 128;
/** Only several waves or other fields can drive an avalanche. The fewer primaries share the work, the sooner it shows. */
const AVALANCHE_COUNT = 4;
const MAX_GROWTH = 8;
/** Up to this time, a range smaller than the engine's efficient one grows at full speed; in s. */
const PATIENCE = 10;

/** What a range turned out to cost. */
export interface Measured {
  count: number;
  seconds: number;
  /** Final particles returned. */
  particles: number;
  /** Time to add one tally. */
  tallySeconds: number;
}

function firstLimit({ physics, fields, particleOutput }: Setup): number {
  const pairs = physics.pairs !== 'none';
  if (pairs && (fields.pulses.length > 1 || fields.window)) return AVALANCHE_COUNT;
  return pairs || particleOutput ? CAUTIOUS_COUNT : Infinity;
}

export function nextCount(setup: Setup, efficientCount: number, last?: Measured): number {
  const rowLimit = setup.beam.source.kind === 'listed' ? Math.max(MAX_BEAM_ROWS, 2 * efficientCount) : Infinity;
  if (!last) return Math.min(efficientCount, firstLimit(setup));
  const timely = (last.count * Math.max(TARGET_SECONDS, TALLY_SHARE * last.tallySeconds)) / last.seconds;
  // A half-empty device takes as long as a full one, so a slow small range is no reason to stay small.
  const filling = Math.min(efficientCount, last.count * Math.max(2, PATIENCE / last.seconds));
  const particles = Math.min(Math.max(PARTICLE_LIMITS[0], 4 * efficientCount), PARTICLE_LIMITS[1]);
  const particleLimit = (last.count * particles) / last.particles;
  const count = Math.min(Math.max(timely, filling), last.count * MAX_GROWTH, particleLimit, rowLimit);
  return count >= efficientCount ? efficientCount * Math.floor(count / efficientCount) : Math.ceil(count);
}
