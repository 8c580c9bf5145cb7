import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFields } from '../../src/fields/field.ts';
import { motionOf, nextCandidate, orbitIn, strideOf } from '../../src/orbits/averaged.ts';
import { fromFront, headOnFrame, toFront } from '../../src/orbits/head-on.ts';
import { forceAndFormation, forceCeiling, quiverAt, withoutQuiver, withQuiver } from '../../src/orbits/quiver.ts';
import { surroundingsAt } from '../../src/orbits/surroundings.ts';
import { transverseForce, variationTime } from '../../src/physics/formation.ts';
import { energyOf, lorentzForce } from '../../src/physics/push.ts';
import { addScaled, dot, norm, subtract } from '../../src/vector.ts';
import { integrate, plan } from '../support/simulate.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

const PULSES = [
  [{ waist: '1.6 um', duration: '6 fs' }, 0],
  [{ waist: '1.6 um', duration: '20 fs', polarization: 'circular', chirp: 0.001 }, 80],
  [{ waist: '3 um', duration: '10 fs', envelope: 'cos2', polarization_angle: '50 deg' }, 120],
  [{ waist: '5 um', duration: '30 fs', envelope: 'flattop', polarization: 'circular', helicity: -1 }, 30],
  [{ duration: '3 fs', chirp: -0.01 }, 60],
  [{ duration: '6 fs', tod: '300 fs^3' }, 20],
  [
    { waist: '2 um', duration: '12 fs', envelope: 'cos2', polarization: 'circular', gdd: '40 fs^2', tod: '-900 fs^3' },
    50,
  ],
];

function collision(laser, angle) {
  const { frame } = plan({ laser: { a0: 10, ...laser }, beam: { energy: '1 GeV', collision_angle: `${angle} deg` } });
  const orbit = orbitIn(frame.pulses[0]);
  const size = orbit.pulse.waist ?? 1;
  const place = fc.tuple(between(-1.5, 1.5), between(-1.5, 1.5), between(-1, 1), between(-1, 1)).map(([x, y, z, w]) => {
    const [first, second, n] = orbit.pulse.axes;
    const position = addScaled(addScaled(addScaled([0, 0, 0], first, x * size), second, y * size), n, z * size * size);
    return { position, phase: w * orbit.pulse.edge };
  });
  const quiverOf = ({ position, phase }, slow) => {
    const here = surroundingsAt(orbit.pulse, orbit, position, phase);
    const motion = motionOf(orbit, here, slow);
    return { here, motion, quiver: quiverAt(orbit, here, motion, -1) };
  };
  return { frame, orbit, place, quiverOf, slow: toFront(orbit.frame, [0, 0, -2000]) };
}

test('a momentum survives the way to the head-on frame and back, and the beam has no part across it', () => {
  fc.assert(
    fc.property(between(0, 180), between(-50, 50), between(-50, 50), between(-1e4, 100), (angle, x, y, z) => {
      const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
      const frame = headOnFrame([
        [0.6 * cos, 0.8, 0.6 * sin],
        [-0.8 * cos, 0.6, -0.8 * sin],
        [-sin, 0, cos],
      ]);
      const p = [x, y, z];
      expect(norm(subtract(fromFront(frame, toFront(frame, p)), p))).toBeLessThan(1e-7 * (1 + norm(p)));
      if (angle < 170) expect(toFront(frame, [0, 0, -1], 0).across.map(Math.abs)).toEqual([0, 0]);
    }),
    { seed: 1 },
  );
});

