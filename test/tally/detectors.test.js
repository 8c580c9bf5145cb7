// Cuts, screens and moments against the same run's particles. .ci/test/detectors.test.js does so for every quantity.

import { describe, expect, test } from 'vitest';
import { SPECIES } from '../../src/setup.ts';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { CPU, GPU, MEV, planeWave, simulate } from '../support/simulate.js';

const ANGLE = 0.3;
const SCREEN = 3;

const DECK = {
  laser: { a0: 25, duration: '5 fs', waist: '3 um' },
  beam: { energy: '6 GeV', energy_spread: '2% rms', width: '1 um rms', collision_angle: `${ANGLE} rad` },
  physics: { pairs: 'lcfa', angles: 'resolved' },
  histograms: {
    profile: {
      species: 'photon',
      weight: 'energy',
      where: { energy: { min: '10 MeV' }, theta: { max: '2 mrad' } },
      screen: `${SCREEN} m`,
      x: { of: 'x', min: '-1 mm', max: '2 mm', bins: 6 },
      y: { of: 'y', bins: 3 },
    },
    pairs: { species: 'positron', x: { of: 'kinetic_energy', bins: 5 }, mean_of: 'px' },
    beam: { species: 'electron', where: { pz: { max: '-4 GeV/c' } }, x: { of: 'px', bins: 5 } },
  },
};

