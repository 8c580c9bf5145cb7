import { describe, expect, test } from 'vitest';
import { theory } from '../../host/theory.ts';
import { ALPHA } from '../../src/constants.ts';
import { comptonSpectrum, pairRate, pairSpectrum } from '../../src/physics/rates.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import reference from '../fixtures/breit-wheeler-a10-5fs-20gev-linear.json';
import { binsOf, CPU, expectWithin, GPU, integrate, onBothEngines, planeWave, simulate } from '../support/simulate.js';

/** Without emission, the positrons are those of the first step alone. */
const photonBeam = (a0, duration, energy, pairs, rest) =>
  planeWave(a0, duration, energy, { beam: { species: 'photon' }, physics: { pairs, emission: 'none' }, ...rest });

const decayed = (probability) => -Math.expm1(-probability);

test.each(['lcfa', 'nlo'])(
  'yields and spectra from photons match the %s column, allowing for depletion',
  async (model) => {
    // Narrow bins, centred on the reference's points.
    const x = { of: 'light_front_fraction', min: 0.005, max: 0.995, bins: 99 };
    const deck = photonBeam(10, '5 fs', '20 GeV', model, { histograms: { share: { species: 'positron', x } } });
    const [gpu, cpu] = await onBothEngines(deck, 1e6, 5000);
    const total = reference.total[model];
    for (const { species } of [gpu, cpu]) {
      expectWithin(species.positron.per_primary, [decayed(total)]);
      expect(species.photon.per_primary.value + species.positron.per_primary.value).toBeCloseTo(1, 6);
      expect(species.electron.per_primary).toEqual(species.positron.per_primary);
    }
    for (const point of reference.points.filter(({ s }) => s >= 0.1)) {
      for (const s of [point.s, 1 - point.s]) {
        const expected = (0.01 * point[model] * decayed(total)) / total;
        expectWithin(binsOf(gpu.histograms.share)[Math.round(100 * s) - 1], [expected], 0.005, `s = ${s}`);
      }
    }
  },
);

test('at a0 = 2.5, nlo is closer to exact QED than lcfa', { tags: 'long' }, async () => {
  const deckFor = (model) => photonBeam(2.5, '8 fs', '20 GeV', model);
  const { totals } = await theory(deckFor('lcfa'), { s: [0.5] });
  const [lcfa, nlo] = await Promise.all(['lcfa', 'nlo'].map((model) => simulate(deckFor(model), 5e5)));
  expectWithin(lcfa.species.positron.per_primary, [totals.lcfa]);
  const [lcfaMiss, nloMiss] = [lcfa, nlo].map(({ species }) =>
    Math.abs(species.positron.per_primary.value - totals.exact),
  );
  expect(lcfaMiss - nloMiss).toBeGreaterThan(10 * nlo.species.positron.per_primary.error);
  expect(nloMiss).toBeLessThan(lcfaMiss / 3);
  expect(nlo.counts.nlo_fallbacks).toBeGreaterThan(0);
  expect(lcfa.counts.nlo_fallbacks).toBe(0);
});

test('weighted and unweighted runs agree', { tags: 'long' }, async () => {
  const deck = planeWave(20, '10 fs', '10 GeV', { physics: { pairs: 'lcfa' } });
  const [weighted] = await onBothEngines({ ...deck, numerics: { pair_weight: 0.01 } }, 5e4, 300);
  const plain = await simulate({ ...deck, numerics: { pair_weight: 1, seed: 1 } }, 3e5);
  for (const name of ['positron', 'photon']) {
    for (const [key, { value, error }] of Object.entries(plain.species[name]).filter(([key]) => key !== 'total')) {
      expectWithin(weighted.species[name][key], [value, error], 0, `${name}.${key}`);
    }
  }
  const { values, underflow, overflow } = Object.values(weighted.histograms).find(
    ({ species }) => species === 'positron',
  );
  expect(
    values.reduce((a, b) => a + b, underflow + overflow) / weighted.species.positron.per_primary.value,
  ).toBeCloseTo(1, 6);
});

