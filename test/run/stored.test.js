// The fixtures were stored by release 0.1.0 on the reference engine; expected.json has what it found for whole runs.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { check, merge, readResult, run, runScan } from '../../host/index.ts';
import { widenCounters } from '../../host/store/migrations.ts';
import { buildProgram } from '../../shaders/program.ts';
import { COUNTERS } from '../../src/tally/layout.ts';
import { deposit, emptyTally, readCell } from '../../src/tally/sums.ts';
import { plan } from '../support/simulate.js';
import { findings, particlesIn, withoutExtras } from './compare.js';
import { scratchFolder, smallDeck, stopEarly } from './decks.js';

vi.mock('../../host/run/open-engine.ts', () => import('./in-process.js'));

const stored = (name) => fileURLToPath(new URL(`../fixtures/runs-0.1.0/${name}`, import.meta.url));
const THEN = JSON.parse(readFileSync(stored('expected.json'), 'utf8'));
const OLD_METHOD = ['numerics.pusher=leapfrog', 'numerics.sampling=plain'];

function copyOf(name) {
  const folder = scratchFolder();
  cpSync(stored(name), folder, { recursive: true });
  return folder;
}

function start(name, options) {
  const { deck } = THEN[name];
  const beam = deck.beam.file ? { file: stored(deck.beam.file) } : deck.beam;
  return (deck.scan ? runScan : run)({ ...deck, beam }, options);
}

function expectAsThen(name, found) {
  const results = found.points?.map(({ result }) => result) ?? [found];
  expect(results.map((result) => ({ ...result, steps: result.timing.particle_steps }))).toMatchObject(
    THEN[name].points,
  );
  for (const { deck, derived } of results) {
    expect([deck.numerics.pusher, deck.numerics.sampling, derived.pusher]).toEqual(['leapfrog', 'plain', 'leapfrog']);
  }
}

test.each(['probes', 'file', 'scan'])('the checkpoint "%s" resumes, twice, to what 0.1.0 found', async (name) => {
  const lines = [];
  const options = { out: copyOf(`${name}-unfinished`), resume: true, onMessage: (line) => lines.push(line) };
  let calls = 0;
  const { signal, onProgress } = stopEarly();
  const stopSoon = { signal, onProgress: (now) => calls++ > 0 && onProgress(now) };
  await expect(start(name, { ...options, ...stopSoon })).rejects.toThrow('stopped');
  expectAsThen(name, await start(name, options));
  expect(lines[0]).toMatch('keeps its method (numerics.pusher: leapfrog, numerics.sampling: plain)');
});

test('a column that 0.1.0 passed over does not strand its run, though a new one must name it', async () => {
  const [out, file] = [copyOf('file-unfinished'), join(scratchFolder(), 'beam.csv')];
  const [header, ...rows] = readFileSync(stored('beam.csv'), 'utf8').trim().split('\n');
  writeFileSync(file, [`${header},type`, ...rows.map((row, index) => `${row},${index % 2}`)].join('\n'));
  const deck = { ...THEN.file.deck, beam: { file } };
  await expect(run(deck)).rejects.toThrow('may be the species');
  expectAsThen('file', await run(deck, { out, resume: true }));
  expectAsThen('file', await run(deck, { out, resume: true, set: ['beam.columns={type: ignore}'] }));
});

test('particles that 0.1.0 had set aside are kept', async () => {
  const [out, whole] = [copyOf('particles-unfinished'), scratchFolder()];
  const resumed = await start('particles', { out, resume: true });
  expectAsThen('particles', resumed);
  await start('particles', { out: whole, set: OLD_METHOD });
  expect(await particlesIn(out)).toEqual(withoutExtras(await particlesIn(whole)));
});

test('a deck that asks for another method cannot resume it', async () => {
  const options = { out: copyOf('probes-unfinished'), resume: true, set: ['numerics.pusher=averaged'] };
  await expect(start('probes', options)).rejects.toThrow(
    'numerics.pusher is "leapfrog" in the saved run but "averaged"',
  );
});

