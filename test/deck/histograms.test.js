import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { setupFromDeck } from '../../src/deck/from-object.ts';
import { resolveDeck } from '../../src/deck/resolve.ts';
import { planProblem } from '../../src/plan/plan.ts';
import { runRange } from '../../src/reference/range.ts';
import { histogramCsv, momentsCsv, momentsFileName } from '../../src/report/csv-files.ts';
import { summarise } from '../../src/results/findings.ts';
import { QUANTITIES } from '../../src/setup.ts';
import { MEASURES, OF_PHOTONS, SPIN } from '../../src/tally/quantities.ts';
import { emptyTally } from '../../src/tally/sums.ts';

const BASE = { laser: { a0: 10, duration: '5 fs' }, beam: { energy: '1 GeV' } };
const withOne = (histogram, more) => ({ ...BASE, ...more, histograms: { a: { species: 'photon', ...histogram } } });
const example = (name) => parse(readFileSync(new URL(`../../examples/${name}.yaml`, import.meta.url), 'utf8'));

function findingsOf(deck, count) {
  const problem = planProblem(setupFromDeck(deck));
  const tally = emptyTally(problem.sections);
  runRange(problem, { first: 0, count }, tally.words);
  return summarise(problem, tally);
}

const energy = { of: 'energy' };
test.each([
  [{ x: { of: 'x' } }, 'a.x.of: x is a position on a screen. Add one'],
  [{ x: energy, where: { r: { max: '1 mm' } } }, 'a.where.r: r is a position on a screen'],
  [{ x: energy, screen: '-1 m' }, 'a.screen: cannot be negative'],
  [{ x: energy, where: { energy: {} } }, 'a.where.energy: needs min, max or both'],
  [{ x: energy, where: { theta: { max: '1 MeV' } } }, 'a.where.theta.max: needs an angle'],
  [{ x: energy, where: { chi: { min: 1, max: 1 } } }, 'a.where.chi.max: must be above min'],
  [{ x: energy, mean_of: 'stokes_1' }, 'a.mean_of: stokes_1 of photons needs physics.polarization: true'],
  [{ x: energy, weight: 'pol_x' }, 'a.weight: pol_x of photons needs physics.polarization: true'],
  [{ x: { of: 'spin_x' } }, 'a.x.of: spin_x belongs to electrons and positrons'],
  [{ species: 'electron', x: { of: 'stokes_2' } }, 'a.x.of: stokes_2 belongs to photons'],
  [{ species: 'electron', x: { of: 'helicity' } }, 'a.x.of: helicity of electrons needs physics.spin: true'],
  [{ species: 'electron', x: energy, where: { birth_z: { min: 0 } } }, 'every electron here is a primary'],
  [{ x: { ...energy, scale: 'log', max: 0 } }, 'a.x.max: must be positive on a log scale'],
])('%j is refused by name', (histogram, message) => {
  expect(() => resolveDeck(withOne(histogram))).toThrow(message);
});

test('whole numbers get a bin each, unless the deck gives the bins', () => {
  const count = (x) => withOne({ species: 'electron', x: { of: 'photons_per_primary', min: 0, max: 10, ...x } });
  const { histograms, species } = findingsOf(count(), 300);
  const { axes, values } = histograms.a;
  expect(axes[0].edges).toEqual(Array.from({ length: 12 }, (_, n) => n - 0.5));
  const photons = species.photon.per_primary.value;
  expect(values.reduce((sum, share, n) => sum + n * share, 0)).toBeCloseTo(photons, 12);
  expect(axes[0].mean.value).toBeCloseTo(photons, 12);
  expect(resolveDeck(count({ bins: 5 })).histograms.a.x).toMatchObject({ min: 0, max: 10, bins: 5 });
});

