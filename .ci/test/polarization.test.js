// The longer tests of polarization and spin: `npx vitest run --root .ci`.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, test } from 'vitest';
import { ALPHA, COMPTON_LENGTH } from '../../src/constants.ts';
import { summarise } from '../../src/results/findings.ts';
import { addTally, emptyTally } from '../../src/tally/sums.ts';
import { killAndResume, ritus } from '../../test/cli/spawn.js';
import { findings, particlesIn } from '../../test/run/compare.js';
import { scratchFolder } from '../../test/run/decks.js';
import { BOTH, CASES, expectCase, expectSameMeans, meansOf } from '../../test/support/polarization.js';
import {
  CPU,
  expectWithin,
  GPU,
  MEV,
  onBothEngines,
  plan,
  planeWave,
  simulate,
  withEngine,
} from '../../test/support/simulate.js';

test.each(CASES.map(({ name }) => name))('both engines match %s', (name) => {
  if (name.startsWith('precession') && !name.endsWith('radiating')) return expectCase(name, 2, 2);
  return name.includes('chi0.01') ? expectCase(name, 4000, 30) : expectCase(name, 3e4, 300);
});

const bare = (deck) => ({ ...deck, histograms: {} });

/** With the plan's choice of pusher overruled. */
function pushed(deck, count, pushing) {
  const problem = { ...plan(bare(deck), count), pushing };
  return withEngine(problem, GPU, async (engine) => summarise(problem, (await engine.run({ first: 0, count })).tally));
}

const spin = [0.6, 0.64, -0.48];
const PUSHER_DECKS = {
  // The rotations of successive phases do not commute, and turn the spin about the axis by 0.3 rad.
  'a circular wave': [
    6000,
    planeWave(150, '12 fs', '100 MeV', {
      laser: { polarization: 'circular' },
      beam: { spin },
      physics: { ...BOTH, recoil: 'none' },
    }),
  ],
  'half a cycle at an angle, with pairs': [
    6e4,
    planeWave(100, '1.5 fs', '5 GeV', {
      beam: { species: 'positron', spin, collision_angle: '60 deg' },
      physics: { ...BOTH, pairs: 'nlo' },
    }),
  ],
  'a tilted focus that hands leptons over': [
    1e4,
    planeWave(60, '15 fs', '500 MeV', {
      laser: { waist: '3 um' },
      beam: { spin, offset: { y: '1 um' }, collision_angle: '30 deg' },
      physics: { ...BOTH, angles: 'resolved' },
    }),
  ],
  'friction and the earlier model': [
    1e4,
    planeWave(30, '30 fs', '60 MeV', {
      beam: { spin, collision_angle: '60 deg' },
      physics: { ...BOTH, recoil: 'gaunt', emission: 'plane-wave-lcfa' },
    }),
  ],
};

test.each(Object.keys(PUSHER_DECKS))('the three pushers agree in %s', async (name) => {
  const [count, deck] = PUSHER_DECKS[name];
  const [averaged] = await onBothEngines(bare(deck), count, 40);
  expect(averaged.problem.pushing).toBe('averaged');
  expect(averaged.counts.handed_over > 0).toBe(name.includes('hands'));
  for (const pushing of ['own-step', 'fixed-step']) {
    expectSameMeans(meansOf(await pushed(deck, count, pushing)), meansOf(averaged), 4, 2e-4);
  }
});

const turnedAbout = (axis, angle, v) => {
  const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return Object.assign([...v], { [i]: v[i] * cos - v[j] * sin, [j]: v[j] * cos + v[i] * sin });
};

/** The means that `findings` would have with its spins and its Stokes vectors turned. */
function turnedMeans(findings, turnSpin, turnStokes) {
  const entries = Object.entries(meansOf(findings));
  return Object.fromEntries(
    entries.map(([key], i) => {
      const vector = entries.slice(i - (i % 3), i - (i % 3) + 3).map(([, estimate]) => estimate);
      const value = (key.startsWith('photon') ? turnStokes : turnSpin)(vector.map((part) => part.value))[i % 3];
      return [key, { value, error: Math.max(...vector.map((part) => part.error)) }];
    }),
  );
}

