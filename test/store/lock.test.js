import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { lockFolder } from '../../host/store/lock.ts';
import { scratchFolder } from '../run/decks.js';

const ELSEWHERE = '.ritus-lock.0123456789abcdef.77.1234.x';

/** Stands in for the time that passes while a lock is watched, where it is set. */
const clock = vi.hoisted(() => ({ pass: null }));
vi.mock('node:timers/promises', async (original) => {
  const timers = await original();
  return { ...timers, setTimeout: async (ms) => (clock.pass ? clock.pass(ms) : timers.setTimeout(ms)) };
});
afterEach(() => {
  clock.pass = null;
});

test('of many that come at once, exactly one gets the folder', async () => {
  const folder = scratchFolder();
  for (let round = 0; round < 5; round++) {
    const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => lockFolder(folder)));
    const winners = outcomes.flatMap(({ value }) => value ?? []);
    expect(winners).toHaveLength(1);
    expect(outcomes.find(({ reason }) => reason).reason.message).toMatch('in use by another run');
    await winners[0].release();
    expect(readdirSync(folder)).toEqual([]);
  }
});

test('a lock holds while its process lives, and not after a kill', async () => {
  const folder = scratchFolder();
  const module = new URL('../../dist/host/store/lock.js', import.meta.url);
  const code = `await (await import('${module}')).lockFolder(process.argv[1]); console.log(); setInterval(() => {}, 1e3)`;
  const owner = spawn(process.execPath, ['--input-type=module', '-e', code, folder]);
  onTestFinished(() => owner.kill('SIGKILL'));
  await once(owner.stdout, 'data');
  await expect(lockFolder(folder)).rejects.toThrow(`process ${owner.pid}`);
  owner.kill('SIGKILL');
  await once(owner, 'exit');
  await (await lockFolder(folder)).release();
  expect(readdirSync(folder)).toEqual([]);
});

test.runIf(process.platform === 'linux')('a later process with the same id does not keep a lock alive', async () => {
  const folder = scratchFolder();
  const first = await lockFolder(folder);
  const [name] = readdirSync(folder);
  renameSync(join(folder, name), join(folder, name.split('.').with(4, '1').join('.')));
  await (await lockFolder(folder)).release();
  expect(readdirSync(folder)).toEqual([]);
  await first.release();
});

/** The name of a lock of this living process's id, as a system without start times would write it. */
async function withoutStartTime(folder) {
  const lock = await lockFolder(folder);
  const [name] = readdirSync(folder);
  await lock.release();
  return name.split('.').with(4, 'unknown').join('.');
}

test.each([
  ['from another machine', () => ELSEWHERE],
  ['whose process id may have been reused', withoutStartTime],
])('a lock %s holds while it beats, and is taken over after 30 s of silence', async (_, nameIn) => {
  const folder = scratchFolder();
  const path = join(folder, await nameIn(folder));
  writeFileSync(path, 'process 77 on node9\n0\n');
  let waited = 0;
  clock.pass = (ms) => {
    waited += ms;
    if (waited === 29_000) writeFileSync(path, 'process 77 on node9\n1\n');
  };
  await expect(lockFolder(folder)).rejects.toThrow('process 77 on node9');
  expect(waited).toBe(29_000);
  await (await lockFolder(folder)).release();
  expect([waited, readdirSync(folder)]).toEqual([59_000, []]);
});

test('an owner whose lock was taken away finds out', async () => {
  const folder = scratchFolder();
  const lock = await lockFolder(folder);
  await lock.verify();
  rmSync(join(folder, readdirSync(folder)[0]));
  await expect(lock.verify()).rejects.toThrow('lost its lock');
  await lock.release();
});
