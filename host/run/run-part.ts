// One problem, or a shard's share of it, from wherever it was left to its result.

import type { Activity } from '../../src/engine.ts';
import { describeEngine } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import { emptyTally } from '../../src/tally/sums.ts';
import { sharesKernels } from '../load/scan-points.ts';
import { isFinished, readSaved, savedFileIn } from '../store/checkpoint.ts';
import { removeParticleSpool } from '../store/particles/write.ts';
import { readResult } from '../store/results.ts';
import { plannedThen } from './earlier-method.ts';
import type { EngineSet } from './engine-set.ts';
import type { RunOptions } from './options.ts';
import { writeResult } from './outputs.ts';
import type { Part } from './plan-parts.ts';
import { gapsIn } from './primary-spans.ts';
import { resultOf } from './result.ts';
import { Ledger, type Store } from './run-state.ts';
import { runRanges } from './schedule.ts';

/** What the parts of one run share. */
export interface Context {
  options: RunOptions;
  engines: EngineSet;
  /** After it the engines are closed at once, which frees their memory for the writing of results. */
  lastPart: Part;
  say(line: string): void;
  /** For a line that every point of a scan might repeat. */
  sayOnce(line: string): void;
  /** Called when the engines are up, so that a run that cannot start destroys nothing. */
  makeRoom(): Promise<void>;
  advance(primaries: number): void;
  onActivity(ranges: Activity[]): void;
}

async function compute({ problem, beam, record, point }: Part, ledger: Ledger, context: Context): Promise<void> {
  const { options, say, onActivity } = context;
  const todo = gapsIn(record.assigned[0], ledger.saved.record.done);
  const task = { ...problem, sharesKernels: sharesKernels(point, problem) };
  const engines = todo.length > 0 ? await context.engines.setTo(task) : [];
  try {
    for (const { info } of engines) context.sayOnce(`Running on ${describeEngine(info)}`);
    await context.makeRoom();
    await ledger.open(problem);
    context.advance(0);
    await runRanges({
      setup: problem,
      engines,
      todo,
      readRows: beam?.read.bind(beam),
      signal: options.signal,
      onActivity,
      async record(span, outcome, engine) {
        const seconds = await ledger.add(span, outcome, engine.info);
        context.advance(span.count);
        return seconds;
      },
    });
  } catch (error) {
    await Promise.all([context.engines.close(), ledger.save().catch((failure) => say(failure.message))]);
    throw error;
  }
  if (point === context.lastPart.point) context.engines.close();
  await ledger.save();
}

export async function runPart(part: Part, context: Context, store?: Store): Promise<Result> {
  const { deck, problem, record } = part;
  const file = store && context.options.resume ? savedFileIn(store.folder) : undefined;
  const saved = file ? await readSaved(file) : { record: { ...record }, tally: emptyTally(problem.sections) };

  if (file && store && isFinished(store.folder)) {
    await removeParticleSpool(store.folder);
    return readResult(store.folder).catch(async () => {
      const result = resultOf(deck, problem, saved);
      await writeResult(store.folder, result);
      return result;
    });
  }

  const ledger = new Ledger(saved, store);
  try {
    await compute(file ? { ...part, problem: plannedThen(problem, saved) } : part, ledger, context);
    const result = resultOf(deck, problem, saved);
    await ledger.publish(result);
    return result;
  } finally {
    await ledger.close();
  }
}
