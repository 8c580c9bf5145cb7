import { expect, test } from 'vitest';
import { ALPHA } from '../../dist/src/constants.js';
import { bessels } from '../../dist/src/physics/bessel.js';
import { comptonRate, pairRate } from '../../dist/src/physics/rates.js';
import { exactSpectrum } from '../../dist/src/theory/exact.js';
import { fastBessels } from '../../dist/src/theory/fast-bessel.js';
import { lcfaDensity, localTheory, nloCorrection } from '../../dist/src/theory/local.js';
import { finish } from '../../dist/src/theory/process.js';
import { validity } from '../../dist/src/theory/validity.js';
import { fieldEdge, localField } from '../../dist/src/theory/wave.js';
import { collision, expectClose, fixture, REFERENCES } from './cases.js';
import { potential, quadrature } from './real-axis.js';

const COLUMNS = { lcfa: 'lcfa', improved: 'improved-lcfa', nlo: 'nlo' };

test.each(REFERENCES)('the local models match %s', (_, reference, case_) => {
  const { spectrum, total } = localTheory(case_);
  for (const [column, model] of Object.entries(COLUMNS).filter(([column]) => column in reference.total)) {
    for (const point of reference.points) expectClose(spectrum(model, point.s), point[column], 1e-5, model);
    for (const band of reference.bands ?? []) expectClose(total(model, band.s_min, band.s_max), band[column], 1e-5);
    expectClose(total(model), reference.total[column], 1e-5, model);
    if (reference.mean_s) expectClose(total(model, 0, 1, 1), reference.mean_s[column], 1e-5, model);
  }
});

test.each([
  ['compton', 'compton_nlo'],
  ['breit-wheeler', 'breit_wheeler_nlo'],
])('the %s rate and its NLO correction match the point values', (process, key) => {
  for (const { s, chi, eta, dchi_sq, chi_dot_d2chi, lcfa, correction } of fixture('point-values.json')[key]) {
    const field = { strength: chi / eta, slope: dchi_sq / eta ** 2, bend: chi_dot_d2chi / eta ** 2 };
    expectClose(lcfaDensity({ process, eta }, s, chi), lcfa, 1e-9);
    expectClose(nloCorrection({ process, eta }, s, field), correction, 1e-9);
  }
});

test('the interpolated Bessel functions are those of the quadrature', () => {
  for (let z = 1e-38; z < 600; z *= 1.7) {
    for (const [name, value] of Object.entries(bessels(z))) expectClose(fastBessels(z)[name], value, 1e-11, name);
  }
});

test.each(['gaussian', 'cos2', 'flattop'])("a chirped %s pulse's derivatives match differences", (shape) => {
  const { wave } = collision({ shape, fwhm: 14, a0: 2, helicity: -1, chirp: 0.02, carrierPhase: 0.7 });
  const step = 1e-3;
  const derive = (f) => (phase) => f(phase + step).map((value, n) => (value - f(phase - step)[n]) / (2 * step));
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
  const first = derive((phase) => potential(wave, phase));
  for (const phase of [-8, -1, 0.3, 6.5]) {
    const [one, two, three] = [first, derive(first), derive(derive(first))].map((f) => f(phase));
    const { strength, growth, slope, bend } = localField(wave, phase);
    const expected = [dot(one, one), dot(one, two), dot(two, two), dot(one, three)];
    for (const [n, value] of [strength ** 2, growth, slope, bend].entries()) expect(value).toBeCloseTo(expected[n], 4);
  }
});

test.each([
  ['compton', comptonRate],
  ['breit-wheeler', pairRate],
])("the %s LCFA total is the integral of the engines' rate", (process, rate) => {
  const case_ = collision({ process, shape: 'cos2', fwhm: 10, a0: 20, eta: 0.5, helicity: 1 });
  const edge = fieldEdge(case_.wave);
  const expected = quadrature((phase) => rate(0.5 * localField(case_.wave, phase).strength), -edge, edge, 30);
  expectClose(localTheory(case_).total('lcfa'), (ALPHA * expected) / 0.5, 1e-5);
});

test("the plane-wave model is flat at the field's constant, and its bands are integrals of its spectrum", () => {
  const case_ = collision({ fwhm: 6, a0: 5, eta: 0.1 });
  const { spectrum, total } = localTheory(case_);
  const squared = quadrature((phase) => localField(case_.wave, phase).strength ** 2, -30, 30, 60);
  expectClose(spectrum('plane-wave-lcfa', 1e-5), (ALPHA * squared) / 0.2, 1e-6);
  expectClose(spectrum('plane-wave-lcfa', 0.3), spectrum('lcfa', 0.3), 1e-6);
  const band = quadrature((s) => spectrum('plane-wave-lcfa', s), 1e-3, 0.05, 20);
  expectClose(total('plane-wave-lcfa', 1e-3, 0.05), band, 1e-3);
});

test.each(['cos2', 'flattop'])("the NLO pair total in a %s pulse removes most of the LCFA's error", (shape) => {
  const case_ = collision({ process: 'breit-wheeler', shape, fwhm: 7, ramp: 3, a0: 8, eta: 0.15, helicity: 1 });
  const { total } = localTheory(case_);
  const exact = finish(exactSpectrum(case_, [])).total.value;
  expect(Math.abs(total('nlo') - exact)).toBeLessThan(0.05 * Math.abs(total('lcfa') - exact));
});

test("the validity measures follow the paper's definitions in a monochromatic wave", () => {
  const case_ = collision({ shape: 'flattop', fwhm: 100, a0: 10, eta: 0.1 });
  const atPeak = validity(case_, 0, []);
  expectClose(
    atPeak.planeWaveThreshold,
    1 / (1 + (4 / (3 * Math.PI)) * Math.sinh(3 * Math.asinh(2.5 * Math.PI))),
    1e-12,
  );
  expectClose(atPeak.localThreshold, atPeak.planeWaveThreshold, 1e-12);
  expectClose(validity(case_, 0, [atPeak.planeWaveThreshold]).points[0].formationPhase, 2 * Math.PI, 1e-12);

  // At φ = π/3: χ = 1/2, χ′² = 3/4 and χχ″ = −1/4.
  const [{ etaLcfa, condition1, condition2 }] = validity(case_, Math.PI / 3, [0.004]).points;
  expectClose(etaLcfa, 0.249, 1e-12);
  expectClose(condition1, 0.01 * 0.75 * 16 * 25, 1e-12);
  expectClose(condition2, 0.01 * 0.25 * 16 * 25, 1e-12);
});
