// How far the leapfrog's automatic fixed step is from four times as many steps, in percent. Both runs use the same seeds,
// so most of their noise cancels; the error of each difference is from the scatter over seeds.

import { check, run } from '../dist/host/index.js';

const SEEDS = 4;
/** Particle steps in each of the finer runs. */
const BUDGET = Number(process.argv[2] ?? 6e8);

const focused = { laser: { duration: '30 fs', waist: '3 um' }, beam: { width: '1 um rms' } };
const plane = (duration) => ({ laser: { duration }, beam: {} });
const CASES = [
  [1, '1 GeV', plane('30 fs')],
  [3, '10 GeV', plane('10 fs')],
  [10, '1 GeV', focused],
  [10, '20 MeV', focused],
  [30, '2 GeV', plane('20 fs')],
  [30, '5 MeV', plane('5 fs')],
  [100, '10 MeV', plane('5 fs')],
  [100, '1 GeV', focused],
  [100, '10 GeV', plane('10 fs')],
  [200, '10 GeV', focused],
  [500, '100 MeV', focused],
  [500, '1 GeV', focused],
  [500, '1 GeV', plane('10 fs')],
  [500, '10 GeV', plane('5 fs')],
];
const QUANTITIES = {
  photons: ({ photon }) => photon.per_primary.value,
  'photon energy': ({ photon }) => photon.mean_energy_mev.value,
  'electron energy': ({ electron }) => electron.mean_energy_mev.value,
};

for (const [a0, energy, { laser, beam }] of CASES) {
  const deckWith = (particles, numerics) => ({
    laser: { ...laser, a0 },
    beam: { ...beam, energy, particles },
    numerics: { pusher: 'leapfrog', ...numerics },
  });
  const steps = (await check(deckWith(1, {}))).derived.steps_per_period;
  const { timing } = await run(deckWith(256, {}));
  const particles = Math.ceil((BUDGET * 256) / (4 * timing.particle_steps));
  const pairs = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const auto = await run(deckWith(particles, { seed }));
    pairs.push([auto.species, (await run(deckWith(particles, { seed, steps_per_period: 4 * steps }))).species]);
  }
  const columns = Object.entries(QUANTITIES).map(([name, of]) => {
    const misses = pairs.map(([auto, fine]) => 100 * (of(auto) / of(fine) - 1));
    const mean = misses.reduce((a, b) => a + b) / SEEDS;
    const error = Math.sqrt(misses.reduce((sum, miss) => sum + (miss - mean) ** 2, 0) / (SEEDS * (SEEDS - 1)));
    return `${name} ${mean.toFixed(2)} ± ${error.toFixed(2)}`;
  });
  console.log(
    `a0 ${a0}, ${energy}, ${laser.duration}, ${laser.waist ?? 'plane'}, ${steps} steps: ${columns.join(', ')}`,
  );
}
