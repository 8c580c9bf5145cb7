import type { Engine } from '../../src/engine.ts';
import { DeviceError, RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Sizes } from '../webgpu/range.ts';
import { startGpuProcess } from './child.ts';
import { type Environment, seesCard, swiftShaderDriver, systemDrivers } from './drivers.ts';
import type { ListedAdapter } from './find.ts';

export interface GpuChoice extends Sizes {
  /** A name or part of one, in any letter case. */
  adapter?: string;
  requireHardware?: boolean;
  /** Of llvmpipe. */
  threads?: number;
}

export function pickAdapter(adapters: ListedAdapter[], choice: GpuChoice): ListedAdapter | undefined {
  const allowed = adapters.filter(({ software }) => !(software && choice.requireHardware));
  if (choice.adapter === undefined) return allowed.find(({ fault }) => !fault);
  const wanted = choice.adapter.toLowerCase();
  const matching = allowed.filter(({ name }) => name.toLowerCase().includes(wanted));
  // "4070" means the RTX 4070 rather than the RTX 4070 Ti.
  return (
    matching.find(({ name }) => name.toLowerCase() === wanted) ??
    matching.find(({ name }) => name.toLowerCase().endsWith(wanted)) ??
    matching[0]
  );
}

/** An adapter whose driver gave no device, or crashed. */
export class OpeningError extends RunError {
  readonly adapter: string;

  constructor(adapter: string, cause: Error) {
    super(`${adapter} does not open. ${cause.message}`);
    this.adapter = adapter;
  }
}

/** Adds to `problems` what may have kept a card from being found. */
async function openIn(
  environment: Environment,
  problem: Problem,
  choice: GpuChoice,
  problems: Set<string>,
): Promise<Engine | null> {
  const child = startGpuProcess(environment);
  let engine: Engine | null = null;
  try {
    const found = await child.find(choice.adapter !== undefined).catch((error) => void problems.add(error.message));
    if (!found) return null;
    for (const line of [...found.rejections, ...(seesCard() ? found.others : [])]) problems.add(line);
    const adapter = pickAdapter(found.adapters, choice);
    if (!adapter) return null;
    const { batchSize, queueSize, overlap, dispatchSeconds } = choice;
    const sizes = { batchSize, queueSize, overlap, dispatchSeconds };
    const open = (problem: Problem) => child.call<number>({ kind: 'open', adapter: adapter.name, problem, sizes });
    const opened: Engine = {
      info: { kind: 'gpu', adapter: adapter.name, software: adapter.software },
      efficientCount: await open(problem).catch((error) => {
        throw error instanceof DeviceError && error.reason === 'lost' ? new OpeningError(adapter.name, error) : error;
      }),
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

async function openPreferred(problem: Problem, choice: GpuChoice, problems: Set<string>): Promise<Engine | null> {
  const environments = systemDrivers(choice.threads);
  const wantsSwiftShader = /swift/i.test(choice.adapter ?? '');
  for (const [index, environment] of environments.entries()) {
    problems.clear();
    try {
      const engine = await openIn(environment, problem, choice, problems);
      if (engine) return engine;
      if (wantsSwiftShader) break;
    } catch (error) {
      const narrowerMayWork = error instanceof OpeningError && index + 1 < environments.length;
      if (!narrowerMayWork) throw error;
    }
  }
  const [swiftShader] = choice.requireHardware ? [] : swiftShaderDriver();
  return swiftShader ? openIn(swiftShader, problem, choice, new Set()) : null;
}

/** The WebGPU engine on the preferred adapter that fits the choice; null if there is none. */
export async function openGpuEngine(
  problem: Problem,
  choice: GpuChoice,
  say?: (line: string) => void,
): Promise<Engine | null> {
  const problems = new Set<string>();
  const engine = await openPreferred(problem, choice, problems);
  if (engine?.info.software && choice.adapter === undefined && problems.size > 0) {
    say?.(`No graphics card can be used. ${[...problems].join(' ')} \`ritus devices\` says what to install.`);
  }
  return engine;
}
