import { expect, test } from 'vitest';
import { lmaTheory } from '../../src/theory/lma.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { binsOf, expectWithin, onBothEngines, plan, planeWave } from '../support/simulate.js';

const AIRY = { gdd: '15 fs^2', tod: '500 fs^3' };
const EDGES = [1e-3, 1e-2, 1e-1, 1];
const histograms = {
  decades: { species: 'photon', x: { of: 'light_front_fraction', scale: 'log', min: 1e-3, max: 1, bins: 3 } },
};

test.each([
  ['improved-lcfa', { gdd: '60 fs^2' }, {}],
  ['improved-lcfa', AIRY, {}],
  ['lcfa', { gdd: '20 fs^2', envelope: 'cos2', polarization: 'circular' }, { steps_per_period: 40 }],
  ['lma', AIRY, {}],
])('a dispersed plane wave gives the spectrum of the theory: %s, %j', async (emission, laser, numerics) => {
  const deck = planeWave(6, '8 fs', '10 GeV', { laser, numerics, physics: { emission, recoil: 'none' }, histograms });
  const [gpu] = await onBothEngines(deck, 5e4, 100);
  const wave = planeWaveOf(gpu.problem);
  const band = emission === 'lma' ? lmaTheory(wave).total : localTheory(wave).total.bind(null, emission);
  for (const [i, bin] of binsOf(gpu.histograms.decades).entries()) {
    expectWithin(bin, [band(EDGES[i], EDGES[i + 1])], 0.002, `decade ${i}`);
  }
});

test('a spectrum too broad for a cycle average takes the own step, and the LMA warns of it', () => {
  const laser = { tod: '10 fs^3', waist: '3 um' };
  expect(plan(planeWave(5, '2.7 fs', '1 GeV', { laser })).pushing).toBe('own-step');
  const { warnings } = plan(planeWave(5, '2.7 fs', '1 GeV', { laser, physics: { emission: 'lma' } }));
  expect(warnings.join()).toMatch(/changes within a cycle/);
});
