import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encounter } from '../../src/fields/encounter.ts';
import { envelopeAt, envelopeSquareIntegral, makeEnvelope } from '../../src/fields/envelope.ts';
import { compileFields, pulsePotential } from '../../src/fields/field.ts';
import { forceBound } from '../../src/fields/force-bound.ts';
import { transverseForce } from '../../src/physics/formation.ts';
import { electricAndMagnetic, lorentzForce } from '../../src/physics/push.ts';
import { maxwellResidual } from '../support/shaped.js';
import { integrate, plan, planeWave } from '../support/simulate.js';

const frameOf = (laser) => plan(planeWave(1, '20 fs', '1 GeV', { laser })).frame;
const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + (i * (max - min)) / 1e6);

test.each(['linear', 'circular'])(
  "a %s focus of two wavelengths obeys Maxwell's equations to fifth order",
  (polarization) => {
    const [tight, wider] = ['1.6 um', '3.2 um'].map((waist) =>
      frameOf({ waist, polarization, envelope: 'flattop', duration: '100 fs' }),
    );
    expect(maxwellResidual(tight)).toBeLessThan(2e-5);
    expect(maxwellResidual(wider)).toBeLessThan(maxwellResidual(tight) / 16);
    tight.pulses[0].higherOrders = false;
    expect(maxwellResidual(tight)).toBeGreaterThan(1e-3);
  },
);

test.each(['gaussian', 'cos2', 'flattop'])('%s: the FWHM is of the intensity, and E = −∂A/∂t', (envelope) => {
  const shape = makeEnvelope(envelope, 40);
  expect(envelopeAt(shape, 20)[0] ** 2).toBeCloseTo(0.5, 12);
  expect(integrate((phase) => envelopeAt(shape, phase)[0] ** 2, -150, 150, 3000)).toBeCloseTo(
    envelopeSquareIntegral(shape),
    5,
  );

  const frame = frameOf({
    envelope,
    polarization: 'circular',
    chirp: 0.002,
    carrier_phase: '1 rad',
    direction: [1, 2, 2],
  });
  for (let time = -40; time < 40; time += 0.77) {
    const [after, before] = [1e-5, -1e-5].map((step) => pulsePotential(frame.pulses[0], [1, 2, 3], time + step));
    const [electric] = electricAndMagnetic(compileFields(frame)([1, 2, 3], time), frame.axis);
    for (const i of [0, 1, 2]) expect(electric[i]).toBeCloseTo((before[i] - after[i]) / 2e-5, 7);
  }
});

test('polarization turns from x towards y', () => {
  const frame = frameOf({ polarization_angle: '30 deg' });
  const [[x, y]] = electricAndMagnetic(compileFields(frame)([0, 0, 0], 0), frame.axis);
  expect([x, y]).toEqual([expect.closeTo(-Math.sqrt(3) / 2, 12), expect.closeTo(-0.5, 12)]);
});

test.each([{ waist: '0.6 um' }, { waist: '1.6 um' }, { waist: '8 um' }, { waist: '3 um', tod: '-200 fs^3' }])(
  'with %j, no ray meets a field outside its encounter, or a force above its bound',
  (laser) => {
    const frame = frameOf({ ...laser, polarization: 'circular', duration: '6 fs' });
    const field = compileFields(frame);
    const place = between(-1, 1).map((x) => 3 * x ** 3 * frame.pulses[0].waist);
    const polar = fc.oneof(between(0, Math.PI), between(0, 0.3));
    fc.assert(
      fc.property(place, place, place, polar, between(0, 7), between(-4, 4), (x, y, z, polar, azimuth, when) => {
        const p = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
        const { enter, leave } = encounter(frame, { position: [x, y, z], time: 0, p }, 0);
        const time = when ** 5;
        const here = field([x + p[0] * time, y + p[1] * time, z + p[2] * time], time);
        expect(Math.hypot(...transverseForce(lorentzForce(here, p, 0, frame.axis), p, 1))).toBeLessThanOrEqual(
          forceBound(frame, { position: [x, y, z], time: 0, p }, 'none'),
        );
        // A path's own bound is for pairs, which a photon that rides with the pulse does not make.
        if (polar > 0.5) {
          const earlier = { position: [x - 300 * p[0], y - 300 * p[1], z - 300 * p[2]], time: -300, p };
          const force = Math.hypot(...transverseForce(lorentzForce(here, p, 0, frame.axis), p, 1));
          if (time > -300) expect(force).toBeLessThanOrEqual(forceBound(frame, earlier, 'path'));
        }
        if (time < enter || time > leave) expect(Math.hypot(...here.magnetic)).toBeLessThan(0.02);
      }),
      { seed: 7, numRuns: 3000 },
    );
  },
);
