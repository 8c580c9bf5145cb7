// Tabulated pulses in more decks than `npm test` has time for.

import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { merge, runScan } from '../../dist/host/index.js';
import { lmaTheory } from '../../src/theory/lma.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { differences, withHistograms } from '../../test/support/random-decks.js';
import { expectWithin, onBothEngines, plan, planeWave, simulate } from '../../test/support/simulate.js';

/** A chirped pulse and a prepulse, with a ripple that stands for noise. */
const table = Array.from({ length: 161 }, (_, i) => {
  const time = i / 2 - 50;
  const field = Math.exp(-((time / 9) ** 2)) + 0.6 * Math.exp(-(((time + 25) / 6) ** 2));
  return [`${time} fs`, (field * (1 + 0.005 * Math.sin(i * i))) ** 2, `${0.004 * time * time} rad`];
});
const MEASURED = { envelope: { table }, duration: undefined };

test.each([
  [30, '400 MeV', { tod: '1500 fs^3', waist: '2.5 um' }, '0 deg', {}],
  [15, '150 MeV', { gdd: '-80 fs^2', envelope: 'cos2', polarization: 'circular', waist: '2 um' }, '40 deg', {}],
  [25, '300 MeV', { ...MEASURED, waist: '3 um' }, '15 deg', {}],
  [40, '1 GeV', { duration: '20 fs', tod: '-4000 fs^3', waist: '3 um' }, '0 deg', { recoil: 'gaunt' }],
])(
  'at a0 = %d and %s, the averaged orbit agrees with the fixed step (%#)',
  async (a0, energy, laser, angle, physics) => {
    const beam = { species: 'electron', collision_angle: angle, width: '0.8 um rms' };
    const deck = withHistograms(planeWave(a0, '12 fs', energy, { laser, beam, physics }));
    const averaged = await simulate(deck, 1e5);
    const stepped = await simulate({ ...deck, numerics: { steps_per_period: 120, seed: 1 } }, 1.5e4);
    expect(averaged.problem.pushing).toBe('averaged');
    expect(differences(averaged, stepped).filter(({ used }) => used > 1)).toEqual([]);
  },
);

test.each([
  ['electron', { emission: 'lma', recoil: 'none' }, 'photon'],
  ['photon', { emission: 'none', pairs: 'lma' }, 'positron'],
])("the LMA for %ss in a measured pulse gives the theory's total", async (species, physics, made) => {
  const [gpu] = await onBothEngines(
    planeWave(2, null, '15 GeV', { laser: MEASURED, beam: { species }, physics }),
    1e5,
    300,
  );
  expectWithin(gpu.species[made].per_primary, [lmaTheory(planeWaveOf(gpu.problem)).total()], 0.002);
});

test('the points of a scan over tod, which share their kernels, each have their own pulse', async () => {
  const deckAt = (tod) =>
    planeWave(6, '8 fs', '10 GeV', { laser: { tod }, beam: { particles: 1e5 }, physics: { recoil: 'none' } });
  const { points } = await runScan({ ...deckAt(0), scan: { 'laser.tod': ['0 fs^3', '300 fs^3', '-2000 fs^3'] } });
  for (const { values, result } of points) {
    const expected = localTheory(planeWaveOf(plan(deckAt(values['laser.tod'])))).total('improved-lcfa');
    expectWithin(result.species.photon.per_primary, [expected], 0.002);
  }
});

test('the shards of a scan are not merged once its table has changed', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-envelope-'));
  const file = join(folder, 'frog.csv');
  const write = (rows) =>
    writeFileSync(file, ['t [fs],intensity,phase [rad]', ...rows.map((row) => row.map(Number.parseFloat))].join('\n'));
  const deck = {
    laser: { envelope: { table: file } },
    beam: { energy: '1 GeV', particles: 4 },
    scan: { 'laser.a0': [4, 5] },
  };
  const shards = [0, 1].map((i) => join(folder, `${i}`));
  write(table);
  for (const [i, out] of shards.entries()) await runScan(deck, { engine: 'cpu', shard: `${i}/2`, out });
  expect((await merge(shards, { out: join(folder, 'same') })).points).toHaveLength(2);
  write(table.map(([time, intensity]) => [time, intensity, 0]));
  await expect(merge(shards, { out: join(folder, 'changed') })).rejects.toThrow(/laser.envelope.table has changed/);
});

test("rare pairs in an Airy pulse are the theory's", async () => {
  const deck = planeWave(4, '8 fs', '15 GeV', {
    laser: { gdd: '15 fs^2', tod: '500 fs^3' },
    beam: { species: 'photon' },
    physics: { pairs: 'lcfa' },
  });
  const [gpu] = await onBothEngines(deck, 4e4, 300);
  expect(gpu.problem.pairWeight).toBeLessThan(1);
  expectWithin(gpu.species.positron.per_primary, [localTheory(planeWaveOf(gpu.problem)).total('lcfa')], 0.002);
});

test('in a focus, the averaged orbit through an Airy pulse agrees with steps of the leapfrog', async () => {
  const deck = planeWave(20, '12 fs', '300 MeV', {
    laser: { tod: '-1500 fs^3', waist: '2.5 um' },
    beam: { collision_angle: '20 deg', offset: { x: '1 um' } },
  });
  const averaged = await simulate(deck, 2e4);
  // A second pulse that nothing meets makes each lepton take steps of its own.
  const far = { a0: 1, duration: '8 fs', gdd: '20 fs^2', envelope: 'cos2', waist: '2 um', focus: [0, '1 mm', 0] };
  const lasers = [deck.laser, far];
  const [stepped] = await onBothEngines({ ...deck, laser: lasers, physics: { pairs: 'lcfa' } }, 5000, 20);
  expect([averaged, stepped].map(({ problem }) => problem.pushing)).toEqual(['averaged', 'own-step']);
  for (const [name, key] of [
    ['photon', 'per_primary'],
    ['electron', 'mean_energy_mev'],
  ]) {
    const { value, error } = stepped.species[name][key];
    expectWithin(averaged.species[name][key], [value, error], 0.003, key);
  }
});
