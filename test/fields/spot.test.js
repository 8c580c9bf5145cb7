// Spots that are given as a FWHM, or are elliptical.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { compileFields, localAmplitude } from '../../src/fields/field.ts';
import { electricAndMagnetic } from '../../src/physics/push.ts';
import { expectBoundedForces, expectCeilings, maxwellResidual } from '../support/shaped.js';
import { plan } from '../support/simulate.js';

const deckOf = (laser, beam) => ({
  laser: { a0: 10, duration: '25 fs', ...laser },
  beam: { energy: '1 GeV', ...beam },
});
const MICROMETRE = (2 * Math.PI) / 0.8;

test('a FWHM is that of the intensity, along the lab axes at any polarization angle', () => {
  for (const [waist, widths] of [
    ['2.6 um fwhm', [2.6, 2.6]],
    [{ x: '3 µm FWHM', y: '4 um' }, [3, 4 * Math.sqrt(2 * Math.LN2)]],
  ]) {
    const { frame } = plan(deckOf({ waist, polarization_angle: '35 deg' }));
    for (const [axis, width] of widths.entries()) {
      expect(localAmplitude(frame, [0, 0, 0].with(axis, (MICROMETRE * width) / 2), 0) ** 2).toBeCloseTo(50, 3);
    }
  }
});

test('equal waists are the round pulse, and nearly equal ones differ from it at second order', () => {
  const laser = {
    polarization: 'circular',
    envelope: 'cos2',
    chirp: 0.001,
    carrier_phase: '1 rad',
    direction: [1, 0, 2],
  };
  const [round, equal, near] = ['4 um', { x: '4 um', y: '4000 nm' }, { x: '4 um', y: '4.00001 um' }].map((waist) =>
    plan(deckOf({ ...laser, waist })),
  );
  expect(equal).toEqual(round);
  const fields = [round, near].map(({ frame }) => compileFields(frame));
  fc.assert(
    fc.property(fc.array(fc.double({ min: -60, max: 60, noNaN: true }), { minLength: 4, maxLength: 4 }), (event) => {
      const [a, b] = fields.map((field) => electricAndMagnetic(field(event, event[3]), round.frame.axis).flat());
      expect(Math.max(...a.map((part, i) => Math.abs(part - b[i])))).toBeLessThan((2 * 10) / (4 * MICROMETRE) ** 2);
    }),
    { seed: 1 },
  );
});

test('an energy spreads over πwₓw_y/2', () => {
  const a0 = (waist) => plan(deckOf({ a0: undefined, energy: '1 J', waist })).derived.a0[0];
  expect(a0({ x: '2 um', y: '8 um' })).toBeCloseTo(a0('4 um'), 10);
  expect(a0(`${4 * Math.sqrt(2 * Math.LN2)} um fwhm`)).toBeCloseTo(a0('4 um'), 10);
});

test("an elliptical spot obeys Maxwell's equations to second order", () => {
  const residual = (scale) => {
    const waist = { x: `${1.6 * scale} um`, y: `${2.8 * scale} um` };
    return maxwellResidual(
      plan(deckOf({ waist, envelope: 'flattop', duration: '100 fs', polarization_angle: '30 deg' })).frame,
    );
  };
  expect(residual(1)).toBeLessThan(2e-3);
  expect(residual(2)).toBeLessThan(residual(1) / 7);
});

test.each([
  [{ waist: { x: '2 um', y: '9 um' }, polarization_angle: '30 deg', chirp: 0.001 }, 40],
  [{ waist: { x: '6 um', y: '2 um' }, polarization: 'circular', envelope: 'flattop', ramp: '7 fs' }, 0],
  [{ waist: { x: '3 um', y: '2 um' }, duration: '12 fs', tod: '2000 fs^3' }, 90],
])('no force lies above its bounds: %j at %d°', (laser, angle) => {
  const { frame } = plan(deckOf(laser, { collision_angle: `${angle} deg` }));
  expectBoundedForces(frame);
  expectCeilings(frame);
});

test('one axis of a waist can be set or scanned, and the other stays', async () => {
  const { points } = await loadDeck({
    ...deckOf({ waist: '3 um' }),
    scan: { 'laser.waist.y': { from: '2 um fwhm', to: '4 um fwhm', points: 2 } },
  });
  expect(points.map(({ loaded }) => loaded.deck.laser.waist)).toEqual([
    { x: '3 um', y: '2 um fwhm' },
    { x: '3 um', y: '4 um fwhm' },
  ]);
});

test.each([
  [{ waist: '2 um rms' }, /laser\.waist: is the 1\/e² radius, or says fwhm/],
  [{ waist: { x: '2 um' } }, /laser\.waist\.y: is missing/],
  [{ waist: { x: '2 um', y: '0.6 um fwhm' } }, /laser\.waist\.y: is 0\.637 wavelengths/],
  [{ waist: { x: '2 um', y: '3 um' }, envelope: 'flattop', duration: '50 ps' }, /laser\.waist: cannot be elliptical/],
])('%j is refused', (laser, message) => expect(() => plan(deckOf(laser))).toThrow(message));

test('a tight axis is warned of', () => {
  expect(plan(deckOf({ waist: { x: '9 um', y: '1.2 um' } })).warnings.join()).toMatch(/waist is 1\.5 wavelengths/);
});
