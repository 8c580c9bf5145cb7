// A laser file's fields, against closed forms and sums of plane waves.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BEFORE,
  between,
  electricOf,
  expectField,
  FWHM,
  fromBefore,
  PARAXIAL,
  RANGE,
  roundAt,
  TILT,
  tilted,
  WAIST,
} from '../support/laser-fields.js';
import {
  C,
  gaussianInTime,
  gridFor,
  K,
  planWithFiles,
  polar,
  ringBeam,
  scratchFolder,
  simulateFiles,
  times,
  UNIT_FIELD,
  writeLaser,
} from '../support/laser-files.js';
import { CPU, expectTwins, GPU, integrate } from '../support/simulate.js';

const inScratch = scratchFolder();

test('an elliptically polarized Gaussian that is written before its focus is right at every z', async () => {
  const options = { polarization: [0.48, 0.36, -0.64, 0.48] };
  const problem = await fromBefore(inScratch('round.h5'), roundAt(BEFORE), options);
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
test('a ring in azimuthal modes keeps its sense of turning', async () => {
  const problem = await fromBefore(inScratch('ring.h5'), ringAt(BEFORE), { modes: 2 });
  expectField(problem, ringAt, 3 * PARAXIAL);
  expect(problem.derived.a0[0]).toBeCloseTo(1, 2);
  expect(problem.derived.local_a0).toBeLessThan(0.2);
});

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

test('the engines agree on a tilted pulse, in which every term counts', async () => {
  const deck = {
    laser: { file: tiltedFile, a0: 10 },
    beam: { energy: '2 GeV', width: '2 um rms', collision_angle: '20 deg' },
  };
  const [[gpu], [cpu]] = await Promise.all(
    [GPU, { ...CPU, threads: 1 }].map((engine) => simulateFiles(deck, [200], engine)),
  );
  expect(cpu.species.photon.per_primary.value).toBeGreaterThan(1);
  expectTwins(gpu, cpu);
});

test.each(['file', 'table'])('a beam that crosses only the second of two pulses is planned for: %s', async (kind) => {
  const inTime = (t) => gaussianInTime(t + 150e-15, FWHM) + 0.7 * gaussianInTime(t - 150e-15, FWHM);
  const double = (x, y, t) => [UNIT_FIELD * Math.exp(-(x * x + y * y) / WAIST ** 2) * inTime(t), 0];
  const rows = Array.from({ length: 101 }, (_, i) => [`${5 * i - 250} fs`, inTime((5 * i - 250) * 1e-15) ** 2]);
  const grid = { r: [0, 4 * WAIST, 20], t: [-250e-15, 250e-15, 64], modes: 1 };
  const laser =
    kind === 'file'
      ? { file: writeLaser(inScratch('double.h5'), double, grid) }
      : { envelope: { table: rows }, waist: '5 um', delay: '-150 fs' };
  const beam = { species: 'photon', energy: '5 GeV', collision_angle: '45 deg', delay: '150 fs' };
  const [found, alone] = await Promise.all(
    [
      { ...laser, a0: 10 },
      { a0: 7, duration: '30 fs', waist: '5 um', delay: '150 fs' },
    ].map((one) => planWithFiles({ laser: one, beam, physics: { pairs: 'lcfa' } })),
  );
  expect(found.warnings).toEqual(alone.warnings);
  expect(Math.abs(Math.log2(found.pairWeight / alone.pairWeight))).toBeLessThanOrEqual(1);
});
