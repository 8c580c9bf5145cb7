import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deflection, sampleKick } from '../../src/physics/angles.ts';
import { bessels } from '../../src/physics/bessel.ts';
import { acceptance, candidateFactor, MAX_THRESHOLD, sampleEmission } from '../../src/physics/emission.ts';
import { variationTime } from '../../src/physics/formation.ts';
import { pairTrial, pairTrialBound } from '../../src/physics/pairs.ts';
import { randomWords, threefry } from '../../src/physics/random.ts';
import { CLASSICAL_RATE, comptonSpectrum, gauntFactor, pairRate, pairSpectrum } from '../../src/physics/rates.ts';
import { lookUp, table, tabulatedGaunt } from '../../src/physics/tables.ts';
import { pairMomenta } from '../../src/reference/models/local-pairs.ts';
import { expectCounts, integrate } from '../support/simulate.js';

const LCFA = { emission: 'lcfa', rho: 0.7 };
const logUniform = (min, max) => fc.double({ min: Math.log(min), max: Math.log(max), noNaN: true }).map(Math.exp);
const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });

test('Threefry-4x32-20 gives the published answers', () => {
  expect(threefry([0, 0, 0, 0], [0, 0, 0, 0])).toEqual([0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8]);
  const ones = Array(4).fill(0xffffffff);
  expect(threefry(ones, ones)).toEqual([0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732]);
});

test('the classical draw has no staircase: its density is the formula, far within a table cell and far into the tail', () => {
  const draw = (y) => (y * lookUp(table('classicalDraw'), Math.sqrt(y))) ** 3;
  for (let y = 1e-9; y < 45; y *= 1.013) {
    const density = (Math.exp(-y) * 2e-4 * y) / (draw(y * 1.0001) - draw(y * 0.9999));
    const { k23, k13Tail } = bessels(draw(y));
    expect(Math.abs((density * 5 * Math.PI) / 3 / (2 * k23 - k13Tail) - 1)).toBeLessThan(1e-4);
  }
});

test.each([1e-7, 0.1, 10, 1e4])('sampled photons follow the LCFA at χ = %d', (chi) => {
  const [draws, bins, width] = [4e4, 300, 0.008];
  // In w = (u/1.5χ)^⅓, squeezed where a large χ thins out all but the smallest.
  const top = Math.min(1, 2 / Math.cbrt(chi)) * width;
  const counts = Array(bins).fill(0);
  for (let i = 0; i < draws; i++) {
    const emission = sampleEmission(LCFA, chi, 0, randomWords(1, [i, 0], 0, 0));
    if (emission) counts[Math.floor(Math.cbrt(emission.u / (1.5 * chi)) / top)]++;
  }
  const density = (w) => {
    const u = 1.5 * chi * w ** 3;
    return (comptonSpectrum(u / (1 + u), chi) * 3 * u) / (w * (1 + u) ** 2 * CLASSICAL_RATE * chi);
  };
  expectCounts(
    counts,
    Array.from({ length: bins }, (_, i) => draws * integrate(density, i * top + 1e-9, (i + 1) * top, 1)),
  );
});

test('no model rises above its candidates', () => {
  const rho = fc.oneof(fc.constantFrom(0.7, 0.99, 1), fc.double({ min: 0.01, max: 1, noNaN: true }));
  fc.assert(
    fc.property(logUniform(1e-7, 1e6), logUniform(1e-9, 40), rho, logUniform(1e-6, 1), (chi, z, rho, gap) => {
      const threshold = Math.min(rho * (1 - gap), MAX_THRESHOLD);
      const ratio = acceptance(1.5 * chi * z, threshold / (1 - threshold), chi);
      expect(ratio).toBeLessThanOrEqual(candidateFactor({ emission: 'improved-lcfa', rho }) + 1e-12);
    }),
    { seed: 3, numRuns: 5000 },
  );
});

test('the smallest and largest random numbers give shares strictly inside (0, 1)', () => {
  for (const chi of [1e-7, 1e-3, 1, 1e4]) {
    for (const extreme of [0, 2 ** 32 - 1]) {
      const { u } = sampleEmission(LCFA, chi, 0, [extreme, extreme, 0, 0]) ?? { u: 1.5 * chi };
      expect(u > 0 && u / (1 + u) < 1 && u < 1.5 * chi * 46).toBe(true);
      const trial = pairTrial(Math.max(chi, 1e-3), null, extreme);
      expect(Math.min(trial.positronShare, trial.electronShare)).toBeGreaterThan(0);
      expect(trial.rate).toBeLessThanOrEqual(pairTrialBound(Math.max(chi, 1e-3)));
    }
  }
});

