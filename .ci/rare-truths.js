// Computes one deck's entry of test/fixtures/rare-yields.json without importance sampling: `node .ci/rare-truths.js NAME`.
// The common species come from one long plain run. The positrons come from the trapezoidal rule over plain runs at
// single energies, or from a plain run of a table that holds only the beam's core.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { run } from '../dist/host/index.js';
import { RARE_DECKS } from '../test/support/rare-decks.js';

const FILE = new URL('../test/fixtures/rare-yields.json', import.meta.url);
const name = process.argv[2];
const deck = RARE_DECKS[name];
const folder = mkdtempSync(join(tmpdir(), 'ritus-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const plainRun = async (beam, seed, physics = deck.physics) =>
  (await run({ ...deck, beam, physics, numerics: { sampling: 'plain', seed: 1e6 + seed } })).species;

function energyNodes(first, step, count, particles) {
  return Array.from({ length: count }, (_, i) => {
    const mev = first + i * step;
    const beam = { species: deck.beam.species, energy: `${mev} MeV`, particles };
    return { beam, weight: (step / 300) * Math.exp(-(mev - 10) / 300) };
  });
}

/** A table of rows around the line of those that meet the focus, weighted by the wide beam's density over their own. */
function coreNode(rows, seed, tables) {
  const uniforms = fc
    .sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 2 * rows })
    .map((n) => (n + 0.5) / 2 ** 30);
  const normal = (i, angle) => Math.sqrt(-2 * Math.log(uniforms[i])) * Math.cos(2 * Math.PI * uniforms[i + 1] + angle);
  const density = (value, size) => Math.exp(-((value / size) ** 2) / 2) / size;
  const lines = ['x [um],y [um],z [um],px [MeV/c],py [MeV/c],pz [MeV/c],weight'];
  let weight = 0;
  for (let i = 0; i < 2 * rows; i += 4) {
    const [x, y, away] = [10 * normal(i, 0), normal(i, Math.PI / 2), 8 * normal(i + 2, 0)];
    const z = away - x / Math.tan(Math.PI / 12);
    const own =
      (density(x, 35) * density(y, 35) * density(z, 50)) / (density(x, 10) * density(y, 1) * density(away, 8));
    // With its mirror image, which keeps the table's centre at the origin.
    for (const sign of [1, -1]) lines.push([sign * x, sign * y, sign * z, 0, 0, 1e4, own].join());
    weight += 2 * own;
  }
  const file = join(folder, `${seed}.csv`);
  writeFileSync(file, lines.join('\n'));
  return {
    beam: { file, species: 'electron', collision_angle: '30 deg' },
    weight: weight / (lines.length - 1) / tables,
  };
}

const RECIPES = {
  'steep-photons': { nodes: () => energyNodes(1000, 450, 12, 6e5) },
  'steep-electrons': { nodes: () => energyNodes(1900, 550, 10, 2e5), common: 1e6 },
  'wide-beam': {
    nodes: () => Array.from({ length: 12 }, (_, i) => coreNode(3e5, i + 2, 12)),
    areAlike: true,
    common: 1e7,
  },
};

const { nodes, common, areAlike } = RECIPES[name];
const terms = [];
for (const [i, { beam, weight }] of nodes().entries()) {
  const { per_primary, mean_energy_mev } = (await plainRun(beam, i)).positron;
  terms.push({ value: weight * per_primary.value, error: weight * per_primary.error, energy: mean_energy_mev });
  console.log(JSON.stringify(terms.at(-1)));
}
const total = terms.reduce((sum, { value }) => sum + value, 0);
// A table's own error bar includes the noise of its summed weight, which is known here. The tables' scatter does not.
const scatter = Math.hypot(...terms.map(({ value }) => value - total / terms.length)) / Math.sqrt(terms.length - 1);
if (areAlike) for (const term of terms) term.error = scatter;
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
