// The longer tests of a laser file's fields: `npx vitest run --root .ci laser-fields`.

import { expect, test, vi } from 'vitest';
import { motionOf, orbitIn } from '../../src/orbits/averaged.ts';
import { carrierAt } from '../../src/orbits/monochromatic.ts';
import { surroundingsAt } from '../../src/orbits/surroundings.ts';
import {
  BEFORE,
  expectField,
  FWHM,
  fromBefore,
  PARAXIAL,
  RANGE,
  roundAt,
  tilted,
  WAIST,
} from '../../test/support/laser-fields.js';
import {
  gaussianBeam,
  gridFor,
  K,
  OMEGA,
  planWithFiles,
  polar,
  ringBeam,
  scratchFolder,
  times,
  UNIT_FIELD,
  writeLaser,
} from '../../test/support/laser-files.js';
import { expectBoundedForces, expectCeilings, maxwellResidual } from '../../test/support/shaped.js';

vi.setConfig({ testTimeout: 300_000 });

const inScratch = scratchFolder();

test.each([
  [
    'in the other order of axes, as lasy 0.1 wrote it',
    { order: ['x', 'y', 't'], isFirstVersion: true, polarization: [0, 0, 0, -1] },
  ],
  ['in modes, circular', { modes: 1, polarization: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] }],
])('a Gaussian that is written before its focus is right at every z: %s', async (_, options) => {
  const problem = await fromBefore(inScratch('round.h5'), roundAt(BEFORE), options);
  expectField(problem, roundAt, PARAXIAL, options.polarization);
  expect(problem.warnings.filter((warning) => warning.startsWith('laser'))).toEqual([]);
});

const ringAt = (z) => ringBeam({ fwhm: FWHM, waist: WAIST, z });
const astigmaticAt = (z) =>
  gaussianBeam({ fwhm: FWHM, waists: [WAIST, 0.8 * WAIST], z: [z - RANGE / 2, z + RANGE / 2] });

test('an astigmatic pulse passes through both its foci', async () => {
  expectField(await fromBefore(inScratch('astigmatic.h5'), astigmaticAt(BEFORE)), astigmaticAt, 2 * PARAXIAL);
});

test.each([
  [0, 2],
  [5e-15, 4],
])('noise adds no terms, and hides no tilt: %d s across the waist', async (tilt, terms) => {
  let seed = 1;
  const noise = () => {
    seed = (seed * 16807) % 2147483647;
    return 4e-3 * UNIT_FIELD * (seed / 2147483647 - 0.5);
  };
  const beam = (x, y, t) => roundAt(0)(x, y, t - (tilt * x) / WAIST);
  const noisy = (...place) => beam(...place).map((part) => part + noise());
  const file = writeLaser(inScratch('noisy.h5'), noisy, gridFor([WAIST], FWHM, [40, 48]));
  const problem = await planWithFiles({ laser: { file } });
  expect(problem.derived.laser_files[0].terms).toBe(terms);
  // Twice the most that the noise adds to a part.
  expectField(problem, () => beam, 4e-3, undefined, 0);
});

const tiltedFile = writeLaser(inScratch('tilted.h5'), tilted, {
  ...gridFor([WAIST], FWHM, [40, 56]),
  t: [-60e-15, 60e-15, 56],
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
  // What is left is of third order, in the ring's rms wave number √2/w₀.
  expect(residuals[0]).toBeLessThan(10 * (Math.SQRT2 / (K * 1.6e-6)) ** 3);
  expect(residuals[1]).toBeLessThan(residuals[0] / 3.5);
});

test('the LMA sees the local frequency of a spatial chirp', async () => {
  const shiftAt = (y) => (0.02 * y) / WAIST;
  const chirped = (x, y, t) => times(roundAt(0)(x, y, t), polar(1, -OMEGA * shiftAt(y) * t));
  const file = writeLaser(inScratch('chirped.h5'), chirped, gridFor([WAIST], FWHM, [48, 48]));
  const [pulse] = (await planWithFiles({ laser: { file }, physics: { emission: 'lma' } })).frame.pulses;
  const orbit = orbitIn(pulse);
  for (const y of [-WAIST, 0, 1.5 * WAIST]) {
    const here = surroundingsAt(pulse, orbit, [0, K * y, 0], -pulse.delay + pulse.focus[2]);
    const { frequency } = carrierAt(orbit, here, motionOf(orbit, here, { minus: 4000, across: [0, 0] }));
    expect(Math.abs(frequency - 1 - shiftAt(y))).toBeLessThan(1.5e-3);
  }
});
