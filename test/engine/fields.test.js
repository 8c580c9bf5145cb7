import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ALPHA } from '../../src/constants.ts';
import { bessels } from '../../src/physics/bessel.ts';
import { comptonRate, comptonSpectrum } from '../../src/physics/rates.ts';
import { localTheory } from '../../src/theory/local.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { ADAPTERS } from '../support/adapters.js';
import {
  binsOf,
  CPU,
  expectCounts,
  expectWithin,
  GPU,
  integrate,
  MEV,
  onBothEngines,
  planeWave,
  simulate,
} from '../support/simulate.js';

const example = (name) =>
  parse(readFileSync(new URL(`../../examples/${name}.yaml`, import.meta.url), 'utf8'), { merge: true });
const CRITICAL_TESLA = 4.414005219e9;
const COMPTON_SECONDS = 1.28808866819e-21;

test.each(['improved-lcfa', 'lcfa'])(
  'a uniform magnetic field gives the synchrotron spectrum with %s',
  async (emission) => {
    const [{ histograms, species, primaries }] = await onBothEngines(
      { ...example('magnet'), physics: { emission } },
      1e5,
      500,
    );
    const gamma = 1e4 / MEV;
    const [chi, exposure] = [gamma / CRITICAL_TESLA, (ALPHA * 3.3356e-9) / (COMPTON_SECONDS * gamma)];
    expectWithin(species.photon.per_primary, [exposure * comptonRate(chi)]);
    const { values, axes } = histograms.photon_spectrum;
    const logs = axes[0].edges.map((edge) => Math.log(edge / 1e4));
    const expected = values.map((_, i) =>
      integrate((x) => Math.exp(x) * comptonSpectrum(Math.exp(x), chi), logs[i], logs[i + 1], 2),
    );
    expectCounts(
      values.map((value) => value * primaries),
      expected.map((value) => value * exposure * primaries),
    );
  },
);

test.each([0.1, 1, 10])('photon angles out of the plane of a magnet follow the formula at χ = %d', async (chi) => {
  const gamma = 1e5;
  const deck = {
    fields: {
      magnetic: [0, `${(CRITICAL_TESLA * chi) / gamma} T`, 0],
      duration: `${(COMPTON_SECONDS * 3 * gamma) / (ALPHA * comptonRate(chi))} s`,
    },
    beam: { energy: `${gamma} mc^2` },
    physics: { emission: 'lcfa', recoil: 'none', angles: 'resolved' },
    histograms: {
      map: {
        species: 'photon',
        x: { of: 'energy', min: `${0.05 * gamma} mc^2`, max: `${0.25 * gamma} mc^2`, bins: 1 },
        y: { of: 'theta_y', min: `${-6 / gamma} rad`, max: `${6 / gamma} rad`, bins: 30 },
      },
    },
  };
  const [{ histograms, primaries }] = await onBothEngines(deck, 1e5, 1000);
  const density = (s, across, along) => {
    const [u, y] = [s / (1 - s), 1 + across ** 2 + along ** 2];
    const shape = Math.sqrt(y) * ((1 - s + 1 / (1 - s)) * y - 1) * bessels((2 * u * y ** 1.5) / (3 * chi)).k13;
    return (u * shape) / (Math.sqrt(3) * Math.PI ** 2 * chi);
  };
  const marginal = (across) =>
    integrate((s) => 2 * integrate((along) => density(s, across, along), 0, 16 * Math.cbrt(chi), 16), 0.05, 0.25, 8);
  const expected = Array.from(
    { length: 30 },
    (_, i) => (3 * primaries * integrate(marginal, 0.4 * i - 6, 0.4 * i - 5.6, 1)) / comptonRate(chi),
  );
  expectCounts(
    histograms.map.values.map((value) => value * primaries),
    expected,
  );
});

test("a laser written as formulas gives the built-in laser's result, pairs included", { tags: 'long' }, async () => {
  const { fields } = example('formula-laser');
  const rest = { beam: { energy: '30 GeV' }, physics: { pairs: 'nlo' } };
  const [formula] = await onBothEngines({ fields, ...rest }, 1e5, 500);
  const builtIn = await simulate({ laser: { a0: 8, duration: '5 fs' }, ...rest, numerics: { seed: 1 } }, 3e5);
  for (const [name, species] of Object.entries(builtIn.species)) {
    for (const key of ['per_primary', 'mean_energy_mev']) {
      expectWithin(formula.species[name][key], [species[key].value, species[key].error], 0, `${name}.${key}`);
    }
  }
});

test.each(ADAPTERS)('every function of a formula means the same on %s as in f64', async (adapter) => {
  const terms = [
    'sin(40*u) + cos(u) + tan(u/2) + asin(u/2) + acos(u/2) + atan(9*u) + atan2(u, 0.3 - u)',
    'sinh(u/9) + cosh(u) + tanh(200*u) + exp(u) + log(2 + u) + sqrt(2 - u) + abs(u) + sign(u) + floor(3*u)',
    'min(u, 0.2) + max(u, -0.1) + step(u) + (u - 2)^3 + (u - 2)^(-2) + (u - 1.1)^11 / 1000 + abs(u)^1.5 + 2^u',
  ];
  const deck = {
    fields: {
      constants: { u: 't / 1 ps' },
      electric: terms.map((term) => `1 GV/m * (${term})`),
      duration: '2 ps',
      period: '0.1 ps',
    },
    beam: { energy: '1 MeV', collision_angle: '30 deg' },
    physics: { emission: 'none' },
    output: { particles: { species: ['electron'] } },
  };
  const [gpu, cpu] = await Promise.all([{ adapter }, CPU].map((choice) => simulate(deck, 2, choice)));
  for (const [i, value] of cpu.particles.rows.entries()) expect(gpu.particles.rows[i]).toBeCloseTo(value, 3);
});

