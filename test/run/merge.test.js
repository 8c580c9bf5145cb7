import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { merge, readResult, run, runScan } from '../../host/index.ts';
import { findings, particlesIn } from './compare.js';
import { scratchFolder, showerDeck, smallDeck, stopEarly } from './decks.js';

vi.mock('../../host/run/open-engine.ts', () => import('./in-process.js'));

async function shards(deck, names, runner = run) {
  const folders = names.map(() => scratchFolder());
  await Promise.all(names.map((shard, index) => runner(deck, { shard, out: folders[index] })));
  return folders;
}

test('seven shards of a shower, or a resumed run, equal the whole run down to its particles', async () => {
  const deck = showerDeck({ output: { particles: { keep: 0.2 } } });
  const [whole, merged, resumed] = [scratchFolder(), scratchFolder(), scratchFolder()];
  const expected = await run(deck, { out: whole });
  expect(expected.counts.pairs).toBeGreaterThan(20);
  const parts = await shards(deck, ['3/7', '0/7', '6/7', '1/7', '5/7', '2/7', '4/7']);
  expect((await readResult(parts[0])).warnings.at(-1)).toBe(
    "This holds only 43 of the deck's 300 primaries, from shard 3/7.",
  );
  await merge(parts, { out: merged });
  await expect(run(deck, { out: resumed, ...stopEarly() })).rejects.toThrow('stopped');
  await run(deck, { out: resumed, resume: true });

  const particles = await particlesIn(whole);
  expect(Object.keys(particles).join()).toMatch('positron');
  for (const folder of [merged, resumed]) {
    expect(findings(await readResult(folder))).toEqual(findings(expected));
    expect(await particlesIn(folder)).toEqual(particles);
  }
});

test('missing, unfinished, overlapping and foreign shards are named; a partial merge can be completed', async () => {
  const [a, b, c, d, half] = await shards(smallDeck(), ['0/4', '1/4', '2/4', '3/4', '1/2']);
  const [foreign] = await shards(smallDeck({ physics: { emission: 'lcfa' } }), ['1/4']);
  const unfinished = scratchFolder();
  await expect(run(smallDeck(), { shard: '1/4', out: unfinished, ...stopEarly() })).rejects.toThrow();

  await expect(merge([a, c])).rejects.toThrow('missing: shards 1/4, 3/4');
  await expect(merge([a, half])).rejects.toThrow('missing: primaries 75 to 149');
  await expect(merge([a, unfinished, c, d])).rejects.toThrow(/missing: shard 1\/4\n.* is unfinished/);
  await expect(merge([a, b, c, d, join(d, 'typo')])).rejects.toThrow('typo is not a readable folder');
  await expect(merge([a, b, b, c, d])).rejects.toThrow('overlap');
  await expect(merge([a, b, d, half], { partial: true })).rejects.toThrow(/shard 1\/2.*shard 3\/4.* overlap/);
  await expect(merge([a, foreign, c, d])).rejects.toThrow(/physics.emission is "improved-lcfa" in .* but "lcfa" in/);
  await expect(merge([a, b, c, d], { out: a, overwrite: true })).rejects.toThrow('is one of the shards');
  await expect(merge([a, b, c, d], { out: half })).rejects.toThrow('already exists');

  const sofar = scratchFolder();
  const partial = await merge([a, unfinished, c], { partial: true, out: sofar });
  expect(partial.warnings.at(-1)).toBe("This holds only 150 of the deck's 300 primaries, from shards 0/4, 2/4.");
  const expected = findings(await run(smallDeck()));
  expect(findings(await merge([b, sofar, d]))).toEqual(expected);
  expect(findings(await merge([a, b, half]))).toEqual(expected);
});

test('shards that cut across the points of a scan give its table', async () => {
  const deck = smallDeck({ beam: { energy: '5 GeV' }, scan: { 'beam.particles': [40, 7, 25] } });
  const [whole, merged] = [scratchFolder(), scratchFolder()];
  await runScan(deck, { out: whole });
  const parts = await shards(deck, ['0/2', '1/2'], runScan);
  await expect(merge([parts[0]])).rejects.toThrow('missing: shard 1/2');
  await merge(parts, { out: merged });
  for (const name of ['scan.csv', 'scan.json']) {
    expect(readFileSync(join(merged, name), 'utf8')).toBe(readFileSync(join(whole, name), 'utf8'));
  }
});

test('shards written by release 0.1.0 still merge to what they found then', async () => {
  const stored = (name) => fileURLToPath(new URL(`../fixtures/shards-0.1.0/${name}`, import.meta.url));
  const { species, histograms } = await merge([stored('0'), stored('1')]);
  const then = await readResult(stored('result.json'));
  expect(histograms.spectrum.values).toEqual(then.histograms.spectrum.values);
  expect(species.photon.per_primary.value).toBe(then.species.photon.per_primary.value);
  expect(species.electron.mean_energy_mev.value).toBeCloseTo(then.species.electron.mean_energy_mev.value, 9);
});
