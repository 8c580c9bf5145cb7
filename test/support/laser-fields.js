// A laser file's field, held against that of the beam that it should be.

import fc from 'fast-check';
import { expect } from 'vitest';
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
  times,
  UNIT_FIELD,
  writeLaser,
} from './laser-files.js';

export const [WAIST, FWHM] = [5e-6, 30e-15];
export const RANGE = rayleigh(WAIST);
export const between = (min, max) => fc.double({ min, max, noNaN: true });

export const roundAt = (z) => gaussianBeam({ fwhm: FWHM, waists: [WAIST, WAIST], z: [z, z] });
export const BEFORE = -2 * RANGE;
const WIDE = gridFor([WAIST * Math.sqrt(5)], FWHM);

/** Plans with a file of this envelope in the plane BEFORE. */
export const fromBefore = (path, envelope, options) =>
  planWithFiles({ laser: { file: writeLaser(path, envelope, { ...WIDE, ...options }), ...planeAt(BEFORE) } });

/** In SI over UNIT_FIELD, for a beam that comes head-on. */
export function electricOf({ frame, lengthUnit }) {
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
export function expectField(problem, beamAt, tolerance, [xr, xi, yr, yi] = [1, 0, 0, 0], reach = 3) {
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

// The closed forms are paraxial, and so are off by (z/z_R)/(kw₀)² times a few: 0.3% here.
export const PARAXIAL = 4e-3;

/** A beam of 12 fs, whose pulse front is tilted by its length across its waist. */
export const TILT = { fwhm: 12e-15, delayPerLength: 12e-15 / WAIST };
export const tilted = (x, y, t) => [
  UNIT_FIELD * Math.exp(-(x * x + y * y) / WAIST ** 2) * gaussianInTime(t - TILT.delayPerLength * x, TILT.fwhm),
  0,
];
