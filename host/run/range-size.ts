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
const MAX_BEAM_ROWS = 2 ** 19;
/** A shower's cost and a primary's number of final particles are unknown until some have run. */
const CAUTIOUS_COUNT = 128;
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

export function nextCount(setup: Setup, efficientCount: number, last?: Measured): number {
  const rowLimit = setup.beam.source.kind === 'listed' ? MAX_BEAM_ROWS : Infinity;
  if (!last) {
    const isCautious = setup.physics.pairs !== 'none' || setup.particleOutput !== null;
    return Math.min(efficientCount, rowLimit, isCautious ? CAUTIOUS_COUNT : Infinity);
  }
  const timely = (last.count * Math.max(TARGET_SECONDS, TALLY_SHARE * last.tallySeconds)) / last.seconds;
  // A half-empty device takes as long as a full one, so a slow small range is no reason to stay small.
  const filling = Math.min(efficientCount, last.count * Math.max(2, PATIENCE / last.seconds));
  const particles = Math.min(Math.max(PARTICLE_LIMITS[0], 4 * efficientCount), PARTICLE_LIMITS[1]);
  const particleLimit = (last.count * particles) / last.particles;
  const count = Math.min(Math.max(timely, filling), last.count * MAX_GROWTH, particleLimit, rowLimit);
  return count >= efficientCount ? efficientCount * Math.floor(count / efficientCount) : Math.ceil(count);
}
