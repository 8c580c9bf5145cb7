import { expect, test } from 'vitest';
import { FIG3, plan, planeWave } from '../support/simulate.js';

test("Fig. 3's χ, and the energy below which its LCFA fails, are the paper's", () => {
  const { derived, warnings } = plan(FIG3);
  const chi = (10.14 * 2 * 1000 * 1.23984198e-6) / 0.8 / 0.51099895 ** 2;
  expect(derived.chi / chi).toBeCloseTo(1, 2);
  const threshold = 1000 / (1 + (4 / (3 * Math.PI * chi)) * Math.sinh(3 * Math.asinh((Math.PI / 4) * 10.14)));
  expect(derived.lcfa_threshold_mev / threshold).toBeCloseTo(1, 2);
  expect(warnings).toEqual([]);
});

test.each([
  [/a0 = 2 is below about 3/, planeWave(2, '10 fs', '1 GeV')],
  [/γ = 2; the emission model needs/, planeWave(5, '10 fs', '1 MeV')],
  [/pairs matter/, planeWave(50, '20 fs', '10 GeV')],
  [/Landau-Lifshitz force overstates/, planeWave(30, '10 fs', '2 GeV', { physics: { recoil: 'landau-lifshitz' } })],
  [/waist is 1.3 wavelengths/, planeWave(10, '10 fs', '1 GeV', { laser: { waist: '1 um' } })],
  [/10 steps per period may be too few/, planeWave(10, '10 fs', '1 GeV', { numerics: { steps_per_period: 10 } })],
  [/too small to resolve/, planeWave(5, '10 fs', '100 MeV', { physics: { pairs: 'lcfa' } })],
  [/tail is cut off/, planeWave(10, '10 fs', '1 GeV', { beam: { energy_spread: '50% rms' } })],
  [
    /hardly meets the laser/,
    planeWave(10, '10 fs', '1 GeV', { fields: { magnetic: [0, '1 T', 0], start: '1 ps', duration: '50 fs' } }),
  ],
  [/is followed for/, planeWave(10, '10 fs', '1 GeV', { beam: { collision_angle: '180 deg' } })],
])('warns: %s', (pattern, deck) => {
  expect(plan(deck).warnings.join('\n')).toMatch(pattern);
});

test('the plan does not depend on the seed or the number of particles', () => {
  const deck = { ...FIG3, laser: { ...FIG3.laser, a0: 25 }, physics: { pairs: 'lcfa' } };
  const [a, b] = [plan(deck, 10), plan({ ...deck, numerics: { seed: 5 } }, 1e9)];
  expect(a.pairWeight).toBeLessThan(1e-6);
  expect([a.derived, a.sections, a.maxSteps]).toEqual([b.derived, b.sections, b.maxSteps]);
});

test('a formula that is undefined on the path is refused by its key', () => {
  const fields = { magnetic: [0, '1 T * sqrt(z / 1 m)', 0], duration: '1 ns', period: '1 m' };
  expect(() => plan({ fields, beam: { energy: '1 GeV' } })).toThrow(/fields: a formula is not a finite number/);
});
