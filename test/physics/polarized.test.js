import fc from 'fast-check';
import { expect, test } from 'vitest';
import { properKick } from '../../src/orbits/own-step.ts';
import { bessels, scaledBessels } from '../../src/physics/bessel.ts';
import { retardanceAt, retardanceBound } from '../../src/physics/birefringence.ts';
import { pairBoundMargin, pairTrial, pairTrialBound } from '../../src/physics/pairs.ts';
import { afterNoEvent, emissionAsymmetry, emissionOutcome, pairSpin } from '../../src/physics/polarized.ts';
import { anomalyAt, precessed, SCHWINGER, toFrontSpin } from '../../src/physics/precession.ts';
import { comptonSpectrum, pairSpectrum, SPECTRUM_NORM } from '../../src/physics/rates.ts';
import { tiltOf, toStored } from '../../src/physics/stokes.ts';
import { beamAxes } from '../../src/plan/frame.ts';
import { add, dot, norm, scale, subtract } from '../../src/vector.ts';
import * as fixture from '../support/polarization.js';
import { plan, planeWave } from '../support/simulate.js';

const { BOTH, POINTS, expectRelative } = fixture;
const between = (min, max) => fc.double({ min, max, noNaN: true });
const decades = (min, max) => between(min, max).map((power) => 10 ** power);
const pure = fc.tuple(between(-1, 1), between(0, 7)).map(([z, angle]) => {
  const across = Math.sqrt(1 - z * z);
  return [across * Math.cos(angle), across * Math.sin(angle), z];
});
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });

const emit = (cases) =>
  cases.map(({ chi, u, state }) => {
    const K = scaledBessels(u / (1.5 * chi));
    const { stokes, change } = emissionOutcome(u, K, state);
    const rate = (comptonSpectrum(u / (1 + u), chi) / SPECTRUM_NORM) * (1 - emissionAsymmetry(u, K) * state[1]);
    return [rate, ...add(state, change), ...stokes];
  });

test('emission has the reference matrices and totals', async () => {
  await fixture.expectEmissionPoints(emit, 2e-8);
  await fixture.expectEmissionTotals(emit, { sums: 1e-5, rounding: 1e-15 });
});

test('pairs have the reference matrices and totals', async () => {
  const decay = ({ chi, x, state }) => {
    const K = bessels(2 / (3 * chi * x * (1 - x)));
    return [pairSpectrum(x, chi) / SPECTRUM_NORM - state[0] * K.k23, ...pairSpin(x, 1 - x, K, state)];
  };
  await fixture.expectPairPoints((cases) => cases.map(decay), 2e-8);
  const trials = (cases) => cases.map(({ chi, word }) => pairTrial(chi, null, word));
  await fixture.expectPairTotals((cases) => trials(cases).map(({ rate, dichroism }) => [rate, dichroism]), 1e-5);
});

test('the anomaly and the retardance have the reference values, and their weak-field limits', () => {
  for (const { chi, anomaly, retardance } of POINTS.totals) {
    expectRelative(anomalyAt(chi) / SCHWINGER, anomaly, 1e-5, `anomaly at ${chi}`);
    expectRelative(retardanceAt(chi), retardance, 2e-5, `retardance at ${chi}`);
  }
  expectRelative(anomalyAt(0), SCHWINGER, 2e-6, 'Schwinger');
  expectRelative(retardanceAt(1e-9), 1e-18 / (30 * Math.PI), 2e-6, 'Euler-Heisenberg');
});

test('pure states give no vector longer than 1, and no rate above its bound', () => {
  holds(decades(-4, 4), decades(-9, 1.5), pure, (chi, z, spin) => {
    const { stokes, change } = emissionOutcome(1.5 * chi * z, scaledBessels(z), spin);
    return Math.max(norm(stokes), norm(add(spin, change))) < 1 + 1e-9;
  });
  holds(decades(-1.5, 4), fc.nat(2 ** 32 - 1), pure, (chi, word, stokes) => {
    const trial = pairTrial(chi, null, word);
    const bound = pairTrialBound(chi) * pairBoundMargin({ pairs: 'lcfa', polarization: true });
    const spin = pairSpin(trial.positronShare, trial.electronShare, trial.bessels, stokes);
    return norm(spin) < 1 + 1e-9 && trial.rate + trial.dichroism < bound;
  });
  holds(decades(-6, 5), (chi) => Math.abs(retardanceAt(chi)) < chi * retardanceBound(chi));
});

