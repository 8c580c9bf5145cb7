// An engine that replaces its device when that is lost or runs out of memory.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine, EngineProblem } from '../../src/engine.ts';
import { DeviceError, RunError } from '../../src/errors.ts';
import { type EngineChoice, openEngine } from './open-engine.ts';

const MAX_RETRIES = 4;
/** Doubled at each retry of a range: a driver needs a few seconds to reset. */
const FIRST_PAUSE_MS = 200;
const SHRINK = 4;
/** Stands in for the batch size of an engine that ran out of memory before it could tell. */
const USUAL_BATCH = 2 ** 16;

const shrink = (size: number): number => Math.ceil(size / SHRINK);

export async function openRetryingEngine(
  firstProblem: EngineProblem,
  firstChoice: EngineChoice,
  say: (message: string) => void,
): Promise<Engine> {
  const choice = { ...firstChoice };
  const closing = new AbortController();
  let problem = firstProblem;
  let engine: Engine | undefined;
  let efficientCount = choice.batchSize ?? USUAL_BATCH;
  /** Shared by the calls under way: the first to fail replaces it for all of them. */
  let opening = open();

  async function open(): Promise<Engine> {
    engine = await openEngine(problem, choice, say);
    efficientCount = engine.efficientCount;
    // The adapter is pinned, or a card that is still resetting would be passed over for a software one.
    choice.engine = engine.info.kind;
    if (engine.info.kind === 'gpu') choice.adapter = engine.info.adapter;
    if (closing.signal.aborted) await engine.close();
    closing.signal.throwIfAborted();
    return engine;
  }

  async function replace(error: Error, retries: number): Promise<Engine> {
    const failed = engine;
    engine = undefined;
    await failed?.close();
    if (error instanceof DeviceError && error.reason === 'out-of-memory') {
      efficientCount = choice.batchSize = shrink(efficientCount);
      choice.queueSize &&= shrink(choice.queueSize);
      say(`The device ran out of memory; trying again with batches of ${choice.batchSize}. (${error.message})`);
    } else {
      say(`The device was lost; trying again on a new one. (${error.message})`);
      await sleep(FIRST_PAUSE_MS * 2 ** retries, null, { signal: closing.signal });
    }
    return open();
  }

  async function withRetries<T>(use: (engine: Engine) => Promise<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      const used = opening;
      let isOpen = false;
      try {
        const current = await used;
        isOpen = true;
        return await use(current);
      } catch (error) {
        closing.signal.throwIfAborted();
        const couldNotReopen = !isOpen && used !== first;
        if (!(error instanceof DeviceError || couldNotReopen)) throw error;
        if (retries === MAX_RETRIES) {
          await engine?.close();
          engine = undefined;
          throw new RunError(`The device failed ${retries + 1} times in a row: ${(error as Error).message}`);
        }
        if (opening === used) opening = replace(error as Error, retries);
      }
    }
  }

  const first = opening;
  return {
    info: await withRetries(async ({ info }) => info),
    get efficientCount() {
      return efficientCount;
    },
    run: (work, onActivity) => withRetries((engine) => engine.run(work, onActivity)),
    load(next) {
      problem = next;
      return withRetries(async (engine) => {
        await engine.load(next);
        efficientCount = engine.efficientCount;
      });
    },
    async close() {
      closing.abort();
      await engine?.close();
    },
  };
}
