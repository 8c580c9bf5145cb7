// The GPU process's entry point.

import type { Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { activityNotes, answer, type Call, type Reply } from '../remote/caller.ts';
import { type FoundAdapter, Gpu } from '../webgpu/device.ts';
import { RangeRunner, type Sizes } from '../webgpu/range.ts';
import { checkVectorLanes } from '../webgpu/selfcheck.ts';
import { SEARCH_END } from './advice.ts';
import { findAdapters, type ListedAdapter } from './find.ts';
import { sendRecords } from './record-pipe.ts';

export type GpuRequest =
  /** Answered with the adapters. */
  | { kind: 'find'; all: boolean }
  /** Opens one of those that were found, and no more. */
  | { kind: 'try'; adapter: string }
  /** Answered with the efficient count. It replaces any earlier problem. */
  | { kind: 'open'; adapter: string; problem: Problem; sizes: Sizes }
  /** Answered with the outcome, after notes of activity. */
  | { kind: 'run'; work: Work };

const opened = new Map<string, Promise<Gpu>>();

function openDevice(adapter: FoundAdapter): Promise<Gpu> {
  const checked = async (device: Gpu): Promise<Gpu> => {
    if (/llvmpipe/i.test(adapter.name)) await checkVectorLanes(device);
    return device;
  };
  const opening = opened.get(adapter.name) ?? Gpu.open(adapter).then(checked);
  opened.set(adapter.name, opening);
  return opening;
}

// Begun at once, since the parent may still be reading the deck. A failure is reported when it asks.
const usual = findAdapters(false);
usual.then(([first]) => (first?.software ? openDevice(first) : null)).catch(() => {});

let adapters: (FoundAdapter & ListedAdapter)[] = [];
let gpu: Gpu | undefined;
let runner: RangeRunner | undefined;

const send = (reply: Reply) => new Promise((sent) => process.send?.(reply, sent));
const note = activityNotes(send);

async function serve({ id, request }: Call<GpuRequest>) {
  if (request.kind === 'find') {
    adapters = await usual;
    // Only a hardware adapter cuts the usual search short.
    if (request.all && adapters.some(({ software }) => !software)) adapters = await findAdapters(true);
    process.stderr.write(SEARCH_END);
    return adapters.map(({ name, backend, software, fault }): ListedAdapter => ({ name, backend, software, fault }));
  }
  if (request.kind === 'run') return runner?.run(request.work, (activity) => note(id, activity)).then(sendRecords);
  const adapter = adapters.find(({ name }) => name === request.adapter);
  if (!adapter) throw new RunError(`The adapter ${request.adapter} is gone.`);
  if (adapter.fault) throw new RunError(adapter.fault);
  gpu = await openDevice(adapter);
  if (request.kind === 'try') return null;
  runner = await RangeRunner.open(gpu, request.problem, request.sizes);
  return runner.efficientCount;
}

let replied: Promise<unknown> | undefined;
process.on('message', async (call: Call<GpuRequest>) => {
  // A software adapter computes on this thread too, so the next range would hold up the last one's reply.
  const turn = gpu?.software ? replied : undefined;
  replied = Promise.resolve(turn).then(async () => send(await answer(call.id, () => serve(call))));
});
// The parent decides what a signal means.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('disconnect', () => {
  gpu?.device.destroy();
  process.kill(process.pid, 'SIGKILL');
});
