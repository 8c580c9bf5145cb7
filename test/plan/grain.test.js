// The warning of steps that show in a result, against the results themselves.

import { expect, test, vi } from 'vitest';
import { run } from '../../host/index.ts';
import { plan } from '../support/simulate.js';

vi.mock('../../host/run/open-engine.ts', () => import('../run/in-process.js'));

/** Each bends 10 GeV by 30 mrad. */
const DIPOLE = { magnetic: [0, '1 T', 0], duration: '3.3356 ns' };
const HARD_EDGED = { magnetic: [0, '1 T * (abs(z) < 0.5 m)', 0], duration: '4 ns', period: '1 m' };
const SMOOTH = { magnetic: [0, '2 T * cos(pi * z / 1 m)^2', 0], duration: '3.3356 ns', period: '1 m' };
const WAVE = {
  magnetic: [0, '1e5 T * cos(2 * pi * (z - c * t) / 0.8 um) * exp(-(t / 5 fs)^2)', 0],
  duration: '50 fs',
  period: '0.8 um',
};

const fan = (bins, more) => ({
  species: 'photon',
  x: { of: 'theta_x', min: '-27 mrad', max: '-3 mrad', bins },
  ...more,
});
const deckOf = (histogram, { fields = DIPOLE, beam, ...rest } = {}) => ({
  fields,
  beam: { energy: '10 GeV', ...beam },
  ...(histogram && { histograms: { it: histogram } }),
  ...rest,
});
const warningOf = ({ warnings }) => warnings.find((warning) => warning.includes('comb'));

test.each([
  ['a dipole', DIPOLE],
  ['hard edges', HARD_EDGED],
])('the fan of %s is a comb with a warning, and even with more steps', async (_, fields) => {
  const fanOf = async (numerics) => {
    const result = await run(deckOf(fan(480), { fields, beam: { particles: 100 }, numerics }));
    return { filled: result.histograms.it.values.filter((value) => value > 0).length, warning: warningOf(result) };
  };
  const coarse = await fanOf({});
  expect(coarse.filled).toBeLessThan(170);
  const steps = Number(coarse.warning.match(/histogram "it".* Set numerics.steps_per_period: (\d+)\.$/)[1]);
  // It names 100 teeth to a bin, and 20 are quicker.
  const fine = await fanOf({ steps_per_period: steps / 5 });
  expect(fine.warning).toBeUndefined();
  // 6.18 photons fall evenly on 30 mrad, and a bin is 0.05 mrad wide.
  const share = 1 - Math.exp((-100 * 6.18 * 0.05) / 29.98);
  expect(Math.abs(fine.filled - 480 * share)).toBeLessThan(4 * Math.sqrt(480 * share * (1 - share)));
});

test("a laser in a long magnet has its own χ, and a lepton's own steps are warned of", async () => {
  const laser = { a0: 3, duration: '10 fs' };
  const result = await run(deckOf(fan(48), { laser, beam: { particles: 100 } }));
  expect(result.derived.chi).toBeCloseTo(plan({ laser, beam: { energy: '10 GeV' } }).derived.chi, 3);
  expect(Math.max(...result.histograms.it.values)).toBeGreaterThan((3 * 6.18 * 0.5) / 29.98);
  expect(warningOf(result)).toMatch(/by 2\.\d mrad.* two stages/);
});

test('a field that rises smoothly leaves no comb, and gives no warning', async () => {
  const result = await run(deckOf(fan(48), { fields: SMOOTH, beam: { particles: 200 } }));
  expect(warningOf(result)).toBeUndefined();
  expect(Math.min(...result.histograms.it.values)).toBeGreaterThan(0);
});

const of = (species, quantity, more) => ({ species, x: { of: quantity }, ...more });
const PAIRS = {
  fields: { magnetic: [0, '1e5 T', 0], duration: '300 fs' },
  beam: { species: 'photon', energy: '20 GeV' },
  physics: { pairs: 'lcfa', emission: 'none' },
};

test.each([
  ['the polar angle', true, of('photon', 'theta')],
  ['a spectrum behind an aperture', true, of('photon', 'energy', { where: { theta: { max: '1 mrad' } } })],
  ['a part of a screen', true, { species: 'photon', screen: '10 m', x: { of: 'x', min: '-20 mm', max: '-10 mm' } }],
  ['a particle file', true, null, { output: { particles: {} } }],
  ["the pairs' momentum", true, of('positron', 'px'), PAIRS],
  ['a cold beam behind hard edges', true, of('electron', 'x', { screen: '10 m' }), { fields: HARD_EDGED }],
  ["a wave's particle file", false, null, { fields: WAVE, output: { particles: {} } }],
  ['a spectrum', false, of('photon', 'energy')],
  ['the angle across the bend', false, of('photon', 'theta_y')],
  ['a whole screen', false, of('photon', 'x', { screen: '10 m' })],
  ["the beam's angle in a dipole", false, of('electron', 'theta_x')],
  ['a divergent beam', false, fan(100), { beam: { divergence: '2 mrad rms' } }],
])('%s is warned of: %s', (_, isWarned, histogram, rest) => {
  expect(warningOf(plan(deckOf(histogram, rest))) !== undefined).toBe(isWarned);
});
