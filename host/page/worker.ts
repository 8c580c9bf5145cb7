// A worker of the web page: it checks decks, makes results of tallies, or is one engine.

import {
  type Engine,
  type EngineInfo,
  type EngineProblem,
  type Outcome,
  REFERENCE_ENGINE,
  type Work,
} from '../../src/engine.ts';
import { InputError } from '../../src/errors.ts';
import { runRange } from '../../src/reference/range.ts';
import { errorRemarks, type Remark, warningRemark } from '../../src/report/remarks.ts';
import { emptyTally } from '../../src/tally/sums.ts';
import { sectionsFrom } from '../../src/tally/tracks.ts';
import { benchTheory } from '../bench/theory.ts';
import { type Plan, planText } from '../load/deck-text.ts';
import { activityNotes, answer, type Call } from '../remote/caller.ts';
import { gatherWarnings } from '../run/gather.ts';
import { resultOf } from '../run/result.ts';
import { type FoundAdapter, Gpu } from '../webgpu/device.ts';
import { RangeRunner, type Sizes } from '../webgpu/range.ts';
import { findAdapter } from './adapter.ts';

export type Request =
  /** Answered with a Checked. */
  | { kind: 'check'; text: string }
  /** Answered with its EngineInfo. */
  | { kind: 'adapter' }
  /** Answered with a Loaded. */
  | { kind: 'load'; engine: EngineInfo['kind']; problem: EngineProblem; sizes: Sizes }
  /** Answered with the outcome, after notes of activity. */
  | { kind: 'run'; work: Work }
  /** Answered with the Result. */
  | { kind: 'result'; given: Parameters<typeof resultOf> }
  | { kind: 'theory' };

export interface Checked {
  /** Null where there are errors. */
  plan: Plan | null;
  remarks: Remark[];
}

export type Loaded = Pick<Engine, 'info' | 'efficientCount'>;

const FILE = 'deck';
const REFERENCE_COUNT = 16;

async function check(text: string): Promise<Checked> {
  try {
    const plan = await planText(text, FILE);
    const points = plan.parts.map(({ point, problem }) => ({ values: point.values, warnings: problem.warnings }));
    return { plan, remarks: gatherWarnings(points).map((warning) => warningRemark(warning, plan.loaded.origin)) };
  } catch (error) {
    if (error instanceof InputError) return { plan: null, remarks: errorRemarks(error.message, FILE) };
    throw error;
  }
}

const infoOf = ({ name, software }: FoundAdapter): EngineInfo => ({ kind: 'gpu', adapter: name, software });

let opened: Promise<{ gpu: Gpu; info: EngineInfo }> | undefined;
let run: Engine['run'];

async function loadOnGpu(problem: EngineProblem, sizes: Sizes): Promise<Loaded> {
  opened ??= findAdapter().then(async (adapter) => ({ gpu: await Gpu.open(adapter), info: infoOf(adapter) }));
  const { gpu, info } = await opened;
  const runner = await RangeRunner.open(gpu, problem, sizes);
  run = (work, onActivity) => runner.run(work, onActivity);
  return { info, efficientCount: runner.efficientCount };
}

function loadOnReference(problem: EngineProblem): Loaded {
  run = async (work) => {
    const tally = emptyTally(sectionsFrom(problem, work.first));
    runRange(problem, work, tally.words);
    return { tally };
  };
  return { info: REFERENCE_ENGINE, efficientCount: REFERENCE_COUNT };
}

const note = activityNotes((reply) => postMessage(reply));

function serve({ id, request }: Call<Request>): unknown {
  if (request.kind === 'check') return check(request.text);
  if (request.kind === 'adapter') return findAdapter().then(infoOf);
  if (request.kind === 'result') return resultOf(...request.given);
  if (request.kind === 'theory') return benchTheory();
  if (request.kind === 'run') return run(request.work, (activity) => note(id, activity));
  return request.engine === 'gpu' ? loadOnGpu(request.problem, request.sizes) : loadOnReference(request.problem);
}

addEventListener('message', async ({ data }: MessageEvent<Call<Request>>) => {
  const reply = await answer(data.id, () => serve(data));
  // A tally may hold 128 MiB, which the page is spared copying.
  const outcome = data.request.kind === 'run' && 'value' in reply ? (reply.value as Outcome) : null;
  postMessage(reply, { transfer: outcome ? [outcome.tally.words.buffer] : [] });
});
