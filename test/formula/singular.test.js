import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { compileFields } from '../../src/fields/field.ts';
import { CPU, expectWithin, GPU, onBothEngines, plan, simulate, withEngine } from '../support/simulate.js';

const constants = { u: 'x / 50 nm', v: 'y / 50 nm', r2: 'u^2 + v^2', r: 'sqrt(r2)' };
const deckOf = (formulas, beam) => ({
  fields: { constants, electric: formulas.map((text) => `1 GV/m * (${text})`), period: '2 um', duration: '10 fs' },
  beam: { energy: '1 GeV', ...beam },
  physics: { emission: 'none' },
  output: { particles: { species: ['electron'] } },
});

/** The formula's value as the planner and the reference engine see it, at u and v. */
function fieldOf(text) {
  const [{ frame, lengthUnit }, unit] = [text, '1 + u'].map((each) => plan(deckOf([0, 0, each]), 1));
  const field = compileFields(frame);
  const one = compileFields(unit.frame)([0, 0, 0], 0).slip[2];
  return (u, v) =>
    field(
      [u, v, 0].map((part) => (part * 50e-9) / lengthUnit),
      0,
    ).slip[2] / one;
}

const LIMITS = [
  ['(1 - exp(-r2)) / r2', 1, (s) => -Math.expm1(-s) / s],
  ['(exp(-r2) - exp(-3*r2)) * r2^-1', 2, (s) => (Math.expm1(-s) - Math.expm1(-3 * s)) / s],
  ['(1 - cos(r)) / r2', 0.5, (s) => (2 * Math.sin(Math.sqrt(s) / 2) ** 2) / s],
  ['(-1 + cosh(r)) / r2', 0.5, (s) => (2 * Math.sinh(Math.sqrt(s) / 2) ** 2) / s],
  ['log(1 + r2) / r2', 1, (s) => Math.log1p(s) / s],
  ['(sqrt(4 + r2) - 2) / r2', 0.25, (s) => 1 / (Math.sqrt(4 + s) + 2)],
  ['(1 - 1 / (1 + r2)^2) / r2', 2, (s) => (2 + s) / (1 + s) ** 2],
  ['sin(r) / r', 1, (s) => Math.sin(Math.sqrt(s)) / Math.sqrt(s)],
  ['r2 * log(r2)', 0, (s) => s * Math.log(s)],
];

test.each(LIMITS)('%s has its limit on the axis, and its digits near it', (text, limit, exact) => {
  const value = fieldOf(text);
  expect(value(0, 0)).toBeCloseTo(limit, 7);
  const holds = (digits) => {
    const r = 10 ** (digits / 100);
    expect(value(0.6 * r, -0.8 * r) / exact(r * r)).toBeCloseTo(1, 7);
  };
  fc.assert(fc.property(fc.noBias(fc.integer({ min: -1200, max: 50 })), holds), { seed: 1 });
});

test.each([
  '1 / r',
  'u / r2',
  'u / r',
  'u * v / r2',
  'log(r2)',
  'sqrt(-r2) / r',
  'sqrt(u - 1)',
  // It has a limit, which single precision cannot reach.
  '(sin(r) - r * cos(r)) / r^3',
])('%s is refused on the axis', (text) => {
  expect(() => plan(deckOf([text, 0, 0]), 1)).toThrow(/not a finite number on the beam's path/);
});

describe.each([GPU, CPU])('on the $engine engine', (choice) => {
  test.each([{}, { width: '1e-6 nm rms' }])('particles on and near the axis feel the limit (%j)', async (beam) => {
    const sum = LIMITS.map(([text]) => text).join(' + ');
    const deck = deckOf(['u * (1 - exp(-r2)) / r2', 0, `1e4 * (${sum})`], beam);
    const { species } = await simulate(deck, 8, choice);
    // They move along −z, so the field gives them energy: 1e4 GV/m over c × 10 fs is 30 MeV.
    const gain = LIMITS.reduce((total, [, limit]) => total + limit, 0) * 29.9792458;
    expect((species.electron.mean_energy_mev.value - 1000) / gain).toBeCloseTo(1, 3);
  });

  test('a pole that only a particle meets fails the run', async () => {
    const problem = plan(deckOf(['sin(r) / r', 0, 0]), 4);
    problem.frame.formulas = plan(deckOf(['u / r2', 0, 0], { offset: { x: '1 um' } }), 4).frame.formulas;
    const running = withEngine(problem, choice, (engine) => engine.run({ first: 0, count: 4 }));
    await expect(running).rejects.toThrow(/stopped being a finite number/);
  });
});

test('beamstrahlung from a round Gaussian bunch', async () => {
  const deck = parse(readFileSync(new URL('../fixtures/beamstrahlung.yaml', import.meta.url), 'utf8'));
  const [gpu, cpu] = await onBothEngines(deck, 20_000, 200);
  for (const { species } of [gpu, cpu]) expectWithin(species.photon.per_primary, [0.2727]);
});
