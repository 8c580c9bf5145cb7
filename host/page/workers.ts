// The page's side of its workers. Ending one is the only way to stop it at once.

import type { Engine, EngineInfo, EngineProblem, EngineSource } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import { Caller } from '../remote/caller.ts';
import type { PageData } from '../report/page-data.ts';
import type { Sizes } from '../webgpu/range.ts';
import { byId } from './dom.ts';
import type { Loaded, Request } from './worker.ts';

export const data: PageData = JSON.parse(byId('data').textContent);

const code = URL.createObjectURL(new Blob([data.worker], { type: 'text/javascript' }));
/** One processor is left to the desktop. */
const REFERENCE_WORKERS = Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 1), 16);

export function startWorker() {
  const worker = new Worker(code);
  const caller = new Caller<Request>((call) => worker.postMessage(call));
  worker.onmessage = (event) => caller.receive(event.data);
  worker.onerror = ({ message }) =>
    caller.fail(new RunError(`The page's worker failed: ${message ?? 'it did not start'}.`));
  return {
    call: caller.call.bind(caller),
    close(): void {
      worker.terminate();
      caller.fail(new RunError('The worker was closed.'));
    },
  };
}

export type PageWorker = ReturnType<typeof startWorker>;

export async function askOnce<T>(request: Request): Promise<T> {
  const worker = startWorker();
  return worker.call<T>(request).finally(worker.close);
}

/** One worker with the device, or a worker for each thread of the reference engine. */
export function workerEngines(kind: EngineInfo['kind'], sizes: Sizes = {}): EngineSource {
  const workers: PageWorker[] = [];
  async function load(worker: PageWorker, problem: EngineProblem): Promise<Engine> {
    const loaded = await worker.call<Loaded>({ kind: 'load', engine: kind, problem, sizes });
    return {
      ...loaded,
      run: (work, onActivity) => worker.call({ kind: 'run', work }, onActivity),
      async load(next) {
        Object.assign(this, await load(worker, next));
      },
      close: async () => worker.close(),
    };
  }
  return {
    setTo(problem) {
      while (workers.length < (kind === 'gpu' ? 1 : REFERENCE_WORKERS)) workers.push(startWorker());
      return Promise.all(workers.map((worker) => load(worker, problem)));
    },
    async close() {
      for (const worker of workers.splice(0)) worker.close();
    },
  };
}
