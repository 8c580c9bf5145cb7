import { expect } from 'vitest';
import { openEngine } from '../../host/run/open-engine.ts';
import { setupFromDeck } from '../../src/deck/from-object.ts';
import { planProblem } from '../../src/plan/plan.ts';
import { summarise } from '../../src/results/findings.ts';
import { POLARIZATION_KEYS } from '../../src/results/polarization.ts';
import { collectParticles } from './particles.js';

export const MEV = 0.51099895;

export const FIG3 = {
  laser: { wavelength: '0.8 um', a0: 10.14, duration: '45 fs', waist: '4 um' },
  beam: {
    energy: '1 GeV',
    energy_spread: '100 MeV fwhm',
    width: '3 um fwhm',
    length: '13 um fwhm',
    divergence: '1 mrad fwhm',
  },
};

export const CPU = { engine: 'cpu' };
export const GPU = { engine: 'gpu' };

export const planeWave = (a0, duration, energy, rest = {}) => ({
  ...rest,
  laser: { a0, duration, ...rest.laser },
  beam: { energy, ...rest.beam },
});

export const plan = (deck, particles = 1e9) =>
  planProblem(setupFromDeck({ ...deck, beam: { ...deck.beam, particles } }));

export async function withEngine(problem, choice, use) {
  const engine = await openEngine(problem, choice);
  try {
    return await use(engine);
  } finally {
    await engine.close();
  }
}

async function findingsOf(problem, engine, count) {
  const outcome = await engine.run({ first: 0, count });
  const particles = outcome.records && collectParticles(outcome.records, problem.frame.beamAxes);
  return { ...summarise(problem, outcome.tally), tally: outcome.tally, particles, problem };
}

/** The findings, with the tally, the problem and any particles. */
export function simulate(deck, count, choice = GPU) {
  const problem = plan(deck, count);
  return withEngine(problem, choice, (engine) => findingsOf(problem, engine, count));
}

export function expectWithin(estimate, [value, error = 0], allowance = 0, label = '') {
  const tolerance = 4 * Math.hypot(estimate.error, error) + allowance * Math.abs(value);
  expect(Math.abs(estimate.value - value), `${label}: ${estimate.value} against ${value}`).toBeLessThanOrEqual(
    tolerance,
  );
}

export const binsOf = ({ values, errors }) => values.map((value, i) => ({ value, error: errors[i] }));

/**
 * The engines draw the same random numbers, so only the few particles whose fate rounding decides can differ:
 * they must agree within one error bar, and single precision's own error.
 */
export function expectTwins(gpu, cpu) {
  const agree = (a, b, label) =>
    expect(Math.abs(a.value - b.value), label).toBeLessThanOrEqual(
      Math.max(a.error, b.error) + 2e-5 * Math.abs(b.value),
    );
  for (const [name, species] of Object.entries(cpu.species)) {
    for (const key of ['per_primary', 'mean_energy_mev']) agree(gpu.species[name][key], species[key], `${name}.${key}`);
    for (const key of POLARIZATION_KEYS.filter((one) => one in species)) {
      const { value, error } = gpu.species[name][key];
      expect(Math.abs(value - species[key].value), `${name}.${key}`).toBeLessThanOrEqual(error + 2e-5);
    }
  }
  for (const [name, histogram] of Object.entries(cpu.histograms)) {
    const moved = histogram.values.reduce((sum, value, i) => sum + Math.abs(value - gpu.histograms[name].values[i]), 0);
    const noise = histogram.errors.reduce((sum, error) => sum + error, 0);
    const total = histogram.values.reduce((sum, value) => sum + value, 0);
    expect(moved, name).toBeLessThanOrEqual(0.5 * noise + 2e-5 * total);
  }
}

/** Runs many primaries on WebGPU and a few on both engines, which must agree. Returns [WebGPU's, the reference's]. */
export async function onBothEngines(deck, many, few, choice = GPU) {
  const problem = plan(deck, many);
  const [cpu, [twin, gpu]] = await Promise.all([
    withEngine(problem, { ...CPU, threads: 1 }, (engine) => findingsOf(problem, engine, few)),
    withEngine(problem, choice, async (engine) => [
      await findingsOf(problem, engine, few),
      await findingsOf(problem, engine, many),
    ]),
  ]);
  expectTwins(twin, cpu);
  return [gpu, cpu];
}

/** Simpson's rule. */
export function integrate(f, from, to, panels = 16) {
  const h = (to - from) / (2 * panels);
  let sum = f(from) + f(to);
  for (let i = 1; i < 2 * panels; i++) sum += (i % 2 ? 4 : 2) * f(from + i * h);
  return (sum * h) / 3;
}

/** Pearson's test of Poisson counts, at 4 sigma, over the bins that expect at least 20. */
export function expectCounts(counts, expected) {
  const bins = expected.flatMap((mean, i) => (mean >= 20 ? [(counts[i] - mean) ** 2 / mean] : []));
  expect(bins.length).toBeGreaterThan(5);
  // Wilson and Hilferty's normal form of χ².
  const spread = 2 / (9 * bins.length);
  const sigmas = (Math.cbrt(bins.reduce((a, b) => a + b) / bins.length) - 1 + spread) / Math.sqrt(spread);
  expect(sigmas).toBeLessThan(4);
}
