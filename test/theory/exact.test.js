import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compressedFrom, disperse } from '../../dist/src/fields/envelope-dispersion.js';
import { exactSpectrum, infraredLimit } from '../../dist/src/theory/exact.js';
import { finish } from '../../dist/src/theory/process.js';
import { gaussLegendre } from '../../dist/src/theory/quadrature.js';
import { collision, expectClose, REFERENCES } from './cases.js';
import { linearSpectrum, overPlane, volkovDensity } from './real-axis.js';

const exact = (...args) => finish(exactSpectrum(...args));

test.each(REFERENCES)('the exact spectrum and total match %s, within their error estimates', (_, reference, case_) => {
  const { spectrum, total } = exact(
    case_,
    reference.points.map(({ s }) => s),
  );
  const expected = [...reference.points, reference.total].map((point) => point.exact);
  for (const [index, { value, error }] of [...spectrum, total].entries()) {
    expect(error).toBeLessThan(1e-4 * value);
    expect(Math.abs(value - expected[index])).toBeLessThan(error);
  }
  if (reference.infrared_limit) expectClose(infraredLimit(case_), reference.infrared_limit.exact, 1e-8);
});

describe('other pulses agree with Volkov amplitudes on the real axis', () => {
  test.each([
    ['cos2', { shape: 'cos2', fwhm: 5, a0: 2, eta: 0.2, carrierPhase: 1 }, 0.2],
    ['a circular flattop', { shape: 'flattop', fwhm: 8, ramp: 4, a0: 1.2, eta: 0.2, helicity: -1 }, 0.25],
    ['a chirped circular Gaussian', { fwhm: 3, a0: 1.5, eta: 0.3, helicity: 1, chirp: 0.04 }, 0.3],
    [
      'pairs in a chirped flattop',
      { process: 'breit-wheeler', shape: 'flattop', fwhm: 7, ramp: 4, a0: 1.5, eta: 2, chirp: -0.02 },
      0.3,
    ],
    [
      'pairs in a circular cos2',
      { process: 'breit-wheeler', shape: 'cos2', fwhm: 5, a0: 1.5, eta: 2, helicity: 1 },
      0.5,
    ],
  ])('%s', (_, options, s) => {
    const case_ = collision(options);
    expectClose(exact(case_, [s]).spectrum[0].value, overPlane(volkovDensity(case_, s, 400), 6.5, 20, 32), 1e-4);
  });

  test.each([0, 1])('an Airy pulse of helicity %d', (helicity) => {
    const case_ = collision({ fwhm: 7, a0: 1.5, eta: 0.3, helicity, carrierPhase: 1 });
    case_.wave.envelope = disperse(compressedFrom(case_.wave.envelope), { gdd: 4, tod: 50 }).envelope;
    expectClose(exact(case_, [0.3]).spectrum[0].value, overPlane(volkovDensity(case_, 0.3, 800), 5, 30, 32), 1e-4);
  });
});

test.each(['gaussian', 'cos2', 'flattop'])('the %s spectrum tends to the infrared constant', (shape) => {
  const case_ = collision({ shape, fwhm: 8, a0: 3, eta: 0.1, helicity: 1, carrierPhase: 0.4 });
  expectClose(exact(case_, [1e-11]).spectrum[0].value, infraredLimit(case_), 1e-6);
});

test.each([
  ['compton', 'gaussian', 0, 0.1, [1e-4, 0.05, 0.1, 0.17]],
  ['compton', 'flattop', 1, 0.1, [1e-4, 0.05, 0.1, 0.17]],
  ['breit-wheeler', 'cos2', 0, 3, [0.25, 0.5]],
])('weak fields give the linear %s process (%s)', (process, shape, helicity, eta, shares) => {
  const case_ = collision({ process, shape, helicity, eta, fwhm: 14, a0: 1e-4 });
  for (const [index, { value }] of exact(case_, shares).spectrum.entries()) {
    expectClose(value, linearSpectrum(case_, shares[index]), 1e-5);
  }
});

test.each([
  ['compton', 0.3],
  ['breit-wheeler', 1.5],
])('the %s total is the integral of the spectrum', (process, eta) => {
  const { nodes, weights } = gaussLegendre(120);
  const { spectrum, total } = exact(collision({ process, eta, shape: 'cos2', fwhm: 4, a0: 1.5, helicity: 1 }), nodes);
  expectClose(
    spectrum.reduce((sum, { value }, index) => sum + weights[index] * (value ?? 0), 0),
    total.value,
    1e-5,
  );
});

test('a pulse beyond the budget gives no number', () => {
  const { spectrum, total } = exact(collision({ fwhm: 30, a0: 10, eta: 0.1 }), [0.1], 500);
  for (const result of [...spectrum, total]) expect(result).toEqual({ value: null, error: null });
});

test('a value lost in noise is withheld, and its neighbours are not', () => {
  const [resolved, lost] = exact(collision({ fwhm: 12, a0: 0.01, eta: 0.1 }), [0.1, 0.8]).spectrum;
  expect(resolved.value).toBeGreaterThan(0);
  expect(lost.value).toBeNull();
  expect(lost.error).toBeLessThan(1e-14 * resolved.value);
});

test('a pulse and its reverse in time, whose contours differ, agree within the error estimates', {
  tags: 'long',
}, () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
  const pulses = fc.record({
    process: fc.constantFrom('compton', 'breit-wheeler'),
    shape: fc.constantFrom('gaussian', 'cos2', 'flattop'),
    helicity: fc.constantFrom(0, 1),
    a0: between(0.5, 4),
    eta: between(0.4, 2),
    fwhm: between(5, 8),
    chirp: between(-0.03, 0.03),
    carrierPhase: between(0, 6),
  });
  const agree = (options, s) => {
    const reversed = { ...options, chirp: -options.chirp, carrierPhase: -options.carrierPhase };
    const [one, other] = [options, reversed].map((each) => exact(collision(each), [s]).spectrum[0]);
    expect(one.value).toBeGreaterThan(0);
    expect(Math.abs(one.value - other.value)).toBeLessThan(one.error + other.error);
  };
  fc.assert(fc.property(pulses, between(0.1, 0.7), agree), { seed: 1, numRuns: 5 });
});
