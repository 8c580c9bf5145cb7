// The GPU process's entry point.

import type { Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { answer } from '../remote/caller.ts';
import type { Adapter } from '../webgpu/device.ts';
import { type FoundAdapter, Gpu } from '../webgpu/device.ts';
import { RangeRunner, type Sizes } from '../webgpu/range.ts';
import { checkVectorLanes } from '../webgpu/selfcheck.ts';
import { findAdapters } from './find.ts';

export type GpuRequest =
  /** Answered with the adapters. */
  | { kind: 'find'; all: boolean }
  /** Answered with the batch size. */
  | { kind: 'open'; adapter: string; problem: Problem; sizes: Sizes }
  /** Answered with the outcome. */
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

let adapters: FoundAdapter[] = [];
let gpu: Gpu | undefined;
let runner: RangeRunner | undefined;

async function serve(request: GpuRequest) {
  if (request.kind === 'find') {
    adapters = await usual;
    // Only a hardware adapter cuts the usual search short.
    if (request.all && adapters.some(({ software }) => !software)) adapters = await findAdapters(true);
    return adapters.map(({ name, backend, software }): Adapter => ({ name, backend, software }));
  }
  if (request.kind === 'run') return runner?.run(request.work);
  const adapter = adapters.find(({ name }) => name === request.adapter);
  if (!adapter) throw new RunError(`The adapter ${request.adapter} is gone.`);
  gpu = await openDevice(adapter);
  runner = await RangeRunner.open(gpu, request.problem, request.sizes);
  return runner.batchSize;
}

process.on('message', async (request: GpuRequest) => process.send?.(await answer(() => serve(request)), () => {}));
// The parent decides what a signal means.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('disconnect', () => {
  gpu?.device.destroy();
  process.kill(process.pid, 'SIGKILL');
});
