import { describe, expect, test } from 'vitest';
import { check } from '../../host/index.ts';
import { particleSteps } from '../../src/results/findings.ts';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { differences, randomDeck, withHistograms } from '../support/random-decks.js';
import { CPU, expectWithin, FIG3, GPU, onBothEngines, plan, planeWave, simulate } from '../support/simulate.js';

const focused = (a0, waist, energy, { laser, beam, ...rest } = {}) => ({
  laser: { a0, duration: '12 fs', waist, ...laser },
  beam: { energy, width: '1 um rms', ...beam },
  ...rest,
});
const CASCADE = focused(500, '2 um', '10 GeV', {
  laser: { duration: '30 fs' },
  physics: { emission: 'lcfa', pairs: 'lcfa', angles: 'resolved' },
});
const pulseTrain = (delay, physics) => ({
  laser: [0, 1].map((i) => ({ a0: 30, duration: '6 fs', delay: i ? delay : '0 fs' })),
  beam: { energy: '10 GeV' },
  physics,
});

test.each([
  ['averaged', FIG3],
  ['averaged', planeWave(500, '2 fs', '5 MeV')],
  ['averaged', focused(20, '3 um', '1 GeV', { beam: { collision_angle: '120 deg' }, laser: { envelope: 'cos2' } })],
  ['averaged', { ...FIG3, physics: { recoil: 'gaunt' } }],
  ['own-step', focused(100, '2 um', '20 MeV')],
  ['own-step', focused(10, '2 um', '1 GeV', { beam: { collision_angle: '150 deg' } })],
  ['own-step', focused(10, '4 um', '1 GeV', { laser: { duration: '2 fs' } })],
  ['own-step', focused(10, '3 um', '1 GeV', { beam: { collision_angle: '120 deg' }, laser: { envelope: 'flattop' } })],
  ['averaged', { ...FIG3, numerics: { max_steps: 200 } }],
  ['own-step', pulseTrain('1 ps')],
  ['fixed-step', { ...FIG3, numerics: { pusher: 'leapfrog' } }],
  ['fixed-step', { ...FIG3, numerics: { steps_per_period: 100 } }],
  ['fixed-step', planeWave(1, '10 fs', '1 GeV', { beam: { collision_angle: '180 deg' } })],
])('leptons start on %s in deck %#', (pushing, deck) => {
  const problem = plan(deck);
  expect([problem.pushing, problem.derived.pusher]).toEqual([pushing, pushing === 'averaged' ? pushing : 'leapfrog']);
});

test.each([
  [/steps_per_period/, { ...FIG3, numerics: { steps_per_period: 50 } }],
  [/several lasers/, pulseTrain('1 ps')],
  [/a fields section/, { ...FIG3, fields: { magnetic: [0, '1 T', 0], duration: '1 ps' } }],
])('pusher: averaged is refused with %s', (reason, deck) => {
  const refused = () => plan({ ...deck, numerics: { ...deck.numerics, pusher: 'averaged' } });
  expect(refused).toThrow(/numerics.pusher: averaged cannot go with/);
  expect(refused).toThrow(reason);
});

test('pusher: averaged warns where a cycle has no average', () => {
  const warningsOf = (duration) =>
    plan(focused(10, '4 um', '1 GeV', { laser: { duration }, numerics: { pusher: 'averaged' } })).warnings;
  expect(warningsOf('2 fs').join()).toMatch(/too much within a cycle/);
  expect(warningsOf('6 fs')).toEqual([]);
});

test("the paper's leapfrog gives Fig. 3 on both engines", async () => {
  const [gpu] = await onBothEngines({ ...FIG3, numerics: { pusher: 'leapfrog' } }, 1e5, 200);
  expectWithin(gpu.species.photon.per_primary, [6.2008]);
  expect(particleSteps(gpu.tally) / 1e5).toBeCloseTo(1139, -1);
});

