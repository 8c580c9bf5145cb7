// Laser files and elliptical spots in whole collisions: `npx vitest run --root .ci lasers`.

import { expect, test, vi } from 'vitest';
import { ALPHA, COMPTON_LENGTH } from '../../src/constants.ts';
import { compileFields } from '../../src/fields/field.ts';
import { electricAndMagnetic } from '../../src/physics/push.ts';
import { comptonRate } from '../../src/physics/rates.ts';
import { cross, dot } from '../../src/vector.ts';
import {
  C,
  gaussianBeam,
  gaussianInTime,
  gridFor,
  K,
  planeAt,
  planWithFiles,
  rayleigh,
  ringBeam,
  scratchFolder,
  simulateFiles,
  UNIT_FIELD,
  writeLaser,
} from '../../test/support/laser-files.js';
import { CPU, expectTwins, expectWithin, FIG3, GPU, integrate, MEV } from '../../test/support/simulate.js';

vi.setConfig({ testTimeout: 300_000 });

const inScratch = scratchFolder();
const [WAIST, FWHM] = [4e-6, 45e-15];
const RANGE = rayleigh(WAIST);
const BEFORE = -2 * RANGE;
const fromBefore = (name, beamAt, options) => ({
  file: writeLaser(inScratch(name), beamAt(BEFORE), { ...gridFor([WAIST * 2.6], FWHM, [72, 32]), ...options }),
  ...planeAt(BEFORE),
});

const roundAt = (z) => gaussianBeam({ a0: 10.14, fwhm: FWHM, waists: [WAIST, WAIST], z: [z, z] });
const ringAt = (z) => ringBeam({ a0: 10, fwhm: FWHM, waist: WAIST, z });
const astigmaticAt = (z) =>
  gaussianBeam({ a0: 12, fwhm: FWHM, waists: [WAIST, 0.85 * WAIST], z: [z - RANGE / 3, z + RANGE / 2] });
const ellipticalAt = (z) => gaussianBeam({ a0: 10, fwhm: FWHM, waists: [2.5e-6, 5e-6], z: [z, z] });
const tiltedBeam = (x, y, t) => [
  10 * UNIT_FIELD * Math.exp(-(x * x + y * y) / WAIST ** 2) * gaussianInTime(t - (20e-15 * x) / WAIST, 20e-15),
  0,
];

const LASERS = {
  cartesian: fromBefore('cartesian.h5', roundAt),
  modes: fromBefore('modes.h5', roundAt, { modes: 1 }),
  circular: fromBefore('circular.h5', roundAt, { modes: 1, polarization: [1, 0, 0, -1] }),
  ring: fromBefore('ring.h5', ringAt, { modes: 2 }),
  twisted: fromBefore('twisted.h5', ringAt, { modes: 2, polarization: [0.8, 0, 0.3, 0.5] }),
  astigmatic: fromBefore('astigmatic.h5', astigmaticAt),
  tilted: { file: writeLaser(inScratch('tilted.h5'), tiltedBeam, gridFor([WAIST], 30e-15, [40, 56])) },
  elliptical: { a0: 10, duration: '45 fs', waist: { x: '2.5 um', y: '5 um' } },
};

const runOnGpu = async (deck, count) => (await simulateFiles(deck, [count], GPU))[0];

function expectAlike(found, expected, allowance, names = ['photon', 'electron']) {
  for (const name of names) {
    for (const key of ['per_primary', 'mean_energy_mev']) {
      const { value, error } = expected.species[name][key];
      expectWithin(found.species[name][key], [value, error], allowance, `${name}.${key}`);
    }
  }
}

test.each([0, 30])(
  'a Gaussian from two Rayleigh lengths before its focus gives Fig. 3 at %d°, in each geometry',
  async (angle) => {
    const beam = { ...FIG3.beam, collision_angle: `${angle} deg` };
    const expected = await runOnGpu({ ...FIG3, beam }, 4e5);
    for (const laser of [LASERS.cartesian, LASERS.modes]) {
      const found = await runOnGpu({ laser, beam }, 4e5);
      expect(found.problem.pushing).toBe('averaged');
      // Four error bars are at most 0.9%.
      expectAlike(found, expected, 0);
    }
  },
);

