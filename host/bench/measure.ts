// Times an adapter on one case, checks its yield, and holds it against the reference engine. Each part is sized by time.

import type { Engine, EngineInfo, EngineSource } from '../../src/engine.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { particleSteps, summarise } from '../../src/results/findings.ts';
import type { Estimate } from '../../src/results/result.ts';
import { addTally, emptyTally, type Tally } from '../../src/tally/sums.ts';
import { CASES, type Expected } from './cases.ts';
import { type Difference, differences } from './compare.ts';

interface Bench {
  plan(deck: string): Promise<Problem>;
  adapter: EngineSource;
  reference: EngineSource;
  /** About how long the timed range of each case lasts. */
  seconds: number;
  /** Once it is aborted, no engine is opened. */
  signal?: AbortSignal;
}

export interface MeasuredCase {
  name: string;
  /** Of the timed range. */
  primaries: number;
  seconds: number;
  primaries_per_s: number;
  steps_per_s: number;
  /** Only `npm run bench` has the C++ baseline. */
  ratio_to_baseline: null;
  photons_per_primary: number;
  photons_error: number;
  expected_photons: number;
  expected_error: number;
  expected_source: string;
  yield_agrees: boolean;
  reference: { primaries: number; agrees: boolean; differences: Difference[] };
}

export const BENCH_SECONDS = 2;
/** Enough groups to take a scatter from. */
const LEAST_COMPARED = 64;
const MAX_GROWTH = 16;
/** More than any card will reach, so that its batches are whole. */
const ENDLESS = 1e12;
/** The share is for the steps and tables in which codes differ. */
const YIELD = { share: 5e-3, sigmas: 5 };

export const yieldAgrees = ({ value, error }: Estimate, expected: Expected): boolean =>
  Math.abs(value - expected.value) <= YIELD.share * expected.value + YIELD.sigmas * Math.hypot(error, expected.error);

/** The engines share the range evenly. */
async function runOn(engines: Engine[], tally: Tally, first: number, count: number) {
  const cut = (index: number): number => Math.round((index * count) / engines.length);
  const start = performance.now();
  const outcomes = await Promise.all(
    engines.flatMap((engine, index) => {
      const work = { first: first + cut(index), count: cut(index + 1) - cut(index) };
      return work.count > 0 ? engine.run(work) : [];
    }),
  );
  const seconds = (performance.now() - start) / 1000;
  for (const outcome of outcomes) addTally(tally, outcome.tally);
  const steps = outcomes.reduce((sum, outcome) => sum + particleSteps(outcome.tally), 0);
  return { end: first + count, count, seconds, steps };
}

type Timed = Awaited<ReturnType<typeof runOn>>;

/** Runs ever larger ranges after `last`, until one has taken at least half of `seconds`. */
async function growUntil(engines: Engine[], tally: Tally, last: Timed, seconds: number): Promise<Timed> {
  const count = Math.ceil(last.count * Math.min(Math.max(seconds / last.seconds, 1), MAX_GROWTH));
  const timed = await runOn(engines, tally, last.end, count);
  return timed.seconds >= seconds / 2 ? timed : growUntil(engines, tally, timed, seconds);
}

export async function measureCase(name: string, bench: Bench): Promise<{ engine: EngineInfo; measured: MeasuredCase }> {
  const { deck, particles, expected } = CASES[name];
  const planned = await bench.plan(JSON.stringify({ ...deck, beam: { ...deck.beam, particles } }));
  const problem = { ...planned, beam: { ...planned.beam, particles: ENDLESS } };
  bench.signal?.throwIfAborted();
  const adapter = await bench.adapter.setTo(problem);
  const reference = await bench.reference.setTo(problem);

  const [exact, tally] = [emptyTally(problem.sections), emptyTally(problem.sections)];
  const begun = await runOn(reference, exact, 0, LEAST_COMPARED);
  const share = bench.seconds / 2;
  const { end: compared } = begun.seconds >= share ? begun : await growUntil(reference, exact, begun, share);
  // This also warms the adapter up.
  const first = await runOn(adapter, tally, 0, compared);
  const found = differences(problem, tally, exact);
  const { count, seconds, steps } = await growUntil(adapter, tally, first, bench.seconds);

  const { value, error } = summarise(problem, tally).species.photon.per_primary;
  const agrees = found.every(({ difference, allowed }) => Math.abs(difference) <= allowed);
  const measured = {
    name,
    primaries: count,
    seconds,
    primaries_per_s: count / seconds,
    steps_per_s: steps / seconds,
    ratio_to_baseline: null,
    photons_per_primary: value,
    photons_error: error,
    expected_photons: expected.value,
    expected_error: expected.error,
    expected_source: expected.source,
    yield_agrees: yieldAgrees({ value, error }, expected),
    reference: { primaries: compared, agrees, differences: found },
  };
  return { engine: adapter[0].info, measured };
}
