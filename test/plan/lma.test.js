import { expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { refusal } from '../deck/helpers.js';
import { plan, planeWave } from '../support/simulate.js';

const LMA = { emission: 'lma', pairs: 'lma' };
const PULSE = { a0: 2, duration: '25 fs' };
const BASE = { laser: PULSE, beam: { energy: '10 GeV' }, physics: { emission: 'lma' } };
const photons = (a0, duration, energy) =>
  planeWave(a0, duration, energy, { beam: { species: 'photon' }, physics: LMA });

test.each([
  [/physics.emission: lma cannot go with several lasers.*improved-lcfa/, { laser: [PULSE, PULSE] }],
  [
    /physics.pairs: lma cannot go with several lasers.*lcfa or nlo/,
    { laser: [PULSE, PULSE], physics: { pairs: 'lma' } },
  ],
  [/lma cannot go with a fields section/, { fields: { magnetic: [0, '1 T', 0], duration: '1 ps' } }],
  [/lma cannot go with numerics.pusher: leapfrog/, { numerics: { pusher: 'leapfrog' } }],
  [/lma cannot go with a number for numerics.steps_per_period/, { numerics: { steps_per_period: 50 } }],
  [/lma cannot go with physics.angles: collinear/, { physics: { emission: 'lma', angles: 'collinear' } }],
])('refuses: %s', async (message, changes) => {
  expect(await refusal(() => loadDeck({ ...BASE, ...changes }))).toMatch(message);
});

test('angles are resolved where the LMA is used, and only there, also when a scan is loaded again', async () => {
  const anglesOf = ({ points }) => points.map(({ loaded }) => loaded.deck.physics.angles);
  expect((await loadDeck(BASE)).deck.physics.angles).toBe('resolved');
  const scan = await loadDeck({ ...BASE, scan: { 'physics.emission': ['lcfa', 'lma'] } });
  expect(anglesOf(scan)).toEqual(['collinear', 'resolved']);
  expect(anglesOf(await loadDeck(scan.deck))).toEqual(['collinear', 'resolved']);
});

test.each([
  [/Set physics.emission to lma/, planeWave(2, '25 fs', '1 GeV')],
  [/Set physics.pairs to lma/, planeWave(2, '25 fs', '10 GeV', { physics: { emission: 'lma', pairs: 'nlo' } })],
  [/pairs matter.*Set physics.pairs to lma/, planeWave(50, '20 fs', '10 GeV', { physics: { emission: 'lma' } })],
  [/rounds each Compton edge by about 10%/, planeWave(0.01, '5 fs', '10 GeV', { physics: { emission: 'lma' } })],
  // Exact QED has 16% and 74% of its pairs more.
  [/bandwidth makes roughly 20% of the pairs/, photons(0.5, '5 fs', '20 GeV')],
  [/threshold for pairs from 1 laser photon\./, photons(0.1, '25 fs', '165 GeV')],
  // The Gaunt factor leaves it 14% too strong.
  [
    /friction takes more energy than the photons carry/,
    planeWave(0.3, '60 fs', '4 GeV', { physics: { emission: 'lma', recoil: 'gaunt' } }),
  ],
  [/changes within a cycle/, planeWave(5, '2 fs', '1 GeV', { physics: { emission: 'lma' } })],
  [
    /averaged orbit, which is doubtful/,
    planeWave(100, '5 fs', '10 GeV', { physics: { emission: 'lma', recoil: 'gaunt' } }),
  ],
])('warns: %s', (pattern, deck) => {
  expect(plan(deck).warnings.join('\n')).toMatch(pattern);
});

test('where the LMA holds there is no warning, and its pair weight is near the yield that the LCFA misses', () => {
  // [a deck, its exact pair yield]
  for (const [deck, exact] of [
    [photons(0.5, '25 fs', '100 GeV'), 5.41e-4],
    [photons(1, '25 fs', '16.5 GeV'), 2.95e-8],
    [photons(0.5, '25 fs', '16.5 GeV'), 1.13e-12],
    // Two laser photons, and one.
    [photons(0.02, '60 fs', '150 GeV'), 7.4e-9],
    [photons(0.02, '60 fs', '900 GeV'), 2.46e-5],
  ]) {
    const { warnings, pairWeight } = plan(deck);
    expect(warnings).toEqual([]);
    expect(Math.abs(Math.log10(pairWeight / (10 * exact)))).toBeLessThan(1);
  }
  expect(plan(BASE).warnings).toEqual([]);
  expect(plan(planeWave(10, '40 fs', '1 GeV', { physics: { emission: 'lma', recoil: 'gaunt' } })).warnings).toEqual([]);
  expect(plan({ ...BASE, laser: [PULSE, PULSE], physics: {} }).warnings.join()).not.toMatch(/lma/);
});

test('probes go deeper where pairs need harder photons, and a longer pulse gives a photon no more candidates', () => {
  const depthAt = (a0, physics = LMA) => plan(planeWave(a0, '30 fs', '16.5 GeV', { physics })).probeDepth;
  expect([depthAt(1), depthAt(3), depthAt(1, { pairs: 'lcfa' })]).toEqual([6, 3, 3]);
  const paceAt = (duration) => plan(photons(0.02, duration, '900 GeV')).weightedPace;
  expect(paceAt('60 fs') / paceAt('6 ps')).toBeCloseTo(100, 0);
});
