import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import {
  ACTIVITY_MS,
  type Activity,
  type Engine,
  type Outcome,
  REFERENCE_ENGINE,
  sliceWork,
  type Work,
} from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { particleSteps } from '../../src/results/findings.ts';
import { extraPlacesOf } from '../../src/tally/extras.ts';
import type { Records } from '../../src/tally/particles.ts';
import { addTally, emptyTally, totalWords } from '../../src/tally/sums.ts';
import { sectionsFrom } from '../../src/tally/tracks.ts';
import { Caller } from '../remote/caller.ts';
import type { WorkerRequest } from './worker.ts';

/** A range is cut into this many pieces a thread, so that the threads finish together. */
const PIECES_PER_THREAD = 16;

function startWorker() {
  const worker = new Worker(createRequire(import.meta.url).resolve('#reference-worker'), { execArgv: [] });
  const caller = new Caller<WorkerRequest>((call) => worker.postMessage(call));
  worker.on('message', (reply) => caller.receive(reply));
  worker.on('error', (error) => caller.fail(new RunError(`The reference engine failed: ${error.message}`)));
  worker.on('exit', () => caller.fail(new RunError('The reference engine was closed.')));
  return { worker, caller };
}

type Thread = ReturnType<typeof startWorker>;

/** Sets the threads to a problem, and returns what runs a range of it. */
function assign(threads: Thread[], problem: Problem): Engine['run'] {
  const { sections } = problem;
  const team = threads.map(({ caller }) => {
    const words = new Uint32Array(new SharedArrayBuffer(4 * totalWords(sections)));
    // A failure shows in the next call too.
    caller.call({ problem, words }).catch(() => {});
    return { caller, tally: { sections, words } };
  });

  async function run(work: Work, onActivity?: (activity: Activity) => void): Promise<Outcome> {
    const pieces = sliceWork(work, Math.ceil(work.count / (team.length * PIECES_PER_THREAD)));
    const records: Records[] = [];
    let primaries = 0;
    const steps = (): number => team.reduce((sum, { tally }) => sum + particleSteps(tally), 0);
    const watch = setInterval(() => onActivity?.({ primaries, steps: steps() }), ACTIVITY_MS);
    const working = team.map(async ({ caller }) => {
      for (const piece of pieces) {
        records.push({ first: 0, values: await caller.call<Float64Array>(piece), extras: extraPlacesOf(problem) });
        primaries += piece.count;
      }
    });
    await Promise.all(working).finally(() => clearInterval(watch));
    const tally = emptyTally(sectionsFrom(problem, work.first));
    for (const member of team) {
      const words = member.tally.words.subarray(0, tally.words.length);
      addTally(tally, { sections: tally.sections, words });
      words.fill(0);
    }
    return problem.particleOutput ? { tally, records } : { tally };
  }

  // A range that fails leaves its sums in the workers' tallies, so no other may follow it.
  let last: Promise<unknown> = Promise.resolve();
  return (work, onActivity) => {
    const outcome = last.then(() => run(work, onActivity));
    last = outcome.then(() => {});
    last.catch(() => {});
    return outcome;
  };
}

/** The f64 reference engine, on worker threads. */
export function openCpuEngine(first: Problem, mostThreads = availableParallelism()): Engine {
  const threads: Thread[] = [];
  function load(problem: Problem) {
    while (threads.length < Math.min(mostThreads, problem.beam.particles)) threads.push(startWorker());
    return { run: assign(threads, problem), efficientCount: threads.length * PIECES_PER_THREAD };
  }
  const engine: Engine = {
    info: REFERENCE_ENGINE,
    ...load(first),
    load: async (problem) => void Object.assign(engine, load(problem)),
    async close() {
      await Promise.all(threads.map(({ worker }) => worker.terminate()));
    },
  };
  return engine;
}
