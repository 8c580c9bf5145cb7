// What must hold in any shaped pulse.

import fc from 'fast-check';
import { expect } from 'vitest';
import { encounter } from '../../src/fields/encounter.ts';
import { compileFields } from '../../src/fields/field.ts';
import { forceBound } from '../../src/fields/force-bound.ts';
import { motionOf, orbitIn, strideOf } from '../../src/orbits/averaged.ts';
import { fromFront, toFront } from '../../src/orbits/head-on.ts';
import { carrierAt, carrierCeiling } from '../../src/orbits/monochromatic.ts';
import { forceAndFormation, forceCeiling, quiverAt, withQuiver } from '../../src/orbits/quiver.ts';
import { surroundingsAt } from '../../src/orbits/surroundings.ts';
import { transverseForce } from '../../src/physics/formation.ts';
import { lmaCandidateRate } from '../../src/physics/lma/emission.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import { electricAndMagnetic, energyOf, lorentzForce } from '../../src/physics/push.ts';
import { addScaled, dot, fromAxes, norm } from '../../src/vector.ts';

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + (i * (max - min)) / 1e6);

/** A place and a phase in the first pulse, more often near its middle. */
function placesIn({ axes, focus, waist, edge }) {
  const near = (reach) => between(-1, 1).map((x) => reach * x * Math.abs(x));
  return fc.tuple(near(2.5), near(2.5), near(5), near(0.8)).map(([x, y, u, when]) => {
    const width = waist * Math.hypot(1, u);
    return {
      position: addScaled(focus, fromAxes(axes, [x * width, y * width, (u * waist * waist) / 2]), 1),
      phase: when * edge,
    };
  });
}

const timeOf = ({ axes, focus, delay }, { position, phase }) =>
  phase + delay + dot(axes[2], addScaled(position, focus, -1));

/** The largest violation of Maxwell's equations around the focus, in units of a0, by differences over `h`. */
export function maxwellResidual(frame, h = 0.01) {
  const field = compileFields(frame);
  const { waist, a0, focus, delay } = frame.pulses[0];
  const at = (event) => electricAndMagnetic(field(event, event[3]), frame.axis);
  let worst = 0;
  for (let i = 0; i < 200; i++) {
    const z = 0.7 * waist ** 2 * Math.sin(3 * i);
    const event = [
      1.3 * waist * Math.sin(i),
      1.3 * waist * Math.cos(1.7 * i),
      focus[2] + z,
      delay + z + 3 * Math.sin(5 * i),
    ];
    const slopes = [0, 1, 2, 3].map((axis) => {
      const [a, b, c, d] = [h, -h, 2 * h, -2 * h].map((step) => at(event.with(axis, event[axis] + step)));
      return a.map((vector, kind) =>
        vector.map((value, k) => (8 * (value - b[kind][k]) - c[kind][k] + d[kind][k]) / (12 * h)),
      );
    });
    for (const kind of [0, 1]) {
      worst = Math.max(worst, Math.abs(slopes[0][kind][0] + slopes[1][kind][1] + slopes[2][kind][2]));
      for (const a of [0, 1, 2]) {
        const [b, c] = [(a + 1) % 3, (a + 2) % 3];
        worst = Math.max(
          worst,
          Math.abs(slopes[b][kind][c] - slopes[c][kind][b] + (kind ? -1 : 1) * slopes[3][1 - kind][a]),
        );
      }
    }
  }
  return worst / a0;
}

/** No photon meets a force above its bound, or much of a field outside its encounter. */
export function expectBoundedForces(frame) {
  const [field, [pulse]] = [compileFields(frame), frame.pulses];
  fc.assert(
    fc.property(
      placesIn({ ...pulse, edge: 1.5 * pulse.edge }),
      between(0, Math.PI),
      between(0, 7),
      (place, polar, azimuth) => {
        const p = fromAxes(pulse.axes, [
          Math.sin(polar) * Math.cos(azimuth),
          Math.sin(polar) * Math.sin(azimuth),
          Math.cos(polar),
        ]);
        const ray = { position: place.position, time: timeOf(pulse, place), p };
        const here = field(ray.position, ray.time);
        const force = norm(transverseForce(lorentzForce(here, p, 0, frame.axis), p, 1));
        expect(force).toBeLessThanOrEqual(forceBound(frame, ray, 'none'));
        const earlier = { position: addScaled(ray.position, p, -300), time: ray.time - 300, p };
        if (polar > 0.5) expect(force).toBeLessThanOrEqual(forceBound(frame, earlier, 'path'));
        const { enter, leave } = encounter(frame, ray, 0);
        if (enter > 0 || leave < 0) expect(Math.hypot(...here.magnetic)).toBeLessThan(0.012 * pulse.a0);
      },
    ),
    { seed: 7, numRuns: 600 },
  );
}

/** The averaged orbit's force is the real field's, and neither it nor the LMA's rates exceed their ceilings. */
export function expectCeilings(frame) {
  const [field, [pulse]] = [compileFields(frame), frame.pulses];
  const orbit = orbitIn(pulse);
  const slow = toFront(orbit.frame, [0, 0, -2000]);
  const at = ({ position, phase }) => {
    const here = surroundingsAt(pulse, orbit, position, phase);
    const motion = motionOf(orbit, here, slow);
    const quiver = quiverAt(orbit, here, motion, -1);
    const real = withQuiver(slow, quiver);
    return { here, motion, real, force: forceAndFormation(orbit, real, quiver).force };
  };
  fc.assert(
    fc.property(placesIn(pulse), (start) => {
      const { here, motion, real, force } = at(start);
      const p = fromFront(orbit.frame, real);
      const lorentz = transverseForce(
        lorentzForce(field(start.position, timeOf(pulse, start)), p, 1, frame.axis),
        p,
        energyOf(p, 1),
      );
      expect(Math.abs(force - (norm(lorentz) * energyOf(p, 1)) / real.minus)).toBeLessThan(1e-3 * pulse.a0);

      const stride = strideOf(orbit, here, slow.minus, motion, 0);
      const [ceiling, lma] = [forceCeiling, carrierCeiling].map((of) => of(orbit, here, motion, stride));
      for (let x = 0; x <= stride; x += stride / 11) {
        const later = at({
          position: addScaled(start.position, fromFront(orbit.frame, slow), x / slow.minus),
          phase: start.phase + x,
        });
        expect(later.force).toBeLessThanOrEqual(ceiling.start * Math.exp(ceiling.growth * x) + 1e-5 * pulse.a0);
        const { intensity, frequency, massRate } = carrierAt(orbit, later.here, later.motion);
        expect(lmaCandidateRate(polarizationOf(pulse), intensity) * frequency).toBeLessThanOrEqual(
          lma.harmonics + 1e-9,
        );
        expect(massRate).toBeLessThanOrEqual(lma.massRate + 1e-6);
      }
    }),
    { seed: 4, numRuns: 100 },
  );
}
