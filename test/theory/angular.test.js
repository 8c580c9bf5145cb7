import { describe, expect, test } from 'vitest';
import { exactAngular, lcfaAngular, lcfaAngularDensity } from '../../dist/src/theory/angular.js';
import { exactSpectrum } from '../../dist/src/theory/exact.js';
import { localTheory } from '../../dist/src/theory/local.js';
import { finish } from '../../dist/src/theory/process.js';
import { localField } from '../../dist/src/theory/wave.js';
import { collision, expectClose, fixture } from './cases.js';
import { overPlane, quadrature, volkovDensity } from './real-axis.js';

/** ∫ d²q of a density that takes all its points at once. */
function integrated(densities, s, ...grid) {
  const points = [];
  overPlane((qx, qy) => points.push({ s, qx, qy }), ...grid);
  const values = densities(points).values();
  return overPlane(() => values.next().value, ...grid);
}

describe.each([
  ['compton', 'compton_angular', 0.3],
  ['breit-wheeler', 'breit_wheeler_angular', 2],
])('%s', (process, key, eta) => {
  const case_ = collision({ process, eta, fwhm: 3, a0: 1.5, helicity: 1, carrierPhase: 0.5 });

  test('the LCFA density matches the point values', () => {
    for (const { s, chi, eta, pi_sq, density } of fixture('point-values.json')[key]) {
      expectClose(lcfaAngularDensity({ process, eta }, s, chi, pi_sq), density, 1e-9);
    }
  });

  test('the LCFA density integrates to the LCFA spectrum', () => {
    const sum = integrated((points) => finish(lcfaAngular(case_, points)), 0.3, 5, 4, 24);
    expectClose(sum, localTheory(case_).spectrum('lcfa', 0.3), 1e-5);
  });

  test('the exact density integrates to the exact spectrum', () => {
    const densities = (points) => finish(exactAngular(case_, points)).map(({ value }) => value ?? 0);
    expectClose(integrated(densities, 0.3, 6, 10, 32), finish(exactSpectrum(case_, [0.3])).spectrum[0].value, 1e-5);
  });

  test('the exact density of a flattop is that of the amplitudes on the real axis', () => {
    const flattop = collision({ process, eta, shape: 'flattop', fwhm: 10, a0: 3, helicity: -1, chirp: 0.01 });
    const points = [0, 1, -2.5].map((qx) => ({ s: 0.4, qx, qy: 2 }));
    const expected = volkovDensity(flattop, 0.4, 8000);
    for (const [index, { value, error }] of finish(exactAngular(flattop, points)).entries()) {
      expect(Math.abs(value - expected(points[index].qx, 2))).toBeLessThan(error);
    }
  });
});

test('in a strong field, where the potential passes q only once, the exact density is near the LCFA', () => {
  const case_ = collision({ eta: 0.02, fwhm: 2, a0: 100, helicity: 1 });
  const points = [{ s: 0.3, qx: 0, qy: 100 }];
  expectClose(finish(exactAngular(case_, points))[0].value, finish(lcfaAngular(case_, points))[0], 1e-3);
});

test('the narrow peaks of the LCFA density in a strong field are all found', () => {
  const case_ = collision({ eta: 0.002, shape: 'flattop', fwhm: 12, ramp: 3, a0: 500, carrierPhase: 0.3 });
  const points = [0, 250, 470, 499, 500.5].map((qx) => ({ s: 0.5, qx, qy: 0.5 }));
  for (const [index, value] of finish(lcfaAngular(case_, points)).entries()) {
    const density = (phase) => {
      const { strength, potential } = localField(case_.wave, phase);
      return lcfaAngularDensity(case_, 0.5, case_.eta * strength, (potential[0] - points[index].qx) ** 2 + 0.25);
    };
    expectClose(value, quadrature(density, -8, 8, 8000), 1e-5);
  }
});