test.each(['probes', 'scan'])('the shards "%s" merge with each other, and with new ones made as told', async (name) => {
  const [first, second] = [0, 1].map((index) => stored(`${name}-shard-${index}`));
  expectAsThen(name, await merge([first, second]));

  const out = scratchFolder();
  await start(name, { out, shard: '1/2' });
  const { message } = await merge([out, first]).catch((error) => error);
  expect(message).toMatch(`run ${out} again with --overwrite --set numerics.pusher=leapfrog`);
  const set = [...message.matchAll(/--set (\S+)/g)].map((match) => match[1]);
  await start(name, { out, shard: '1/2', overwrite: true, set });
  expectAsThen(name, await merge([out, first]));
});

test('the method of 0.1.0 keeps its pair weight, even where the whole beam suggests another', async () => {
  const deck = {
    laser: { a0: 19.89, duration: '21 fs', waist: '6 um' },
    beam: { energy: '0.86 GeV', width: '28 um rms' },
    physics: { pairs: 'lcfa' },
  };
  expect((await check(deck, { set: OLD_METHOD })).derived.pair_weight).toBe(2 ** -48);
});

test("the method of 0.1.0 keeps its kernel's rounding, which follows from the χ that 0.1.0 found", () => {
  const problem = plan({
    laser: { a0: 12, duration: '6 fs', waist: '3 um' },
    beam: { energy: '3 GeV', width: '6 um rms', offset: { x: '4 um' } },
    numerics: { pusher: 'leapfrog', sampling: 'plain' },
  });
  expect(problem.pathChi).toBeCloseTo(0.1720810030779401, 12);
  expect(problem.derived.chi).toBeGreaterThan(0.4);
  expect(buildProgram({ ...problem, derived: undefined }).code).toBe(buildProgram(problem).code);
});

// Mesa rounds otherwise where a constant arrives through a variable. Its results differ by version, so none is stored.
test.each([
  [{ recoil: 'landau-lifshitz' }, /force \* dt;/],
  [{ pairs: 'nlo' }, /= flight\.pairBound/],
])("the fixed step's kernel for %j keeps the constants of 0.1.0", (physics, variable) => {
  expect(buildProgram(plan(smallDeck({ physics }))).code).not.toMatch(variable);
  expect(buildProgram(plan(smallDeck({ physics, numerics: {} }))).code).toMatch(variable);
});

test('a shard needs no keys where its deck leaves only the old method', async () => {
  const [named, open] = [scratchFolder(), scratchFolder()];
  await run(smallDeck(), { out: named, shard: '0/2', set: OLD_METHOD });
  await run(smallDeck(), { out: open, shard: '1/2' });
  expect(findings(await merge([open, named]))).toEqual(findings(await run(smallDeck(), { set: OLD_METHOD })));
});

test('a result of 0.1.0 opens, and names its pusher', async () => {
  const { derived, species } = await readResult(join(stored('scan-unfinished'), 'point-000'));
  expect(derived).toEqual({ ...THEN.scan.points[0].derived, pusher: 'leapfrog', own_steps: false, sampling: 'plain' });
  expect(species).toEqual(THEN.scan.points[0].species);
});

test('a tally with fewer counters gains empty ones', () => {
  const shape = { groups: 2, width: 2, exponent: 0 };
  const narrow = emptyTally([
    { name: 'counters', offset: 0, cells: 2, ...shape },
    { name: 'moments', offset: 8, cells: 1, ...shape },
  ]);
  deposit(narrow.words, narrow.sections[0], 1, 1, 2 ** 40);
  deposit(narrow.words, narrow.sections[1], 0, 0, 7);
  const { sections, words } = widenCounters(narrow);
  const counted = COUNTERS.map((_, cell) => [...readCell(words, sections[0], cell)]);
  expect(counted).toEqual(COUNTERS.map((_, cell) => [0, cell === 1 ? 2 ** 40 : 0]));
  expect([...readCell(words, sections[1], 0)]).toEqual([7, 0]);
});