test('a candidate that comes to nothing keeps a mixture the mean of its two pure states', () => {
  holds(pure, pure, pure, between(0, 1), (state, axis, turn, share) => {
    const bias = scale(axis, 0.1);
    const weighted = (v) => scale(afterNoEvent(v, 0.3, bias, scale(turn, 0.05)), 0.7 + dot(bias, v));
    const mean = add(scale(weighted(state), share), scale(weighted(scale(state, -1)), 1 - share));
    return norm(subtract(mean, weighted(scale(state, 2 * share - 1)))) < 1e-12;
  });
});

test('in a plane wave, a kick of any size turns the light-front spin by the anomaly alone', () => {
  const n = [0, 0, 1];
  holds(pure, pure, decades(-1, 4), between(-50, 50), (spin, direction, size, impulse) => {
    const [p, field] = [scale(direction, size), { slip: [0, 0, 0], magnetic: [0, 1, 0] }];
    const kick = properKick(field, p, impulse / (1 + size), n);
    const after = toFrontSpin(precessed(spin, field, p, impulse / (1 + size), n, 0), add(p, kick), n);
    const [x, y, z] = toFrontSpin(spin, p, n);
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(-anomalyAt(0) * kick[0]));
    return norm(subtract(after, [x * cos + z * sin, y, z * cos - x * sin])) < 1e-9;
  });
});

test('the stored basis is built on lab x, and on lab y for a photon that moves along x', () => {
  const stored = (angle, first) =>
    toStored(tiltOf(beamAxes(angle), [0, 0, -5], first), [1, 0, 0]).map((part) => part + 0);
  expect(stored(0, [2, 0, 0])).toEqual([1, 0, 0]);
  // For a beam along −z, b₂ = −y.
  expect(stored(0, [1, -1, 0])).toEqual([0, 1, 0]);
  expect(stored(1, [0, 1, 0])).toEqual([-1, 0, 0]);
  expect(stored(Math.PI / 2, [0, 1, 0])).toEqual([1, 0, 0]);
});

const deck = (beam, physics, rest) => planeWave(20, '10 fs', '5 GeV', { beam, physics, ...rest });

test.each([
  [deck({ spin: [0, 0, 1] }, { polarization: true }), /beam\.spin.*needs physics\.spin: true/],
  [deck({ species: 'photon', stokes: [1, 0, 0] }, { spin: true }), /beam\.stokes.*needs physics\.polarization: true/],
  [deck({ spin: [1, 1, 0] }, BOTH), /beam\.spin.*has length 1\.414/],
  [deck({ spin: [1, 0] }, BOTH), /beam\.spin.*three components/],
  [deck({ stokes: [1, 0, 0] }, BOTH), /beam\.stokes.*does not apply to electrons/],
  [deck({ species: 'photon', spin: [1, 0, 0] }, BOTH), /beam\.spin.*does not apply to photons/],
  [deck({}, { polarization: 'linear' }), /physics\.polarization.*true or false/],
  [deck({}, { spin: true, emission: 'lma' }), /physics\.spin.*physics\.emission: lma/],
  [deck({}, { spin: true, pairs: 'lma' }), /physics\.spin.*physics\.pairs: lma/],
  [deck({}, { spin: true, emission: 'none' }, { numerics: { pusher: 'averaged' } }), /numerics\.pusher.*physics\.spin/],
])('refuses deck %#', (refused, message) => expect(() => plan(refused)).toThrow(message));

test('a pure state that was rounded is taken as pure', () => {
  expect(norm(plan(deck({ spin: [0.708, 0.708, 0] }, BOTH)).beam.polarization)).toBeCloseTo(1, 12);
});

test('warns where rounding may hide radiative polarization, and where photons share no basis', () => {
  const magnet = (tesla, physics) => ({
    fields: { magnetic: ['0 T', `${tesla} T`, '0 T'], duration: '1 ps' },
    beam: { energy: '100 GeV' },
    physics,
  });
  expect(plan(magnet(10, BOTH)).warnings.join()).toMatch(/single precision/);
  expect(plan(magnet(100, BOTH)).warnings).toEqual([]);
  expect(plan(magnet(10, { spin: true, emission: 'none' })).warnings).toEqual([]);
  expect(plan(deck({ collision_angle: '90 deg' }, BOTH)).warnings.join()).toMatch(/nearly along lab x/);
});

test('with spin, a focus keeps only stiff beams on the averaged orbit', () => {
  const focus = (energy, physics) =>
    plan({ laser: { a0: 30, duration: '20 fs', waist: '2.5 um' }, beam: { energy }, physics });
  expect([focus('40 MeV', {}), focus('40 MeV', BOTH), focus('2 GeV', BOTH)].map(({ pushing }) => pushing)).toEqual([
    'averaged',
    'own-step',
    'averaged',
  ]);
});