/** The LCFA's photons on straight lines, for a beam of 10 GeV that is a line along y of this rms width, and late by `delay`. */
function photonsByQuadrature(beamAt, { angle, width, delay, offset }) {
  const gamma = 1e4 / MEV;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const chiPerA = gamma * (1 + cos) * K * COMPTON_LENGTH;
  const means = Array.from({ length: 41 }, (_, i) =>
    i === 0
      ? 0
      : integrate((phase) => comptonRate(0.4 * i * chiPerA * Math.cos(phase)), 0, Math.PI / 2 - 1e-6, 6) /
        (Math.PI / 2),
  );
  const meanRate = (a) =>
    means[Math.floor(a / 0.4)] + ((a / 0.4) % 1) * (means[Math.floor(a / 0.4) + 1] - means[Math.floor(a / 0.4)]);
  const along = (y) => (t) => {
    const way = C * (t - delay);
    const [x, z] = [offset * cos - way * sin, -offset * sin - way * cos];
    // A path at an angle also feels E_z = (i/k)∂E_x/∂x, here by a difference over ±1/k.
    const [left, here, right] = [-1, 0, 1].map((step) => beamAt(z)(x + step / K, y, t - z / C));
    const slope = -sin / (2 * (1 + cos));
    return meanRate(
      Math.hypot(here[0] - slope * (right[1] - left[1]), here[1] + slope * (right[0] - left[0])) / UNIT_FIELD,
    );
  };
  const weighted = (y) =>
    Math.exp(-((y / width) ** 2) / 2) * integrate(along(y), delay / 2 - 2 * FWHM, delay / 2 + 2 * FWHM, 60);
  return (
    ((ALPHA * C) / (gamma * COMPTON_LENGTH)) *
    (integrate(weighted, -5 * width, 5 * width, 30) / (width * Math.sqrt(2 * Math.PI)))
  );
}

test.each([
  ['ring', ringAt, { angle: 0, width: 2e-6, delay: 300e-15, offset: 1e-6 }],
  ['ring', ringAt, { angle: Math.PI / 6, width: 2e-6, delay: 0, offset: 0 }],
  ['astigmatic', astigmaticAt, { angle: 0, width: 2e-6, delay: -250e-15, offset: 2e-6 }],
  ['astigmatic', astigmaticAt, { angle: Math.PI / 6, width: 1e-6, delay: 0, offset: 1e-6 }],
  ['elliptical', ellipticalAt, { angle: 0, width: 3e-6, delay: 200e-15, offset: 1e-6 }],
  ['elliptical', ellipticalAt, { angle: Math.PI / 6, width: 3e-6, delay: 0, offset: 0 }],
])('the photons from a pulse are those of a quadrature: %s %#', async (name, beamAt, path) => {
  const beam = {
    energy: '10 GeV',
    width: { x: 0, y: `${path.width} m rms` },
    offset: { x: `${path.offset} m` },
    delay: `${path.delay} s`,
    collision_angle: `${path.angle} rad`,
  };
  const { species } = await runOnGpu({ laser: LASERS[name], beam, physics: { emission: 'lcfa', recoil: 'none' } }, 2e5);
  const expected = photonsByQuadrature(beamAt, path);
  // The closed forms are paraxial, and so right to a few times (1/kw₀)².
  expectWithin(species.photon.per_primary, [expected], 3e-3);
});

test.each(['ring', 'astigmatic', 'tilted'])('the same energy flows through every plane: %s', async (name) => {
  const { frame, derived, lengthUnit } = await planWithFiles({ laser: LASERS[name] });
  const field = compileFields(frame);
  for (const u of [-30, -2, 0, 0.7, 5]) {
    const [z, step] = [K * RANGE * u, (K * WAIST * Math.hypot(1, u)) / 2];
    let sum = 0;
    for (let point = 0; point < 19 * 19; point++) {
      const [x, y] = [step * ((point % 19) - 9), step * (Math.floor(point / 19) - 9)];
      const middle = z + (x * x + y * y) * (z / (2 * (z * z + (K * RANGE) ** 2)));
      // An odd number of quarter cycles apart, so that the carrier averages out.
      for (let i = -16; i <= 16; i++) {
        const [electric, magnetic] = electricAndMagnetic(field([x, y, z], middle + 4.5 * Math.PI * i), frame.axis);
        sum += dot(cross(electric, magnetic), frame.axis) * step * step * 4.5 * Math.PI;
      }
    }
    const ratio = (8.8541878128e-12 * UNIT_FIELD ** 2 * lengthUnit ** 3 * sum) / derived.laser_files[0].energy_j;
    expect(Math.abs(ratio - 1), `at ${u} z_R`).toBeLessThan(5e-3);
  }
});

const CROSSING = { energy: '300 MeV', width: '2 um rms', length: '3 um rms', collision_angle: '25 deg' };
const angles = { theta: { species: 'electron', x: { of: 'theta_y', min: '-10 mrad', max: '10 mrad', bins: 8 } } };

test.each(['twisted', 'tilted', 'elliptical'])(
  'the averaged orbit agrees with the fixed step, and each with its twin: %s',
  async (name) => {
    const found = [];
    for (const pusher of ['auto', 'leapfrog']) {
      const deck = { laser: LASERS[name], beam: CROSSING, numerics: { pusher, sampling: 'plain' }, histograms: angles };
      const [few, many] = await simulateFiles(deck, [100, 8e3], GPU);
      expectTwins(few, (await simulateFiles(deck, [100], { ...CPU, threads: 1 }))[0]);
      found.push(many);
    }
    expect(found.map(({ problem }) => problem.pushing)).toEqual(['averaged', 'fixed-step']);
    expectAlike(found[0], found[1], 3e-3);
  },
);

