import { setImmediate as nextTurn } from 'node:timers/promises';
import { runRange } from '../../src/reference/range.ts';
import { extraPlacesOf } from '../../src/tally/extras.ts';
import { emptyTally } from '../../src/tally/sums.ts';

/** The reference engine without its worker threads, whose start-up would be most of these tests' time. */
export async function openEngine(first) {
  let problem = first;
  return {
    info: { kind: 'cpu', adapter: 'in process', software: true },
    efficientCount: 16,
    async run(work) {
      await nextTurn();
      const tally = emptyTally(problem.sections);
      const values = runRange(problem, work, tally.words);
      return { tally, records: problem.particleOutput && [{ first: 0, values, extras: extraPlacesOf(problem) }] };
    },
    async load(next) {
      problem = next;
    },
    async close() {},
  };
}
