// The longer tests of sampling: `npx vitest run --root .ci`.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ALPHA } from '../../src/constants.ts';
import { pairRate } from '../../src/physics/rates.ts';
import { RARE_DECKS } from '../../test/support/rare-decks.js';
import { expectSameFromTable, expectTrueYields, FOCUS } from '../../test/support/sampling.js';
import {
  binsOf,
  expectWithin,
  FIG3,
  GPU,
  integrate,
  MEV,
  onBothEngines,
  planeWave,
  simulate,
} from '../../test/support/simulate.js';

test('electrons with a steep spectrum give their rare pairs to a few percent', () =>
  expectTrueYields('steep-electrons'));

test("the engines agree on a weighted lepton beam's pairs, and none is lost to a full queue", async () => {
  const deck = RARE_DECKS['wide-beam'];
  const [tight, cpu] = await onBothEngines(deck, 600, 600, { ...GPU, queueSize: 64 });
  expect(cpu.counts.pairs).toBeGreaterThan(100);
  const roomy = await simulate(deck, 600);
  expect([tight.counts, tight.species]).toEqual([roomy.counts, roomy.species]);
});

test("in a magnet, a steep spectrum's pairs and its own far tail match quadrature", async () => {
  const [strength, time, scale] = [1e-4, 1e5, 200];
  const deck = {
    fields: { magnetic: [0, `${strength * 4.414005219e9} T`, 0], duration: `${time * 1.28808866819e-21} s` },
    beam: { species: 'photon', spectrum: { formula: `exp(-E / ${scale * MEV} MeV)`, min: '10 mc^2', max: '1e4 mc^2' } },
    physics: { pairs: 'lcfa', emission: 'none' },
    histograms: { own: { species: 'photon', x: { of: 'energy', min: '10 mc^2', max: '3010 mc^2', bins: 10 } } },
  };
  const [{ species, histograms }] = await onBothEngines(deck, 2e4, 200);
  const density = (energy) => Math.exp((10 - energy) / scale) / scale;
  const decays = (energy) => -Math.expm1((-ALPHA * time * pairRate(strength * energy)) / energy);
  expectWithin(species.positron.per_primary, [integrate((energy) => density(energy) * decays(energy), 300, 1e4, 200)]);
  expect(species.positron.per_primary.error).toBeLessThan(0.03 * species.positron.per_primary.value);
  for (const [i, bin] of binsOf(histograms.own).entries()) {
    expectWithin(bin, [integrate(density, 10 + 300 * i, 310 + 300 * i)], 1e-3, `bin ${i}`);
  }
  expect(histograms.own.unreliable).not.toContain(true);
});

test.each([
  ['Fig. 3', FIG3],
  ['a broad Gaussian', planeWave(30, '10 fs', '5 GeV', { beam: { energy_spread: '25% rms' } })],
  ['a disc', { laser: FOCUS, beam: { energy: '1 GeV', radius: '40 um' } }],
  ['a beam beside the focus', { laser: FOCUS, beam: { energy: '1 GeV', width: '0.3 um rms', offset: { x: '5 um' } } }],
  ['a late beam', { laser: FOCUS, beam: { energy: '1 GeV', length: '2 um rms', delay: '1 ps' } }],
  ['a chasing beam', { laser: FOCUS, beam: { energy: '1 GeV', width: '9 um rms', collision_angle: '160 deg' } }],
  [
    'a field that is strongest off the axis',
    parse(readFileSync(new URL('../../test/fixtures/beamstrahlung.yaml', import.meta.url), 'utf8')),
  ],
  [
    'a standing wave',
    {
      laser: [1, -1].map((z) => ({ ...FOCUS, direction: [0, 0, z] })),
      beam: { energy: '1 GeV', width: '5 um rms', length: '5 um rms', collision_angle: '90 deg' },
    },
  ],
])('%s has the same χ and warnings from a table', (_, deck, chi) => expectSameFromTable(deck, chi));
