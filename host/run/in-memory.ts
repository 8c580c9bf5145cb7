// A run with no folder, whose result can be had at any moment. The web page uses it.

import type { Activity, EngineSource } from '../../src/engine.ts';
import { distinctEngines } from '../../src/engine.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { addTally, emptyTally, type Tally } from '../../src/tally/sums.ts';
import { now } from '../clock.ts';
import type { Plan } from '../load/deck-text.ts';
import type { Point } from '../load/scan-points.ts';
import { unlessAborted } from './abort.ts';
import { gatherResults } from './gather.ts';
import { joinSpans } from './primary-spans.ts';
import { type Account, resultOf } from './result.ts';
import { runRanges } from './schedule.ts';

type Part = Plan['parts'][number];

/** As `resultOf`, of the tally as it is at the call. A million bins take seconds, so the page has a worker do it. */
type Summarise = (...given: Parameters<typeof resultOf>) => Promise<Result>;

/** A whole batch may take a weak card minutes, with nothing to show or to keep. */
const FIRST_COUNT = 4096;

export class RunInMemory {
  readonly total: number;
  /** Primaries that are in the result. */
  done = 0;
  /** What is known of the ranges under way. */
  activity: Activity[] = [];
  private readonly plan: Plan;
  private readonly version: string;
  private readonly summarise: Summarise;
  private readonly finished: { point: Point; result: Result }[] = [];
  private current: { part: Part; record: Account; tally: Tally } | undefined;

  constructor(plan: Plan, version: string, summarise: Summarise = async (...given) => resultOf(...given)) {
    this.summarise = summarise;
    this.plan = plan;
    this.version = version;
    this.total = plan.parts.reduce((sum, { problem }) => sum + problem.beam.particles, 0);
  }

  /** Of the ranges that have ended, normalised to their primaries; null before the first. */
  async result(): Promise<Result | ScanResult | null> {
    const { current, plan } = this;
    const points = [...this.finished];
    if (current && current.record.done.length > 0) {
      const { part, record, tally } = current;
      points.push({ point: part.point, result: await this.summarise(part.deck, part.problem, { record, tally }) });
    }
    return points.length > 0 ? gatherResults(plan.loaded, plan.parts.length, points) : null;
  }

  /** Rejects on a failure or an abort, after which `result` still holds what was computed. */
  async run(source: EngineSource, signal?: AbortSignal): Promise<void> {
    for (const part of this.plan.parts) {
      const { point, deck, problem } = part;
      const start = now();
      const engines = await unlessAborted(source.setTo(problem), signal);
      const { derived, referenceEnergy, warnings } = problem;
      const planned = { ritus: this.version, derived, reference_energy: referenceEnergy, warnings };
      const record: Account = { ...planned, shards: [], done: [], engines: [], wall_s: 0, particles: {} };
      const tally = emptyTally(problem.sections);
      this.current = { part, record, tally };
      await runRanges({
        setup: problem,
        engines,
        todo: [{ first: 0, count: problem.beam.particles }],
        firstCount: FIRST_COUNT,
        signal,
        onActivity: (ranges) => {
          this.activity = ranges;
        },
        record: async (span, outcome, { info }) => {
          const before = now();
          addTally(tally, outcome.tally);
          record.done = joinSpans([...record.done, span]);
          record.engines = distinctEngines([...record.engines, info]);
          record.wall_s = now() - start;
          this.done += span.count;
          this.activity = [];
          return now() - before;
        },
      });
      this.finished.push({ point, result: await this.summarise(deck, problem, { record, tally }) });
      this.current = undefined;
    }
  }
}
