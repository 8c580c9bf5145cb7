import { parentPort } from 'node:worker_threads';
import type { Work } from '../../src/engine.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { runRange } from '../../src/reference/range.ts';
import { answer, type Call } from '../remote/caller.ts';

/** The words of the worker's tally are shared with the main thread, which reads and empties them. */
interface Task {
  problem: Problem;
  words: Uint32Array;
}

/** Work adds to the tally of the last task, and is answered with particle records. */
export type WorkerRequest = Task | Work;

let task: Task;

function serve(request: WorkerRequest) {
  if ('count' in request) return runRange(task.problem, request, task.words);
  task = request;
}

parentPort?.on('message', async ({ id, request }: Call<WorkerRequest>) =>
  parentPort?.postMessage(await answer(id, () => serve(request))),
);
