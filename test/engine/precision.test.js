import { describe, expect, test } from 'vitest';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { binsOf, CPU, expectWithin, GPU, MEV, onBothEngines, planeWave, simulate } from '../support/simulate.js';

const energyOf = (gamma) => `${gamma * MEV} MeV`;

describe('single precision holds over the whole range', () => {
  test.each([
    [0.01, 1.01, 0],
    [0.01, 1e6, 0],
    [1000, 1e6, 0],
    [1000, 1.01, 0],
    [1000, 1e6, 180],
    [0.01, 1e6, 180],
    [100, 30, 180],
  ])('a0 = %d, γ = %d, at %d°', async (a0, gamma, angle) => {
    const deck = planeWave(a0, '3 fs', energyOf(gamma), {
      beam: { collision_angle: `${angle} deg` },
      numerics: { max_steps: 5000, steps_per_period: 400 },
    });
    const [{ species }] = await onBothEngines(deck, 200, 200);
    expect(
      Object.values(species)
        .flatMap((each) => Object.values(each).flatMap(({ value, error }) => [value, error]))
        .every(Number.isFinite),
    ).toBe(true);
  });

  test('a laser that comes 100 ns late is met in full', async () => {
    const late = await simulate(planeWave(10, '5 fs', '1 GeV', { laser: { delay: '100 ns' } }), 2e4);
    const { value, error } = (await simulate(planeWave(10, '5 fs', '1 GeV'), 2e4)).species.photon.per_primary;
    expectWithin(late.species.photon.per_primary, [value, error]);
  });

  test('rounding does not add up over the 17,000 steps of a grazing collision', async () => {
    const deck = planeWave(5, '10 fs', '1 GeV', {
      laser: { waist: '5 um' },
      beam: { collision_angle: '170 deg' },
      physics: { emission: 'none' },
    });
    const [gpu, cpu] = await Promise.all([GPU, CPU].map((choice) => simulate(deck, 2, choice)));
    expect(gpu.species.electron.mean_energy_mev.value).toBeCloseTo(cpu.species.electron.mean_energy_mev.value, 3);
  });

  test.each([0, 17])('photon angles at γ = 30000 and %d°, in units of 1/γ', async (angle) => {
    const axis = (of, min, max) => ({ of, min: `${min / 3e4} rad`, max: `${max / 3e4} rad`, bins: 40 });
    const deck = planeWave(5, '10 fs', energyOf(3e4), {
      beam: { collision_angle: `${angle} deg` },
      physics: { angles: 'resolved' },
      histograms: {
        x: { species: 'photon', x: axis('theta_x', -10, 10) },
        y: { species: 'photon', x: axis('theta_y', -5, 5) },
        polar: { species: 'photon', weight: 'energy', x: axis('theta', 0, 10) },
      },
    });
    const [{ histograms }] = await onBothEngines(deck, 3000, 3000);
    expect(histograms.y.values.filter((value) => value > 0).length).toBe(40);
  });
});

