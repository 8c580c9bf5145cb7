import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { check, merge, run } from '../../host/index.ts';
import { blockOf, MOST_COPIES, repeatRows } from '../../src/plan/repeats.ts';
import { BEAM_ROW } from '../../src/setup.ts';
import { scratch } from '../particles/files.js';
import { findings } from '../run/compare.js';
import { RARE_DECKS } from '../support/rare-decks.js';
import { expectSameFromTable, FOCUS, fromTable, PLAIN } from '../support/sampling.js';
import { expectWithin, plan, planeWave } from '../support/simulate.js';

vi.mock('../../host/run/open-engine.ts', () => import('../run/in-process.js'));

test.each([
  ['a wide beam', RARE_DECKS['wide-beam'], 1.11],
  ['a steep spectrum', RARE_DECKS['steep-photons']],
])('%s has the same χ and warnings from a table', (_, deck, chi) => expectSameFromTable(deck, chi));

test('a hollow beam is not given the χ of its empty centre', async () => {
  const deck = { laser: FOCUS, beam: { energy: '1 GeV', radius: '8 um' } };
  const { derived } = await check(fromTable(deck, 1e4, (x, y) => Math.hypot(x, y) > 5));
  // At 5 µm, and at 4.4 µm: two of the rows' spacings further in.
  expect(derived.local_a0).toBeGreaterThan(10 * Math.exp(-((5.1 / 3) ** 2)));
  expect(derived.local_a0).toBeLessThan(10 * Math.exp(-((4.4 / 3) ** 2)));
});

test('a wide beam that is off centre still meets the whole χ', () => {
  const deck = RARE_DECKS['wide-beam'];
  const { derived, warnings } = plan({ ...deck, beam: { ...deck.beam, offset: { x: '40 um', y: '-30 um' } } });
  expect(derived.chi).toBeCloseTo(1.11, 2);
  expect(warnings).toEqual([]);
});

test.each([
  [
    /local a0 of at most 0.62/,
    { laser: FOCUS, beam: { energy: '1 GeV', offset: { x: '5 um' } }, physics: { emission: 'lcfa' } },
  ],
  [
    /chases the laser.* 17.2 deg is probably meant/,
    { laser: FOCUS, beam: { energy: '16.5 GeV', collision_angle: '162.8 deg' } },
  ],
  [/chases the laser.*laser.direction/, { laser: { ...FOCUS, direction: [0, 0, -1] }, beam: { energy: '10 MeV' } }],
  [/hardly meets the laser. Check/, { laser: FOCUS, beam: { energy: '1 GeV', offset: { y: '1 mm' } } }],
  [/Most photons will come/, { laser: { ...FOCUS, a0: 4 }, beam: { energy: '1 GeV', width: '30 um rms' } }],
  [
    /too small to resolve/,
    {
      laser: { a0: 5, duration: '25 fs' },
      beam: { species: 'photon', spectrum: { formula: 'exp(-E / 23 MeV)', min: '10 MeV', max: '10 GeV' } },
      physics: { pairs: 'lcfa' },
    },
  ],
])('warns: %s', (pattern, deck) => {
  expect(plan(deck).warnings.join('\n')).toMatch(pattern);
});

test('photons from weak fields are counted, and warned of once where they are most of them', async () => {
  const warningsAt = async (x) => {
    const beam = { energy: '1 GeV', particles: 150, offset: { x } };
    return (await run({ laser: FOCUS, beam, physics: { emission: 'lcfa' } })).warnings;
  };
  // The local a0 peaks at 10, 3.3 and 0.62.
  expect(await warningsAt('0 um')).toEqual([]);
  expect(await warningsAt('3.15 um')).toEqual([
    expect.stringMatching(/^\d\d% of the simulated photons came from where/),
  ]);
  expect(await warningsAt('5 um')).toEqual([expect.stringContaining('local a0 of at most 0.62')]);
});

