import type { Engine } from '../../src/engine.ts';
import { DeviceError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Adapter } from '../webgpu/device.ts';
import type { Sizes } from '../webgpu/range.ts';
import { startGpuProcess } from './child.ts';
import { type Environment, swiftShaderDriver, systemDrivers } from './drivers.ts';

export interface GpuChoice extends Sizes {
  /** A name or part of one, in any letter case. */
  adapter?: string;
  requireHardware?: boolean;
  /** Of llvmpipe. */
  threads?: number;
}

function pick(adapters: Adapter[], { adapter: wanted = '', requireHardware }: GpuChoice): Adapter | undefined {
  const allowed = adapters.filter(({ software }) => !(software && requireHardware));
  return (
    allowed.find(({ name }) => name === wanted) ??
    allowed.find(({ name }) => name.toLowerCase().includes(wanted.toLowerCase()))
  );
}

async function openIn(environment: Environment, problem: Problem, choice: GpuChoice): Promise<Engine | null> {
  const child = startGpuProcess(environment);
  let engine: Engine | null = null;
  try {
    // Without Dawn, or with a driver that crashes at once, there is simply no adapter; listAdapters says why.
    const found = await child.call<Adapter[]>({ kind: 'find', all: choice.adapter !== undefined }).catch(() => []);
    const adapter = pick(found, choice);
    if (!adapter) return null;
    const { batchSize, queueSize, overlap } = choice;
    const sizes = { batchSize, queueSize, overlap };
    const open = (problem: Problem) => child.call<number>({ kind: 'open', adapter: adapter.name, problem, sizes });
    const opened: Engine = {
      info: { kind: 'gpu', adapter: adapter.name, software: adapter.software },
      efficientCount: await open(problem),
      run: child.run,
      async load(next) {
        opened.efficientCount = await open(next);
      },
      close: child.close,
    };
    engine = opened;
    return engine;
  } finally {
    if (!engine) await child.close();
  }
}

/** The WebGPU engine on the preferred adapter that fits the choice; null if there is none. */
export async function openGpuEngine(problem: Problem, choice: GpuChoice): Promise<Engine | null> {
  const environments = systemDrivers(choice.threads);
  const wantsSwiftShader = /swift/i.test(choice.adapter ?? '');
  for (const [index, environment] of environments.entries()) {
    try {
      const engine = await openIn(environment, problem, choice);
      if (engine) return engine;
      if (wantsSwiftShader) break;
    } catch (error) {
      const narrowerMayWork =
        error instanceof DeviceError && error.reason === 'lost' && index + 1 < environments.length;
      if (!narrowerMayWork) throw error;
    }
  }
  const [swiftShader] = choice.requireHardware ? [] : swiftShaderDriver();
  return swiftShader ? openIn(swiftShader, problem, choice) : null;
}