test.each([GPU, CPU])(
  'a formula that becomes undefined off the surveyed path fails the run ($engine)',
  async (choice) => {
    const fields = {
      electric: ['1 GV/m * sqrt(1 - (x / 1 um)^2)', 0, 0],
      magnetic: [0, '-100 T', 0],
      duration: '10 ps',
      period: '1 ps',
    };
    await expect(simulate({ fields, beam: { energy: '10 MeV' } }, 4, choice)).rejects.toThrow(
      /stopped being a finite number/,
    );
  },
);

test('two opposed pulses, written as formulas, give the built-in standing wave', { tags: 'long' }, async () => {
  const pulse = { a0: 15, duration: '4 fs' };
  const wave = (sign) =>
    `-15 * E0 * exp(-b*(w*(t ${sign} z/c))^2) * (cos(w*(t ${sign} z/c)) - 2*b*w*(t ${sign} z/c)*sin(w*(t ${sign} z/c)))`;
  const constants = {
    w: '2*pi*c / 0.8 um',
    E0: 'm_e*c*w/q_e',
    b: '2*log(2) / (w * 4 fs)^2',
    up: wave('-'),
    down: wave('+'),
  };
  const beam = { energy: '200 MeV', collision_angle: '70 deg', width: '0.3 um rms' };
  const fields = {
    constants,
    electric: ['up - down', 0, 0],
    magnetic: [0, '(up + down)/c', 0],
    period: '0.8 um',
    duration: '40 fs',
  };
  const [builtIn] = await onBothEngines({ laser: [pulse, { ...pulse, direction: [0, 0, -1] }], beam }, 5e4, 300);
  const { photon } = (await simulate({ fields, beam, numerics: { seed: 1 } }, 5e4)).species;
  for (const key of ['per_primary', 'mean_energy_mev'])
    expectWithin(builtIn.species.photon[key], [photon[key].value, photon[key].error]);
});

describe('without recoil a plane wave matches quadrature', () => {
  test.each([
    ['improved-lcfa', { polarization: 'circular', envelope: 'cos2' }, {}],
    ['improved-lcfa', { envelope: 'flattop', chirp: 0.01, carrier_phase: '1 rad' }, { rho: 1 }],
    ['plane-wave-lcfa', { polarization_angle: '40 deg' }, {}],
  ])('%s, %j', async (emission, laser, physics) => {
    const x = { of: 'light_front_fraction', scale: 'log', min: 1e-5, max: 1, bins: 5 };
    const deck = planeWave(5, '8 fs', '5 GeV', {
      laser,
      beam: { collision_angle: '25 deg' },
      physics: { emission, recoil: 'none', ...physics },
      histograms: { bands: { species: 'photon', x } },
    });
    const [{ problem, species, histograms }] = await onBothEngines(deck, 3e5, 2000);
    const theory = localTheory(planeWaveOf(problem), problem.physics.rho);
    expectWithin(species.photon.per_primary, [theory.total(emission)]);
    for (const [i, bin] of binsOf(histograms.bands).entries()) {
      expectWithin(bin, [theory.total(emission, 10 ** (i - 5), 10 ** (i - 4))], 0.005, `band ${i}`);
    }
  });
});

test('a tight, circular focus met at an angle agrees on both engines, in every quantity', async () => {
  const ranges = {
    light_front_fraction: [0, 1],
    theta: ['0 rad', '1 rad'],
    phi: ['-180 deg', '180 deg'],
    px: ['-40 MeV/c', '10 MeV/c'],
    py: ['-10 MeV/c', '10 MeV/c'],
    pz: ['-60 MeV/c', '0 MeV/c'],
    photons_per_primary: [0, 40],
  };
  const histograms = Object.fromEntries(
    Object.entries(ranges).map(([of, [min, max]]) => [of, { species: 'electron', x: { of, min, max, bins: 40 } }]),
  );
  histograms.chi = { species: 'photon', x: { of: 'chi', min: 0, max: 0.05, bins: 20 } };
  const deck = {
    laser: {
      a0: 30,
      duration: '10 fs',
      waist: '1.6 um',
      polarization: 'circular',
      focus: ['0.2 um', 0, '1 um'],
      delay: '2 fs',
    },
    beam: { energy: '50 MeV', width: '1 um rms', collision_angle: '20 deg', delay: '1 fs', offset: { y: '0.5 um' } },
    histograms,
  };
  const [gpu] = await onBothEngines(deck, 5000, 500);
  const photons = gpu.histograms.photons_per_primary.values.reduce((sum, share, count) => sum + share * count, 0);
  expect(photons).toBeCloseTo(gpu.species.photon.per_primary.value, 10);
  expect(gpu.histograms.chi.overflow).toBe(0);
  // The light's pressure throws electrons outwards, and more of them start at y > 0.
  expect(gpu.histograms.py.values.reduce((sum, share, i) => sum + share * (i - 19.5), 0)).toBeGreaterThan(0.1);
});