test.each(PULSES)('the force at a candidate is the Lorentz force of the real field: %j at %d°', (laser, angle) => {
  const { frame, orbit, place, quiverOf, slow } = collision(laser, angle);
  const field = compileFields(frame);
  fc.assert(
    fc.property(place, ({ position, phase }) => {
      const { quiver } = quiverOf({ position, phase }, slow);
      const real = withQuiver(slow, quiver);
      const p = fromFront(orbit.frame, real);
      const here = field(position, phase + orbit.pulse.delay + dot(position, frame.axis));
      const force = transverseForce(lorentzForce(here, p, 1, frame.axis), p, energyOf(p, 1));
      // Of a peak of 10. What is left is of third order in wavelength over waist.
      const tolerance = orbit.pulse.waist ? 0.02 : 1e-9;
      const expected = (norm(force) * energyOf(p, 1)) / real.minus;
      expect(Math.abs(forceAndFormation(orbit, real, quiver).force - expected)).toBeLessThan(tolerance);
      expect(withoutQuiver(real, quiver).across[0]).toBeCloseTo(slow.across[0], 6);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("τ is the paper's, from differences in lab time, even where a0 is above γ", () => {
  const { frame, orbit, quiverOf } = collision({ duration: '5 fs', polarization_angle: '20 deg' }, 40);
  const field = compileFields(frame);
  fc.assert(
    fc.property(between(-15, 15), between(3, 300), (phase, minus) => {
      const at = (when) => {
        const { quiver } = quiverOf({ position: [0, 0, 0], phase: when }, { minus, across: [1, 2] });
        const real = withQuiver({ minus, across: [1, 2] }, quiver);
        const p = fromFront(orbit.frame, real);
        const force = transverseForce(lorentzForce(field([0, 0, 0], when), p, 1, frame.axis), p, energyOf(p, 1));
        return { force, pace: minus / energyOf(p, 1), tau: forceAndFormation(orbit, real, quiver).tau };
      };
      const dt = 1e-4 / at(phase).pace;
      const step = (time) => phase + time * at(phase + (time * at(phase).pace) / 2).pace;
      const forces = [step(dt), phase, step(-dt)].map((when) => at(when).force);
      const measured = (variationTime(forces, dt) * norm(forces[1])) / norm(forces[0]);
      expect(at(phase).tau / measured).toBeCloseTo(1, 3);
    }),
    { seed: 3 },
  );
});

test.each(PULSES)('no force over a step lies above its ceiling: %j at %d°', (laser, angle) => {
  const { orbit, place, quiverOf, slow } = collision(laser, angle);
  const p = fromFront(orbit.frame, slow);
  fc.assert(
    fc.property(place, (start) => {
      const { here, motion } = quiverOf(start, slow);
      const stride = strideOf(orbit, here, slow.minus, motion, 0);
      const ceiling = forceCeiling(orbit, here, motion, stride);
      for (let x = 0; x <= stride; x += stride / 40) {
        const { quiver } = quiverOf(
          { position: addScaled(start.position, p, x / slow.minus), phase: start.phase + x },
          slow,
        );
        const { force } = forceAndFormation(orbit, withQuiver(slow, quiver), quiver);
        expect(force).toBeLessThanOrEqual(ceiling.start * Math.exp(ceiling.growth * x) * (1 + 1e-9) + 1e-4);
      }
    }),
    { seed: 4, numRuns: 150 },
  );
});

test('a candidate comes where the integral of its rate reaches the depth, and that rate is above the ceiling', () => {
  fc.assert(
    fc.property(between(0.05, 5), between(-0.2, 0.2), between(0.01, 3), (start, growth, depth) => {
      const { step, ceiling } = nextCandidate({ start, growth }, depth, 8);
      const rate = (x) => start / (1 - (growth * x) / 2) ** 2;
      if (ceiling === 0) return void expect(integrate(rate, 0, 8, 200)).toBeLessThanOrEqual(depth + 1e-6);
      expect(integrate(rate, 0, step, 200)).toBeCloseTo(depth, 5);
      expect(ceiling / rate(step)).toBeCloseTo(1, 9);
      expect(ceiling).toBeGreaterThanOrEqual(start * Math.exp(growth * step) * (1 - 1e-12));
    }),
    { seed: 5 },
  );
});
