import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../../host/index.ts';
import { countOf } from '../../host/run/primary-spans.ts';
import { readSaved } from '../../host/store/checkpoint.ts';
import { findings } from '../run/compare.js';
import { ON_CPU, scratchFolder, smallDeck, snapshot } from '../run/decks.js';
import { firstCheckpoint, HAS_UNIX, killAndResume, RITUS, ritus, start } from './spawn.js';

const unixTest = test.runIf(HAS_UNIX);
const CPU = ['--engine', 'cpu', '--threads', '1'];

function withDeck(deck) {
  const cwd = scratchFolder();
  const path = join(cwd, 'deck.json');
  writeFileSync(path, JSON.stringify(deck));
  return { cwd, path, out: join(cwd, 'out') };
}

test('every command has help with examples, and a wrong command line exits 2', async () => {
  const [help, version, wrong] = await Promise.all(
    [['--help'], ['--version'], ['run', 'x', '--outt']].map((words) => ritus(words)),
  );
  expect(version.stdout).toMatch(/^\d+\.\d+\.\d+/);
  expect([wrong.status, wrong.stderr]).toEqual([2, expect.stringContaining('--out')]);
  const commands = [...help.stdout.matchAll(/^ {2}([a-z]+) [[<]/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(['run', 'check', 'devices', 'merge', 'submit']));
  for (const name of commands.filter((name) => name !== 'help')) {
    expect((await ritus([name, '--help'])).stdout).toMatch(`Examples:\n  ritus ${name}`);
  }
});

test('check prints what follows from a deck, and exits 2 for a bad one', async () => {
  const { path } = withDeck(smallDeck());
  const [good, bad] = await Promise.all(
    ['a0=1', 'a00=1'].map((set) => ritus(['check', path, '--set', `laser.${set}`])),
  );
  expect(good.stdout).toMatch(
    /a0 +1\n.*χ.* 0\.0\d+\nPusher +leapfrog, 20 steps per period\nSteps +about \d+ per primary/,
  );
  expect([good.status, good.stderr]).toEqual([0, expect.stringMatching(/^warning: .*a0/)]);
  expect([bad.status, bad.stdout, bad.stderr]).toEqual([2, '', expect.stringMatching(/^error: .*a00.*\n$/)]);
});

test('runs without --out each get a folder, and --json prints the result alone', async () => {
  const { cwd, path } = withDeck(smallDeck());
  const [plain, json] = await Promise.all(
    [[], ['--json']].map((more) => ritus(['run', path, ...CPU, ...more], { cwd })),
  );
  expect(readdirSync(join(cwd, 'results'))).toEqual(['deck', 'deck-2']);
  expect(plain.stdout).toMatch(/Engine .*software.*\nphoton +\d/s);
  const [, folder] = /Results are in (\S+);/.exec(json.stderr);
  expect(JSON.parse(json.stdout)).toEqual(JSON.parse(readFileSync(join(cwd, folder, 'result.json'), 'utf8')));
});

test('an unusable folder is refused before an engine is opened', async () => {
  const { path } = withDeck(smallDeck());
  const { status, stderr } = await ritus(['run', path, '--out', join(path, 'below')]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: Cannot write .*a file is in the way\.\n$/)]);
});

unixTest('a second run is kept out of the folder, and SIGTERM saves a checkpoint', async () => {
  const { path, out } = withDeck(smallDeck());
  const words = ['run', path, '--set', 'beam.particles=1e9', ...CPU, '--out', out, '--resume'];
  const running = ritus([...words, '--checkpoint-every', '0']);
  onTestFinished(() => running.child.kill('SIGKILL'));
  await firstCheckpoint(running, out);
  expect(await ritus(words)).toMatchObject({ status: 2, stderr: expect.stringContaining('in use by another run') });
  running.child.kill('SIGTERM');
  const { status, stderr } = await running;
  const saved = countOf((await readSaved(join(out, 'checkpoint.bin'))).record.done).toLocaleString('en-US');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    `SIGTERM.\nSaved in ${out}: ${saved} of 1,000,000,000 primaries. To go on from there, use --resume.`,
  );
  expect(readdirSync(out)).toEqual(['checkpoint.bin']);
});

unixTest('a batch that never ends shows its steps in a log, and Ctrl-C then says that nothing was saved', async () => {
  const fields = { magnetic: ['0 T', '1 T', '0 T'], duration: '1 ms', period: '1 us' };
  const numerics = { steps_per_period: 1e6 };
  const { path, out } = withDeck({ fields, beam: { energy: '1 GeV', particles: 1000 }, numerics });
  const running = ritus(['run', path, '--engine', 'gpu', '--out', out]);
  onTestFinished(() => running.child.kill('SIGKILL'));
  running.child.stderr.on(
    'data',
    (text) => /at step/.test(text) && !running.child.killed && running.child.kill('SIGINT'),
  );
  const { stderr } = await running;
  expect(stderr).toMatch(
    /\n0% of 1,000 primaries \(in hand: 1,000 at step [\d,]+\)\n.*SIGINT.\nNothing was saved.\n$/s,
  );
  expect(existsSync(out)).toBe(false);
});

test('a run on WebGPU that is killed and resumed equals a whole one', async () => {
  const deck = smallDeck({ beam: { particles: 30_000, energy: '5 GeV' } });
  const { path, out } = withDeck(deck);
  const moments = [
    { call: 'open', nth: 1 },
    { call: 'rename', nth: 2 },
    { call: 'open', nth: 2 },
  ];
  const resumed = await killAndResume([path, '--engine', 'gpu', '--batch-size', '256'], out, moments);
  expect(resumed.stderr).toMatch('Resuming after');
  expect(findings(JSON.parse(resumed.stdout))).toEqual(findings(await run(deck, { engine: 'gpu' })));
  expect(readdirSync(out).join()).not.toMatch(/lock|part|checkpoint/);
});

unixTest('a write that fails is named, and the earlier result stays', async () => {
  const { path, out } = withDeck(smallDeck());
  await run(path, { ...ON_CPU, out });
  const before = snapshot(out);
  const words = ['run', path, ...CPU, '--out', out, '--overwrite', '--set', 'numerics.seed=1'];
  const { status, stderr } = await start(['sh', '-c', 'ulimit -f 1 && exec "$@"', 'sh', ...RITUS, ...words]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/error: Cannot write .*checkpoint.bin: the file is larger/),
  ]);
  expect(snapshot(out)).toEqual(before);
});
