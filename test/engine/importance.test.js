import { expect, test } from 'vitest';
import { ALPHA } from '../../src/constants.ts';
import { pairRate } from '../../src/physics/rates.ts';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import truths from '../fixtures/rare-yields.json';
import { RARE_DECKS } from '../support/rare-decks.js';
import { binsOf, CPU, expectWithin, GPU, integrate, MEV, onBothEngines, simulate } from '../support/simulate.js';

test.each(Object.keys(RARE_DECKS))('%s gives its rare pairs to a few percent, and the rest as before', async (name) => {
  const deck = RARE_DECKS[name];
  const { species, warnings } = await simulate(deck, deck.beam.particles);
  for (const [kind, estimates] of Object.entries(truths[name])) {
    for (const [key, { value, error }] of Object.entries(estimates)) {
      expectWithin(species[kind][key], [value, error], 0, `${kind}.${key}`);
      expect(species[kind][key].error).toBeLessThan(0.07 * value);
    }
  }
  expect(JSON.stringify(species)).not.toContain('unreliable');
  expect(warnings).toEqual([]);
});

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
  [
    'a disc with a spectrum',
    {
      radius: '30 um',
      spectrum: {
        table: [
          ['1 GeV', 1],
          ['3 GeV', 0.01],
          ['9 GeV', 0],
        ],
      },
    },
  ],
  [
    'a broad, chirped Gaussian',
    {
      width: '20 um rms',
      divergence: '1 mrad rms',
      energy: '2 GeV',
      energy_spread: '70% rms',
      energy_chirp: '20 MeV/um',
    },
  ],
])('both engines draw the same weighted particles from %s', async (_, shape) => {
  const count = 500;
  const deck = {
    laser: { a0: 3, duration: '5 fs', waist: '3 um' },
    beam: { species: 'photon', length: '20 um rms', collision_angle: '60 deg', ...shape },
    physics: { pairs: 'lcfa', emission: 'none' },
    numerics: { pair_weight: 1 },
    output: { particles: { species: ['photon'] } },
  };
  const [gpu, cpu] = await Promise.all([GPU, { ...CPU, threads: 1 }].map((choice) => simulate(deck, count, choice)));
  const column = ({ particles }, at) => particles.rows.filter((_, i) => i % PARTICLE_ROW.length === at);
  for (const at of [PARTICLE_ROW.weight, PARTICLE_ROW.pz]) {
    const twins = column(cpu, at);
    expect(Math.max(...column(gpu, at).map((value, i) => Math.abs(value / twins[i] - 1)))).toBeLessThan(1e-3);
  }
  const weights = column(gpu, PARTICLE_ROW.weight);
  expect(Math.min(...weights)).toBeLessThan(0.01);
  // No weight is above 4, which bounds their variance by 3.
  expectWithin({ value: weights.reduce((a, b) => a + b) / count, error: Math.sqrt(3 / count) }, [1]);
});
