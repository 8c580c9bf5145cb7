import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { merge, run } from '../../host/index.ts';
import { writeFiles } from '../../host/store/atomic.ts';
import { findings } from '../run/compare.js';
import { scratchFolder, smallDeck } from '../run/decks.js';

const scanner = vi.hoisted(() => ({ holds: 0 }));

vi.mock('../../host/run/open-engine.ts', () => import('../run/in-process.js'));
vi.mock('node:timers/promises', async (original) => ({ ...(await original()), setTimeout: async () => {} }));
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const busy = () => Promise.reject(Object.assign(new Error('busy'), { code: 'EBUSY' }));
  return { ...fs, rename: (...paths) => (scanner.holds-- > 0 ? busy() : fs.rename(...paths)) };
});

const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  pretend(platform);
  scanner.holds = 0;
});

test('on Windows, a file that a scanner holds for a while is still replaced', async () => {
  const folder = scratchFolder();
  const write = (text, holds) => {
    scanner.holds = holds;
    return writeFiles(folder, new Map([['a.txt', text]]));
  };
  pretend('win32');
  await write('first', 5);
  await expect(write('second', Infinity)).rejects.toThrow(/a.txt: another program holds the file/);
  expect(readFileSync(join(folder, 'a.txt'), 'utf8')).toBe('first');
});

test('merge takes the folder that holds the shards, or a * that no shell expanded', async () => {
  const parent = scratchFolder();
  mkdirSync(join(parent, 'logs'));
  await run(smallDeck(), { shard: '0/2', out: join(parent, '0') });
  await expect(merge([parent])).rejects.toThrow('missing: shard 1/2');
  await run(smallDeck(), { shard: '1/2', out: join(parent, '1') });
  const whole = findings(await run(smallDeck()));
  for (const given of [parent, join(parent, '*')]) {
    expect(findings(await merge([given], { out: join(parent, 'whole'), overwrite: true }))).toEqual(whole);
  }
});