test.each([
  ['averaged', focused(10, '1.6 um', '100 MeV', { laser: { focus: ['0 um', '0 um', '8 um'] } })],
  [
    'averaged',
    focused(10, '3 um', '200 MeV', {
      laser: { envelope: 'flattop', ramp: '4.5 fs', polarization: 'circular' },
      beam: { collision_angle: '60 deg', species: 'positron' },
    }),
  ],
  ['averaged', focused(30, '3 um', '300 MeV', { laser: { duration: '20 fs' }, physics: { recoil: 'gaunt' } })],
  ['own-step', focused(60, '2 um', '20 MeV', { beam: { collision_angle: '30 deg' } })],
])('without photons, each lepton is deflected on %s as by a fine leapfrog (%#)', async (pushing, base) => {
  const deck = { ...base, physics: { ...base.physics, emission: 'none' }, output: { particles: {} } };
  const runs = await Promise.all([
    simulate({ ...deck, numerics: { steps_per_period: 600 } }, 8, { ...CPU, threads: 1 }),
    simulate(deck, 8, { ...CPU, threads: 1 }),
    simulate(deck, 8, GPU),
  ]);
  expect(runs[1].problem.pushing).toBe(pushing);
  const column = ({ particles: { rows } }, name) =>
    rows.filter((_, i) => i % PARTICLE_ROW.length === PARTICLE_ROW[name]);
  const [fine, ...engines] = runs.map((run) => ({ py: column(run, 'py'), ...run }));
  const lepton = base.beam.species ?? 'electron';
  for (const { py, species } of engines) {
    expect(Math.hypot(...py.map((value, i) => value - fine.py[i]))).toBeLessThan(0.01 * Math.hypot(...fine.py));
    expect(species[lepton].mean_energy_mev.value / fine.species[lepton].mean_energy_mev.value).toBeCloseTo(1, 2.3);
  }
});

// bench/pushers.js runs many more, with more particles.
test.each([3, 4, 18, 20, 27])(
  'on random deck %d, auto agrees with a fine leapfrog and across engines',
  { tags: 'long' },
  async (index) => {
    const deck = withHistograms(randomDeck(index));
    const steps_per_period = Math.max(2 * plan(deck).derived.steps_per_period, 100);
    const particles = index === 4 ? 3000 : 2e4;
    const leapfrog = await simulate({ ...deck, numerics: { steps_per_period, seed: 1 } }, particles);
    const [auto] = await onBothEngines(deck, 2 * particles, 60);
    const rows = differences(auto, leapfrog);
    expect(rows.length).toBeGreaterThan(10);
    expect(rows.filter(({ used }) => used > 1)).toEqual([]);
  },
);

describe('a focused cascade at a0 = 500', { tags: 'long' }, () => {
  test("gives the fixed step's yields, in few steps, as `check` foresees", async () => {
    const [{ species, counts, tally }] = await onBothEngines(CASCADE, 200, 4);
    expectWithin(species.photon.per_primary, [1103, 48]);
    expectWithin(species.positron.per_primary, [14.5, 0.6]);
    expect(counts.handed_over).toBeGreaterThan(1000);
    expect(particleSteps(tally) / counts.emissions).toBeLessThan(100);
    const foreseen = (await check(CASCADE)).derived.steps_per_particle;
    expect(Math.abs(Math.log((200 * foreseen) / particleSteps(tally)))).toBeLessThan(Math.log(3));
  });

  test('changes in no bit with the batch and the queue', async () => {
    const [large, tiny] = await Promise.all(
      [GPU, { ...GPU, queueSize: 64, batchSize: 3 }].map((c) => simulate(CASCADE, 5, c)),
    );
    expect(large.counts.handed_over).toBeGreaterThan(10);
    expect(Buffer.from(tiny.tally.words.buffer).subarray(0, tiny.tally.words.byteLength)).toEqual(
      Buffer.from(large.tally.words.buffer).subarray(0, large.tally.words.byteLength),
    );
  });
});

