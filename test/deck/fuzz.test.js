import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';

/** Far above need: it catches a blow-up, and measures nothing. */
const HEAP_MEGABYTES = 128;

test.each([
  ['units', 3000],
  ['formulas', 2000],
  ['decks', 400],
  ['overrides', 300],
  ['tables', 300],
])('arbitrary %s end in a result or a clean refusal', async (target, numRuns) => {
  const worker = new Worker(new URL('fuzz-worker.js', import.meta.url), {
    workerData: { target, numRuns, seed: 1 },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 },
  });
  try {
    const [{ accepted, refused }] = await once(worker, 'message');
    expect(accepted + refused).toBe(numRuns);
    expect(accepted).toBeGreaterThan(0);
  } finally {
    await worker.terminate();
  }
});
