import { expect, test } from 'vitest';
import { runRange } from '../../src/reference/range.ts';
import { summarise } from '../../src/results/findings.ts';
import { addTally, emptyTally } from '../../src/tally/sums.ts';
import { ADAPTERS } from '../support/adapters.js';
import { CPU, GPU, plan, planeWave, simulate, withEngine } from '../support/simulate.js';

const short = planeWave(20, '5 fs', '2 GeV', { beam: { energy_spread: '5% rms' } });
const shower = planeWave(60, '8 fs', '20 GeV', { physics: { pairs: 'lcfa', angles: 'resolved' } });
const same = (a, b) =>
  Buffer.from(a.words.buffer, a.words.byteOffset, a.words.byteLength).equals(
    Buffer.from(b.words.buffer, b.words.byteOffset, b.words.byteLength),
  );

test.each(ADAPTERS)('on %s, batch size, overlap and ranges change no bit', async (adapter) => {
  const problem = plan(short);
  const whole = await withEngine(problem, { adapter }, (engine) => engine.run({ first: 0, count: 1001 }));
  const parts = emptyTally(problem.sections);
  await withEngine(problem, { adapter, batchSize: 100, overlap: 2 }, async (engine) => {
    for (const [first, count] of [
      [0, 1],
      [1, 19],
      [20, 101],
      [121, 880],
    ]) {
      addTally(parts, (await engine.run({ first, count })).tally);
    }
  });
  expect(same(parts, whole.tally)).toBe(true);
});

test('a shower gives the same tally and particles with a tiny queue', async () => {
  const deck = { ...shower, output: { particles: { species: ['photon', 'electron', 'positron'] } } };
  const large = await simulate(deck, 100);
  const tiny = await simulate(deck, 100, { ...GPU, queueSize: 6, batchSize: 37 });
  expect(large.counts.pairs).toBeGreaterThan(20);
  expect(same(tiny.tally, large.tally)).toBe(true);
  expect(tiny.particles).toEqual(large.particles);
  expect(new Set(large.particles.ids).size).toBe(large.particles.ids.length);
});

test('the reference engine gives the same tally on any number of threads', async () => {
  const [one, three] = await Promise.all([1, 3].map((threads) => simulate(shower, 50, { ...CPU, threads })));
  expect(same(one.tally, three.tally)).toBe(true);
});

test.each([GPU, CPU])('no two seeds or ranges share random numbers, beyond 2³² too ($engine)', async (choice) => {
  const energies = [];
  for (const seed of [0, 1, 2 ** 32]) {
    const problem = plan({ ...short, numerics: { seed } }, 1e12);
    await withEngine(problem, choice, async (engine) => {
      for (const first of [0, 256, 2 ** 32 - 4, 2 ** 32, 2 ** 33]) {
        const { tally } = await engine.run({ first, count: 8 });
        energies.push(summarise(problem, tally).species.electron.mean_energy_mev.value);
      }
    });
  }
  expect(new Set(energies).size).toBe(15);
});

test('a batch may straddle index 2³²', async () => {
  const problem = plan(short, 1e12);
  const work = { first: 2 ** 32 - 50, count: 100 };
  const [gpu, cpu] = await Promise.all([GPU, CPU].map((choice) => withEngine(problem, choice, (e) => e.run(work))));
  const [a, b] = [gpu, cpu].map(({ tally }) => summarise(problem, tally).species.electron.mean_energy_mev);
  expect(Math.abs(a.value - b.value)).toBeLessThan(0.2 * b.error);
});

test.each([GPU, CPU])('one particle, and a species with none, give plain numbers ($engine)', async (choice) => {
  const { species, primaries } = await simulate(short, 1, choice);
  expect(primaries).toBe(1);
  expect(species.electron.per_primary).toEqual({ value: 1, error: 0 });
  expect(Object.values(species.positron).flatMap(Object.values)).toEqual(Array(10).fill(0));
});

test('about 68% of 100 seeds lie within their error bar, although photons come in bunches', {
  tags: 'long',
}, async () => {
  // Most electrons miss the focus and the rest emit many photons, so Poisson errors would be far too small.
  const deck = {
    laser: { a0: 60, duration: '4 fs', waist: '3 um' },
    beam: { energy: '1 GeV', width: '4 um rms' },
    histograms: { all: { species: 'photon', x: { of: 'energy', min: '0 MeV', max: '100 MeV', bins: 1 } } },
  };
  const base = plan(deck);
  const results = Array.from({ length: 100 }, (_, seed) => {
    const problem = { ...base, numerics: { ...base.numerics, seed } };
    const tally = emptyTally(problem.sections);
    runRange(problem, { first: 0, count: 400 }, tally.words);
    return summarise(problem, tally);
  });
  const estimates = [
    ({ species }) => species.photon.per_primary,
    ({ species }) => species.photon.mean_energy_mev,
    ({ species }) => species.electron.mean_energy_mev,
    ({ species }) => species.electron.std_energy_mev,
    ({ histograms: { all } }) => ({ value: all.values[0], error: all.errors[0] }),
  ];
  for (const estimate of estimates) {
    const all = results.map(estimate);
    const mean = all.reduce((sum, { value }) => sum + value, 0) / all.length;
    const inside = all.filter(({ value, error }) => Math.abs(value - mean) < error).length;
    expect(Math.abs(inside - 68.3)).toBeLessThan(3 * Math.sqrt(100 * 0.683 * 0.317));
  }
  const { value, error } = results[0].species.photon.per_primary;
  expect(error).toBeGreaterThan(1.3 * Math.sqrt(value / 400));
});
