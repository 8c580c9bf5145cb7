// With a stand-in for sbatch; .ci/slurm uses the real one.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { merge, readResult, run } from '../../host/index.ts';
import { arrayScript, asksForGpu, mergeScript } from '../../host/slurm/scripts.ts';
import { findings } from '../run/compare.js';
import { ON_CPU, scratchFolder, smallDeck } from '../run/decks.js';
import { HAS_UNIX, ritus, start } from './spawn.js';

function cluster() {
  const cwd = scratchFolder();
  const sbatch =
    '#!/bin/sh\n[ -n "$REFUSE" ] && echo "$REFUSE" >&2 && exit 1\necho "$* [$SBATCH_GPUS$SBATCH_CONSTRAINT$SBATCH_ACCOUNT]" >>calls\necho "41;cluster"\n';
  writeFileSync(join(cwd, 'sbatch'), sbatch, { mode: 0o755 });
  writeFileSync(join(cwd, 'deck.json'), JSON.stringify(smallDeck()));
  const submit = (words, env) => ritus(['submit', 'deck.json', ...words], { cwd, env: { PATH: cwd, ...env } });
  return { cwd, submit };
}

test.runIf(HAS_UNIX)('the scripts give the result of a single run, whatever the folder is called', async () => {
  const { cwd, submit } = cluster();
  const out = join(cwd, `it's "$(touch x)" #1`);
  const words = ['--out', out, '--shards', '2', '--engine', 'cpu', '--threads', '1'];
  const refused = await submit(words, { REFUSE: 'invalid partition' });
  expect([refused.status, refused.stderr, existsSync(out)]).toEqual([1, expect.stringMatching('invalid part'), false]);

  expect((await submit(words)).stdout).toMatch('array job 41');
  expect(readFileSync(join(cwd, 'calls'), 'utf8')).toMatch(
    /--array=0-1 .*array.sh.*\n--parsable .*--dependency=afterany:41 .*merge.sh/,
  );
  const job = (name, task) =>
    start(['sh', join(out, 'slurm', name)], { cwd, env: { ...process.env, SLURM_ARRAY_TASK_ID: task } });
  await Promise.all([job('array.sh', '0'), job('array.sh', '1')]);
  expect((await job('merge.sh')).status).toBe(0);
  expect(findings(await readResult(out))).toEqual(findings(await run(smallDeck(), ON_CPU)));
  await expect(run(smallDeck(), { out, overwrite: true })).rejects.toThrow('results of `ritus submit`');
  expect(existsSync(join(cwd, 'x'))).toBe(false);

  expect((await submit(words)).stderr).toMatch('was already submitted');
  const changed = await submit([...words, '--resume', '--shards', '3', '--set', 'numerics.seed=1']);
  expect(changed.stderr).toMatch(/numerics.seed is 0 .* but 1 now\n.*--shards is 2 .* but 3 now/);
});

test('a submission of release 0.1.0 is resumed by its method, in shards not yet begun too', async () => {
  const { cwd, submit } = cluster();
  const copy = join(cwd, 'out', 'slurm', 'deck.json');
  await submit(['--out', 'out']);
  const deck = JSON.parse(readFileSync(copy, 'utf8'));
  writeFileSync(
    copy,
    JSON.stringify({ ...deck, numerics: { ...deck.numerics, pusher: undefined, sampling: undefined } }),
  );
  expect((await submit(['--out', 'out', '--resume'])).status).toBe(0);
  expect(JSON.parse(readFileSync(copy, 'utf8')).numerics).toMatchObject({ pusher: 'leapfrog', sampling: 'plain' });
});

