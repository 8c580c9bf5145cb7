// A few whole runs with polarization and spin; .ci/test/polarization.test.js has the rest.

import { expect, test } from 'vitest';
import { ALPHA } from '../../src/constants.ts';
import { BOTH, expectCase } from '../support/polarization.js';
import { CPU, GPU, MEV, planeWave, simulate } from '../support/simulate.js';

test('a spin in a magnet precesses, polarizes, and passes its helicity to the photons', () =>
  expectCase('magnet-chi1-helicity', 2e4, 100));

test('a solenoid turns a spin by the integral of its field, though it does not bend the orbit', async () => {
  const [tesla, metres, mev] = [1, 0.1, 20];
  const magnetic = ['0 T', '0 T', `${tesla} T * exp(-(z / (${metres} m))^2)`];
  const deck = {
    fields: { magnetic, period: '0.3 m', duration: '3 ns' },
    beam: { energy: `${mev} MeV`, spin: [1, 0, 0] },
    physics: { spin: true },
  };
  const rigidity = Math.sqrt(mev ** 2 - MEV ** 2) / 299.792458;
  const angle = ((1 + ALPHA / (2 * Math.PI)) * tesla * metres * Math.sqrt(Math.PI)) / rigidity;
  const { electron } = (await simulate(deck, 2, CPU)).species;
  expect(Math.abs(Math.atan2(electron.mean_spin_y.value, electron.mean_spin_x.value) / angle - 1)).toBeLessThan(1e-4);
});

test('a shower with both on gives the same bits with tiny batches and queues', async () => {
  const deck = planeWave(60, '8 fs', '20 GeV', { beam: { spin: [0.6, 0, -0.8] }, physics: { pairs: 'lcfa', ...BOTH } });
  const large = await simulate({ ...deck, histograms: {} }, 60);
  const tiny = await simulate({ ...deck, histograms: {} }, 60, { ...GPU, queueSize: 6, batchSize: 37 });
  expect(large.counts.pairs).toBeGreaterThan(10);
  expect(large.species.positron.mean_spin_z.value).toBeLessThan(0);
  expect(Buffer.from(tiny.tally.words.buffer).equals(Buffer.from(large.tally.words.buffer))).toBe(true);
});