test('a gap between pulses costs nothing and changes nothing, for leptons and photons', { tags: 'long' }, async () => {
  const physics = { pairs: 'lcfa' };
  const near = await simulate({ ...pulseTrain('60 fs', physics), numerics: { steps_per_period: 74, seed: 1 } }, 2e4);
  const [short] = await onBothEngines(pulseTrain('200 fs', physics), 2000, 100);
  const far = await simulate(pulseTrain('10 ns', physics), 2e4);
  for (const name of ['photon', 'positron']) {
    const { value, error } = near.species[name].per_primary;
    expectWithin(far.species[name].per_primary, [value, error], 0, name);
  }
  expect(particleSteps(far.tally) / 2e4 / (particleSteps(short.tally) / 2000)).toBeCloseTo(1, 0.7);
  expect(far.counts).toMatchObject({ unfinished: 0, started_in_pulse: 0 });
});

test('a laser in a uniform field, for a set time, gives what the fixed step does', { tags: 'long' }, async () => {
  const deck = focused(40, '3 um', '100 MeV', {
    fields: { magnetic: [0, '20000 T', 0], electric: [0, 0, '1e12 V/m'], start: '-25 fs', duration: '28 fs' },
    histograms: { bend: { species: 'electron', x: { of: 'theta_x', min: '-1.5 rad', max: '1.5 rad', bins: 6 } } },
  });
  const [own] = await onBothEngines(deck, 2e4, 100);
  const fixed = await simulate({ ...deck, numerics: { steps_per_period: 150, seed: 1 } }, 2e4);
  expect(own.problem.pushing).toBe('own-step');
  for (const name of ['photon', 'electron']) {
    for (const key of ['per_primary', 'mean_energy_mev', 'std_energy_mev']) {
      const { value, error } = fixed.species[name][key];
      expectWithin(own.species[name][key], [value, error], 0.003, `${name}.${key}`);
    }
  }
  expect(own.counts.unfinished).toBe(fixed.counts.unfinished);
});

test.each([
  [0.01, 1.01, 0],
  [1000, 1.01, 0],
  [1000, 1e6, 0],
  [1000, 1e6, 120],
  [100, 30, 170],
])(
  'the averaged orbit keeps single precision at a0 = %d, γ = %d and %d°',
  { tags: 'long' },
  async (a0, gamma, angle) => {
    const deck = planeWave(a0, '3 fs', `${gamma} mc^2`, { beam: { collision_angle: `${angle} deg` } });
    const [{ problem, species }] = await onBothEngines(deck, 200, 200);
    expect(problem.pushing).toBe('averaged');
    expect(species.electron.per_primary.value).toBe(1);
  },
);

test('in a magnet, a laser that never arrives takes no photons from a fine fixed step', async () => {
  const deck = focused(30, '3 um', '30 MeV', {
    laser: { delay: '10 ps' },
    fields: { magnetic: [0, '5000 T', 0], duration: '100 fs' },
    numerics: { steps_per_period: 400 },
  });
  // The classical rate: 5α/2√3 photons for each mc of impulse.
  const impulse = (5000 * 1.602176634e-19 * 100e-15) / 9.1093837015e-31;
  const { species } = await simulate(deck, 4000);
  expectWithin(species.photon.per_primary, [(5 * 7.2973525693e-3 * impulse) / (2 * Math.sqrt(3))], 0.03);
});

describe.each([GPU, CPU])('on $engine', (choice) => {
  test('a lepton that rides with a plane wave leaves it with the energy that it came with', async () => {
    const deck = planeWave(10, '15 fs', '50 MeV', {
      beam: { collision_angle: '180 deg' },
      physics: { recoil: 'none' },
      numerics: { pusher: 'averaged', max_steps: 1000 },
    });
    const { species, counts } = await simulate(deck, 8, choice);
    expect(species.electron.mean_energy_mev.value).toBeCloseTo(50, 3);
    expect(counts).toMatchObject({ started_in_pulse: 0, unfinished: 0 });
  });

  test('a lepton whose steps run out is counted, between pulses too', async () => {
    const deck = (max_steps) => ({ ...pulseTrain('1 ps', { emission: 'none' }), numerics: { max_steps } });
    const whole = await simulate(deck('auto'), 16, choice);
    const half = Math.round(particleSteps(whole.tally) / 32);
    expect(whole.counts.unfinished).toBe(0);
    expect((await simulate(deck(half), 16, choice)).counts.unfinished).toBe(16);
  });
});
