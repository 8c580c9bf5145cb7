// Every quantity, cut, screen and moment against NumPy, which .ci/readers installs; and their error bars over seeds.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { run } from '../../host/index.ts';
import { summarise } from '../../src/results/findings.ts';
import { QUANTITIES } from '../../src/setup.ts';
import { OF_PHOTONS, SPIN } from '../../src/tally/quantities.ts';
import { scratchFolder } from '../../test/run/decks.js';
import { GPU, plan, withEngine } from '../../test/support/simulate.js';

const SCRIPT = fileURLToPath(new URL('../check-histograms.py', import.meta.url));

const CUTS = [
  { energy: { min: '200 MeV' }, theta: { max: '3 mrad' } },
  { r: { max: '6 mm' }, kinetic_energy: { max: '2.5 GeV' } },
  { x: { min: '-1 mm' }, py: { max: '0.1 MeV/c' }, phi: { min: '-2 rad' } },
  { birth_t: { min: '-1 fs' }, birth_a0: { min: 5 }, chi: { max: 0.8 } },
  { helicity: { min: 0.1, max: 0.35 }, light_front_fraction: { min: 0.01 } },
];

/** Each quantity of the species on an axis, in maps and as a mean in bins, under each cut and weight in turn. */
function histogramsOf(species, weights) {
  const lacks = [...(species === 'photon' ? SPIN : OF_PHOTONS), 'photons_per_primary'];
  const own = QUANTITIES.filter((of) => !lacks.includes(of));
  const histograms = own.flatMap((of, i) => {
    if (i % 2) return [];
    const [other, weight] = [own[(i + 1) % own.length], weights[(i / 2) % weights.length]];
    const second =
      i % 4 && weight !== 'pol_x' && weight !== 'helicity' ? { mean_of: other } : { y: { of: other, bins: 3 } };
    const where = CUTS[(i / 2) % CUTS.length];
    return [[`${species}_${of}`, { species, weight, where, screen: '2 m', x: { of, bins: 7 }, ...second }]];
  });
  return Object.fromEntries(histograms);
}

const deckOf = (pairs) => ({
  laser: { a0: 25, duration: '6 fs', waist: '2 um' },
  beam: { energy: '5 GeV', width: '8 um rms', collision_angle: '0.3 rad', spin: [0.6, 0, -0.8], particles: 1000 },
  physics: { pairs, angles: 'resolved', polarization: true, spin: true },
  histograms: {
    ...histogramsOf('photon', ['count', 'energy', 'pol_x', 'count', 'energy', 'helicity', 'energy']),
    ...(pairs === 'none' ? {} : histogramsOf('positron', ['energy', 'count', 'count'])),
    plain: { species: 'electron', x: { of: 'energy', min: 0, max: '5.1 GeV', bins: 9 }, mean_of: 'spin_x' },
    emitters: { species: 'electron', where: { photons_per_primary: { min: 1, max: 1 } }, x: { of: 'pz' } },
    count: { species: 'electron', weight: 'energy', x: { of: 'photons_per_primary' } },
  },
  output: { particles: {} },
});

test.each([
  ['gpu', 'none', 3e-6],
  ['gpu', 'lcfa', 3e-6],
  ['cpu', 'none', 1e-7],
  ['cpu', 'lcfa', 1e-7],
])(
  'on the %s engine with pairs: %s, NumPy finds the same in the particle file',
  { timeout: 120_000 },
  async (engine, pairs, tolerance) => {
    const [out, deck] = [scratchFolder(), deckOf(pairs)];
    const { derived } = await run(deck, { engine, out });
    expect([derived.sampling, derived.pair_weight < 1]).toEqual(['importance', pairs !== 'none']);
    const checked = execFileSync('/usr/bin/python3', [SCRIPT, out, String(tolerance)], { encoding: 'utf8' });
    expect(Number(checked)).toBe(Object.keys(deck.histograms).length);
  },
);

test('the error bars of totals, means and spreads are the scatter of independent runs', {
  timeout: 120_000,
}, async () => {
  const [runs, count] = [60, 4000];
  const profile = { species: 'photon', weight: 'energy', screen: '2 m', where: { r: { max: '5 mm' } } };
  const problem = plan({
    laser: { a0: 15, duration: '15 fs' },
    beam: { energy: '3 GeV' },
    histograms: { profile: { ...profile, x: { of: 'x', min: '-3 mm', max: '3 mm', bins: 2 }, mean_of: 'chi' } },
  });
  const estimates = await withEngine(problem, GPU, async (engine) => {
    const found = [];
    for (let i = 0; i < runs; i++) {
      const { tally } = await engine.run({ first: i * count, count });
      const { total, axes, mean_of } = summarise(problem, tally).histograms.profile;
      found.push([
        total,
        axes[0].mean,
        axes[0].rms,
        mean_of.mean,
        { value: mean_of.values[0], error: mean_of.errors[0] },
      ]);
    }
    return found;
  });
  for (const column of estimates[0].keys()) {
    const average = (value) => estimates.reduce((sum, row) => sum + value(row[column]), 0) / runs;
    const mean = average(({ value }) => value);
    const scatter = Math.sqrt((average(({ value }) => (value - mean) ** 2) * runs) / (runs - 1));
    expect(Math.abs(scatter / average(({ error }) => error) - 1)).toBeLessThan(4 / Math.sqrt(2 * (runs - 1)));
  }
});
