// A few whole runs with polarization and spin; .ci/test/polarization.test.js has the rest.

import { expect, test } from 'vitest';
import { BOTH, expectCase } from '../support/polarization.js';
import { GPU, planeWave, simulate } from '../support/simulate.js';

test('a spin in a magnet precesses, polarizes, and passes its helicity to the photons', () =>
  expectCase('magnet-chi1-helicity', 2e4, 100));

test('a shower with both on gives the same bits with tiny batches and queues', async () => {
  const deck = planeWave(60, '8 fs', '20 GeV', { beam: { spin: [0.6, 0, -0.8] }, physics: { pairs: 'lcfa', ...BOTH } });
  const large = await simulate({ ...deck, histograms: {} }, 60);
  const tiny = await simulate({ ...deck, histograms: {} }, 60, { ...GPU, queueSize: 6, batchSize: 37 });
  expect(large.counts.pairs).toBeGreaterThan(10);
  expect(large.species.positron.mean_spin_z.value).toBeLessThan(0);
  expect(Buffer.from(tiny.tally.words.buffer).equals(Buffer.from(large.tally.words.buffer))).toBe(true);
});
