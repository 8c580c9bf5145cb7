// .ci/test/tracks.test.js has the other models, long tracks, and runs that are cut up.

import { expect, test } from 'vitest';
import { trackSection } from '../../src/report/charts/tracks.ts';
import { addTally, TRACKS } from '../../src/tally/sums.ts';
import { CPU, plan, planeWave, simulate, withEngine } from '../support/simulate.js';
import { ENGINES, expectTallied, OUTPUT, PER_FS, pointsOf } from '../support/tracks.js';

const A0 = 20;
const TRACKED = planeWave(A0, '10 fs', '300 MeV', { beam: { collision_angle: '20 deg' }, output: OUTPUT });
const potential = (phase) => A0 * Math.exp(-2 * Math.LN2 * (phase / (10 * PER_FS)) ** 2) * Math.sin(phase);

/** A pulse far off the beam's path leaves the plane wave as it is, but gives each lepton steps of its own. */
const FAR = { a0: 1, duration: '10 fs', waist: '2 um', focus: [0, '1 mm', 0] };
const PUSHERS = [
  ['averaged', 1e-4, {}],
  ['own-step', 0.01, { laser: [{ a0: A0, duration: '10 fs' }, FAR] }],
  ['fixed-step', 0.01, { numerics: { steps_per_period: 120 } }],
];

test.each(PUSHERS.flatMap((pusher) => ENGINES.map((choice) => [choice.engine, ...pusher, choice])))(
  'on %s, a track of the %s pusher is the tallied particle, and lies on the orbit of a plane wave between emissions',
  async (_, pushing, tolerance, changes, choice) => {
    const run = await simulate({ ...TRACKED, ...changes }, 40, choice);
    expect(run.problem.pushing).toBe(pushing);
    expect(run.tracks.map(({ primary, thinned }) => [primary, thinned])).toEqual(
      [0, 1, 2, 3, 4].map((i) => [i, false]),
    );
    expectTallied(run);
    expect(run.tracks.flatMap(({ emissions }) => emissions.t_fs).length).toBeGreaterThan(5);

    for (const { path, emissions } of run.tracks) {
      const points = pointsOf(path).slice(1, -1);
      let orbit;
      for (const [i, { t, r, p, energy, chi, emitted }] of points.entries()) {
        const [phase, minus] = [t - r[2], energy - p[2]];
        if (emitted !== orbit?.emitted)
          orbit = { emitted, minus, canonical: p[0] - potential(phase), x: r[0], t, phase, since: phase };
        expect(phase - orbit.phase, `point ${i}`).toBeLessThan(0.4);
        // Simpson's rule for dx/dφ = px/p₋ and dt/dφ = γ/p₋.
        for (const [part, weight] of [
          [0, 1],
          [0.5, 4],
          [1, 1],
        ]) {
          const px = orbit.canonical + potential(orbit.phase + part * (phase - orbit.phase));
          const span = (weight * (phase - orbit.phase)) / 6;
          orbit.x += (span * px) / orbit.minus;
          orbit.t += (span * (1 + (1 + px * px) / orbit.minus ** 2)) / 2;
        }
        orbit.phase = phase;
        expect(Math.abs(minus / orbit.minus - 1)).toBeLessThan(1e-4);
        expect(Math.abs(p[0] - potential(phase) - orbit.canonical)).toBeLessThan(tolerance * A0);
        expect(Math.hypot(r[0] - orbit.x, t - orbit.t)).toBeLessThan(
          (A0 * (0.01 + tolerance * (phase - orbit.since))) / minus,
        );
        const field = Math.abs(potential(phase + 1e-4) - potential(phase - 1e-4)) / 2e-4;
        expect(Math.abs(chi / (run.problem.comptonTime * minus) - field)).toBeLessThan(1e-3 * A0);
      }
      for (const { t, r, chi } of pointsOf(emissions)) {
        const there = points.find((point) => point.t === t);
        expect(there.r).toEqual(r);
        expect(there.chi / chi).toBeCloseTo(1, 1);
      }
    }
  },
);

test.each(ENGINES)('a range past the tracked primaries carries no tracks, and still adds ($engine)', (choice) =>
  withEngine(plan(TRACKED, 40), choice, async (engine) => {
    const tallyOf = async (first, count) => (await engine.run({ first, count })).tally;
    const late = await tallyOf(5, 35);
    expect(late.sections.map(({ name }) => name)).not.toContain(TRACKS);
    const [parts, whole] = [await tallyOf(0, 4), await tallyOf(0, 40)];
    addTally(parts, late);
    addTally(parts, await tallyOf(4, 1));
    expect(parts.words.findIndex((word, i) => word !== whole.words[i])).toBe(-1);
  }),
);

test('in a focus, the points about each emission are in order of time', async () => {
  const deck = planeWave(60, '12 fs', '500 MeV', {
    laser: { waist: '3 um' },
    beam: { width: '1 um rms' },
    output: OUTPUT,
  });
  const run = await simulate(deck, 5, { ...CPU, threads: 1 });
  expect(run.problem.pushing).toBe('averaged');
  expectTallied(run);
});

const chartsOf = (result) =>
  trackSection([{ name: '', result: { ...result, deck: { beam: { energy: '1 GeV' } } } }])?.charts;

test('the plots leave out primaries that miss, and keep a quiver that is small beside the momentum', async () => {
  const deckFor = (beam) =>
    planeWave(1, '10 fs', '50 GeV', {
      laser: { waist: '3 um' },
      beam: { collision_angle: '30 deg', ...beam },
      physics: { emission: 'none' },
      output: { tracks: { count: 1 } },
    });
  const hit = await simulate(deckFor({}), 1, CPU);
  const missed = await simulate(deckFor({ offset: { y: '1 mm' } }), 1, CPU);
  expect(missed.warnings.join()).toMatch(/No tracked primary meets the fields/);
  expect(chartsOf(missed)).toBeUndefined();
  const [energy, , momentum] = chartsOf({ tracks: [{ ...missed.tracks[0], primary: 7 }, ...hit.tracks] });
  expect(energy.notes).toContain('1 of 2 tracked primaries missed the fields.');
  expect(momentum.rows.map(({ primary }) => primary)).toEqual([0]);
  const misses = hit.tracks[0].path.px_mev_c.map((px, i) => Math.abs(px - momentum.rows[0].px_mev_c[i]));
  expect(Math.max(...misses)).toBeLessThan(1e-4);
});

test("a photon's path has a point at each of its weighted pairs, where the plots put their dots", async () => {
  const rest = { beam: { species: 'photon' }, physics: { pairs: 'lcfa', emission: 'none' }, output: OUTPUT };
  const { tracks } = await simulate(planeWave(15, '15 fs', '10 GeV', { ...rest, numerics: { pair_weight: 0.02 } }), 5, {
    ...CPU,
    threads: 1,
  });
  expect(tracks[0].emissions.t_fs.length).toBeGreaterThan(2);
  for (const { path, emissions } of tracks) {
    const dots = path.t_fs.filter((_, i) => path.emitted[i + 1] > path.emitted[i]);
    expect(dots).toEqual([...new Set(emissions.t_fs)].map((time) => expect.closeTo(time, 8)));
  }
});
