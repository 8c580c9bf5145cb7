// The LMA on both engines. .ci/lma.js holds it against exact QED in many more pulses.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { motionOf, orbitIn, strideOf } from '../../src/orbits/averaged.ts';
import { fromFront, toFront } from '../../src/orbits/head-on.ts';
import { carrierAt, carrierCeiling } from '../../src/orbits/monochromatic.ts';
import { surroundingsAt } from '../../src/orbits/surroundings.ts';
import { lmaCandidateRate } from '../../src/physics/lma/emission.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { addScaled } from '../../src/vector.ts';
import PULSES from '../fixtures/lma-pulses.json';
import { binsOf, CPU, expectWithin, GPU, MEV, onBothEngines, plan, planeWave, simulate } from '../support/simulate.js';

const LMA = { emission: 'lma', pairs: 'lma' };
const reference = (list, name) => list.find((entry) => entry.name.includes(name));

test("a short, strong pulse gives the exact spectrum, the envelope's photons included", async () => {
  const { total, bands } = reference(PULSES.compton, 'a30-5fs');
  const x = { of: 'light_front_fraction', scale: 'log', min: 1e-4, max: 1, bins: 4 };
  const deck = planeWave(30, '5 fs', '10 GeV', {
    laser: { polarization: 'circular' },
    physics: { emission: 'lma', recoil: 'none' },
    histograms: { decades: { species: 'photon', x } },
  });
  const [gpu] = await onBothEngines(deck, 5e4, 300);
  expectWithin(gpu.species.photon.per_primary, [total.exact], 0.002);
  for (const [i, bin] of binsOf(gpu.histograms.decades).entries()) expectWithin(bin, [bands[i + 1].exact], 0.005);
  expect(gpu.counts).toMatchObject({ handed_over: 0, weak_emissions: 0, slow_emissions: 0 });
});

test('a shower in a focus, with slow leptons handed over, is the same on both engines and with a tiny queue', {
  tags: 'long',
}, async () => {
  const deck = planeWave(120, '12 fs', '3 GeV', {
    laser: { waist: '1.7 um', polarization: 'circular', envelope: 'cos2', chirp: 0.002 },
    beam: { collision_angle: '25 deg', width: '0.5 um rms' },
    physics: LMA,
    numerics: { sampling: 'plain' },
  });
  const [gpu] = await onBothEngines(deck, 600, 20);
  const tiny = await simulate(deck, 600, { ...GPU, queueSize: 400 });
  expect(gpu.counts.handed_over).toBeGreaterThan(6);
  expect(gpu.counts.pairs).toBeGreaterThan(30);
  expect(tiny.tally.words).toEqual(gpu.tally.words);
  expect(gpu.warnings.join()).toMatch(/went on under the improved LCFA/);
});

test.each([GPU, CPU])('each photon of a flattop takes a whole number of laser photons ($engine)', async (choice) => {
  const deck = planeWave(1.5, '40 fs', '10 GeV', {
    laser: { envelope: 'flattop', polarization: 'circular' },
    physics: { emission: 'lma' },
    output: { particles: {} },
  });
  const { particles, problem } = await simulate(deck, 1000, choice);
  const column = (i, name) => particles.rows[PARTICLE_ROW.length * i + PARTICLE_ROW[name]];
  const front = (i, mass) => {
    const [x, y, z] = ['px', 'py', 'pz'].map((name) => column(i, name));
    return { minus: Math.hypot(mass, x, y, z) - z, across: [x, y] };
  };
  const plus = ({ minus, across }, mass2) => (mass2 + across[0] ** 2 + across[1] ** 2) / minus;
  const photons = [...particles.ids.keys()].filter((i) => particles.species[i] === 0);
  const harmonics = photons.flatMap((i) => {
    const parent = particles.parentIds[i];
    const isOnly = photons.filter((other) => particles.parentIds[other] === parent).length === 1;
    const isOnTop = Math.abs(column(i, 't') - column(i, 'z')) < problem.fields.pulses[0].envelope.flat;
    const [k, after] = [front(i, 0), front(particles.ids.indexOf(parent), 1)];
    if (!isOnly || !isOnTop || k.minus < 0.01 * after.minus) return [];
    expect((k.minus + after.minus) * MEV).toBeCloseTo(2e4, 1);
    expect(Math.hypot(...k.across.map((part, axis) => part + after.across[axis]))).toBeLessThan(1e-5);
    const gained = plus(k, 0) + plus(after, 3.25) - 3.25 / (k.minus + after.minus);
    return gained / (2 * problem.comptonTime);
  });
  for (const n of harmonics) expect(n).toBeCloseTo(Math.round(n), 3);
  expect([...new Set(harmonics.map(Math.round))]).toEqual(expect.arrayContaining([1, 2, 3, 4, 5, 6]));
});

test('candidates come at a rate above the true one all along a step, wherever in a focus it starts', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1e4 }).map((i) => min + ((max - min) * i) / 1e4);
  const orbits = [
    ...['gaussian', 'cos2', 'flattop'].map((envelope) => ({ envelope, chirp: -0.003 })),
    { gdd: '10 fs^2', tod: '900 fs^3' },
  ].flatMap((shape) =>
    [0.3, 3, 100].map((a0) => {
      const laser = { ...shape, waist: '2 um', polarization: a0 === 3 ? 'circular' : 'linear' };
      return orbitIn(plan(planeWave(a0, '12 fs', '10 GeV', { laser, physics: { emission: 'lma' } })).frame.pulses[0]);
    }),
  );
  const holds = (orbit, position, part, angle) => {
    const { pulse, frame } = orbit;
    const slow = toFront(frame, [2e4 * Math.sin(angle), 0, -2e4 * Math.cos(angle)]);
    const start = surroundingsAt(pulse, orbit, position, part * pulse.edge);
    const motion = motionOf(orbit, start, slow);
    const stride = strideOf(orbit, start, slow.minus, motion, 0);
    const ceiling = carrierCeiling(orbit, start, motion, stride);
    for (let step = 0; step <= stride; step += stride / 8) {
      const there = addScaled(position, fromFront(frame, slow), step / slow.minus);
      const here = surroundingsAt(pulse, orbit, there, start.phase + step);
      const { intensity, frequency, massRate } = carrierAt(orbit, here, motionOf(orbit, here, slow));
      expect(frequency * lmaCandidateRate(polarizationOf(pulse), intensity)).toBeLessThan(
        1.001 * ceiling.harmonics + 1e-20,
      );
      expect(massRate).toBeLessThan(1.001 * ceiling.massRate + 1e-20);
    }
  };
  const position = fc.tuple(between(-30, 30), between(-30, 30), between(-200, 200));
  fc.assert(fc.property(fc.constantFrom(...orbits), position, between(-1, 1), between(0, 2), holds), {
    seed: 4,
    numRuns: 1000,
  });
});