const size = (low, high) => fc.double({ min: low, max: high, noNaN: true }).map((power) => 10 ** power);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const signed = fc.oneof(
  fc.constant(0),
  size(-6, 6),
  size(-6, 6).map((value) => -value),
);
const decks = fc.record({
  laser: fc.record({ a0: size(-2, 3), duration: fc.constant('10 fs'), waist: maybe(fc.constant('3 um')) }),
  fields: maybe(fc.record({ magnetic: size(-3, 5).map((b) => [0, `${b} T`, 0]), duration: fc.constant('1 ps') })),
  beam: fc.record({
    species: fc.constantFrom('electron', 'photon'),
    energy: size(0, 6).map((value) => `${value} MeV`),
    energy_spread: maybe(fc.constant('5% rms')),
    width: maybe(size(-1, 3).map((value) => `${value} um rms`)),
    collision_angle: fc.constantFrom('0 deg', '30 deg', '180 deg'),
  }),
});
const axes = fc.record({
  of: fc.constantFrom(...QUANTITIES.filter((of) => of !== 'photons_per_primary')),
  scale: fc.constantFrom('linear', 'log'),
  edge: maybe(fc.tuple(fc.constantFrom('min', 'max'), signed)),
  cut: maybe(fc.tuple(fc.constantFrom('min', 'max'), signed)),
  bins: maybe(fc.integer({ min: 1, max: 300 })),
});

