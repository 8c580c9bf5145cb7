// An engine that replaces its device when that is lost or runs out of memory.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine, Outcome, Work } from '../../src/engine.ts';
import { DeviceError, RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { type EngineChoice, openEngine } from './open-engine.ts';

const MAX_RETRIES = 4;
/** Doubled at each retry of a range: a driver needs a few seconds to reset. */
const FIRST_PAUSE_MS = 200;
const SHRINK = 4;
/** Stands in for the batch size of an engine that ran out of memory before it could tell. */
const USUAL_BATCH = 2 ** 16;

const shrink = (size: number): number => Math.ceil(size / SHRINK);

export async function openRetryingEngine(
  problem: Problem,
  firstChoice: EngineChoice,
  say: (message: string) => void,
): Promise<Engine> {
  const choice = { ...firstChoice };
  const closing = new AbortController();
  let engine: Engine | undefined;
  let efficientCount = choice.batchSize ?? USUAL_BATCH;

  async function open(): Promise<Engine> {
    engine = await openEngine(problem, choice);
    efficientCount = engine.efficientCount;
    // The adapter is pinned, or a card that is still resetting would be passed over for a software one.
    choice.engine = engine.info.kind;
    if (engine.info.kind === 'gpu') choice.adapter = engine.info.adapter;
    if (closing.signal.aborted) await engine.close();
    closing.signal.throwIfAborted();
    return engine;
  }

  async function withRetries<T>(use: (engine: Engine) => Promise<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      try {
        return await use(engine ?? (await open()));
      } catch (error) {
        closing.signal.throwIfAborted();
        const couldNotReopen = retries > 0 && !engine;
        if (!(error instanceof DeviceError || couldNotReopen)) throw error;
        await engine?.close();
        engine = undefined;
        const { message } = error as Error;
        if (retries === MAX_RETRIES) throw new RunError(`The device failed ${retries + 1} times in a row: ${message}`);
        if (error instanceof DeviceError && error.reason === 'out-of-memory') {
          efficientCount = choice.batchSize = shrink(efficientCount);
          choice.queueSize &&= shrink(choice.queueSize);
          say(`The device ran out of memory; trying again with batches of ${choice.batchSize}. (${message})`);
        } else {
          say(`The device was lost; trying again on a new one. (${message})`);
          await sleep(FIRST_PAUSE_MS * 2 ** retries, null, { signal: closing.signal });
        }
      }
    }
  }

  return {
    info: await withRetries(async ({ info }) => info),
    get efficientCount() {
      return efficientCount;
    },
    run: (work: Work): Promise<Outcome> => withRetries((engine) => engine.run(work)),
    async close() {
      closing.abort();
      await engine?.close();
    },
  };
}
