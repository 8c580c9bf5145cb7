import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lockFolder } from '../../host/store/lock.ts';
import { scratchFolder } from '../run/decks.js';

const ELSEWHERE = '.ritus-lock.0123456789abcdef.77.1234.x';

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

test('a lock from another machine holds while it beats, and is taken over once it falls silent', async () => {
  const folder = scratchFolder();
  let beats = 0;
  const beat = () => writeFileSync(join(folder, ELSEWHERE), `process 77 on node9\n${beats++}\n`);
  beat();
  const timer = setInterval(beat, 5);
  await expect(lockFolder(folder, { silenceMs: 3000 })).rejects.toThrow('process 77 on node9');
  clearInterval(timer);
  await (await lockFolder(folder, { silenceMs: 60 })).release();
  expect(readdirSync(folder)).toEqual([]);
});

test('an owner whose lock was taken away finds out', async () => {
  const folder = scratchFolder();
  const lock = await lockFolder(folder);
  await lock.verify();
  rmSync(join(folder, readdirSync(folder)[0]));
  await expect(lock.verify()).rejects.toThrow('lost its lock');
  await lock.release();
});
