import { parentPort, workerData } from 'node:worker_threads';
import type { Work } from '../../src/engine.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { runRange } from '../../src/reference/range.ts';
import { emptyTally } from '../../src/tally/sums.ts';
import { answer } from '../remote/caller.ts';

/** Work adds to the worker's tally and returns particle records; `collect` returns the tally and starts a new one. */
export type WorkerRequest = Work | 'collect';

const problem: Problem = workerData;
let tally = emptyTally(problem.sections);

function serve(request: WorkerRequest) {
  if (request !== 'collect') return runRange(problem, request, tally.words);
  const full = tally;
  tally = emptyTally(problem.sections);
  return full;
}

parentPort?.on('message', async (request: WorkerRequest) =>
  parentPort?.postMessage(await answer(() => serve(request))),
);
