// Holds `pusher: auto` against a converged leapfrog on seeded random decks, and fails where they disagree.
// node bench/pushers.js [FIRST] [LAST] [particle steps in each leapfrog run]

import { check, run } from '../dist/host/index.js';
import { differences, randomDeck, withHistograms } from '../test/support/random-decks.js';

const [first = 0, last = 47, budget = 4e8] = process.argv.slice(2).map(Number);
/** The reference takes this many times the leapfrog's own automatic steps. */
const REFINEMENT = 4;
const MOST_PRIMARIES = 1e6;
const LEAST_PRIMARIES = 256;

const percent = ({ miss, error }) => `${(100 * miss).toFixed(2)} ± ${(100 * error).toFixed(2)}%`;

for (let index = first; index <= last; index++) {
  const deck = withHistograms(randomDeck(index));
  const deckWith = (particles, numerics) => ({ ...deck, beam: { ...deck.beam, particles }, numerics });
  const steps_per_period = REFINEMENT * (await check(deck)).derived.steps_per_period;
  const fine = { steps_per_period, seed: 1 };
  const trial = await run(deckWith(16, fine));
  const affordable = (budget * 16) / (trial.timing.particle_steps + 30 * trial.counts.emissions);
  const particles = Math.min(Math.max(Math.ceil(affordable), LEAST_PRIMARIES), MOST_PRIMARIES);
  const leapfrog = await run(deckWith(particles, fine));
  const auto = await run(deckWith(Math.min(4 * particles, MOST_PRIMARIES), {}));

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
