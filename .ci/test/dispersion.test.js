// Tabulated pulses in more decks than `npm test` has time for.

import { expect, test } from 'vitest';
import { runScan } from '../../dist/host/index.js';
import { lmaTheory } from '../../src/theory/lma.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { differences, withHistograms } from '../../test/support/random-decks.js';
import { expectWithin, onBothEngines, plan, planeWave, simulate } from '../../test/support/simulate.js';

/** A chirped pulse and a prepulse, with a ripple that stands for noise. */
const table = Array.from({ length: 161 }, (_, i) => {
  const time = i / 2 - 50;
  const field = Math.exp(-((time / 9) ** 2)) + 0.6 * Math.exp(-(((time + 25) / 6) ** 2));
  return [`${time} fs`, (field * (1 + 0.005 * Math.sin(i * i))) ** 2, `${0.004 * time * time} rad`];
});
const MEASURED = { envelope: { table }, duration: undefined };

test.each([
  [30, '400 MeV', { tod: '1500 fs^3', waist: '2.5 um' }, '0 deg', {}],
  [15, '150 MeV', { gdd: '-80 fs^2', envelope: 'cos2', polarization: 'circular', waist: '2 um' }, '40 deg', {}],
  [25, '300 MeV', { ...MEASURED, waist: '3 um' }, '15 deg', {}],
  [40, '1 GeV', { duration: '20 fs', tod: '-4000 fs^3', waist: '3 um' }, '0 deg', { recoil: 'gaunt' }],
])(
  'at a0 = %d and %s, the averaged orbit agrees with the fixed step (%#)',
  async (a0, energy, laser, angle, physics) => {
    const beam = { species: 'electron', collision_angle: angle, width: '0.8 um rms' };
    const deck = withHistograms(planeWave(a0, '12 fs', energy, { laser, beam, physics }));
    const averaged = await simulate(deck, 1e5);
    const stepped = await simulate({ ...deck, numerics: { steps_per_period: 120, seed: 1 } }, 1.5e4);
    expect(averaged.problem.pushing).toBe('averaged');
    expect(differences(averaged, stepped).filter(({ used }) => used > 1)).toEqual([]);
  },
);

test.each([
  ['electron', { emission: 'lma', recoil: 'none' }, 'photon'],
  ['photon', { emission: 'none', pairs: 'lma' }, 'positron'],
])("the LMA for %ss in a measured pulse gives the theory's total", async (species, physics, made) => {
  const [gpu] = await onBothEngines(
    planeWave(2, null, '15 GeV', { laser: MEASURED, beam: { species }, physics }),
    1e5,
    300,
  );
  expectWithin(gpu.species[made].per_primary, [lmaTheory(planeWaveOf(gpu.problem)).total()], 0.002);
});

test('the points of a scan over tod, which share their kernels, each have their own pulse', async () => {
  const deckAt = (tod) =>
    planeWave(6, '8 fs', '10 GeV', { laser: { tod }, beam: { particles: 1e5 }, physics: { recoil: 'none' } });
  const { points } = await runScan({ ...deckAt(0), scan: { 'laser.tod': ['0 fs^3', '300 fs^3', '-2000 fs^3'] } });
  for (const { values, result } of points) {
    const expected = localTheory(planeWaveOf(plan(deckAt(values['laser.tod'])))).total('improved-lcfa');
    expectWithin(result.species.photon.per_primary, [expected], 0.002);
  }
});