// The same random numbers make the same events, so the results must agree far within their error bars.
test.each([
  ['electron', GPU, 2000],
  ['positron', CPU, 100],
])('turning the set-up turns the results of a beam of %ss', async (species, choice, count) => {
  const run = (laser, beam) => {
    const deck = planeWave(100, '2 fs', '10 GeV', {
      laser,
      beam: { species, spin, ...beam },
      physics: { ...BOTH, pairs: 'lcfa' },
    });
    return simulate(bare(deck), count, choice);
  };
  const angle = 0.5;
  const aboutZ = (v) => turnedAbout(2, angle, v);
  const turned = await run({ polarization_angle: `${angle} rad` }, { spin: aboutZ(spin) });
  // About −z, the photons' direction, that is a turn by −angle.
  expectSameMeans(
    meansOf(turned),
    turnedMeans(await run({}, {}), aboutZ, (S) => turnedAbout(2, -2 * angle, S)),
    0.3,
    1e-4,
  );

  const aboutY = (v) => turnedAbout(1, angle, v);
  const crossing = await run({ polarization_angle: '20 deg' }, { collision_angle: '0.3 rad' });
  const whole = await run(
    { polarization_angle: '20 deg', direction: aboutY([0, 0, 1]) },
    { collision_angle: `${0.3 + angle} rad`, spin: aboutY(spin) },
  );
  // Photons leave the plane of the collision by a0/γ, and lab x then gives them slightly different bases.
  expectSameMeans(
    meansOf(whole),
    turnedMeans(crossing, aboutY, (S) => S),
    0.3,
    3e-3,
  );
  expect(Math.abs(crossing.species.photon.mean_stokes_2.value)).toBeGreaterThan(0.2);
});

test('photons below the pair threshold, with no pairs, have the birefringence of Euler and Heisenberg', async () => {
  const [tesla, mev, metres] = [1e6, 0.5, 0.01];
  const deck = {
    fields: { magnetic: ['0 T', `${tesla} T`, '0 T'], duration: `${metres / 299792458} s` },
    beam: { species: 'photon', energy: `${mev} MeV`, stokes: [0, 1, 0] },
    physics: { polarization: true },
  };
  // n∥ − n⊥ = (α/30π)(B/B_S)², with the polarization along B the slower.
  const delta = ((ALPHA / (30 * Math.PI)) * (tesla / 4.414005e9) ** 2 * (mev / MEV) * metres) / COMPTON_LENGTH;
  for (const { species } of await onBothEngines(bare(deck), 2e4, 300)) {
    expectWithin(species.photon.mean_stokes_3, [Math.sin(delta)], 1e-5, 'S3');
    expectWithin(species.photon.mean_stokes_2, [Math.cos(delta)], 1e-5, 'S2');
  }
});

test('probes and weighted pairs leave the means as they are', async () => {
  const deck = planeWave(12, '8 fs', '6 GeV', { beam: { spin }, physics: { ...BOTH, pairs: 'lcfa' } });
  const weighted = plan(bare(deck), 1e5);
  expect(weighted.pairWeight).toBeLessThan(0.01);
  const [plain, probed] = await Promise.all(
    [false, true].map((probes) => {
      const problem = { ...weighted, probes };
      return withEngine(problem, GPU, async (engine) =>
        summarise(problem, (await engine.run({ first: 0, count: 1e5 })).tally),
      );
    }),
  );
  expectSameMeans(meansOf(probed), meansOf(plain), 4, 0);
});

