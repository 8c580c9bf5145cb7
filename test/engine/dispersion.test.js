import { expect, test } from 'vitest';
import { lmaTheory } from '../../src/theory/lma.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { binsOf, expectWithin, onBothEngines, plan, planeWave, simulate } from '../support/simulate.js';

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

test("rare pairs in an Airy pulse are the theory's", async () => {
  const deck = planeWave(4, '8 fs', '15 GeV', { laser: AIRY, beam: { species: 'photon' }, physics: { pairs: 'lcfa' } });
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

test('a spectrum too broad for a cycle average takes the own step, and the LMA warns of it', () => {
  const laser = { tod: '10 fs^3', waist: '3 um' };
  expect(plan(planeWave(5, '2.7 fs', '1 GeV', { laser })).pushing).toBe('own-step');
  const { warnings } = plan(planeWave(5, '2.7 fs', '1 GeV', { laser, physics: { emission: 'lma' } }));
  expect(warnings.join()).toMatch(/changes within a cycle/);
});
