// .ci/test/lma-polarization.test.js has every reference pulse.

import { expect, test } from 'vitest';
import PULSES from '../fixtures/lma-pulses.json';
import { emissionDeck, expectedPairs, expectedStokes, expectStokes, pairDeck } from '../support/lma-polarization.js';
import { expectWithin, onBothEngines } from '../support/simulate.js';

const reference = (list, name) => list.find((entry) => entry.name.includes(name));

test('photons are polarized along a turned laser, at a crossing angle', async () => {
  const pulse = reference(PULSES.compton, 'a8-5fs');
  const turned = { laser: { polarization_angle: '30 deg' }, beam: { collision_angle: '40 deg', species: 'positron' } };
  const [gpu, cpu] = await onBothEngines(emissionDeck(pulse, turned), 4e4, 1500);
  for (const result of [gpu, cpu]) expectStokes(result, expectedStokes(pulse, turned), 0.01);
});

test("photons of a circular laser's helicity make more pairs than the others", async () => {
  const pulse = reference(PULSES.breit_wheeler, 'circular');
  const [gpu, cpu] = await onBothEngines(pairDeck(pulse, 1, { laser: { helicity: -1 } }), 8e4, 1000);
  for (const { species } of [gpu, cpu]) expectWithin(species.positron.per_primary, [expectedPairs(pulse, 1)], 0.005);
  expect(gpu.species.positron.per_primary.error).toBeLessThan(0.015 * expectedPairs(pulse, 1));
});

test("the axis of an elliptical spot, which sees the plane wave's field, has its photons", {
  tags: 'long',
}, async () => {
  const pulse = reference(PULSES.compton, 'a8-5fs');
  const changes = { laser: { polarization_angle: '30 deg', waist: { x: '10 um', y: '20 um' } } };
  const deck = emissionDeck(pulse, changes);
  const [gpu, cpu] = await onBothEngines({ ...deck, physics: { ...deck.physics, pairs: 'lma' } }, 1e4, 300);
  for (const result of [gpu, cpu]) expectStokes(result, expectedStokes(pulse, changes), 0.01);
  expectWithin(gpu.species.photon.per_primary, [pulse.total.hybrid_envelope], 0.01);
});