test.each(['auto', 'leapfrog'])('ranges, batches and full queues change no bit (pusher: %s)', async (pusher) => {
  const laser = { waist: '3 um', polarization: 'circular' };
  const deck = planeWave(80, '8 fs', '2 GeV', {
    laser,
    beam: { spin },
    physics: { ...BOTH, pairs: 'lcfa' },
    numerics: { pusher },
  });
  const problem = plan(deck, 150);
  const whole = await withEngine(problem, GPU, (engine) => engine.run({ first: 0, count: 150 }));
  const parts = emptyTally(problem.sections);
  await withEngine(problem, { ...GPU, batchSize: 37, queueSize: 16 }, async (engine) => {
    for (const work of [
      { first: 0, count: 19 },
      { first: 19, count: 131 },
    ])
      addTally(parts, (await engine.run(work)).tally);
  });
  expect(parts.words.every((word, i) => word === whole.tally.words[i])).toBe(true);
});

test('at χ = 1e-3, rounding changes a spin by under 1% of its radiative polarization', async () => {
  const deck = {
    fields: { magnetic: ['13.5 T', '18 T', '0 T'], duration: '36 ns' },
    beam: { energy: '100 GeV', spin: [0.36, 0.48, -0.8] },
    physics: { spin: true, recoil: 'none' },
  };
  const [gpu, cpu] = await Promise.all([GPU, CPU].map((choice) => simulate(bare(deck), 16, choice)));
  const along = ({ species: { electron } }) => 0.6 * electron.mean_spin_x.value + 0.8 * electron.mean_spin_y.value;
  // Sokolov and Ternov: each photon takes the spin 3χ²/4 of its way to −0.924.
  const change = 0.75e-6 * (0.6 + 0.924) * cpu.species.photon.per_primary.value;
  expect(Math.abs(along(gpu) - along(cpu))).toBeLessThan(0.01 * change);
});

test('a shower that is killed and resumed equals a whole one, and none of its vectors is much too long', async () => {
  const folder = scratchFolder();
  const [path, whole, resumed] = ['deck.json', 'whole', 'resumed'].map((name) => join(folder, name));
  const deck = planeWave(60, '15 fs', '10 GeV', {
    laser: { polarization: 'circular' },
    beam: { particles: 1500, spin },
    physics: { ...BOTH, pairs: 'lcfa' },
    output: { particles: {} },
  });
  writeFileSync(path, JSON.stringify(deck));
  const expected = await ritus(['run', path, '--engine', 'gpu', '--out', whole, '--json']);
  const found = await killAndResume([path, '--engine', 'gpu', '--batch-size', '256'], resumed, [
    { call: 'rename', nth: 2 },
  ]);
  expect(found.stderr).toMatch('Resuming after');
  expect(findings(JSON.parse(found.stdout))).toEqual(findings(JSON.parse(expected.stdout)));
  expect(await particlesIn(resumed)).toEqual(await particlesIn(whole));

  const file = new h5wasm.File(join(whole, 'particles.h5'), 'r');
  const vectors = file.paths().filter((one) => /\/(spin|stokes)$/.test(one));
  expect(vectors).toHaveLength(3);
  for (const vector of vectors) {
    const [x, y, z] = file
      .get(vector)
      .keys()
      .map((part) => file.get(`${vector}/${part}`).value);
    const longest = x.reduce((most, _, i) => Math.max(most, Math.hypot(x[i], y[i], z[i])), 0);
    expect(longest, vector).toBeLessThan(1.1);
  }
  file.close();
});

test.each([{ waist: '2 um' }, {}])('a polarized photon that rides with the pulse %j comes to an end', async (laser) => {
  const deck = planeWave(100, '30 fs', '1 GeV', {
    laser,
    beam: { species: 'photon', collision_angle: '180 deg', stokes: [0, 1, 0] },
    physics: { polarization: true, pairs: 'lcfa' },
  });
  for (const { counts, species } of await onBothEngines(bare(deck), 16, 16)) {
    expect(counts.unfinished).toBe(0);
    expect(species.photon.mean_stokes_2.value).toBeCloseTo(1, 4);
  }
});