test.each([0.1, 0.5, 2, 10, 100])('the pair spectrum, and the mean of its trials, give the rate at χ = %d', (chi) => {
  const spectrum = integrate(
    (t) => pairSpectrum(1 / (1 + Math.exp(t)), chi) / (4 * Math.cosh(t / 2) ** 2),
    -14,
    14,
    400,
  );
  expect(spectrum / pairRate(chi)).toBeCloseTo(1, 8);
  const trials = Array.from({ length: 4096 }, (_, i) => pairTrial(chi, null, (i + 0.5) * 2 ** 20).rate);
  expect(trials.reduce((a, b) => a + b) / trials.length / pairRate(chi)).toBeCloseTo(1, 4);
});

test('no pair trial exceeds the bound of a larger χ', () => {
  fc.assert(
    fc.property(logUniform(0.01, 1e7), logUniform(1, 10), logUniform(1, 2 ** 31), (chi, margin, low) => {
      expect(pairTrial(chi, null, Math.floor(low) - 1).rate).toBeLessThanOrEqual(0.95 * pairTrialBound(chi * margin));
    }),
    { seed: 4, numRuns: 5000 },
  );
});

test("a pair's energies add up to the photon's, even at threshold", () => {
  fc.assert(
    fc.property(fc.oneof(fc.constant(2), logUniform(2.001, 1e6)), logUniform(0.05, 100), word, (energy, chi, low) => {
      const momenta = pairMomenta([0, 0, -energy], pairTrial(chi, null, low), (attempt) =>
        randomWords(0, [low, 0], 0, attempt),
      );
      expect((Math.hypot(1, ...momenta[0]) + Math.hypot(1, ...momenta[1])) / energy).toBeCloseTo(1, 12);
    }),
    { seed: 5 },
  );
});

test.each(
  [0.1, 1, 10].flatMap((chi) => [
    [1, chi],
    [-1, chi],
  ]),
)('angles follow the formula (sign %d, χ = %d)', (sign, chi) => {
  const s = 0.3;
  const [u, G] = sign > 0 ? [s / (1 - s), 1 - s + 1 / (1 - s)] : [1 / (s * (1 - s)), 1 / (s * (1 - s)) - 2];
  const z = (2 * u) / (3 * chi);
  const density = (y) => Math.sqrt(y) * (G * y - sign) * bessels(z * y ** 1.5).k13;
  const [draws, width] = [1e4, ((1 + 12 / z) ** (2 / 3) - 1) / 40];
  const counts = Array(40).fill(0);
  for (let i = 0; i < draws; i++) {
    counts[Math.floor(sampleKick(sign, G, z, (attempt) => randomWords(2, [i, 0], 0, attempt)).size ** 2 / width)]++;
  }
  const areas = Array.from({ length: 40 }, (_, i) => integrate(density, 1 + i * width, 1 + (i + 1) * width, 2));
  expectCounts(
    counts,
    areas.map((area) => (draws * area) / areas.reduce((a, b) => a + b)),
  );
});

test('a deflection keeps a direction a unit vector, and turns it by the angle asked', () => {
  const angle = fc.double({ min: 0, max: Math.PI, noNaN: true });
  fc.assert(
    fc.property(angle, angle, logUniform(1e-9, 1e9), angle, (polar, around, halfTangent, azimuth) => {
      const n = [Math.sin(polar) * Math.cos(2 * around), Math.sin(polar) * Math.sin(2 * around), Math.cos(polar)];
      const turn = deflection(n, halfTangent, azimuth);
      expect(Math.hypot(...n.map((x, i) => x + turn[i]))).toBeCloseTo(1, 12);
      expect(Math.hypot(...turn) / (2 * Math.sin(Math.atan(halfTangent)))).toBeCloseTo(1, 10);
    }),
    { seed: 6 },
  );
});

test("τ is the paper's, even at 18 samples a cycle, and infinite in a constant field", () => {
  const step = 0.35;
  for (let phase = 0; phase < 7; phase += 0.1) {
    const history = [0, 1, 2].map((back) => [Math.sin(phase - back * step), 0, 0]);
    expect(variationTime(history, step) / (2 * Math.PI)).toBeCloseTo(Math.abs(Math.sin(phase)), 3);
  }
  expect(variationTime(Array(3).fill([1, 2, 0]), 0.1)).toBe(Infinity);
});

test('the Gaunt table follows the integral', () => {
  for (let chi = 1e-6; chi < 1e6; chi *= 3.7) expect(tabulatedGaunt(chi) / gauntFactor(chi)).toBeCloseTo(1, 5);
});
