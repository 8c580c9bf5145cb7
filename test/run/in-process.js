import { setImmediate as nextTurn } from 'node:timers/promises';
import { runRange } from '../../src/reference/range.ts';
import { collectParticles } from '../../src/tally/particles.ts';
import { emptyTally } from '../../src/tally/sums.ts';

/** The reference engine without its worker threads, whose start-up would be most of these tests' time. */
export async function openEngine(problem) {
  return {
    info: { kind: 'cpu', adapter: 'in process', software: true },
    efficientCount: 16,
    async run(work) {
      await nextTurn();
      const tally = emptyTally(problem.sections);
      const records = runRange(problem, work, tally.words);
      return { tally, particles: problem.particleOutput && collectParticles([records], problem.frame.beamAxes) };
    },
    async close() {},
  };
}