describe('a yield near 1e-10 matches quadrature to a few percent', () => {
  test('from photons', async () => {
    const [gpu, cpu] = await onBothEngines(photonBeam(10, '10 fs', '1.23 GeV', 'lcfa'), 1e5, 2000);
    const expected = localTheory(planeWaveOf(gpu.problem)).total('lcfa');
    expect(Math.abs(Math.log10(expected) + 10)).toBeLessThan(1);
    for (const { species } of [gpu, cpu]) expectWithin(species.positron.per_primary, [expected]);
    expect(gpu.species.positron.per_primary.error).toBeLessThan(0.02 * expected);
  });

  test('from 10⁶ electrons, in two steps', { tags: 'long' }, async () => {
    const deck = planeWave(10, '10 fs', '2.7 GeV', { physics: { emission: 'lcfa', recoil: 'none', pairs: 'lcfa' } });
    const [{ species, problem }] = await onBothEngines(deck, 1e6, 2000);
    const { eta, wave } = planeWaveOf(problem);
    const step = 0.04;
    const chis = Array.from({ length: 1000 }, (_, i) => {
      const [phase, { decay }] = [(i - 499.5) * step, wave.envelope];
      return eta * 10 * Math.exp(-decay * phase ** 2) * Math.abs(Math.cos(phase) - 2 * decay * phase * Math.sin(phase));
    }).filter((chi) => chi > 0.15);
    const pairsFrom = (s) => {
      let [photons, pairs] = [0, 0];
      for (const chi of chis) {
        const born = (ALPHA / eta) * comptonSpectrum(s, chi) * step;
        pairs += (photons + born / 2) * (ALPHA / (s * eta)) * pairRate(s * chi) * step;
        photons += born;
      }
      return pairs;
    };
    const expected = integrate(pairsFrom, 0.3, 0.96, 10);
    expect(Math.abs(Math.log10(expected) + 10)).toBeLessThan(1);
    expectWithin(species.positron.per_primary, [expected]);
    expect(species.positron.per_primary.error).toBeLessThan(0.03 * expected);
    expectWithin(species.photon.per_primary, [localTheory(planeWaveOf(problem)).total('lcfa')]);
  });
});

/** A field of this part of the critical one, for a time in Compton times. */
const magnet = (strength, time) => ({
  magnetic: [0, `${strength * 4.414005219e9} T`, 0],
  duration: `${time * 1.28808866819e-21} s`,
});

test.each([1, 10])('photons in a magnet decay at the rate, and with the spectrum, of χ = %d', async (chi) => {
  const [energy, exposure] = [1e5, 0.7];
  const deck = {
    fields: magnet(chi / energy, (exposure * energy) / (ALPHA * pairRate(chi))),
    beam: { species: 'photon', energy: `${energy} mc^2` },
    physics: { pairs: 'lcfa', emission: 'none' },
    histograms: { share: { species: 'electron', x: { of: 'energy', min: '0 mc^2', max: `${energy} mc^2`, bins: 10 } } },
  };
  const [{ species, histograms }] = await onBothEngines(deck, 1e5, 1000);
  expectWithin(species.photon.per_primary, [Math.exp(-exposure)]);
  for (const [i, bin] of binsOf(histograms.share).entries()) {
    const share = integrate((s) => pairSpectrum(s, chi), i / 10 + 1e-9, (i + 1) / 10 - 1e-9, 100) / pairRate(chi);
    expectWithin(bin, [share * decayed(exposure)], 0, `bin ${i}`);
  }
});

describe.each([GPU, CPU])('showers on $engine', (choice) => {
  test('the energy ledger closes in a magnet, which does no work', async () => {
    const deck = {
      fields: magnet(2e-4, 1.5e7),
      beam: { energy: '1e5 mc^2' },
      physics: { pairs: 'lcfa', angles: 'resolved' },
      // The leapfrog's own error in the ledger falls as the square of the step.
      numerics: { steps_per_period: 4000 },
    };
    const { species } = await simulate(deck, 40, choice);
    const energy = Object.values(species).reduce((sum, each) => sum + each.energy_per_primary_mev.value, 0);
    expect(species.positron.per_primary.value).toBeGreaterThan(1);
    expect(Math.abs(energy / 51099.895 - 1)).toBeLessThan(2e-5);
    expect(species.electron.per_primary.value - species.positron.per_primary.value).toBeCloseTo(1, 12);
  });

  test('a runaway avalanche stops at its limit', async () => {
    const deck = {
      laser: [
        [0, 0, 1],
        [0, 0, -1],
      ].map((direction) => ({ a0: 3000, duration: '30 fs', direction })),
      beam: { energy: '1 GeV', collision_angle: '90 deg' },
      physics: { pairs: 'lcfa' },
      numerics: { max_secondaries: 2000, steps_per_period: 500 },
    };
    await expect(simulate(deck, 4, choice)).rejects.toThrow(
      /runaway avalanche.*more than 2000.*numerics.max_secondaries/,
    );
  });
});