test("all copies of a row stay in that row's group, and share its weight", () => {
  const keepsRows = (count, seed) => {
    const claims = Float64Array.from(fc.sample(fc.constantFrom(0, 0, 0, 1e-200, 1e-3, 1), { seed, numRuns: count }));
    const rows = new Float64Array(count * BEAM_ROW.length).map((_, at) => 1 + Math.floor(at / BEAM_ROW.length));
    const primaries = repeatRows(rows, claims);
    const weights = new Float64Array(count);
    for (let primary = 0; primary < 2 * count; primary++) {
      const row = primaries[primary * BEAM_ROW.length + BEAM_ROW.x] - 1;
      if ((primary - row) % 256 !== 0) expect.fail(`Row ${row} became primary ${primary}.`);
      weights[row] += primaries[primary * BEAM_ROW.length + BEAM_ROW.weight] / 2;
    }
    expect(weights.every((weight, row) => Math.abs(weight / (row + 1) - 1) < 1e-12)).toBe(true);
  };
  fc.assert(fc.property(fc.integer({ min: 256, max: 3000 }), fc.nat(), keepsRows), { seed: 1, numRuns: 30 });
});

test('the blocks of any file give each primary once', () => {
  const tiles = (rowCount) => {
    let rows = 0;
    while (rows < rowCount) {
      const block = blockOf(2 * rows, rowCount);
      expect(block.first).toBe(rows);
      rows += block.count;
      expect(blockOf(2 * rows - 1, rowCount)).toEqual(block);
      expect(block.count >= 256 && (2 * block.count) / 256 <= MOST_COPIES).toBe(true);
    }
    expect(rows).toBe(rowCount);
  };
  fc.assert(fc.property(fc.integer({ min: 256, max: 1e6 }), tiles), {
    seed: 1,
    examples: [[65536], [131071], [131072]],
  });
});

test("a file's rows that matter are repeated: the same totals, more pairs, and shards that add", async () => {
  const laser = { a0: 20, duration: '5 fs', waist: '3 um' };
  const deck = fromTable({ laser, beam: { energy: '10 GeV', width: '12 um rms' }, physics: { pairs: 'lcfa' } }, 1500);
  const folder = scratch();
  const [auto, plain] = [await run(deck), await run({ ...deck, numerics: { ...PLAIN, pair_weight: 0.001 } })];
  expect([auto.derived.sampling, auto.primaries, plain.primaries]).toEqual(['repeats', 3000, 1500]);
  expect(auto.species.electron.total.value - auto.species.positron.total.value).toBeCloseTo(1500, 6);
  expectWithin(auto.species.photon.total, [plain.species.photon.total.value, plain.species.photon.total.error]);
  // A dozen rows make the pairs, however often they are run.
  expect(auto.counts.pairs).toBeGreaterThan(100);
  expect(auto.species.positron.per_primary.unreliable).toBe(true);

  const shards = ['0/2', '1/2'].map((shard, i) => ({ shard, out: join(folder, `${i}`) }));
  for (const options of shards) {
    const { electron, positron } = (await run(deck, options)).species;
    expect(electron.total.value - positron.total.value).toBeCloseTo(750, 6);
  }
  expect(auto.derived.beam_file).toEqual(plain.derived.beam_file);
  expect(findings(await merge(shards.map(({ out }) => out)))).toEqual(findings(auto));
});

test("rows are not repeated where a particle file's ids would no longer number them", async () => {
  const deck = fromTable(
    { laser: FOCUS, beam: { energy: '10 GeV', width: '20 um rms' }, physics: { pairs: 'lcfa' } },
    300,
  );
  const samplingWith = async (species) =>
    (await check({ ...deck, output: { particles: { species } } })).derived.sampling;
  expect(await samplingWith('electron')).toBe('plain');
  expect(await samplingWith('photon')).toBe('plain');
  expect(await samplingWith('positron')).toBe('repeats');
});

test('an empty particle file is warned of, in a run and in a merge', async () => {
  const deck = planeWave(10, '5 fs', '1 GeV', {
    beam: { particles: 30 },
    output: { particles: { min_energy: '10 GeV' } },
  });
  const [empty, full] = [join(scratch(), 'empty'), join(scratch(), 'full')];
  const warned = [expect.stringContaining('The particle file is empty')];
  expect((await run(deck, { out: empty })).warnings).toEqual(warned);
  expect((await merge([empty])).warnings).toEqual(warned);
  expect((await run(deck, { out: full, set: ['output.particles.min_energy=1 MeV'] })).warnings).toEqual([]);
});
