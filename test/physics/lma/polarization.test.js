import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALPHA } from '../../../src/constants.ts';
import { harmonicSquare, harmonicStokes, harmonicTerms } from '../../../src/physics/lma/amplitudes.ts';
import { sampleTransverse } from '../../../src/physics/lma/angles.ts';
import { waveBasis } from '../../../src/physics/lma/basis.ts';
import { photonCandidate } from '../../../src/physics/lma/emission.ts';
import { POLARIZED_GAIN, pairCandidate, pairCandidateBound } from '../../../src/physics/lma/pairs.ts';
import { emittedStokes, meanStokes } from '../../../src/physics/lma/polarization.ts';
import { weightOf } from '../../../src/physics/lma/sums.ts';
import { localWave } from '../../../src/physics/lma/wave.ts';
import { randomWords } from '../../../src/physics/random.ts';
import { beamAxes } from '../../../src/plan/frame.ts';
import { cross, dot, fromAxes, norm, scale, toAxes } from '../../../src/vector.ts';
import RATES from '../../fixtures/lma-rates.json';
import { expectCounts } from '../../support/simulate.js';
import { evenWord, expectClose, intensityOf, POLARIZATIONS } from './cases.js';

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const lattice = (draws) =>
  Array.from({ length: draws }, (_, i) => [evenWord(i, draws), Math.imul(i, 0x9e3779b9) >>> 0]);
const unit = (v) => scale(v, 1 / norm(v));

describe.each(POLARIZATIONS)('in a %s wave', (polarization) => {
  const component = polarization === 'linear' ? 0 : 2;
  const rowsOf = (rows) => rows.filter((row) => row.polarization === polarization);

  test("the photons' mean polarization and the polarized pair rates are those of the full sums", () => {
    const [words, fewer] = [lattice(4096), lattice(512)];
    for (const row of rowsOf(RATES.compton_rates)) {
      const photons = words.map((pair) => photonCandidate(polarization, intensityOf(row), row.eta, pair));
      const sum = (of) => photons.reduce((total, photon) => total + photon.rate * of(photon), 0);
      const mean = sum((photon) => meanStokes(1, photon)[component]) / sum(() => 1);
      // The high harmonics' formula gives a linear wave of a = 20 about 1% too much. The rest is the lattice's error.
      const tolerance = 0.002 + (row.a > 10 ? 0.01 * Math.abs(row.stokes) : 0);
      expect(Math.abs(mean - row.stokes), JSON.stringify(row)).toBeLessThan(tolerance);
    }
    for (const row of rowsOf(RATES.pair_rates)) {
      const pairs = fewer.map((pair) => pairCandidate(polarization, intensityOf(row), row.eta, ...pair));
      for (const [state, rate] of [
        [1, row.parallel ?? row.same],
        [-1, row.perpendicular ?? row.opposite],
      ]) {
        const sum = pairs.reduce((total, pair) => total + pair.rate * (1 - state * meanStokes(-1, pair)[component]), 0);
        expectClose((ALPHA * sum) / (row.eta * fewer.length), rate, 0.03);
      }
    }
  });

  test('no polarized pair comes near enough to its bound to empty a state', () => {
    const holds = (logIntensity, logEta, seed) => {
      const [intensity, eta] = [10 ** logIntensity, 10 ** logEta];
      const pair = pairCandidate(polarization, intensity, eta, ...randomWords(1, [seed, 0], 0, 0));
      const bound = POLARIZED_GAIN * pairCandidateBound(polarization, intensity, eta);
      expect(pair.rate * (1 + norm(meanStokes(-1, pair)))).toBeLessThanOrEqual(0.9 * bound);
    };
    fc.assert(fc.property(between(-6, 5), between(-2, 2.5), fc.nat(), holds), { seed: 1, numRuns: 3000 });
  });

  test("a polarized photon's pairs have the azimuths of its own weights", () => {
    const [wave, nu, G, draws, stokes] = [localWave(polarization, 0.5), 1.6, 2.2, 2000, [0.48, 0.8, -0.36]];
    const [counts, weights] = [Array(16).fill(0), Array(16).fill(0)];
    for (let n = 2; n < 16; n++) {
      for (let k = 0.5; k < 64; k++) {
        const terms = harmonicTerms(wave, nu, n, k / 128);
        weights[Math.floor(k / 8) + 8 * (n > 2)] +=
          weightOf(-1, G, terms) - dot(stokes, harmonicStokes(wave, G, terms, k / 128));
      }
    }
    for (let i = 0; i < draws; i++) {
      const [x, y] = sampleTransverse(-1, { wave, nu, G, cycle: 0, stokes }, (attempt) =>
        randomWords(3, [i, 0], 0, 0, attempt),
      );
      const turns = (Math.atan2(y, x) / Math.PI + 1) % 1;
      counts[Math.floor(8 * turns) + 8 * (x * x + y * y > harmonicSquare(wave.mass2, nu, 2.5))]++;
    }
    const total = weights.reduce((a, b) => a + b);
    expectCounts(
      counts,
      weights.map((weight) => (draws * weight) / total),
    );
  });
});

