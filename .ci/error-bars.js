// Whether error bars can be believed where pairs are rare: `node .ci/error-bars.js [DECK] [SEEDS] [FIRST_SEED]`.
// Of the yields and mean energies over the seeds, 90% must lie within two error bars of the truth or be marked as
// unreliable. With importance sampling fewer than 10% of each may be marked, and 85% must lie within 10% of the truth.

import { readFileSync } from 'node:fs';
import { openEngine } from '../dist/host/run/open-engine.js';
import { setupFromDeck } from '../dist/src/deck/from-object.js';
import { planProblem } from '../dist/src/plan/plan.js';
import { summarise } from '../dist/src/results/findings.js';
import { RARE_DECKS, verdict } from '../test/support/rare-decks.js';

const TRUTHS = JSON.parse(readFileSync(new URL('../test/fixtures/rare-yields.json', import.meta.url), 'utf8'));
const [only, seeds = 100, firstSeed = 0] = process.argv.slice(2);

async function speciesBySeed(deck, sampling) {
  const problem = planProblem(setupFromDeck({ ...deck, numerics: { sampling } }));
  const engine = await openEngine(problem);
  const found = [];
  for (let i = 0; i < Number(seeds); i++) {
    await engine.load({ ...problem, numerics: { ...problem.numerics, seed: Number(firstSeed) + i } });
    const { tally } = await engine.run({ first: 0, count: problem.beam.particles });
    found.push(summarise(problem, tally).species);
  }
  await engine.close();
  return found;
}

function judge(estimates, truth) {
  const percent = (applies) => Math.round((100 * estimates.filter(applies).length) / estimates.length);
  const ratios = estimates.map(({ value }) => value / truth.value);
  const mean = ratios.reduce((a, b) => a + b) / ratios.length;
  const scatter = Math.hypot(...ratios.map((ratio) => ratio - mean)) / Math.sqrt(ratios.length - 1);
  return {
    'within 2σ': percent((estimate) => verdict(estimate, truth) === 'within'),
    marked: percent((estimate) => verdict(estimate, truth) === 'marked'),
    'within 10%': percent(({ value }) => Math.abs(value / truth.value - 1) <= 0.1),
    'mean/truth': Number(mean.toFixed(4)),
    'scatter/truth': Number(scatter.toPrecision(2)),
  };
}

for (const [name, deck] of Object.entries(RARE_DECKS).filter(([name]) => !only || name === only)) {
  for (const sampling of ['auto', 'plain']) {
    const found = await speciesBySeed(deck, sampling);
    const rows = Object.entries(TRUTHS[name]).flatMap(([species, truths]) =>
      Object.entries(truths).map(([key, truth]) => {
        const estimates = found.map((all) => all[species][key]);
        return [`${species} ${key}`, judge(estimates, truth)];
      }),
    );
    console.log(`${name}, ${sampling}: percent of ${seeds} seeds`);
    console.table(Object.fromEntries(rows));
    const mean = (share) => rows.reduce((sum, [, row]) => sum + share(row), 0) / rows.length;
    const isHonest = mean((row) => row['within 2σ'] + row.marked) >= 90;
    const isUseful = rows.every(([, row]) => row.marked < 10 && row['within 10%'] >= 85);
    if (!isHonest || (sampling === 'auto' && !isUseful)) {
      console.error(`${name} fails with ${sampling} sampling.`);
      process.exitCode = 1;
    }
  }
}
