// Engines pull ranges from one queue, so a faster engine takes more of them.

import type { Activity, Engine, Outcome, Work } from '../../src/engine.ts';
import type { Setup } from '../../src/setup.ts';
import { countRecords } from '../../src/tally/particles.ts';
import { follow, unlessAborted } from './abort.ts';
import type { Span } from './primary-spans.ts';
import { type Measured, nextCount } from './range-size.ts';

interface Schedule {
  setup: Setup;
  engines: Engine[];
  todo: Span[];
  /** The most primaries in an engine's first range, where an early result matters more than a full device. */
  firstCount?: number;
  /** For a listed beam. Called one at a time, in index order. */
  readRows?(first: number, count: number): Promise<Float64Array>;
  /**
   * Takes in a finished range and returns the seconds that adding its tally took. Called one at a time, and in index
   * order where the setup asks for particles.
   */
  record(span: Span, outcome: Outcome, engine: Engine): Promise<number>;
  /** Given what is known of the ranges that are not yet recorded. */
  onActivity?(ranges: Activity[]): void;
  signal?: AbortSignal;
}

interface Job {
  work: Work;
  /** Settles once the range before this one is recorded. */
  turn: Promise<void>;
  passTurn(): void;
}

/** Runs tasks one after another; after a failure, the later ones fail too. */
function serial(): <T>(task: () => Promise<T>) => Promise<T> {
  let tail: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = tail.then(task);
    tail = result.then(() => {});
    tail.catch(() => {});
    return result;
  };
}

/** Stops at the first failure or abort without waiting for the engines, but never in the middle of `record`. */
export async function runRanges(schedule: Schedule): Promise<void> {
  const { setup, engines, readRows, record } = schedule;
  const todo = schedule.todo.map((span) => ({ ...span }));
  const { controller, release } = follow(schedule.signal);
  const { signal } = controller;
  const [reading, recording] = [serial(), serial()];
  let lastTurn = Promise.resolve();
  let tallySeconds = 0;
  const underWay = new Map<Job, Activity>();

  async function take(engine: Engine, last?: Measured): Promise<Job | undefined> {
    signal.throwIfAborted();
    if (todo.length === 0) return undefined;
    const { first } = todo[0];
    const most = (!last && schedule.firstCount) || Infinity;
    const count = Math.min(todo[0].count, most, nextCount(setup, engine.efficientCount, last));
    todo[0] = { first: first + count, count: todo[0].count - count };
    if (todo[0].count === 0) todo.shift();
    const job: Job = { work: { first, count }, turn: lastTurn, passTurn() {} };
    if (setup.particleOutput) lastTurn = new Promise((resolve) => Object.assign(job, { passTurn: resolve }));
    if (readRows) job.work.rows = await reading(() => readRows(first, count));
    return job;
  }

  async function hand(engine: Engine, job: Job, outcome: Outcome): Promise<void> {
    await unlessAborted(job.turn, signal);
    tallySeconds = await recording(() => {
      underWay.delete(job);
      return record({ first: job.work.first, count: job.work.count }, outcome, engine);
    });
    job.passTurn();
  }

  function watch(job: Job, activity: Activity): void {
    if (signal.aborted) return;
    underWay.set(job, activity);
    schedule.onActivity?.([...underWay.values()]);
  }

  /** Two lanes take turns, so the engine has a range to go on with while the last is recorded and the next is read. */
  async function drive(engine: Engine): Promise<void> {
    let last: Measured | undefined;
    let lastEnd = 0;
    let second: Promise<void> | undefined;

    async function compute(job: Job): Promise<Outcome> {
      const start = performance.now();
      const outcome = await unlessAborted(
        engine.run(job.work, (activity) => watch(job, activity)),
        signal,
      );
      const end = performance.now();
      // Part of the time may have gone to the other lane's range.
      const seconds = Math.max(end - Math.max(start, lastEnd), (end - start) / 2) / 1000;
      lastEnd = end;
      last = { count: job.work.count, seconds, particles: countRecords(outcome.records ?? []), tallySeconds };
      return outcome;
    }

    async function lane(): Promise<void> {
      try {
        for (let job = await take(engine, last); job; job = await take(engine, last)) {
          const outcome = await compute(job);
          // Only now is there a measure by which to size a second range.
          second ??= lane();
          await hand(engine, job, outcome);
        }
      } catch (error) {
        controller.abort(error);
      }
    }

    await lane();
    await second;
  }

  await Promise.all(engines.map(drive));
  release();
  signal.throwIfAborted();
}