describe.each([GPU, CPU])('stepping on $engine', (choice) => {
  test('the orbit converges to the plane-wave solution at second order', async () => {
    // The run ends inside the pulse, where p⊥ = A(φ) and p₋ is constant.
    const [a0, gamma, width] = [4, 10, 11.7728223];
    const minus = gamma + Math.sqrt(gamma ** 2 - 1);
    const errorAt = async (steps) => {
      const deck = planeWave(a0, '5 fs', energyOf(gamma), {
        fields: { electric: ['0 V/m', '0 V/m', '0 V/m'], start: '-12 fs', duration: '12.5 fs' },
        physics: { emission: 'none' },
        numerics: { steps_per_period: steps },
        output: { particles: { species: ['electron'] } },
      });
      const { rows } = (await simulate(deck, 16, choice)).particles;
      let worst = 0;
      for (let row = 0; row < rows.length; row += PARTICLE_ROW.length) {
        const [, , z, t, px, , pz] = rows.subarray(row);
        const potential = a0 * Math.exp((-2 * Math.LN2 * (t - z) ** 2) / width ** 2) * Math.sin(t - z);
        worst = Math.max(worst, Math.abs(px - potential), Math.abs(Math.hypot(1, px, pz) - pz - minus));
      }
      return worst;
    };
    const [coarse, fine] = await Promise.all([errorAt(50), errorAt(100)]);
    expect(fine).toBeLessThan(0.01);
    expect(coarse / fine).toBeGreaterThan(3.5);
    expect(coarse / fine).toBeLessThan(4.5);
  });

  test('the skipped wings leave no momentum behind', async () => {
    const deck = planeWave(10, '10 fs', '100 MeV', {
      laser: { polarization: 'circular' },
      physics: { recoil: 'none' },
      output: { particles: { species: ['electron'] } },
    });
    const { particles, species } = await simulate(deck, 16, choice);
    const across = particles.rows.filter((_, i) =>
      [PARTICLE_ROW.px, PARTICLE_ROW.py].includes(i % PARTICLE_ROW.length),
    );
    // The potential is 0.1 where the wings are cut.
    expect(Math.max(...across.map(Math.abs))).toBeLessThan(0.003);
    expect(species.electron.mean_energy_mev.value).toBeCloseTo(100, 3);
  });

  test('the Landau-Lifshitz force converges at second order', async () => {
    // Along B nothing happens; across it, for γ ≫ 1, 1/γ grows linearly. The field is 1/2000 of the critical one.
    const expected = 1000 / (1 + ((2 / 3) * 7.2973525693e-3 * (1000 / MEV) * 3e-15) / 2000 ** 2 / 1.28808866819e-21);
    const errorAt = async (steps) => {
      const deck = {
        fields: { magnetic: ['0 T', `${4.414005219e9 / 2000} T`, '0 T'], duration: '3 fs' },
        beam: { energy: '1 GeV' },
        physics: { emission: 'none', recoil: 'landau-lifshitz' },
        numerics: { steps_per_period: steps },
      };
      return Math.abs((await simulate(deck, 1, choice)).species.electron.mean_energy_mev.value / expected - 1);
    };
    const [coarse, fine] = await Promise.all([errorAt(10), errorAt(20)]);
    expect(fine).toBeLessThan(0.02);
    expect(coarse / fine).toBeGreaterThan(3.3);
  });

  test('a lepton that a plane wave holds is tallied with its momentum after the wave, even at a coarse step', async () => {
    const deck = planeWave(100, '10 fs', '2 MeV', {
      physics: { emission: 'none' },
      numerics: { steps_per_period: 300, max_steps: 5000 },
    });
    const { counts, species } = await simulate(deck, 16, choice);
    expect(counts.unfinished).toBe(16);
    // Within the wave its energy is hundreds of MeV.
    expect(species.electron.mean_energy_mev.value).toBeCloseTo(2, 1);
  });

  test('gains far below the last digit of the momentum add up', async () => {
    const deck = {
      fields: { electric: [0, 0, '1 MV/m'], duration: '3.3356409520 ns' },
      beam: { energy: '10 GeV' },
      physics: { emission: 'none' },
      numerics: { steps_per_period: 20000 },
    };
    expect((await simulate(deck, 1, choice)).species.electron.mean_energy_mev.value).toBeCloseTo(10001, 2);
  });

  test('particles that miss, are reflected or never leave are counted and reported', async () => {
    const [missing, reflected, riding] = await Promise.all(
      [
        planeWave(10, '10 fs', '1 GeV', { laser: { waist: '3 um' }, beam: { offset: { x: '50 um' } } }),
        planeWave(100, '30 fs', '2 MeV', { laser: { waist: '4 um' }, beam: { width: '0.5 um rms' } }),
        planeWave(1, '10 fs', '1 GeV', { beam: { collision_angle: '180 deg' }, numerics: { max_steps: 1000 } }),
      ].map((deck) => simulate(deck, 4, choice)),
    );
    expect(missing.counts.missed).toBe(4);
    expect(missing.warnings.join()).toMatch(/missed the laser/);
    expect(reflected.counts.reflected).toBe(4);
    expect(reflected.warnings.join()).toMatch(/reflected/);
    expect(riding.counts).toMatchObject({ unfinished: 4, started_in_pulse: 4 });
    expect(riding.warnings.join()).toMatch(/never left/);
    for (const { species } of [missing, reflected, riding]) expect(species.electron.per_primary.value).toBe(1);
  });
});

test('at a0 = 500 the yield and the energies stay when the automatic step is halved', { tags: 'long' }, async () => {
  const deck = planeWave(500, '3 fs', '5 GeV');
  const [auto] = await onBothEngines(deck, 5e4, 100);
  const halved = await simulate(
    { ...deck, numerics: { steps_per_period: 2 * auto.derived.steps_per_period, seed: 1 } },
    5e4,
  );
  for (const [name, key] of [
    ['photon', 'per_primary'],
    ['photon', 'mean_energy_mev'],
    ['electron', 'mean_energy_mev'],
  ]) {
    const { value, error } = halved.species[name][key];
    expectWithin(auto.species[name][key], [value, error], 0, `${name}.${key}`);
  }
});

test('a positron quivers against an electron, and emits alike', async () => {
  const histograms = { x: { species: 'photon', x: { of: 'theta_x', min: '-4 mrad', max: '4 mrad', bins: 8 } } };
  const [[electron], [positron]] = await Promise.all(
    ['electron', 'positron'].map((species) =>
      onBothEngines(
        planeWave(10, '2 fs', '1 GeV', { laser: { carrier_phase: '90 deg' }, beam: { species }, histograms }),
        1e5,
        500,
      ),
    ),
  );
  const mirrored = binsOf(positron.histograms.x).reverse();
  for (const [i, bin] of binsOf(electron.histograms.x).entries())
    expectWithin(bin, [mirrored[i].value, mirrored[i].error]);
  expect(Math.abs(mirrored[0].value - mirrored[7].value)).toBeGreaterThan(10 * mirrored[0].error);
  expect(positron.species.positron.per_primary.value).toBe(1);
});