/** In the result's units, from the lab frame. */
function particlesOf({ particles, problem }, species) {
  const [cos, sin] = [Math.cos(ANGLE), Math.sin(ANGLE)];
  return [...particles.species.keys()].flatMap((i) => {
    if (SPECIES[particles.species[i]] !== species) return [];
    const row = (name) => particles.rows[i * PARTICLE_ROW.length + PARTICLE_ROW[name]];
    const [px, py, pz] = ['px', 'py', 'pz'].map((name) => row(name) * MEV);
    const [x, y, z] = ['x', 'y', 'z'].map((name) => row(name) * problem.lengthUnit * 1e3);
    const mass = species === 'photon' ? 0 : MEV;
    const energy = Math.hypot(px, py, pz, mass);
    const [across, along] = [px * cos - pz * sin, -px * sin - pz * cos];
    const way = (SCREEN * 1e3 + x * sin + z * cos) / along;
    const onScreen = { x: x * cos - z * sin + across * way, y: y + py * way };
    const theta = 1e3 * Math.atan2(Math.hypot(across, py), along);
    return { weight: row('weight'), energy, kinetic_energy: energy - mass, px, pz, theta, ...onScreen };
  });
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const near = (found, value, tolerance, scale = value) =>
  expect(Math.abs(found - value)).toBeLessThanOrEqual(tolerance * Math.abs(scale));

function expectAsParticles(run, histogram, tolerance) {
  const { species, where = {}, axes, mean_of } = histogram;
  const passing = particlesOf(run, species).filter((one) =>
    Object.entries(where).every(([of, { min = -Infinity, max = Infinity }]) => one[of] >= min && one[of] <= max),
  );
  expect(passing.length).toBeGreaterThan(10);
  const weightOf = (one) => (one.weight * (histogram.weight === 'energy' ? one.energy : 1)) / run.primaries;
  const meanOf = (some, value) => sum(some.map((one) => weightOf(one) * value(one))) / sum(some.map(weightOf)) || 0;
  near(histogram.total.value, sum(passing.map(weightOf)), tolerance);
  for (const { of, mean, rms } of axes) {
    const centre = meanOf(passing, (one) => one[of]);
    const spread = Math.sqrt(meanOf(passing, (one) => (one[of] - centre) ** 2));
    near(mean.value, centre, tolerance, Math.hypot(centre, spread));
    near(rms.value, spread, tolerance);
  }
  const inner = axes.length > 1 ? axes[1].edges.length - 1 : 1;
  for (const [cell, value] of histogram.values.entries()) {
    const bins = [Math.floor(cell / inner), cell % inner];
    const inside = passing.filter((one) =>
      axes.every(({ of, edges }, i) => one[of] >= edges[bins[i]] && one[of] < edges[bins[i] + 1]),
    );
    near(value, sum(inside.map(weightOf)), tolerance);
    if (mean_of)
      near(
        mean_of.values[cell],
        meanOf(inside, (one) => one[mean_of.of]),
        tolerance,
      );
  }
}

describe.each([
  ['WebGPU', GPU, 2e-6],
  ['the reference engine', { ...CPU, threads: 1 }, 1e-7],
])('on %s', (_, engine, tolerance) => {
  test('cuts, screens, moments and means in bins are those of the particles, written or not', async () => {
    const run = await simulate({ ...DECK, output: { particles: {} } }, 400, engine);
    for (const histogram of Object.values(run.histograms)) expectAsParticles(run, histogram, tolerance);
    // Photons that are not written are summed by their lepton.
    const { profile } = (await simulate(DECK, 400, engine)).histograms;
    expectAsParticles(run, profile, 2e-5);
  });

  test('a small spread survives a large mean, and equal values have none', async () => {
    const open = (of) => ({ species: 'electron', x: { of } });
    const deck = {
      fields: { magnetic: [0, 0, '1 uT'], duration: '1 fs' },
      beam: { energy: '0.511 MeV', offset: { x: '1 m' }, width: { x: '10 um rms', y: 0 } },
      physics: { emission: 'none' },
      histograms: { place: { ...open('x'), screen: '1 m' }, slow: open('kinetic_energy') },
    };
    const { place, slow } = (await simulate(deck, 4000, engine)).histograms;
    const { mean, rms } = place.axes[0];
    near(mean.value, 1000, 1e-6);
    near(rms.value, 0.01, 4 / Math.sqrt(2 * 4000));
    near(rms.error, 0.01 / Math.sqrt(2 * 4000), 0.3);
    near(mean.error, 0.01 / Math.sqrt(4000), 0.2);
    // Single precision holds the beam's total energy, and so these 1.05 eV, to 3%.
    near(slow.axes[0].mean.value, 0.511 - MEV, engine === GPU ? 0.03 : 1e-6);
    expect(slow.axes[0].rms).toEqual({ value: 0, error: 0 });
  });
});

test('births lie in the pulse, on both engines alike, and a mean that rests on few particles is marked', async () => {
  const born = (species, x, y) => ({ species, x: { of: x, bins: 8 }, y: { of: y, bins: 8 } });
  const deck = planeWave(30, '5 fs', '8 GeV', {
    physics: { pairs: 'lcfa' },
    histograms: {
      photons: born('photon', 'birth_z', 'birth_t'),
      pairs: born('positron', 'birth_z', 'birth_t'),
      peak: { species: 'positron', where: { birth_t: { min: '-0.5 fs', max: '0.5 fs' } }, x: { of: 'birth_a0' } },
      rare: { species: 'photon', where: { energy: { min: '7 GeV' } }, x: { of: 'theta' } },
    },
  });
  const [gpu, cpu] = await Promise.all([GPU, { ...CPU, threads: 1 }].map((engine) => simulate(deck, 500, engine)));
  for (const name of ['photons', 'pairs']) {
    const [z, t] = gpu.histograms[name].axes;
    near(z.mean.value, -0.299792458 * t.mean.value, 1e-3, z.rms.value);
    near(z.rms.value, 0.299792458 * t.rms.value, 1e-3);
    near(t.rms.value, cpu.histograms[name].axes[1].rms.value, 1, t.rms.error);
  }
  // Within 0.5 fs the particle has crossed 1 fs of the pulse.
  for (const { histograms } of [gpu, cpu]) {
    const { mean } = histograms.peak.axes[0];
    expect(mean.value).toBeGreaterThan(30 * 2 ** (-2 / 25));
    expect(mean.value).toBeLessThan(30);
    expect([histograms.rare.total.unreliable, histograms.rare.axes[0].rms.unreliable]).toEqual([true, true]);
    expect([histograms.photons.total.unreliable, histograms.photons.axes[0].mean.unreliable]).not.toContain(true);
  }
});
