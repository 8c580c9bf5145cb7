import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { harmonicSquare, harmonicTerms } from '../../../src/physics/lma/amplitudes.ts';
import { meanAttempts, meanOvertone, OVERTONE_LIMIT, sampleTransverse } from '../../../src/physics/lma/angles.ts';
import { lmaCandidateRate, photonCandidate } from '../../../src/physics/lma/emission.ts';
import { sampleEnvelopePhoton } from '../../../src/physics/lma/envelope.ts';
import { sumHarmonics } from '../../../src/physics/lma/harmonics.ts';
import { splitLepton, splitPhoton } from '../../../src/physics/lma/kinematics.ts';
import { pairCandidate, pairCandidateBound } from '../../../src/physics/lma/pairs.ts';
import { weightOf } from '../../../src/physics/lma/sums.ts';
import { firstHarmonic, tableEnd } from '../../../src/physics/lma/table.ts';
import { exactSaddle, localWave } from '../../../src/physics/lma/wave.ts';
import { randomWords } from '../../../src/physics/random.ts';
import { monochromaticRate } from '../../../src/theory/monochromatic.ts';
import { expectCounts } from '../../support/simulate.js';
import { EXTREMES, evenWord, expectClose, gaussianPath, intensityOf, POLARIZATIONS, photonWord } from './cases.js';

const logUniform = (min, max) => fc.double({ min: Math.log(min), max: Math.log(max), noNaN: true }).map(Math.exp);
const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
/** Evenly spread words are rare among fast-check's own. */
const spreadWord = fc.oneof(
  word,
  fc.nat().map((i) => randomWords(1, [i, 0], 0, 0)[0]),
);
const attempts = (i) => (attempt) => randomWords(2, [i, 0], 0, 0, attempt);