/** About lab x, from the classical current over one cycle. Vectors are in the beam frame. */
function classicalStokes(labX, { axes, helicity }, a, { minus, across, r, b }, direction) {
  const second = unit(cross(direction, labX));
  const basis = [cross(second, direction), second];
  const amplitudes = basis.map(() => [0, 0]);
  const nodes = 2000;
  let phase = 0;
  for (let node = 0.5; node < nodes; node++) {
    const angle = (2 * Math.PI * node) / nodes;
    const quiver = [a * Math.sin(angle), helicity * a * Math.cos(angle)];
    const [x, y] = quiver.map((part, i) => across[i] + part);
    const p = fromAxes(axes, [x, y, ((1 + x * x + y * y) / minus - minus) / 2]);
    const half = (Math.PI / nodes) * b * (1 + (r[0] - quiver[0]) ** 2 + (r[1] - quiver[1]) ** 2);
    phase += 2 * half;
    for (const [i, axis] of basis.entries()) {
      amplitudes[i][0] += dot(p, axis) * Math.cos(phase - half);
      amplitudes[i][1] += dot(p, axis) * Math.sin(phase - half);
    }
  }
  const [[a1, b1], [a2, b2]] = amplitudes;
  const [first, other] = [a1 * a1 + b1 * b1, a2 * a2 + b2 * b2];
  return scale([first - other, 2 * (a1 * a2 + b1 * b2), 2 * (a1 * b2 - b1 * a2)], 1 / (first + other));
}

test("a soft photon in any direction has the classical wave's Stokes vector about lab x", () => {
  const holds = (helicity, a, n, part, azimuth, minus, across, turn, collision) => {
    const polarization = helicity ? 'circular' : 'linear';
    const wave = localWave(polarization, intensityOf({ polarization, a }));
    const frame = beamAxes(collision);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const inLab = [
      [cos, sin, 0],
      [-sin, cos, 0],
      [0, 0, 1],
    ];
    const pulse = { helicity, axes: inLab.map((axis) => toAxes(frame, axis)) };
    const nu = n * part;
    const r = [Math.cos(azimuth), Math.sin(azimuth)].map((each) => each * Math.sqrt(harmonicSquare(wave.mass2, nu, n)));
    const [x, y] = r.map((each, i) => (across[i] + each) / minus);
    const direction = unit(fromAxes(pulse.axes, [2 * x, 2 * y, x * x + y * y - 1]));
    const basis = waveBasis(frame, pulse, direction, [x, y]);
    const inWave = emittedStokes({ wave, nu, G: 2, cycle: 0 }, r);
    const found = basis.toStored(inWave);
    const expected = classicalStokes(
      toAxes(frame, [1, 0, 0]),
      pulse,
      a,
      { minus, across, r, b: nu / wave.mass2 },
      direction,
    );
    for (let i = 0; i < 3; i++) {
      expect(found[i]).toBeCloseTo(expected[i], 2);
      expect(basis.toWave(found)[i]).toBeCloseTo(inWave[i], 9);
    }
  };
  const inputs = [
    ...[fc.constantFrom(-1, 0, 1), between(0.7, 3), fc.integer({ min: 1, max: 3 }), between(0.2, 0.9), between(0.1, 6)],
    ...[between(1, 9), fc.tuple(between(-3, 3), between(-3, 3)), between(0, 3), between(0, 2)],
  ];
  fc.assert(fc.property(...inputs, holds), { seed: 2, numRuns: 150 });
});

test("in a circular wave the high harmonics go on with the table's polarization along the field", () => {
  const wave = localWave('circular', 9);
  const radial = (nu) => {
    const event = { wave, nu, G: 2.3, cycle: 0 };
    if (nu > 16) return meanStokes(1, event);
    const all = Array.from({ length: 60 }, (_, j) => harmonicTerms(wave, nu, 16 + j, 0));
    const weight = all.reduce((sum, terms) => sum + weightOf(1, event.G, terms), 0);
    return [0, 1, 2].map(
      (i) => all.reduce((sum, terms) => sum + harmonicStokes(wave, event.G, terms, 0)[i], 0) / weight,
    );
  };
  for (const [i, value] of radial(16.5).entries()) expect(Math.abs(value - radial(15.5)[i])).toBeLessThan(0.02);
});
