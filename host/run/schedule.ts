// Engines pull ranges from one queue, so a faster engine takes more of them.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Engine, Outcome, Work } from '../../src/engine.ts';
import type { Setup } from '../../src/setup.ts';
import { countRecords } from '../../src/tally/particles.ts';
import { follow, unlessAborted } from './abort.ts';
import type { Span } from './primary-spans.ts';
import { type Measured, nextCount } from './range-size.ts';

export interface Schedule {
  setup: Setup;
  engines: Engine[];
  todo: Span[];
  /** For a listed beam. Called one at a time, in index order. */
  readRows?(first: number, count: number): Promise<Float64Array>;
  /**
   * Takes in a finished range and returns the seconds that adding its tally took. Called one at a time, and in index
   * order where the setup asks for particles.
   */
  record(span: Span, outcome: Outcome, engine: Engine): Promise<number>;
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

  async function take(engine: Engine, last?: Measured): Promise<Job | undefined> {
    signal.throwIfAborted();
    if (todo.length === 0) return undefined;
    const { first } = todo[0];
    const count = Math.min(todo[0].count, nextCount(setup, engine.efficientCount, last));
    todo[0] = { first: first + count, count: todo[0].count - count };
    if (todo[0].count === 0) todo.shift();
    const job: Job = { work: { first, count }, turn: lastTurn, passTurn() {} };
    if (setup.particleOutput) lastTurn = new Promise((resolve) => Object.assign(job, { passTurn: resolve }));
    if (readRows) job.work.rows = await reading(() => readRows(first, count));
    return job;
  }

  async function compute(engine: Engine, work: Work): Promise<{ outcome: Outcome; measured: Measured }> {
    const start = performance.now();
    const outcome = await unlessAborted(engine.run(work), signal);
    const seconds = (performance.now() - start) / 1000;
    return {
      outcome,
      measured: { count: work.count, seconds, particles: countRecords(outcome.records ?? []), tallySeconds },
    };
  }

  async function hand(engine: Engine, job: Job, outcome: Outcome): Promise<void> {
    // Lets the next range reach the engine before this thread gets busy.
    await nextTurn();
    await unlessAborted(job.turn, signal);
    tallySeconds = await recording(() => record({ first: job.work.first, count: job.work.count }, outcome, engine));
    job.passTurn();
  }

  async function drive(engine: Engine): Promise<void> {
    let handing: Promise<void> | undefined;
    let last: Measured | undefined;
    try {
      for (let job = await take(engine); job; ) {
        // While the engine computes, its last range is recorded and the next rows of a beam file are read.
        const [{ outcome, measured }, , ahead] = await Promise.all([
          compute(engine, job.work),
          handing,
          readRows && last && nextTurn().then(() => take(engine, last)),
        ]);
        last = measured;
        const next = ahead ?? (await take(engine, last));
        handing = hand(engine, job, outcome);
        job = next;
      }
      await handing;
    } catch (error) {
      controller.abort(error);
      await handing?.catch(() => {});
    }
  }

  await Promise.all(engines.map(drive));
  release();
  signal.throwIfAborted();
}
