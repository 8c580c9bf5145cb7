// The point values and whole runs of test/fixtures/polarization.json, for either precision and either engine.

import { expect } from 'vitest';
import { SPECTRUM_NORM } from '../../src/physics/rates.ts';
import { POLARIZATION_KEYS } from '../../src/results/polarization.ts';
import reference from '../fixtures/polarization.json';
import { onBothEngines } from './simulate.js';

export const { cases: CASES, points: POINTS } = reference;
export const BOTH = { polarization: true, spin: true };

const STATES = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [-0.48, -0.6, 0.64],
];

function expectMapped(matrix, state, [rate, ...vector], tolerance) {
  const [expected, ...parts] = matrix.map((row) => [1, ...state].reduce((sum, value, i) => sum + value * row[i], 0));
  expect(Math.abs(rate / expected - 1)).toBeLessThan(tolerance);
  for (const [i, part] of parts.entries()) expect(Math.abs(vector[i] - part / expected)).toBeLessThan(tolerance);
}

/** `emit` takes a list of { chi, u, state }, and gives [w, ...new spin, ...Stokes] for each. */
export async function expectEmissionPoints(emit, tolerance) {
  const cases = POINTS.emission.flatMap((point) =>
    STATES.map((state) => ({ ...point, u: point.s / (1 - point.s), state })),
  );
  for (const [i, [rate, ...vectors]] of (await emit(cases)).entries()) {
    expectMapped(cases[i].lepton, cases[i].state, [rate, ...vectors.slice(0, 3)], tolerance);
    expectMapped(cases[i].photon, cases[i].state, [rate, ...vectors.slice(3)], tolerance);
  }
}

/** `decay` takes a list of { chi, x, state }, and gives [w, ...spin] for each. */
export async function expectPairPoints(decay, tolerance) {
  const cases = POINTS.pair.flatMap((point) => STATES.map((state) => ({ ...point, state })));
  for (const [i, result] of (await decay(cases)).entries())
    expectMapped(cases[i].lepton, cases[i].state, result, tolerance);
}

export const expectRelative = (value, expected, tolerance, label) =>
  expect(Math.abs(value - expected), `${label}: ${value} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );

/** Integrates what `emit` gives over the spectrum, for spins of 0 and ±e₂. */
export async function expectEmissionTotals(emit, tolerance) {
  const step = 0.4;
  const zs = Array.from({ length: 130 }, (_, i) => Math.exp(3.7 - i * step));
  const cases = POINTS.totals.flatMap(({ chi }) =>
    zs.flatMap((z) => [0, 1, -1].map((across) => ({ chi, u: 1.5 * chi * z, state: [0, across, 0] }))),
  );
  const results = await emit(cases);
  for (const total of POINTS.totals) {
    const sum = (across, f) =>
      cases.reduce((partial, { chi, u, state }, i) => {
        if (chi !== total.chi || state[1] !== across) return partial;
        return partial + (SPECTRUM_NORM * step * results[i][0] * f(results[i], u / (1 + u)) * u) / (1 + u) ** 2;
      }, 0);
    const rate = sum(0, () => 1);
    // An unpolarized lepton gains spin by its emissions, and by the absence of them.
    const spinTerm = (sum(1, () => 1) - sum(-1, () => 1)) / 2;
    const drive = sum(0, (result) => result[2]) - spinTerm;
    // What is left of a spin along ±e₂ is a flip, whose rates add up to that of the relaxation.
    const relaxation = (sum(1, (result) => 1 - result[2]) + sum(-1, (result) => 1 + result[2])) / 2;
    const found = {
      emission_rate: rate,
      stokes_1_by_number: sum(0, (result) => result[4]) / rate,
      stokes_1_by_energy: sum(0, (result, s) => s * result[4]) / sum(0, (_, s) => s),
    };
    for (const [key, value] of Object.entries(found))
      expectRelative(value, total[key], tolerance.sums, `${key} at ${total.chi}`);
    // These are differences, which cancel to χ and χ² of the rate.
    const slack = (key) => tolerance.sums + (tolerance.rounding * rate) / Math.abs(total[key]);
    expectRelative(spinTerm, total.emission_spin_term, slack('emission_spin_term'), `spin term at ${total.chi}`);
    expectRelative(relaxation, total.spin_relaxation_rate, slack('spin_relaxation_rate'), `relaxation at ${total.chi}`);
    expectRelative(
      drive / total.spin_relaxation_rate,
      total.spin_limit,
      slack('spin_relaxation_rate'),
      `limit at ${total.chi}`,
    );
  }
}

/** `trial` takes a list of { chi, word }, and gives [rate, dichroism] for each. */
export async function expectPairTotals(trial, tolerance) {
  const totals = POINTS.totals.filter(({ chi }) => chi >= 0.1);
  // The midpoint rule in the logit of the random number.
  const step = 0.2;
  const shares = Array.from({ length: 180 }, (_, i) => 1 / (1 + Math.exp((89.5 - i) * step)));
  const results = await trial(
    totals.flatMap(({ chi }) => shares.map((share) => ({ chi, word: Math.floor(share * 2 ** 32) }))),
  );
  for (const [k, { chi, pair_rate, pair_stokes_term }] of totals.entries()) {
    const mean = (column) =>
      shares.reduce((sum, share, i) => sum + step * share * (1 - share) * results[k * shares.length + i][column], 0);
    expectRelative(mean(0), pair_rate, tolerance, `pair rate at ${chi}`);
    expectRelative(-mean(1), pair_stokes_term, tolerance, `Stokes term at ${chi}`);
  }
}

/** Each species' mean polarization, under names such as `photon.mean_stokes_1`. */
export const meansOf = ({ species }) =>
  Object.fromEntries(
    Object.entries(species).flatMap(([name, estimates]) =>
      POLARIZATION_KEYS.filter((key) => key in estimates).map((key) => [`${name}.${key}`, estimates[key]]),
    ),
  );

/** Within `sigmas` combined error bars and `slack`. */
export function expectSameMeans(a, b, sigmas, slack) {
  expect(Object.keys(a)).toEqual(Object.keys(b));
  for (const [key, { value, error }] of Object.entries(a)) {
    const tolerance = sigmas * Math.hypot(error, b[key].error) + slack;
    expect(Math.abs(value - b[key].value), `${key}: ${value} against ${b[key].value}`).toBeLessThanOrEqual(tolerance);
  }
}

/** Both engines, within the tolerance that the fixture states. */
export async function expectCase(name, many, few) {
  const { deck, expect: expected } = CASES.find((one) => one.name === name);
  const [gpu, cpu] = await onBothEngines({ ...deck, histograms: {} }, many, few);
  for (const [key, [value, error]] of Object.entries(expected)) {
    const [species, quantity] = key.split('.');
    for (const found of [gpu, cpu].map((findings) => findings.species[species][quantity])) {
      const slack = 0.005 * Math.abs(value) + (POLARIZATION_KEYS.includes(quantity) ? 2e-4 : 0);
      const label = `${key}: ${found.value} against ${value}`;
      expect(Math.abs(found.value - value), label).toBeLessThanOrEqual(4 * Math.hypot(found.error, error) + slack);
    }
  }
}
