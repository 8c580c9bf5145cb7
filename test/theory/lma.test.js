// .ci/lma.js holds whole pulses against exact QED.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALPHA } from '../../dist/src/constants.js';
import { localWave, PEAK_OVER_MEAN } from '../../dist/src/physics/lma/wave.js';
import { comptonSpectrum, gauntFactor, pairRate } from '../../dist/src/physics/rates.js';
import { infraredLimit } from '../../dist/src/theory/exact.js';
import { envelopeTheory, lmaTheory } from '../../dist/src/theory/lma.js';
import { meanSums, monochromaticRate, monochromaticSpectrum } from '../../dist/src/theory/monochromatic.js';
import { collision, expectClose, fixture } from './cases.js';
import { quadrature } from './real-axis.js';

const RATES = fixture('lma-rates.json');
const POLARIZATIONS = ['linear', 'circular'];
const waveOf = ({ polarization, a }) => localWave(polarization, (a * a) / PEAK_OVER_MEAN[polarization]);
const unpolarized = (row) => ((row.parallel ?? row.same) + (row.perpendicular ?? row.opposite)) / 2;

test('the tabulated sums match the full sums over harmonics', () => {
  for (const row of RATES.functions.filter(({ nu }) => nu < 16)) {
    const { A, C } = meanSums(1, waveOf(row), row.nu);
    expectClose(C, row.C, 0.005);
    expectClose(A + C, row.A + row.C, 0.005);
    expectClose(A, row.A, 0.01);
  }
});

test('monochromatic emission matches the full sums to 0.5%', () => {
  for (const row of RATES.compton_rates)
    expectClose(monochromaticRate('compton', waveOf(row), row.eta), row.rate, 0.005);
  for (const row of RATES.compton_spectra) {
    expectClose(monochromaticSpectrum('compton', waveOf(row), row.eta, row.s), row.spectrum, 0.005);
  }
});

test('monochromatic pair creation matches them to 0.5%, or 3% in a linear wave', () => {
  for (const row of RATES.pair_rates) {
    const tolerance = row.polarization === 'circular' ? 0.005 : 0.03;
    expectClose(monochromaticRate('breit-wheeler', waveOf(row), row.eta), unpolarized(row), tolerance);
  }
});

test.each(POLARIZATIONS)(
  'a weak %s wave gives Klein-Nishina scattering and two-photon pair creation',
  (polarization) => {
    const intensity = 1e-4 / PEAK_OVER_MEAN[polarization];
    for (const wave of [localWave(polarization, intensity), localWave(polarization, 1e-6 * intensity)]) {
      const flux = ALPHA * (wave.mass2 - 1);
      for (const x of [0.05, 1.4, 300]) {
        const bracket = (1 - 4 / x - 8 / x ** 2) * Math.log1p(x) + 0.5 + 8 / x - 0.5 / (1 + x) ** 2;
        expectClose(monochromaticRate('compton', wave, x / 2), (flux * bracket) / (2 * x), 0.005);
      }
      for (const eta of [2.2, 3.1, 100]) {
        const v = Math.sqrt(1 - 2 / eta);
        const bracket = (3 - v ** 4) * 2 * Math.atanh(v) - 2 * v * (2 - v * v);
        expectClose(monochromaticRate('breit-wheeler', wave, eta), (flux * (1 - v * v) * bracket) / 8, 0.005);
      }
    }
  },
);

test.each([100, 1000])(
  'a wave of amplitude %d gives the pairs, the radiated energy and the hard spectrum of the LCFA',
  (a) => {
    for (const polarization of POLARIZATIONS) {
      for (const chi of [0.3, 3]) {
        const [wave, eta] = [waveOf({ polarization, a }), chi / a];
        const field = (phase) => (polarization === 'linear' ? Math.cos(phase) : 1);
        const mean = (f) => (2 / Math.PI) * quadrature((phase) => (ALPHA / eta) * f(chi * field(phase)), 0, 1.57, 6);
        expectClose(monochromaticRate('breit-wheeler', wave, eta), mean(pairRate), 0.005);
        const power = mean((local) => ((2 * local * local) / 3) * gauntFactor(local));
        expectClose(monochromaticRate('compton', wave, eta, 0, 1, 1), power, 0.005);
        for (const s of [0.05, 0.3, 0.6]) {
          const expected = mean((local) => comptonSpectrum(s, local));
          // In a linear wave the two meet only as ν^(−1/3), which at one χ is as 1/a.
          expectClose(monochromaticSpectrum('compton', wave, eta, s), expected, 1.5 / a);
        }
      }
    }
  },
);

// In units of α, from the integral over both phases on a contour.
test.each([
  [1, 0.08794],
  [10, 5.532],
  [1000, 59.47],
])('a Gaussian envelope of a_rms = %d radiates %dα photons', (a0, expected) => {
  expectClose(envelopeTheory(collision({ a0, helicity: 1, fwhm: 30, eta: 1e-9 })).total(), ALPHA * expected, 0.02);
});

test('any pulse has the exact infrared limit, and finite spectra', () => {
  const logUniform = (min, max) => fc.double({ min: Math.log(min), max: Math.log(max), noNaN: true }).map(Math.exp);
  const pulses = fc.record({
    shape: fc.constantFrom('gaussian', 'cos2', 'flattop'),
    fwhm: logUniform(10, 3000),
    a0: logUniform(1e-5, 30),
    eta: logUniform(1e-3, 100),
    chirp: fc.constantFrom(0, 1e-4, -0.01),
  });
  const holds = (options, s) => {
    const case_ = collision({ ...options, helicity: 1, chirp: (10 * options.chirp) / options.fwhm });
    expectClose(lmaTheory(case_).spectrum(1e-12), infraredLimit(case_), 0.005);
    for (const process of ['compton', 'breit-wheeler']) {
      expect(lmaTheory({ ...case_, process }).spectrum(s)).toBeGreaterThanOrEqual(0);
    }
  };
  fc.assert(fc.property(pulses, logUniform(1e-6, 0.999), holds), { seed: 5, numRuns: 25 });
});
