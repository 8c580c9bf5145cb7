// A laser file's fields, against closed forms and sums of plane waves.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFields } from '../../src/fields/field.ts';
import { electricAndMagnetic } from '../../src/physics/push.ts';
import {
  C,
  gaussianBeam,
  gaussianInTime,
  gridFor,
  K,
  OMEGA,
  planeAt,
  planWithFiles,
  polar,
  rayleigh,
  ringBeam,
  scratchFolder,
  times,
  UNIT_FIELD,
  writeLaser,
} from '../support/laser-files.js';
import { expectBoundedForces, expectCeilings, maxwellResidual } from '../support/shaped.js';
import { integrate } from '../support/simulate.js';

const inScratch = scratchFolder();
const [WAIST, FWHM] = [5e-6, 30e-15];
const RANGE = rayleigh(WAIST);
const between = (min, max) => fc.double({ min, max, noNaN: true });

/** In SI over UNIT_FIELD, for a beam that comes head-on. */
function electricOf({ frame, lengthUnit }) {
  const field = compileFields(frame);
  return (x, y, z, t) => {
    const [electric] = electricAndMagnetic(
      field(
        [x, y, z].map((part) => part / lengthUnit),
        (C * t) / lengthUnit,
      ),
      frame.axis,
    );
    return electric.map((part) => part / (K * lengthUnit));
  };
}

/** `beamAt(z)` is the envelope in the plane z. */
function expectField(problem, beamAt, tolerance, [xr, xi, yr, yi] = [1, 0, 0, 0], reach = 3) {
  const electric = electricOf(problem);
  fc.assert(
    fc.property(between(-2, 2), between(-2, 2), between(-reach, reach), between(-1.5, 1.5), (a, b, u, when) => {
      const [x, y, z, t] = [a * WAIST * Math.hypot(1, u), b * WAIST, u * RANGE, when * FWHM];
      const wave = times(beamAt(z)(x, y, t), polar(1 / UNIT_FIELD, -OMEGA * t));
      const [ex, ey] = electric(x, y, z, t + z / C);
      expect(Math.hypot(ex - times(wave, [xr, xi])[0], ey - times(wave, [yr, yi])[0])).toBeLessThan(tolerance);
    }),
    { seed: 1, numRuns: 150 },
  );
}

const roundAt = (z) => gaussianBeam({ fwhm: FWHM, waists: [WAIST, WAIST], z: [z, z] });
const BEFORE = -2 * RANGE;
const WIDE = gridFor([WAIST * Math.sqrt(5)], FWHM);
const fromBefore = (name, envelope, options) =>
  planWithFiles({
    laser: { file: writeLaser(inScratch(name), envelope, { ...WIDE, ...options }), ...planeAt(BEFORE) },
  });

// The closed forms are paraxial, and so are off by (z/z_R)/(kw₀)² times a few: 0.3% here.
const PARAXIAL = 4e-3;

test.each([
  ['Cartesian, elliptical', { polarization: [0.48, 0.36, -0.64, 0.48] }],
  [
    'in the other order of axes, as lasy 0.1 wrote it',
    { order: ['x', 'y', 't'], isFirstVersion: true, polarization: [0, 0, 0, -1] },
  ],
  ['in modes, circular', { modes: 1, polarization: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] }],
])('a Gaussian that is written before its focus is right at every z: %s', async (_, options) => {
  const problem = await fromBefore('round.h5', roundAt(BEFORE), options);
  expectField(problem, roundAt, PARAXIAL, options.polarization);
  expect(problem.warnings.filter((warning) => warning.startsWith('laser'))).toEqual([]);
  const [{ energy_j, duration_fs, spot_fwhm_um, waist_um, peak_um, peak_fs }] = problem.derived.laser_files;
  const energy =
    (8.8541878128e-12 * C * UNIT_FIELD ** 2 * Math.PI * WAIST ** 2 * FWHM * Math.sqrt(Math.PI / Math.LN2)) / 8;
  const ratios = [
    energy_j / energy,
    duration_fs / 30,
    spot_fwhm_um[0] / (5 * Math.sqrt(2 * Math.LN2)),
    waist_um[1] / 5,
  ];
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(2e-3);
  expect(Math.hypot(...peak_um, 0.3 * peak_fs)).toBeLessThan(1e4 * RANGE);
});

