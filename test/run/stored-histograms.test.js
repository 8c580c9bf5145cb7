// The fixtures were stored by release 0.2.0 on the reference engine; expected.json has what it found for whole runs.
// It summed no moments of histograms, and chose other bins where a deck left them out.

import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { merge, readResult, run, runScan } from '../../host/index.ts';
import { formatSummary } from '../../src/report/summary.ts';
import { scratchFolder, stopEarly } from './decks.js';

vi.mock('../../host/run/open-engine.ts', () => import('./in-process.js'));

const stored = (name) => fileURLToPath(new URL(`../fixtures/histograms-0.2.0/${name}`, import.meta.url));
const THEN = JSON.parse(readFileSync(stored('expected.json'), 'utf8'));
const EARLIER = 'numerics.bins=earlier';

function start(name, options) {
  const { deck } = THEN[name];
  const beam = deck.beam.file ? { file: stored(deck.beam.file) } : deck.beam;
  return (deck.scan ? runScan : run)({ ...deck, beam }, options);
}

const expectAsThen = (name, found) =>
  expect(found.points?.map(({ result }) => result) ?? [found]).toMatchObject(THEN[name].points);

/** What the old sums give exactly is there, and the rest is left out. */
function expectOnlyExactMoments({ histograms: { spectrum, profile, count }, species }) {
  expect([spectrum.total, spectrum.axes[0].mean]).toEqual([species.photon.per_primary, species.photon.mean_energy_mev]);
  expect(profile.total.value).toBeCloseTo(species.photon.energy_per_primary_mev.value, 9);
  for (const { axes } of [profile, count]) expect(Object.keys(axes[0])).toEqual(['of', 'unit', 'scale', 'edges']);
}

test.each(['named', 'magnet', 'file', 'scan'])('the checkpoint "%s" resumes, twice, with its bins', async (name) => {
  const out = scratchFolder();
  cpSync(stored(`${name}-unfinished`), out, { recursive: true });
  let calls = 0;
  const { signal, onProgress } = stopEarly();
  const stopSoon = { signal, onProgress: (now) => calls++ > 0 && onProgress(now) };
  await expect(start(name, { out, resume: true, ...stopSoon })).rejects.toThrow('stopped');
  const result = await start(name, { out, resume: true });
  expectAsThen(name, result);
  if (name === 'named') expectOnlyExactMoments(result);
});

test.each(['named', 'magnet', 'scan', 'models'])('the shards "%s" merge with their bins', async (name) => {
  expectAsThen(name, await merge([0, 1].map((index) => stored(`${name}-shard-${index}`))));
});

test.each(['named', 'magnet'])('a new shard of "%s" joins an old one once it is binned as told', async (name) => {
  const [out, old] = [scratchFolder(), stored(`${name}-shard-1`)];
  await start(name, { out, shard: '0/2' });
  const { message } = await merge([out, old]).catch((error) => error);
  const set = [/--overwrite --set (\S+)$/.exec(message)[1]];
  await start(name, { out, shard: '0/2', overwrite: true, set });
  const result = await merge([out, old]);
  expectAsThen(name, result);
  if (name === 'named') expectOnlyExactMoments(result);
});

test("a scan's point is added up from an old and a new shard only with the old bins", async () => {
  const [out, old] = [scratchFolder(), stored('scan-quarter-0')];
  await start('scan', { out, shard: '1/4' });
  await expect(merge([out, stored('scan-shard-1')], { partial: true })).resolves.toHaveProperty('points.length', 2);
  await expect(merge([out, old], { partial: true })).rejects.toThrow(`${out} again with --overwrite --set ${EARLIER}`);
  await expect(start('scan', { out, shard: '1/4', resume: true, set: [EARLIER] })).rejects.toThrow('histograms.');
  await start('scan', { out, shard: '1/4', overwrite: true, set: [EARLIER] });
  await start('scan', { out, shard: '1/4', resume: true });
  expectAsThen('scan', await merge([out, old, stored('scan-shard-1')]));
});

test('the deck of a resumed scan gives the same bins when it is run again', async () => {
  const out = scratchFolder();
  cpSync(stored('scan-unfinished'), out, { recursive: true });
  const { deck } = await start('scan', { out, resume: true });
  expectAsThen('scan', await runScan(deck));
});

test('a result of 0.2.0 opens and prints', async () => {
  const result = await readResult(stored('named-shard-0'));
  expect(result.histograms.profile.total).toBeUndefined();
  expect(formatSummary(result)).toMatch('mean energy');
});
