// The LMA's polarization in every reference pulse: `npx vitest run --root .ci`.

import { expect, test } from 'vitest';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import PULSES from '../../test/fixtures/lma-pulses.json';
import { gaussianBeam, gridFor, scratchFolder, simulateFiles, writeLaser } from '../../test/support/laser-files.js';
import {
  emissionDeck,
  expectedPairs,
  expectedStokes,
  expectStokes,
  pairDeck,
} from '../../test/support/lma-polarization.js';
import { CPU, expectWithin, GPU, onBothEngines, planeWave, simulate } from '../../test/support/simulate.js';

const pathOf = scratchFolder();
const TURNED = {
  linear: { laser: { polarization_angle: '65 deg' }, beam: { collision_angle: '30 deg' } },
  circular: { laser: { helicity: -1 }, beam: { collision_angle: '30 deg' } },
};
const percent = ({ value, error }, expected) =>
  `${(100 * (value / expected - 1)).toFixed(2)} ± ${Math.abs((100 * error) / expected).toFixed(2)}%`;

/** A weak pulse, made long enough for a photon or two. Only the harmonics' photons grow in number with it. */
function lengthened(pulse) {
  const { lma, hybrid, hybrid_envelope: all } = pulse.total;
  const times = lma < 0.25 ? Math.min(Math.round(2 / lma), 400) : 1;
  const total = { lma: times * lma, hybrid: times * hybrid, hybrid_envelope: all + (times - 1) * hybrid };
  return { ...pulse, fwhm_fs: times * pulse.fwhm_fs, total };
}

test.for(PULSES.compton.map(lengthened))('$name', async (reference, { annotate }) => {
  const count = Math.round(2e5 / reference.total.hybrid_envelope);
  for (const changes of [1, 8].includes(reference.a0) ? [{}, TURNED[reference.polarization]] : [{}]) {
    const result = await simulate(emissionDeck(reference, changes), count);
    const expected = expectedStokes(reference, changes);
    const main = expected[0] ? 0 : 2;
    await annotate(percent(result.species.photon[`mean_stokes_${main + 1}`], expected[main]));
    expectStokes(result, expected, 0.01);
  }
});

test.for(PULSES.breit_wheeler)('$name', async (reference, { annotate }) => {
  for (const [state, changes] of [[1], [-1], [-1, TURNED[reference.polarization]]]) {
    const { species } = await simulate(pairDeck(reference, state, changes), 5e4);
    await annotate(percent(species.positron.per_primary, expectedPairs(reference, state)));
    expectWithin(species.positron.per_primary, [expectedPairs(reference, state)], 0.03);
  }
});

// With exp(−iωt), the vector x + iy has positive helicity.
test.each([1, -1])('a laser file polarized along x + %i iy has that helicity', async (helicity) => {
  const reference = PULSES.breit_wheeler.find(({ polarization }) => polarization === 'circular');
  const [fwhm, waist] = [1e-15 * reference.fwhm_fs, 1e-5];
  const file = writeLaser(pathOf(`${helicity}.h5`), gaussianBeam({ fwhm, waists: [waist, waist], z: [0, 0] }), {
    ...gridFor([waist], fwhm),
    polarization: [Math.SQRT1_2, 0, 0, helicity * Math.SQRT1_2],
  });
  const deck = { ...pairDeck(reference, 1, { laser: { helicity: -1 } }), laser: { file, a0: reference.a0 } };
  const [{ species }] = await simulateFiles(deck, [5e4], GPU);
  expectWithin(species.positron.per_primary, [expectedPairs(reference, helicity)], 0.03);
  expect(species.positron.per_primary.error).toBeLessThan(0.02 * expectedPairs(reference, helicity));
});