test('a potential gives the field −∂A/∂t, and the same pulse as the deck', async () => {
  const potential = (x, y, t) => times(roundAt(0)(x, y, t), [0, 3 / UNIT_FIELD]);
  const attributes = { envelopeField: 'normalized_vector_potential', unitDimension: [0, 0, 0, 0, 0, 0, 0] };
  const polarization = [Math.SQRT1_2, 0, 0, -Math.SQRT1_2];
  const file = writeLaser(inScratch('a.h5'), potential, {
    ...gridFor([WAIST], FWHM),
    modes: 1,
    attributes,
    polarization,
  });
  const placed = {
    direction: [1, 2, 2],
    polarization_angle: '25 deg',
    focus: ['1 um', '2 um', '3 um'],
    delay: '7 fs',
    carrier_phase: '1 rad',
  };
  const analytic = { a0: 3 / Math.SQRT2, duration: '30 fs', waist: '5 um', polarization: 'circular' };
  const [read, given] = await Promise.all(
    [{ file }, analytic].map((laser) => planWithFiles({ laser: { ...laser, ...placed } })),
  );
  expect(read.derived.a0[0]).toBeCloseTo(3 / Math.SQRT2, 3);
  expect(read.derived.laser_files[0].helicity).toBe(1);
  fc.assert(
    fc.property(...[0, 1, 2, 3].map(() => between(-5e-6, 5e-6)), (x, y, z, light) => {
      const [a, b] = [read, given].map((problem) => electricOf(problem)(x, y, z, light / C));
      expect(Math.hypot(...a.map((part, i) => part - b[i]))).toBeLessThan(2 * PARAXIAL);
    }),
    { seed: 2 },
  );
});

const ringAt = (z) => ringBeam({ fwhm: FWHM, waist: WAIST, z });
const astigmaticAt = (z) =>
  gaussianBeam({ fwhm: FWHM, waists: [WAIST, 0.8 * WAIST], z: [z - RANGE / 2, z + RANGE / 2] });

test('a ring in azimuthal modes keeps its sense of turning', async () => {
  const problem = await fromBefore('ring.h5', ringAt(BEFORE), { modes: 2 });
  expectField(problem, ringAt, 3 * PARAXIAL);
  expect(problem.derived.a0[0]).toBeCloseTo(1, 2);
  expect(problem.derived.local_a0).toBeLessThan(0.2);
});

test('an astigmatic pulse passes through both its foci', async () => {
  expectField(await fromBefore('astigmatic.h5', astigmaticAt(BEFORE)), astigmaticAt, 2 * PARAXIAL);
});

/** A beam of 12 fs, whose pulse front is tilted by its length across its waist. */
const TILT = { fwhm: 12e-15, delayPerLength: 12e-15 / WAIST };
const tilted = (x, y, t) => [
  UNIT_FIELD * Math.exp(-(x * x + y * y) / WAIST ** 2) * gaussianInTime(t - TILT.delayPerLength * x, TILT.fwhm),
  0,
];
const tiltedFile = writeLaser(inScratch('tilted.h5'), tilted, {
  ...gridFor([WAIST], FWHM, [40, 56]),
  t: [-60e-15, 60e-15, 56],
});

test('a tilted pulse front diffracts at each frequency by its own wave number', async () => {
  const beamAt = (z) => (x, y, t) => {
    const rate = TILT.fwhm ** 2 / (8 * Math.LN2);
    const part = (index) => (detuning) => {
      // This frequency is a Gaussian beam that leaves at an angle.
      const k = K + detuning / C;
      const slope = (detuning * TILT.delayPerLength) / k;
      const u = (2 * z) / (k * WAIST ** 2);
      const spread = ((x - slope * z) ** 2 + y * y) / (WAIST ** 2 * (1 + u * u));
      const angle = u * spread - Math.atan(u) + k * slope * (x - (slope * z) / 2) - detuning * t;
      return polar((Math.exp(-rate * detuning ** 2 - spread) * Math.sqrt(rate / Math.PI)) / Math.hypot(1, u), angle)[
        index
      ];
    };
    return [0, 1].map((index) => UNIT_FIELD * integrate(part(index), -4 / Math.sqrt(rate), 4 / Math.sqrt(rate), 60));
  };
  const problem = await planWithFiles({ laser: { file: tiltedFile } });
  expect(problem.warnings.filter((warning) => warning.startsWith('laser'))).toEqual([]);
  expectField(problem, beamAt, PARAXIAL);
});

test('no force in a tilted pulse or a ring lies above its bounds', async () => {
  const ring = writeLaser(inScratch('ring2.h5'), ringAt(0), {
    ...gridFor([WAIST], FWHM),
    modes: 2,
    polarization: [0.8, 0, 0, 0.6],
  });
  for (const [file, collision_angle] of [
    [tiltedFile, '20 deg'],
    [ring, '70 deg'],
  ]) {
    const { frame } = await planWithFiles({ laser: { file, a0: 10 }, beam: { collision_angle } });
    expectBoundedForces(frame);
    expectCeilings(frame);
  }
});

test("a file's fields obey Maxwell's equations to second order, and its table's accuracy", async () => {
  const residuals = [];
  for (const waist of [1.6e-6, 3.2e-6]) {
    const beam = ringBeam({ fwhm: 100e-15, waist, z: 0 });
    const file = writeLaser(inScratch(`maxwell${waist}.h5`), beam, {
      ...gridFor([waist], 100e-15),
      modes: 2,
      polarization: [0.8, 0, 0, 0.6],
    });
    residuals.push(maxwellResidual((await planWithFiles({ laser: { file } })).frame, 0.25));
  }
  expect(residuals[0]).toBeLessThan(8e-3);
  expect(residuals[1]).toBeLessThan(residuals[0] / 3.5);
});
