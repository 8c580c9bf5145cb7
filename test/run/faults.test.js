// Faults injected between the runner and a real engine.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { run } from '../../host/run/run.ts';
import { DeviceError, InputError, RunError } from '../../src/errors.ts';
import { findings } from './compare.js';
import { scratchFolder, smallDeck } from './decks.js';

const faults = vi.hoisted(() => ({}));

vi.mock('node:timers/promises', async (original) => ({ ...(await original()), setTimeout: async () => {} }));

vi.mock('../../host/dawn/adapters.ts', () => ({
  listAdapters: async () => ({ adapters: faults.adapters, advice: null }),
}));

vi.mock('../../host/run/open-engine.ts', async () => {
  const { openEngine } = await import('./in-process.js');
  return {
    async openEngine(problem, choice) {
      faults.choices.push({ ...choice });
      faults.onOpen?.(faults.choices.length, choice);
      const engine = await openEngine(problem);
      faults.open++;
      return {
        info: { kind: 'gpu', adapter: choice.adapter ?? 'card', software: false },
        efficientCount: choice.batchSize ?? 16,
        async run(work) {
          const outcome = await engine.run(work);
          faults.onRun?.(++faults.runs, outcome, choice);
          return outcome;
        },
        load: engine.load,
        close: () => engine.close().then(() => faults.open--),
      };
    },
  };
});

const failWith = (error) => {
  throw error;
};
const lost = () => failWith(new DeviceError('lost', 'gone'));
const reset = () => void Object.assign(faults, { choices: [], runs: 0, open: 0, onOpen: null, onRun: null });

let expected;
beforeAll(async () => {
  reset();
  expected = findings(await run(smallDeck()));
});
beforeEach(reset);

test('a range lost with its device is redone on the same adapter and counted once', async () => {
  faults.onRun = (count) => count === 2 && lost();
  faults.onOpen = (count) => count === 2 && failWith(new InputError('No such adapter while the driver resets.'));
  const lines = [];
  expect(findings(await run(smallDeck(), { onMessage: (line) => lines.push(line) }))).toEqual(expected);
  expect(faults.choices.map(({ adapter }) => adapter)).toEqual([undefined, 'card', 'card']);
  expect(lines.join()).toMatch(/device was lost/);
  expect(faults.open).toBe(0);
});

test('running out of memory, on opening or later, shrinks the batch and the queue', async () => {
  const full = () => failWith(new DeviceError('out-of-memory', 'full'));
  faults.onOpen = (_, { batchSize }) => batchSize > 64 && full();
  faults.onRun = (_, __, { batchSize }) => batchSize > 16 && full();
  expect(findings(await run(smallDeck(), { batchSize: 256, queueSize: 1600 }))).toEqual(expected);
  expect(faults.choices.map(({ batchSize, queueSize }) => `${batchSize} ${queueSize}`)).toEqual([
    '256 1600',
    '64 400',
    '16 100',
  ]);
});

test('a device that keeps failing ends the run, which can then be resumed', async () => {
  const out = scratchFolder();
  faults.onRun = (count) => count > 1 && lost();
  await expect(run(smallDeck(), { out })).rejects.toThrow('failed 5 times in a row: gone');
  expect(existsSync(join(out, 'result.json'))).toBe(false);
  expect(faults.open).toBe(0);
  reset();
  const progress = [];
  const resumed = await run(smallDeck(), { out, resume: true, onProgress: ({ done }) => progress.push(done) });
  expect(findings(resumed)).toEqual(expected);
  expect(progress[0]).toBe(16);
});

test('any other failure is not retried', async () => {
  faults.onRun = () => failWith(new RunError('not finite'));
  await expect(run(smallDeck())).rejects.toThrow('not finite');
  expect(faults.choices).toHaveLength(1);
});

test('a tally that lacks primaries gives no result', async () => {
  faults.onRun = (count, { tally }) => count === 1 && tally.words.fill(0);
  await expect(run(smallDeck())).rejects.toThrow('holds 284 primaries, although 300 were run');
});

test('a tally that was added only in part is never saved', async () => {
  const out = scratchFolder();
  faults.onRun = (count, { tally }) => count === 2 && tally.words.fill(2 ** 32 - 1);
  await expect(run(smallDeck(), { out })).rejects.toThrow('overflowed');
  expect(existsSync(join(out, 'checkpoint.bin'))).toBe(false);
});

test('"all" shares the run among the hardware adapters', async () => {
  faults.adapters = ['left', 'right', 'soft'].map((name) => ({ name, software: name === 'soft' }));
  const result = await run(smallDeck(), { adapter: 'all' });
  expect(result.engine.adapter).toBe('left + right');
  expect(findings({ ...result, engine: expected.engine })).toEqual(expected);
});

test('when one of several adapters cannot be opened, the others are closed', async () => {
  faults.onOpen = (_, { adapter }) => adapter === 'typo' && failWith(new InputError('No adapter is named typo.'));
  await expect(run(smallDeck(), { adapter: ['left', 'typo'] })).rejects.toThrow('typo');
  expect(faults.open).toBe(0);
});