test.each([
  ['linear', 'mean_stokes_1'],
  ['circular', 'mean_stokes_3'],
])('unpolarized photons in a %s pulse survive as the two pure states do', async (polarization, key) => {
  const pulse = { a0: 2, fwhm_fs: 3000, energy_gev: 100, polarization };
  const [mixed] = await onBothEngines(pairDeck(pulse, 0), 4e4, 300);
  const pure = [];
  for (const state of [1, -1]) pure.push((await simulate(pairDeck(pulse, state), 4e4)).species.photon);
  const [first, second] = pure.map(({ per_primary }) => per_primary);
  const error = Math.hypot(first.error, second.error);
  const left = first.value + second.value;
  expectWithin(mixed.species.photon.per_primary, [left / 2, error / 2]);
  const mean = (pure[0][key].value * first.value + pure[1][key].value * second.value) / left;
  expectWithin(mixed.species.photon[key], [mean, (1.5 * error) / left]);
  expect(Math.abs(mean)).toBeGreaterThan(8 * (error / left));
});

test("birefringence under the LMA is the local field's", async () => {
  const deck = (pairs) =>
    planeWave(100, '300 fs', '100 MeV', {
      beam: { species: 'photon', stokes: [0, 1, 0] },
      physics: { emission: 'none', pairs, polarization: true },
    });
  const [lma, none] = [await simulate(deck('lma'), 2000), await simulate(deck('none'), 2000)];
  const { value, error } = none.species.photon.mean_stokes_3;
  expectWithin(lma.species.photon.mean_stokes_3, [value, error]);
  expect(Math.abs(value)).toBeGreaterThan(50 * error);
});

test('a shower with leptons handed over has the same polarization on both engines and with a tiny queue', async () => {
  const deck = planeWave(120, '12 fs', '3 GeV', {
    laser: { waist: '1.7 um', envelope: 'cos2', polarization_angle: '20 deg' },
    beam: { collision_angle: '25 deg', width: '0.5 um rms' },
    physics: { emission: 'lma', pairs: 'lma', polarization: true },
    numerics: { sampling: 'plain' },
  });
  const [gpu, cpu] = await onBothEngines(deck, 1000, 60);
  expect(gpu.counts.handed_over).toBeGreaterThan(0);
  for (const key of ['mean_stokes_1', 'mean_stokes_2']) {
    expectWithin(cpu.species.photon[key], [gpu.species.photon[key].value, gpu.species.photon[key].error]);
  }
  expect((await simulate(deck, 1000, { ...GPU, queueSize: 400 })).tally.words).toEqual(gpu.tally.words);
});

// By Breit and Wheeler's formula, a pair at the azimuth ψ from the photon's field, with the transverse momentum r, has
// the weight u − 2 + 2X cos²ψ, where X = 4r²/(1 + r²)² and u = 2η/(1 + r²). Here that field is along x − y.
test.each([GPU, CPU])("pairs of two photons lie as the photon's polarization says ($engine)", async (choice) => {
  const deck = planeWave(0.02, '1 ps', '300 GeV', {
    laser: { polarization: 'circular' },
    beam: { species: 'photon', stokes: [0, 1, 0] },
    physics: { emission: 'none', pairs: 'lma', polarization: true },
    output: { particles: { species: ['positron'] } },
  });
  const { particles, problem } = await simulate(deck, choice === GPU ? 4e4 : 5e3, choice);
  const eta = 2 * problem.comptonTime * problem.beam.source.energy.mean;
  let [found, expected, squares] = [0, 0, 0];
  for (let at = 0; at < particles.rows.length; at += PARTICLE_ROW.length) {
    const [x, y, weight] = ['px', 'py', 'weight'].map((name) => particles.rows[at + PARTICLE_ROW[name]]);
    const r2 = x * x + y * y;
    const mixing = (4 * r2) / (1 + r2) ** 2;
    found += (weight * 2 * x * y) / r2;
    expected -= (weight * mixing) / (2 * ((2 * eta) / (1 + r2) - 2 + mixing));
    squares += (weight * weight) / 2;
  }
  expectWithin({ value: found, error: Math.sqrt(squares) }, [expected]);
  expect(Math.abs(expected)).toBeGreaterThan(4 * Math.sqrt(squares));
});
