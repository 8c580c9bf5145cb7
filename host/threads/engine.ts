import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Engine, type Outcome, sliceWork, type Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Records } from '../../src/tally/particles.ts';
import { addTally, emptyTally, type Tally } from '../../src/tally/sums.ts';
import { Caller } from '../remote/caller.ts';
import type { WorkerRequest } from './worker.ts';

/** A range is cut into this many pieces a thread, so that the threads finish together. */
const PIECES_PER_THREAD = 16;

function startWorker(problem: Problem) {
  const path = createRequire(import.meta.url).resolve('#reference-worker');
  const worker = new Worker(path, { workerData: problem, execArgv: [] });
  const caller = new Caller<WorkerRequest>((request) => worker.postMessage(request));
  worker.on('message', (reply) => caller.receive(reply));
  worker.on('error', (error) => caller.fail(new RunError(`The reference engine failed: ${error.message}`)));
  worker.on('exit', () => caller.fail(new RunError('The reference engine was closed.')));
  return { worker, caller };
}

/** The f64 reference engine, on worker threads. */
export function openCpuEngine(problem: Problem, threads = availableParallelism()): Engine {
  const pool = Array.from({ length: Math.min(threads, problem.beam.particles) }, () => startWorker(problem));

  async function run(work: Work): Promise<Outcome> {
    const pieces = sliceWork(work, Math.ceil(work.count / (pool.length * PIECES_PER_THREAD)));
    const tally = emptyTally(problem.sections);
    const records: Records[] = [];
    await Promise.all(
      pool.map(async ({ caller }) => {
        for (const piece of pieces) records.push({ first: 0, values: await caller.call<Float64Array>(piece) });
        addTally(tally, await caller.call<Tally>('collect'));
      }),
    );
    return problem.particleOutput ? { tally, records } : { tally };
  }

  return {
    info: { kind: 'cpu', adapter: 'f64 reference', software: true },
    efficientCount: pool.length * PIECES_PER_THREAD,
    run,
    async close() {
      await Promise.all(pool.map(({ worker }) => worker.terminate()));
    },
  };
}