test('a chosen range is a valid one, keeps what is given, and depends on neither seed nor size', () => {
  const property = fc.property(decks, axes, (setting, { of, scale, edge, cut, bins }) => {
    fc.pre(scale === 'linear' || !edge || edge[1] > 0);
    const bound = ([side, value]) => ({ [side]: `${value} ${MEASURES[of].unit}`.trim() });
    const histogram = {
      species: SPIN.includes(of) || (!OF_PHOTONS.includes(of) && bins % 2) ? 'positron' : 'photon',
      screen: '2 m',
      x: { of, scale, bins, ...(edge && bound(edge)) },
      where: cut && { [of]: bound(cut) },
    };
    const physics = { pairs: 'lcfa', polarization: true, spin: true };
    const deck = JSON.parse(JSON.stringify({ ...setting, physics, histograms: { a: histogram } }));
    const resolved = resolveDeck(deck);
    expect(resolveDeck(resolved)).toEqual(resolved);
    const { x } = resolved.histograms.a;
    expect(x.bins).toBe(bins ?? Math.min(x.bins, 125));
    if (edge) expect(Number.parseFloat(x[edge[0]])).toBe(edge[1]);
    const other = { ...deck, beam: { ...deck.beam, particles: 7 }, numerics: { seed: 5 } };
    expect(resolveDeck(other).histograms).toEqual(resolved.histograms);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

/** How many bins hold the middle 98% of what is binned, and the share that lies outside. */
function coverage({ values, total }) {
  let sum = 0;
  const sums = values.map((value) => (sum += value));
  const bins = sums.findIndex((part) => part > 0.99 * sum) - sums.findIndex((part) => part > 0.01 * sum) + 1;
  return { bins, outside: 1 - sum / total.value };
}

test.each([
  ['magnet', 100],
  ['formula-laser', 100],
  ['luxe-lma', 300],
])('the default spectra and chosen ranges of %s hold its particles, in many bins', (name, count) => {
  const { histograms: _, ...deck } = example(name);
  const open = (of, more) => ({ species: 'photon', screen: '5 m', x: { of }, ...more });
  const chosen = {
    ...resolveDeck(deck).histograms,
    ...Object.fromEntries(['theta', 'px', 'x', 'birth_z'].map((of) => [of, open(of)])),
    cut: open('r', { where: { theta: { max: '0.05 mrad' } }, weight: 'energy' }),
  };
  delete chosen.positron_spectrum;
  if (name === 'magnet') delete chosen.cut;
  for (const [key, histogram] of Object.entries(findingsOf({ ...deck, histograms: chosen }, count).histograms)) {
    const { bins, outside } = coverage(histogram);
    expect(bins, key).toBeGreaterThan(8);
    expect(outside, key).toBeLessThan(0.1);
  }
});

test.each([
  ['theta_y', { laser: { ...BASE.laser, waist: '4 um' } }],
  ['theta_x', { laser: { ...BASE.laser, waist: '4 um', polarization_angle: '90 deg' } }],
  ['theta_x', { laser: undefined, fields: { magnetic: [0, '1 T', 0], duration: '0.1 ns' } }],
])('the chosen range of %s is narrow where the fields hardly spread it', (of, more) => {
  const beam = { ...BASE.beam, divergence: more.fields ? '0.02 mrad rms' : '0.3 mrad rms' };
  const species = more.fields ? 'electron' : 'photon';
  const { bins, outside } = coverage(findingsOf(withOne({ species, x: { of } }, { ...more, beam }), 200).histograms.a);
  expect(bins).toBeGreaterThan(20);
  expect(outside).toBeLessThan(0.01);
});

test('behind a dipole a cold beam stays a point, at the end of its arc, and its photons fill the fan evenly', () => {
  const screen = '10 m';
  const histograms = {
    spot: { species: 'electron', screen, x: { of: 'x' } },
    fan: { species: 'photon', screen, x: { of: 'x', min: '-100 mm', max: 0, bins: 25 } },
  };
  const { spot, fan } = findingsOf({ ...example('magnet'), histograms }, 200).histograms;
  const [length, radius] = [3.3356e-9 * 299792458, 1e10 / 299792458];
  const angle = length / radius;
  const expected = radius * (1 - Math.cos(angle)) + (10 + length / 2 - radius * Math.sin(angle)) * Math.tan(angle);
  // Radiation takes 10⁻⁵ of the energy on the way, and its straggling spreads the beam by 2 um.
  expect(-spot.axes[0].mean.value / 1000 / expected).toBeCloseTo(1, 4);
  expect(spot.axes[0].rms.value).toBeLessThan(0.006);
  expect(Math.min(...fan.values)).toBeGreaterThan(0);
});

test('a polarized run shows by default the components that it can have, against energy', () => {
  const names = (deck) => Object.keys(resolveDeck(deck).histograms).filter((name) => !name.endsWith('spectrum'));
  const physics = { polarization: true };
  expect(names({ ...BASE, physics })).toEqual(['photon_stokes_1']);
  expect(names({ ...BASE, laser: { ...BASE.laser, polarization: 'circular' }, physics })).toEqual(['photon_stokes_3']);
  expect(names({ ...example('magnet'), histograms: undefined, physics: { spin: true } })).toEqual(['electron_spin_y']);
});

test("polarization weights share out the photons, and a bin's mean is their ratio", () => {
  const x = { of: 'energy', min: 0, max: '1 GeV', bins: 2 };
  const histograms = {
    mean: { species: 'photon', x, mean_of: 'stokes_1' },
    ...Object.fromEntries(['pol_x', 'pol_y'].map((weight) => [weight, { species: 'photon', x, weight }])),
  };
  const found = findingsOf({ ...BASE, physics: { polarization: true }, histograms }, 300);
  const [mean, along, across] = Object.values(found.histograms);
  expect(mean.mean_of.mean.value).toBeCloseTo(found.species.photon.mean_stokes_1.value, 12);
  expect(mean.mean_of.mean.error).toBeCloseTo(found.species.photon.mean_stokes_1.error, 12);
  expect(along.values[0] + across.values[0]).toBeCloseTo(mean.values[0], 4);
  expect((along.values[0] - across.values[0]) / mean.values[0]).toBeCloseTo(mean.mean_of.values[0], 4);
  expect(histogramCsv(mean)).toMatch(
    /^energy_low_mev,energy_high_mev,per_primary,error,unreliable,mean_stokes_1,mean_stokes_1_error\r?\n/,
  );
  expect(momentsCsv({ mean })).toMatch(`mean,photon,count,mean_of,stokes_1,,${mean.total.value},`);
  expect([['a'], ['Moments']].map(momentsFileName)).toEqual(['moments.csv', 'moments-2.csv']);
});
