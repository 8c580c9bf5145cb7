// Computes one deck's entry of test/fixtures/rare-yields.json without importance sampling: `node .ci/rare-truths.js NAME`.
// The common species come from one long plain run. The positrons come from the trapezoidal rule, over plain runs at
// single energies or at single distances from the plane of the collision.

import { readFileSync, writeFileSync } from 'node:fs';
import { run } from '../dist/host/index.js';
import { RARE_DECKS } from '../test/support/rare-decks.js';

const FILE = new URL('../test/fixtures/rare-yields.json', import.meta.url);
const name = process.argv[2];
const deck = RARE_DECKS[name];

const plainRun = async (beam, seed, physics = deck.physics) =>
  (await run({ ...deck, beam, physics, numerics: { sampling: 'plain', seed: 1e6 + seed } })).species;

function energyNodes(first, step, count, particles) {
  return Array.from({ length: count }, (_, i) => {
    const mev = first + i * step;
    const beam = { species: deck.beam.species, energy: `${mev} MeV`, particles };
    return { beam, weight: (step / 300) * Math.exp(-(mev - 10) / 300) };
  });
}

function distanceNodes(step, counts) {
  return counts.map((particles, i) => ({
    beam: { ...deck.beam, particles, width: { x: '35 um rms', y: '0 um rms' }, offset: { y: `${i * step} um` } },
    weight: ((i > 0 ? 2 : 1) * step * Math.exp(-(((i * step) / 35) ** 2) / 2)) / (35 * Math.sqrt(2 * Math.PI)),
  }));
}

const RECIPES = {
  'steep-photons': { nodes: energyNodes(1000, 450, 12, 6e5) },
  'steep-electrons': { nodes: energyNodes(1900, 550, 10, 2e5), common: 1e6 },
  'wide-beam': { nodes: distanceNodes(0.6, [3e6, 4e6, 1e6, 2e5, 5e4]), common: 1e7 },
};

const { nodes, common } = RECIPES[name];
const terms = [];
for (const [i, { beam, weight }] of nodes.entries()) {
  const { per_primary, mean_energy_mev } = (await plainRun(beam, i)).positron;
  terms.push({ value: weight * per_primary.value, error: weight * per_primary.error, energy: mean_energy_mev });
  console.log(JSON.stringify(terms.at(-1)));
}
const total = terms.reduce((sum, { value }) => sum + value, 0);
const mean = terms.reduce((sum, { value, energy }) => sum + value * energy.value, 0) / total;
const meanErrors = terms.flatMap(({ value, error, energy }) => [value * energy.error, error * (energy.value - mean)]);
const truths = {
  positron: {
    per_primary: { value: total, error: Math.hypot(...terms.map(({ error }) => error)) },
    mean_energy_mev: { value: mean, error: Math.hypot(...meanErrors) / total },
  },
  // The spectrum's own mean, which so few pairs leave as it is.
  photon: { mean_energy_mev: { value: 310, error: 0 } },
};
if (common) {
  const { photon, electron } = await plainRun({ ...deck.beam, particles: common }, -1, { pairs: 'none' });
  truths.photon = { per_primary: photon.per_primary, mean_energy_mev: photon.mean_energy_mev };
  truths.electron = { mean_energy_mev: electron.mean_energy_mev };
}
const short = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(7)) : value);
writeFileSync(FILE, `${JSON.stringify({ ...JSON.parse(readFileSync(FILE, 'utf8')), [name]: truths }, short, 2)}\n`);