test.each(['twisted', 'tilted', 'elliptical'])(
  'the ponderomotive force deflects each lepton as the real field does: %s',
  async (name) => {
    const deflections = [];
    for (const numerics of [{ pusher: 'averaged' }, { steps_per_period: 300 }]) {
      const histograms = Object.fromEntries(
        ['theta_x', 'theta_y'].map((of) => [of, { species: 'electron', x: { of } }]),
      );
      const beam = { energy: '150 MeV', offset: { x: '1 um', y: '1.5 um' }, delay: '20 fs', collision_angle: '25 deg' };
      const [found] = await simulateFiles(
        { laser: { ...LASERS[name], a0: 40 }, beam, physics: { emission: 'none' }, numerics, histograms },
        [4],
        { ...CPU, threads: 1 },
      );
      deflections.push(Object.values(found.histograms).map(({ axes }) => axes[0].mean.value));
    }
    const [[x, y], [trueX, trueY]] = deflections;
    expect(Math.hypot(x - trueX, y - trueY)).toBeLessThan(0.015 * Math.hypot(trueX, trueY));
  },
);

const ANALYTIC = { ...FIG3.laser, a0: 2 };
test.each([
  [
    'the LMA, with rare pairs',
    'cartesian',
    {},
    {
      beam: { energy: '16 GeV', width: '2 um rms', collision_angle: '17 deg' },
      physics: { emission: 'lma', pairs: 'lma' },
    },
    ['photon', 'positron'],
  ],
  [
    "the LMA's pairs from photons",
    'modes',
    {},
    {
      beam: { species: 'photon', energy: '16 GeV', width: '1 um rms', collision_angle: '17 deg' },
      physics: { emission: 'none', pairs: 'lma' },
    },
    ['positron'],
    2e4,
  ],
  [
    'the circular LMA, polarized',
    'circular',
    { polarization: 'circular' },
    { beam: { energy: '5 GeV', width: '2 um rms' }, physics: { emission: 'lma', polarization: true } },
    ['photon'],
  ],
  [
    'rare pairs from a wide beam',
    'modes',
    { a0: 8 },
    {
      beam: { species: 'photon', energy: '3 GeV', width: '30 um rms', length: '50 um rms' },
      physics: { pairs: 'nlo' },
    },
    ['positron'],
    5e3,
  ],
  [
    'a slow beam, on steps of its own',
    'modes',
    { a0: 30 },
    { beam: { energy: '12 MeV', width: '1 um rms' }, physics: { recoil: 'gaunt' } },
    ['photon', 'electron'],
    2e3,
  ],
  [
    'a beam far from the focus',
    'modes',
    { a0: 200 },
    { beam: { energy: '1 GeV', width: '30 um rms', delay: '8 ps' } },
    ['photon', 'electron'],
  ],
])('a file gives what the deck gives: %s', async (_, name, laser, deck, species, count = 5e4) => {
  const a0 = laser.a0 ?? ANALYTIC.a0;
  const fromFile = { ...deck, laser: { ...LASERS[name], a0 } };
  const [few, many] = await simulateFiles(fromFile, [count / 250, count], GPU);
  expectTwins(few, (await simulateFiles(fromFile, [count / 250], { ...CPU, threads: 1 }))[0]);
  const expected = await runOnGpu({ ...deck, laser: { ...ANALYTIC, ...laser } }, count);
  expectAlike(many, expected, 5e-3, species);
  if (deck.physics?.polarization)
    expectWithin(many.species.photon.mean_stokes_3, Object.values(expected.species.photon.mean_stokes_3));
});

test('a file and an elliptical spot of another colour shine together, on both engines', async () => {
  const other = {
    a0: 5,
    wavelength: '0.4 um',
    duration: '10 fs',
    direction: [1, 0, 1],
    delay: '100 fs',
    focus: [0, 0, '-30 um'],
  };
  const deckOf = (laser) => ({
    laser,
    beam: { energy: '5 GeV', width: '1 um rms' },
    physics: { pairs: 'lcfa', spin: true },
  });
  const shaped = deckOf([{ ...other, waist: { x: '3 um', y: '3.001 um' } }, LASERS.modes]);
  const [few, many] = await simulateFiles(shaped, [60, 4e3], GPU);
  expectTwins(few, (await simulateFiles(shaped, [60], { ...CPU, threads: 1 }))[0]);
  expectAlike(many, await runOnGpu(deckOf([{ ...other, waist: '3 um' }, FIG3.laser]), 4e3), 5e-3, [
    'photon',
    'positron',
  ]);
});