describe.each(POLARIZATIONS)('in a %s wave', (polarization) => {
  test('the series of the saddle point match its closed forms', () => {
    for (let a = 0.008; a < 300; a *= 1.3) {
      const wave = localWave(polarization, intensityOf({ polarization, a }));
      for (const [key, value] of Object.entries(exactSaddle(polarization, a))) expectClose(wave[key], value, 1e-6);
    }
  });

  test('the candidate rate rises with the intensity, and no photon is above it, even at an edge', () => {
    const edges = Array.from({ length: 17 }, (_, n) => [n + 1 - 1e-3, n + 0.5]).flat();
    let before = 0;
    let highest = 0;
    for (let intensity = 1e-9; intensity < 1e8; intensity *= intensity > 0.1 && intensity < 30 ? 1.15 : 4) {
      const bound = lmaCandidateRate(polarization, intensity);
      expect(bound).toBeGreaterThan(before);
      before = bound;
      const slope = Math.min(localWave(polarization, intensity).decay, 1);
      for (const z of [...edges.map((nu) => slope * nu), 0.03, 0.1, 0.2, 0.4, 0.8, 2, 6, 18]) {
        for (const eta of [1e-6, 0.5]) {
          const { rate } = photonCandidate(polarization, intensity, eta, [photonWord(z), 2 ** 30]);
          highest = Math.max(highest, rate / bound);
        }
      }
    }
    expect(highest).toBeLessThan(1);
    expect(highest).toBeGreaterThan(0.95);
  });

  test('no random photon or pair is above its bound, or that of a stronger wave', () => {
    const holds = (intensity, eta, stronger, first, second) => {
      const photon = photonCandidate(polarization, intensity, eta, [first, second]);
      expect(photon.rate).toBeLessThanOrEqual(lmaCandidateRate(polarization, intensity));
      const bound = pairCandidateBound(polarization, intensity * stronger, eta);
      expect(pairCandidate(polarization, intensity, eta, first, second).rate).toBeLessThanOrEqual(bound);
    };
    const stronger = fc.oneof(fc.constant(1), logUniform(1, 1e4));
    const inputs = [logUniform(1e-8, 1e6), logUniform(1e-4, 1e3), stronger, spreadWord, spreadWord];
    fc.assert(fc.property(...inputs, holds), { seed: 1, numRuns: 4000 });
  });

  test.each([
    [0.01, 3],
    [1, 0.7],
    [5, 0.2],
    [300, 0.01],
  ])('at a = %d and η = %d the candidates follow the spectra', (a, eta) => {
    const [intensity, draws, edges] = [intensityOf({ polarization, a }), 2 ** 13, [0, 0.03, 0.2, 0.5, 1]];
    const [photons, pairs] = [edges.map(() => 0), edges.map(() => 0)];
    const band = (s) => edges.findLastIndex((edge) => edge < s);
    for (let i = 0; i < draws; i++) {
      const words = [evenWord(i, draws), Math.imul(i, 0x9e3779b9) >>> 0];
      const { u, rate } = photonCandidate(polarization, intensity, eta, words);
      photons[band(u / (1 + u))] += rate / draws;
      const pair = pairCandidate(polarization, intensity, eta, ...words);
      pairs[band(pair.positronShare)] += (7.29735e-3 * pair.rate) / (eta * draws);
    }
    for (const [process, sums] of Object.entries({ compton: photons, 'breit-wheeler': pairs })) {
      const rate = (...band) => monochromaticRate(process, localWave(polarization, intensity), eta, ...band);
      for (let i = 0; i < 4; i++) expect(Math.abs(sums[i] - rate(edges[i], edges[i + 1]))).toBeLessThan(3e-3 * rate());
    }
  });

  test("the harmonics' amplitudes add up to the sums of Bessel functions, and none is above its attempts", () => {
    const azimuths = polarization === 'linear' ? 16 : 1;
    const holds = (a, whole, part, sign) => {
      const wave = localWave(polarization, intensityOf({ polarization, a }));
      const interval = whole % tableEnd(sign, wave);
      const nu = interval + part;
      const total = weightOf(sign, 2, sumHarmonics(polarization, a, nu)) * Math.exp(wave.kappa * firstHarmonic(nu));
      const mean = meanOvertone(wave, nu);
      let [sum, highest] = [0, 0];
      for (let j = 0; j < OVERTONE_LIMIT.least + OVERTONE_LIMIT.perNu * nu; j++) {
        for (let k = 0; k < azimuths; k++) {
          const share =
            weightOf(sign, 2, harmonicTerms(wave, nu, interval + 1 + j, (k + 0.5) / (4 * azimuths))) / total;
          sum += share / azimuths;
          if (share > 1e-7) highest = Math.max(highest, share * (1 + mean) * (1 + 1 / mean) ** j);
        }
      }
      expectClose(sum, 1, 3e-3);
      expect(highest).toBeLessThan(meanAttempts(wave, nu));
    };
    const part = fc.oneof(
      logUniform(1e-6, 0.9),
      logUniform(1e-4, 0.5).map((gap) => 1 - gap),
    );
    const interval = fc.oneof(fc.constant(0), fc.nat(31));
    fc.assert(fc.property(logUniform(0.01, 300), interval, part, fc.constantFrom(1, -1), holds), {
      seed: 2,
      numRuns: 120,
    });
  });

  test('sampled harmonics and azimuths follow their weights, and conserve the quasi-momentum', () => {
    const [wave, nu, G, draws] = [localWave(polarization, 2), 2.6, 2.5, 2500];
    const cell = (j, turns) => 4 * j + Math.floor(16 * Math.min(Math.abs(turns), 0.5 - Math.abs(turns)));
    const [counts, weights] = [Array(96).fill(0), Array(96).fill(0)];
    for (let j = 0; j < 24; j++) {
      for (let k = 0.5; k < 32; k++)
        weights[cell(j, k / 128)] += weightOf(1, G, harmonicTerms(wave, nu, 3 + j, k / 128));
    }
    // With k₋ = 0 and k₊ = 2, so that η = q₋.
    const plus = ({ minus, across }, mass2) => (mass2 + across[0] ** 2 + across[1] ** 2) / minus;
    const parent = { minus: 0.4, across: [3, -7] };
    for (let i = 0; i < draws; i++) {
      const r = sampleTransverse(1, { wave, nu, G, cycle: 0 }, attempts(i));
      const { photon, lepton } = splitLepton(parent, (2 * parent.minus * nu) / wave.mass2, r);
      const n = (plus(photon, 0) + plus(lepton, wave.mass2) - plus(parent, wave.mass2)) / 2;
      expect(n).toBeCloseTo(Math.round(n), 9);
      expect(photon.across[1] + lepton.across[1]).toBeCloseTo(parent.across[1], 12);
      counts[cell(Math.round(n) - 3, Math.atan2(r[1], r[0]) / (2 * Math.PI))]++;

      const k = { minus: wave.mass2 / (2 * nu * 0.3 * 0.7), across: [3, -7] };
      const [positron, electron] = splitPhoton(k, [0.3, 0.7], r);
      expect((plus(positron, wave.mass2) + plus(electron, wave.mass2) - plus(k, 0)) / 2).toBeCloseTo(n, 9);
    }
    const total = weights.reduce((sum, weight) => sum + weight);
    expectCounts(
      counts,
      weights.map((weight) => (draws * weight) / total),
    );
  });

  test('the transverse momentum has no step where the table ends', () => {
    const [intensity, draws] = [intensityOf({ polarization, a: 3 }), 3000];
    const wave = localWave(polarization, intensity);
    let [drawn, drawnWeight, summed, summedWeight] = [0, 0, 0, 0];
    for (let i = 0; i < draws; i++) {
      const event = photonCandidate(polarization, intensity, 1e-6, [photonWord(17 * wave.decay), evenWord(i, draws)]);
      drawn += event.rate * Math.hypot(...sampleTransverse(1, event, attempts(i))) ** 2;
      drawnWeight += event.rate;
    }
    for (const nu of [16.25, 16.75, 17.25, 17.75]) {
      for (let n = firstHarmonic(nu); n < 70; n++) {
        for (let k = 0.5; k < 12; k++) {
          const weight = harmonicTerms(wave, nu, n, k / 48).C * Math.exp(-wave.kappa * firstHarmonic(nu));
          summed += weight * harmonicSquare(wave.mass2, nu, n);
          summedWeight += weight;
        }
      }
    }
    expectClose(drawn / drawnWeight, summed / summedWeight, polarization === 'linear' ? 0.21 : 0.05);
  });

  test('the extreme random numbers give shares strictly between 0 and 1, and finite momenta', () => {
    for (const intensity of [1e-20, 1e-4, 1, 1e8]) {
      for (const eta of [1e-7, 0.1, 1e3]) {
        for (const words of EXTREMES.flatMap((first) => EXTREMES.map((second) => [first, second, first]))) {
          const photon = photonCandidate(polarization, intensity, eta, words);
          const pair = pairCandidate(polarization, intensity, eta, ...words);
          const random = (attempt) => (attempt < 2 ? words : attempts(1)(attempt));
          const r = [photon, pair].flatMap((event, i) =>
            event.rate > 0 ? sampleTransverse(i ? -1 : 1, event, random) : [],
          );
          expect(Math.min(photon.u, 1 / (1 + photon.u), pair.positronShare, pair.electronShare)).toBeGreaterThan(0);
          expect([photon.rate, pair.rate, ...r].every(Number.isFinite)).toBe(true);
        }
      }
    }
  });
});

// In units of α, from the integral over both phases on a contour.
test.each([
  [1, 0.08794],
  [10, 5.532],
  [1000, 59.47],
])('a Gaussian envelope of a_rms = %d radiates %dα photons', (rms, expected) => {
  const [path, logMass2, draws] = [gaussianPath(rms * rms, 30), Math.log1p(rms * rms), 12_000];
  const { candidates } = path;
  const sample = (t, words, level) =>
    sampleEnvelopePhoton(candidates, path, { mass2: Math.exp(t * logMass2), eta: 1e-9 }, words, level);
  let kept = 0;
  for (let i = 0; i < draws; i++) {
    const words = randomWords(3, [i, 0], 0, 0);
    kept += Number(sample((i + 0.5) / draws, words, words[2] / 2 ** 32) !== null);
    if (i % 10 === 0) expect(sample((i + 0.5) / draws, words, 1)).toBeNull();
  }
  expectClose((2 * logMass2 * candidates.rate * kept) / draws, 7.29735e-3 * expected, 4 / Math.sqrt(kept));
  for (const word of EXTREMES) {
    const { u, r } = sample(0.5, [2 ** 31, word], 0);
    expect([u, ...r].every(Number.isFinite)).toBe(true);
  }
});
