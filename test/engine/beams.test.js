import { describe, expect, test } from 'vitest';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { CPU, expectCounts, expectWithin, GPU, MEV, simulate } from '../support/simulate.js';

const COUNT = 20000;

/** The beam as it is made: photons that nothing acts on, in µm and MeV, at t = 0. */
async function sampleBeam(beam, choice, output = {}) {
  const deck = {
    laser: { a0: 1, duration: '5 fs' },
    beam: { species: 'photon', ...beam },
    output: { particles: { species: ['photon'], ...output } },
  };
  const { rows } = (await simulate(deck, COUNT, choice)).particles;
  return Array.from({ length: rows.length / PARTICLE_ROW.length }, (_, i) => {
    const [x, y, z, t, px, py, pz, weight] = rows.subarray(i * PARTICLE_ROW.length);
    const energy = Math.hypot(px, py, pz);
    const back = (position, p) => ((position - (t * p) / energy) * 0.8) / (2 * Math.PI);
    return { x: back(x, px), y: back(y, py), z: back(z, pz), slope: -px / pz, energy: energy * MEV, weight };
  });
}

function expectMean(particles, f, expected) {
  const value = particles.reduce((sum, particle) => sum + f(particle), 0) / particles.length;
  const scatter = particles.reduce((sum, particle) => sum + (f(particle) - value) ** 2, 0);
  expectWithin({ value, error: Math.sqrt(scatter) / particles.length }, [expected], 1e-6, String(f));
}

describe.each([GPU, CPU])('beams on $engine', (choice) => {
  test('Twiss parameters, length, energy spread and chirp, offset and delay', async () => {
    const beam = await sampleBeam(
      {
        energy: '1 GeV',
        energy_spread: '20 MeV rms',
        energy_chirp: '5 MeV/um',
        length: '2 um rms',
        emittance: '1 nm rad',
        twiss: { beta: '10 mm', alpha: 1.5 },
        offset: { y: '3 um' },
        delay: '10 fs',
      },
      choice,
    );
    expectMean(beam, ({ x }) => x * x, 10);
    expectMean(beam, ({ x, slope }) => x * slope, -1.5e-3);
    expectMean(beam, ({ slope }) => slope * slope, (1e-9 * (1 + 1.5 ** 2)) / 1e-2);
    expectMean(beam, ({ y }) => y, 3);
    expectMean(beam, ({ z }) => z, 2.99792458);
    expectMean(beam, ({ z }) => (z - 2.99792458) ** 2, 4);
    expectMean(beam, ({ energy }) => (energy - 1000) ** 2, 20 ** 2 + 10 ** 2);
    expectMean(beam, ({ energy, z }) => (energy - 1000) * (2.99792458 - z), 5 * 4);
  });

  test('a uniform disc with a tabulated spectrum, cut and thinned', async () => {
    const spectrum = {
      table: [
        ['1 GeV', 0],
        ['2 GeV', 2],
        ['4 GeV', 1],
      ],
    };
    const beam = await sampleBeam({ radius: '4 um', spectrum }, choice, { max_energy: '3 GeV', keep: 0.5 });
    expect(Math.max(...beam.map(({ x, y }) => Math.hypot(x, y)))).toBeLessThan(4.0001);
    expectMean(beam, ({ x }) => x * x, 4);
    expect(beam.every(({ weight, energy }) => weight === 2 && energy <= 3000.001)).toBe(true);
    const counts = Array(20).fill(0);
    for (const { energy } of beam) counts[Math.floor(energy / 100 - 10)]++;
    const density = (gev) => (gev < 2 ? 2 * (gev - 1) : 3 - gev / 2) / 4;
    expectCounts(
      counts,
      counts.map((_, i) => 0.5 * COUNT * 0.1 * density(1.05 + 0.1 * i)),
    );
  });
});
