import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatSummary } from '../../src/report/summary.ts';
import { effectivePrimaries, unreliableBins } from '../../src/results/reliability.ts';
import { CPU, planeWave, simulate } from '../support/simulate.js';

const ONE_THREAD = { ...CPU, threads: 1 };

function grouped(contributions, groups) {
  const sums = new Float64Array(groups);
  for (const [index, x] of contributions) sums[index % groups] += x;
  return sums;
}

test("with a group for each primary, the effective number is Kish's", () => {
  const isKish = (xs) => {
    const kish = xs.reduce((a, b) => a + b) ** 2 / xs.reduce((sum, x) => sum + x * x, 0);
    const found = effectivePrimaries(grouped(xs.entries(), 256), xs.length, xs.length);
    expect(found / kish).toBeCloseTo(1, 9);
  };
  const contributions = fc.array(fc.double({ min: 1e-30, max: 1e6, noNaN: true }), { minLength: 1, maxLength: 256 });
  fc.assert(fc.property(contributions, isKish), { seed: 1 });
});

test.each([3, 30, 3000])('%d equal contributions among a million primaries count as about that many', (count) => {
  const indices = fc.sample(fc.noBias(fc.nat(1e6)), { seed: 2, numRuns: count });
  const sums = grouped(
    indices.map((index) => [index, 1e-9]),
    256,
  );
  // The scatter of 256 groups is known to √(2/255).
  expect(Math.abs(count / effectivePrimaries(sums, 256, 1e6) - 1)).toBeLessThan(4 * Math.sqrt(2 / 255));
});

const spectrum = (species, values) => {
  const edges = Array.from({ length: values.length + 1 }, (_, i) => i + 1);
  return { species, weight: 'count', axes: [{ of: 'energy', edges }], values };
};

test('bins of light photons alone are unreliable below the full ones, but not above them', () => {
  const problem = { beam: { species: 'electron', source: { kind: 'generated' } }, derived: { pair_weight: 1e-4 } };
  const light = Array(6).fill(0.01);
  const effective = [...Array(6).fill(100), 400, ...Array(6).fill(100)];
  const marks = (species) => unreliableBins(problem, spectrum(species, [...light, 400, ...light]), effective);
  expect(marks('photon')).toEqual([...Array(6).fill(true), ...Array(7).fill(false)]);
  expect(marks('positron')).not.toContain(true);
});

test('a bin that lacks the heavy primaries of its neighbours is unreliable, unlike a tail of falling weights', () => {
  const problem = { beam: { species: 'photon', source: { kind: 'listed' } }, derived: { pair_weight: 1 } };
  const dip = unreliableBins(problem, spectrum('photon', [30, 30, 8, 30, 30]), [30, 30, 60, 30, 30]);
  expect(dip).toEqual([false, false, true, false, false]);
  const tail = Array.from({ length: 9 }, (_, i) => 4 ** -i);
  expect(unreliableBins(problem, spectrum('photon', tail), Array(9).fill(500))).not.toContain(true);
});

test('three primaries are too few to tell anything but what is certain', async () => {
  const found = await simulate(planeWave(10, '5 fs', '1 GeV', { beam: { charge: '100 pC' } }), 3, ONE_THREAD);
  const { photon, electron, positron } = found.species;
  for (const estimate of [...Object.values(photon), electron.mean_energy_mev, electron.std_energy_mev]) {
    expect(estimate.unreliable).toBe(true);
    expect(estimate.effective_primaries).toBeLessThanOrEqual(3);
  }
  expect([electron.per_primary, positron.per_primary]).toEqual([
    { value: 1, error: 0 },
    { value: 0, error: 0 },
  ]);
  const engine = { kind: 'cpu', adapter: '' };
  const summary = formatSummary({ ...found, deck: {}, engine, timing: { wall_s: 1, particle_steps: 1 } });
  expect(summary).toMatch(/^photon +(~\S+ \* *){4}$.*Too few to tell/ms);
});

test('enough primaries leave the totals unmarked and mark the sparse bins; an empty histogram is warned of', async () => {
  const energy = (min, max) => ({ species: 'photon', x: { of: 'energy', min, max, bins: 10 } });
  const histograms = { all: energy('0 GeV', '0.5 GeV'), missed: energy('5 GeV', '6 GeV') };
  const found = await simulate(planeWave(10, '5 fs', '1 GeV', { histograms }), 1000, ONE_THREAD);
  expect(JSON.stringify(found.species)).not.toContain('unreliable');
  const { values, unreliable } = found.histograms.all;
  expect(unreliable[0]).toBe(false);
  for (const [bin, value] of values.entries()) if (value * 1000 < 20) expect(unreliable[bin]).toBe(true);
  expect(found.warnings).toEqual([expect.stringMatching(/"missed" is empty: all its photons lie below its range/)]);
});
