import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { addTally, totalWords } from '../../src/tally/sums.ts';
import { killAndResume, ritus } from '../../test/cli/spawn.js';
import { FIG3, GPU, plan, planeWave, simulate, withEngine } from '../../test/support/simulate.js';
import { ENGINES, expectTallied, OUTPUT, pointsOf } from '../../test/support/tracks.js';

test('tracks change no sum, and are the same however the work is cut, through waits and hand-overs', async () => {
  const deck = planeWave(200, '12 fs', '2 GeV', {
    laser: { waist: '1.7 um' },
    beam: { width: '0.5 um rms' },
    physics: { pairs: 'lcfa' },
    numerics: { sampling: 'plain' },
  });
  const tracked = { ...deck, output: { tracks: { count: 30 } } };
  const [plain, whole] = [await simulate(deck, 60), await simulate(tracked, 60)];
  expect(whole.counts.handed_over).toBeGreaterThan(30);
  expect(whole.tally.words.subarray(0, totalWords(plain.problem.sections))).toEqual(plain.tally.words);
  const pieces = await withEngine(plan(tracked, 60), { ...GPU, batchSize: 7, queueSize: 50 }, async (engine) => {
    const [{ tally }, rest] = await Promise.all([
      engine.run({ first: 11, count: 49 }),
      engine.run({ first: 0, count: 11 }),
    ]);
    addTally(tally, rest.tally);
    return tally;
  });
  expect(Buffer.from(pieces.words.slice().buffer).equals(Buffer.from(whole.tally.words.slice().buffer))).toBe(true);
});

test("the LMA's tracks are the tallied particles", async () => {
  const deck = planeWave(3, '40 fs', '8 GeV', {
    laser: { waist: '4 um' },
    physics: { emission: 'lma' },
    output: OUTPUT,
  });
  const run = await simulate(deck, 10);
  expect(run.tracks.flatMap(({ emissions }) => emissions.t_fs).length).toBeGreaterThan(1);
  expectTallied(run);
});

test.each(ENGINES)("a photon's track is a straight line that ends in its pair ($engine)", async (choice) => {
  const rest = {
    beam: { species: 'photon' },
    physics: { pairs: 'lcfa', emission: 'none' },
    numerics: { pair_weight: 1 },
  };
  const { tracks, counts } = await simulate(
    planeWave(60, '15 fs', '10 GeV', { ...rest, output: { tracks: { count: 20 } } }),
    12,
    choice,
  );
  const decayed = tracks.filter(({ emissions }) => emissions.species.length > 0);
  expect([tracks.length, decayed.length]).toEqual([12, counts.pairs]);
  expect(counts.pairs).toBeGreaterThan(1);
  for (const { path, emissions } of decayed) {
    expect(emissions.species).toEqual(['positron', 'electron']);
    expect(emissions.energy_mev[0] + emissions.energy_mev[1]).toBeCloseTo(1e4, 1);
    expect(path.z_um.at(-1)).toBeCloseTo(emissions.z_um[0], 4);
    expect(path.chi.at(-1)).toBeCloseTo(emissions.chi[0], 2);
  }
  for (const { path } of tracks.filter((track) => !decayed.includes(track)))
    expect(path.t_fs.at(-1)).toBeGreaterThan(10);
});

test.each(ENGINES)(
  'a long track is thinned evenly, its emissions are bounded, and both are said ($engine)',
  async (choice) => {
    const fields = { magnetic: [0, '100 T', 0], duration: '10 ns', period: '1 ps' };
    const deck = { fields, beam: { energy: '10 GeV' }, physics: { recoil: 'none' }, numerics: { steps_per_period: 2 } };
    const { tracks, warnings, counts } = await simulate(
      { ...deck, fields, output: { tracks: { count: 20 } } },
      20,
      choice,
    );
    const times = tracks[0].path.t_fs.slice(1, -1);
    expect(times).toHaveLength(20_000 / 16);
    for (const [i, time] of times.entries()) expect((time - times[0]) / 8000).toBeCloseTo(i, 2);
    const listed = tracks.map(({ emissions, emissions_left_out }) => emissions.t_fs.length + emissions_left_out);
    expect(listed.reduce((a, b) => a + b)).toBe(counts.emissions);
    expect(warnings.join()).toMatch(/20 of 20 tracks are long.*only their first 500 emissions/);
  },
);

