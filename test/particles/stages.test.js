import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { merge, run } from '../../host/index.ts';
import { load, MASS, near, scratch } from './files.js';

const laser = { a0: 20, duration: '5 fs' };
const particlesOf = (folder, species) => load(join(folder, 'particles.h5'), { species });
const digests = async (folder) =>
  Promise.all(['electron', 'photon'].map(async (species) => (await particlesOf(folder, species)).source.digest));

describe.each(['gpu', 'cpu'])('on the %s engine', (engine) => {
  test('two stages through files conserve unequal weights and energies', async () => {
    const [first, second] = [scratch(), scratch()];
    const file = join(scratch(), 'beam.csv');
    const rows = Array.from({ length: 100 }, (_, row) => `${row / 50},${1000 + 10 * row},${row < 50 ? 1e6 : 3e6}`);
    writeFileSync(file, ['x [um],energy [MeV],weight', ...rows].join('\n'));
    const output = { particles: {} };
    const aim = { collision_angle: '17 deg' };

    const before = await run({ laser, beam: { file, ...aim }, output }, { engine, out: first });
    const { electron, photon } = before.species;
    expect(electron.total.value / 2e8).toBeCloseTo(1, 6);
    // The weighted mean is 1620 MeV; the plain one would be 1495. The laser gives a little.
    expect(electron.energy_per_primary_mev.value + photon.energy_per_primary_mev.value).toBeCloseTo(1620, 0);

    const beam = { file: join(first, 'particles.h5'), species: 'photon', placement: 'as-is', ...aim };
    const after = await run({ laser: { ...laser, delay: '1 ps' }, beam, output }, { engine, out: second });
    for (const key of ['total', 'mean_energy_mev', 'std_energy_mev']) {
      expect(after.species.photon[key].value / photon[key].value).toBeCloseTo(1, 5);
    }
    const [entering, leaving] = [await particlesOf(first, 'photon'), await particlesOf(second, 'photon')];
    expect(leaving.realParticles / entering.realParticles).toBeCloseTo(1, 6);
    expect(leaving.weight).toEqual(near(entering.weight, 6));
    for (const key of ['x', 'z', 'px', 'pz']) expect(leaving[key]).toEqual(near(entering[key], 3));
  });
});

test('cuts and thinning keep the weight of what they select, in a whole run, shards and a resumed run', {
  tags: 'long',
}, async () => {
  const particles = { species: ['electron', 'photon'], min_energy: '10 MeV', keep: 0.25 };
  const x = { of: 'energy', min: '10 MeV', max: '3 GeV', bins: 1 };
  const histograms = { hard: { species: 'photon', x } };
  const deck = {
    laser,
    beam: { energy: '2 GeV', particles: 2000, real_particles: 4e9 },
    histograms,
    output: { particles },
  };
  const [whole, merged, resumed, ...shards] = Array.from({ length: 5 }, scratch);
  const options = { engine: 'cpu', threads: 1 };

  const result = await run(deck, { ...options, out: whole });
  const photons = await particlesOf(whole, 'photon');
  expect(photons.realParticles / photons.count).toBeCloseTo(8e6, 3);
  expect(Math.min(...photons.pz.map(Math.abs))).toBeGreaterThan(10 - MASS);
  const hard = 2000 * result.histograms.hard.values[0];
  expect(Math.abs(photons.count - hard / 4)).toBeLessThan(4 * Math.sqrt((hard * 3) / 16));

  for (const [index, out] of shards.entries()) await run(deck, { ...options, out, shard: `${index}/2` });
  await merge(shards.toReversed(), { out: merged });
  expect(await digests(merged)).toEqual(await digests(whole));

  const stop = new AbortController();
  const onProgress = ({ done }) => done > 0 && stop.abort(new Error('stopped'));
  await expect(run(deck, { ...options, out: resumed, signal: stop.signal, onProgress })).rejects.toThrow('stopped');
  await run(deck, { ...options, out: resumed, resume: true });
  expect(await digests(resumed)).toEqual(await digests(whole));
});
