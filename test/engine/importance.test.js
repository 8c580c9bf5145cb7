import { expect, test } from 'vitest';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { expectTrueYields } from '../support/sampling.js';
import { CPU, expectWithin, GPU, simulate } from '../support/simulate.js';

test.each(['steep-photons', 'wide-beam'])(
  '%s gives its rare pairs to a few percent, and the rest as before',
  expectTrueYields,
);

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
