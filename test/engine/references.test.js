import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import collisions from '../fixtures/collisions.json';
import { ADAPTERS } from '../support/adapters.js';
import { binsOf, expectWithin, FIG3, onBothEngines, planeWave } from '../support/simulate.js';

const fixtures = new URL('../fixtures/', import.meta.url);
const comptonFiles = readdirSync(fixtures).filter((name) => name.startsWith('compton-'));

test.each([
  ['improved-lcfa', 6.2],
  ['lcfa', 8.64],
])("the paper's Fig. 3 with %s gives %f photons per electron", async (emission, expected) => {
  const [gpu] = await onBothEngines({ ...FIG3, physics: { emission } }, 2e5, 200);
  expect(Math.abs(gpu.species.photon.per_primary.value / expected - 1)).toBeLessThan(0.005);
  expect(gpu.warnings).toEqual([]);
});

test("the earlier model gives the paper's 6.6 photons per electron", async () => {
  const [gpu] = await onBothEngines({ ...FIG3, physics: { emission: 'plane-wave-lcfa' } }, 2e4, 200);
  expect(Math.abs(gpu.species.photon.per_primary.value - 6.6)).toBeLessThan(0.1);
});

describe.each(comptonFiles)('without recoil, %s', { tags: 'long' }, (file) => {
  const reference = JSON.parse(readFileSync(new URL(file, fixtures), 'utf8'));
  test.each([
    ['lcfa', 'lcfa'],
    ['improved-lcfa', 'improved'],
  ])('%s matches quadrature', async (emission, column) => {
    const x = { of: 'light_front_fraction', scale: 'log', min: 1e-4, max: 1, bins: 4 };
    const deck = planeWave(reference.a0, `${reference.fwhm_fs} fs`, `${reference.energy_gev} GeV`, {
      physics: { emission, recoil: 'none' },
      histograms: { bands: { species: 'photon', x } },
    });
    for (const { species, histograms, primaries } of await onBothEngines(deck, 3e5, 3000)) {
      expectWithin(species.photon.per_primary, [reference.total[column]], 0.005, 'total');
      const energy = reference.mean_s[column] * reference.energy_gev * 1000;
      expectWithin(species.photon.energy_per_primary_mev, [energy], 0.005, 'energy');
      for (const [i, value] of [histograms.bands.underflow, ...histograms.bands.values].entries()) {
        const expected = reference.bands[i][column];
        expectWithin({ value, error: Math.sqrt(expected / primaries) }, [expected], 0.02, `band ${i}`);
      }
    }
  });
});

test.each(collisions.cases)(
  '$name matches $source',
  { tags: 'long' },
  async ({ deck, expect: expected, photon_spectrum: spectrum }) => {
    const x = { of: 'energy', scale: 'log', min: '1 keV', max: '1 GeV', bins: 30 };
    const histograms = { spectrum: { species: 'photon', x } };
    const many = deck.physics.recoil ? 2000 : deck.physics.pairs ? 3e4 : 1e5;
    const results = await onBothEngines({ ...deck, histograms }, many, 300);
    for (const { species } of results) {
      for (const [key, value] of Object.entries(expected)) {
        const [name, quantity] = key.split('.');
        expectWithin(species[name][quantity], value, 0.005, key);
      }
    }
    for (const [i, count] of spectrum?.counts.entries() ?? []) {
      const theirs = [count / spectrum.electrons, Math.sqrt(count + 1) / spectrum.electrons];
      expectWithin(binsOf(results[0].histograms.spectrum)[i], theirs, 0.005, `bin ${i}`);
    }
  },
);

test.each(ADAPTERS)('%s agrees with the reference engine on Fig. 3 and on a shower', async (adapter) => {
  const [fig3] = await onBothEngines(FIG3, 2000, 200, { adapter });
  expectWithin(fig3.species.photon.per_primary, [6.2]);
  const shower = collisions.cases.find(({ name }) => name === 'shower-from-electrons');
  const [{ species }] = await onBothEngines(shower.deck, 1000, 200, { adapter });
  expectWithin(species.positron.per_primary, shower.expect['positron.per_primary']);
});
