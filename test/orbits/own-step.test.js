import fc from 'fast-check';
import { expect, test } from 'vitest';
import { properForce, properKick } from '../../src/orbits/own-step.ts';
import { energyOf, lightFront } from '../../src/physics/push.ts';
import { add, addScaled, norm, subtract } from '../../src/vector.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const vector = (size) => fc.tuple(between(-size, size), between(-size, size), between(-size, size));
const N = [0, 0, 1];

test('in a crossed field a kick of any length keeps p₋ and gives p⊥ exactly', () => {
  fc.assert(
    fc.property(vector(100), between(-500, 500), between(-3, 3), (p, strength, impulse) => {
      const after = add(p, properKick({ slip: [0, 0, 0], magnetic: [0, strength, 0] }, p, impulse, N));
      const minus = lightFront(p, energyOf(p, 1), 1, N);
      expect(lightFront(after, energyOf(after, 1), 1, N) / minus).toBeCloseTo(1, 7);
      expect(after[0]).toBeCloseTo(p[0] + strength * minus * impulse, 7);
    }),
    { seed: 1 },
  );
});

test('in any field a kick is undone by its reverse, and errs at third order', () => {
  fc.assert(
    fc.property(vector(10), vector(1), vector(1), (p, slip, magnetic) => {
      const field = { slip, magnetic };
      const there = add(p, properKick(field, p, 0.02, N));
      expect(norm(subtract(add(there, properKick(field, there, -0.02, N)), p))).toBeLessThan(1e-12);
      let fine = p;
      for (let i = 0; i < 100; i++) {
        fine = addScaled(fine, properForce(field, addScaled(fine, properForce(field, fine, N), 1e-4), N), 2e-4);
      }
      expect(norm(subtract(there, fine))).toBeLessThan(2 * 0.02 ** 3 * energyOf(p, 1));
    }),
    { seed: 2 },
  );
});
