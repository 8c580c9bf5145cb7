import { LIMITS } from '../../input/limits.ts';
import { choice, number, numberOrAuto, section } from '../values.ts';

export const numerics = section({
  pusher: choice(['auto', 'leapfrog', 'averaged'])
    .prefault('auto')
    .describe(
      '`auto` takes the averaged orbit where it holds, and adaptive steps elsewhere. `leapfrog` takes a fixed step.',
    ),
  steps_per_period: numberOrAuto({ min: 1, max: LIMITS.stepsPerPeriod })
    .prefault('auto')
    .describe('Lab-time steps per laser period, or per `fields.period`. A number means the leapfrog.'),
  seed: number({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true })
    .prefault(0)
    .describe('The seed of the random numbers.'),
  max_steps: numberOrAuto({ min: 1, max: LIMITS.steps, whole: true })
    .prefault('auto')
    .describe('The most steps of one particle. One that is still in a pulse then counts as `unfinished`.'),
  pair_weight: numberOrAuto({ above: 0, max: 1 })
    .prefault('auto')
    .describe('The least weight of a pair, relative to a primary. 1 turns weighting off.'),
  sampling: choice(['auto', 'plain'])
    .prefault('auto')
    .describe('`auto` may favour the primaries that matter most, and weight them to match.'),
  max_secondaries: number({ min: 1, max: LIMITS.secondaries, whole: true })
    .prefault(1e5)
    .describe('The most descendants of one primary. Beyond it the run stops as a runaway avalanche.'),
  bins: choice(['auto', 'earlier'])
    .optional()
    .describe('`earlier` gives the default histograms and bins of Ritus 0.1 and 0.2, to merge with their shards.'),
});