test.each([
  [{}, {}],
  [{}, { steps_per_period: 50 }],
  [{ emission: 'lma', polarization: true }, {}],
  [{ spin: true, angles: 'resolved', recoil: 'gaunt' }, {}],
])('with %j and %j, every sum of Fig. 3 is as it is without tracks', async (physics, numerics) => {
  const deck = { ...FIG3, physics, numerics };
  const [plain, tracked] = [
    await simulate(deck, 50),
    await simulate({ ...deck, output: { tracks: { count: 30 } } }, 50),
  ];
  expect(tracked.species).toEqual(plain.species);
  expect(tracked.histograms).toEqual(plain.histograms);
});

test.each(['3 um', { x: '3 um', y: '4 um' }])(
  'in a focus of %j with friction, the points filled in on the averaged orbit lie on the steps of the leapfrog',
  async (waist) => {
    const deck = planeWave(30, '20 fs', '500 MeV', {
      laser: { waist, polarization: 'circular', tod: '3000 fs^3' },
      beam: { offset: { x: '1.5 um' }, collision_angle: '10 deg' },
      physics: { emission: 'none', recoil: 'landau-lifshitz' },
      output: { tracks: { count: 1 } },
    });
    const averaged = await simulate(deck, 1);
    const stepped = await simulate({ ...deck, numerics: { steps_per_period: 150 } }, 1);
    expect([averaged.problem.pushing, stepped.tracks[0].thinned]).toEqual(['averaged', false]);
    const steps = pointsOf(stepped.tracks[0].path);
    for (const { t, r, p, energy } of pointsOf(averaged.tracks[0].path).filter(
      ({ t }) => t > steps[0].t && t < steps.at(-1).t,
    )) {
      const next = steps.findIndex((step) => step.t > t);
      const part = (t - steps[next - 1].t) / (steps[next].t - steps[next - 1].t);
      const miss = (key, own) =>
        Math.hypot(...own.map((value, i) => value - (1 - part) * steps[next - 1][key][i] - part * steps[next][key][i]));
      // Of a quiver of 23 in momentum, and of 0.012 in place.
      expect(miss('p', p)).toBeLessThan(0.3 + 1e-3 * energy);
      expect(miss('r', r)).toBeLessThan(2e-3);
    }
  },
);

test('a scan of a beam file has the same tracks when whole, resumed, or merged from shards', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'ritus-tracks-'));
  const file = join(cwd, 'beam.csv');
  const rows = readFileSync(resolve(import.meta.dirname, '../../test/fixtures/runs-0.1.0/beam.csv'), 'utf8').split(
    '\n',
  );
  writeFileSync(file, `${rows.slice(0, 13).join('\n')}\n`);
  const scan = { 'laser.a0': [8, 12] };
  const deck = join(cwd, 'deck.json');
  writeFileSync(deck, JSON.stringify({ laser: FIG3.laser, beam: { file }, scan, output: { tracks: { count: 10 } } }));
  const succeed = async (...words) => expect(await ritus(words, { cwd })).toMatchObject({ status: 0 });
  await succeed('run', deck, '--out', 'whole');
  for (let i = 0; i < 3; i++) await succeed('run', deck, '--shard', `${i}/3`, '--out', `shards/${i}`);
  await succeed('merge', 'shards', '--out', 'merged');
  await killAndResume([deck, '--batch-size', '3'], join(cwd, 'resumed'), [{ call: 'rename', nth: 3 }]);
  for (const name of ['point-000/tracks.csv', 'point-001/track-emissions.csv']) {
    const [whole, ...others] = ['whole', 'merged', 'resumed'].map((run) => readFileSync(join(cwd, run, name), 'utf8'));
    expect(whole).toMatch(/^9,/m);
    for (const other of others) expect(other === whole).toBe(true);
  }
  await succeed('report', 'whole/point-000', 'merged/point-001', '--out', 'both.html');
  expect(readFileSync(join(cwd, 'both.html'), 'utf8').includes('Energy along the tracks')).toBe(true);

  const plain = ['run', deck, '--set', 'scan=null', '--out', 'plain', '--overwrite'];
  await succeed(...plain);
  await succeed(...plain, '--set', 'output=null');
  expect(existsSync(join(cwd, 'plain/tracks.csv'))).toBe(false);
});
