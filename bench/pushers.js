// Holds `pusher: auto` against a converged leapfrog on seeded random decks, and fails where they disagree.
// node bench/pushers.js [FIRST] [LAST] [particle steps in each leapfrog run]

import { check, run } from '../dist/host/index.js';
import { differences, randomDeck, withHistograms } from '../test/support/random-decks.js';

const [first = 0, last = 47, budget = 4e8] = process.argv.slice(2).map(Number);
/** The reference takes four times the leapfrog's own automatic steps, or twice where those are many already. */
const refined = (steps) => Math.max(2 * steps, Math.min(4 * steps, 400));
const PRIMARIES = { least: 256, most: 1e6, mostWithPairs: 1e5 };
/** For one primary. Beyond it the leapfrog would take hours to show anything. */
const MOST_STEPS = 1e6;

const percent = ({ miss, error }) => `${(100 * miss).toFixed(2)} ± ${(100 * error).toFixed(2)}%`;

for (let index = first; index <= last; index++) {
  const deck = withHistograms(randomDeck(index));
  const deckWith = (particles, numerics) => ({ ...deck, beam: { ...deck.beam, particles }, numerics });
  const steps_per_period = refined((await check(deck)).derived.steps_per_period);
  const fine = { steps_per_period, seed: 2 * index + 1 };
  const steps = (await check(deckWith(1, fine))).derived.steps_per_particle;
  if (steps > MOST_STEPS) {
    console.log(`${index}: left out, at ${steps} steps a primary`);
    continue;
  }
  const most = deck.physics.pairs === 'none' ? PRIMARIES.most : PRIMARIES.mostWithPairs;
  const particles = Math.min(Math.max(Math.ceil(budget / steps), PRIMARIES.least), most);
  const leapfrog = await run(deckWith(particles, fine));
  const auto = await run(deckWith(Math.min(4 * particles, 2 * most), { seed: 2 * index }));

  const rows = differences(auto, leapfrog);
  const worst = rows.reduce((a, b) => (b.used > a.used ? b : a));
  if (worst.used > 1) process.exitCode = 1;
  const { laser, beam, physics } = deck;
  const pulse = `a0 ${laser.a0}, ${laser.duration} ${laser.envelope}, ${laser.polarization}, ${laser.waist ?? 'plane'}`;
  const handed = (auto.counts.handed_over / auto.primaries).toPrecision(2);
  console.log(`${index}: ${pulse}; ${beam.species} ${beam.energy}, ${beam.collision_angle}; ${Object.values(physics)}`);
  console.log(`   ${auto.derived.pusher}, ${handed} handed over, against ${particles} at ${steps_per_period} steps`);
  const main = rows.filter(({ name }) => !name.startsWith('spectrum'));
  console.log(`   ${main.map((row) => `${row.name} ${percent(row)}`).join(', ')}`);
  console.log(
    `   ${worst.used > 1 ? 'FAILED' : 'worst'}: ${worst.name} ${percent(worst)}, ${worst.used.toFixed(2)} of its tolerance`,
  );
}