test.runIf(HAS_UNIX)('a scan that release 0.2.0 submitted keeps its bins, in shards not yet begun too', async () => {
  const { cwd, submit } = cluster();
  const stored = (name) => new URL(`../fixtures/histograms-0.2.0/${name}`, import.meta.url);
  const { deck, points } = JSON.parse(readFileSync(stored('expected.json'), 'utf8')).scan;
  writeFileSync(join(cwd, 'deck.json'), JSON.stringify(deck));
  const words = ['--out', 'out', '--shards', '4', '--engine', 'cpu', '--threads', '1'];
  const copy = join(cwd, 'out', 'slurm', 'deck.json');
  await submit(words);
  const { physics, ...rest } = JSON.parse(readFileSync(copy, 'utf8'));
  writeFileSync(copy, JSON.stringify({ ...rest, physics: { ...physics, polarization: undefined, spin: undefined } }));
  expect((await submit([...words, '--resume'])).status).toBe(0);
  await start(['sh', join(cwd, 'out/slurm/array.sh')], { cwd, env: { ...process.env, SLURM_ARRAY_TASK_ID: '1' } });
  const merged = await merge([join(cwd, 'out/shards/1'), fileURLToPath(stored('scan-quarter-0'))], { partial: true });
  expect(merged.points[0].result).toMatchObject(points[0]);
});

test.runIf(HAS_UNIX)(
  'a dry run prints both scripts and writes nothing; only the array asks for a GPU, and insists on it',
  async () => {
    const { cwd, submit } = cluster();
    const words = [
      '--dry-run',
      '--set',
      'scan={laser.a0: [5, 6, 7]}',
      '--partition',
      'big',
      '--gpus',
      '1',
      '--time',
      '5',
    ];
    const [, array, merge] = (await submit(words)).stdout.split('#!/bin/sh');
    expect(array).toMatch(/--array=0-2\n.*--partition=big\n.*--gpus=1\n.*--time=5\n.*--require-hardware/s);
    expect(merge).toMatch(/--partition=big\n#SBATCH --time=5\n/);
    expect(existsSync(join(cwd, 'results')) || existsSync(join(cwd, 'calls'))).toBe(false);
  },
);

test.runIf(HAS_UNIX)("options go on sbatch's command line, and a merge elsewhere inherits no nodes", async () => {
  const { cwd, submit } = cluster();
  const words = ['--out', 'o', '--partition', 'big', '--sbatch=--constraint=a100', '--merge-partition', 'small'];
  await submit(words, { SBATCH_GPUS: '1', SBATCH_CONSTRAINT: 'v100', SBATCH_ACCOUNT: 'qed' });
  const [array, merge] = readFileSync(join(cwd, 'calls'), 'utf8').split('\n');
  expect(array).toMatch(/--partition=big --constraint=a100 \S+array.sh \[1v100qed\]$/);
  expect(merge).toMatch(/--partition=small --dependency\S+ \S+merge.sh \[qed\]$/);
  expect(merge + readFileSync(join(cwd, 'o/slurm/merge.sh'), 'utf8')).not.toMatch('constraint');
  expect(readFileSync(join(cwd, 'o/slurm/array.sh'), 'utf8')).toMatch('--require-hardware');
});

test.each([
  ['--gpus=a100:2', true],
  ['--gpus-per-node=1', true],
  ['--gres=gpu', true],
  ['--gres=scratch:10,gpu:1', true],
  ['--gres=gpu:0', false],
  ['--gpus=0', false],
  ['--gres=scratch:10', false],
  ['--partition=gpu', false],
])('%s asks for a GPU: %s', (option, expected) => {
  expect(asksForGpu([option])).toBe(expected);
});

test('a value cannot break out of its directive', () => {
  const jobs = { name: 'a" --uid=0 \\', out: '/o', shards: 1, ritus: ['ritus'], runArguments: [], sbatch: [] };
  expect(mergeScript(jobs)).toMatch('#SBATCH --job-name="a\\" --uid=0 \\\\-merge"\n');
  for (const option of ['--time=1\nreboot', 'time=1', '--time 1']) {
    expect(() => arrayScript({ ...jobs, sbatch: [option] })).toThrow('cannot go to sbatch');
  }
});
