import type { Engine } from '../../src/engine.ts';
import { InputError, RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { listAdapters } from '../dawn/adapters.ts';
import { type GpuChoice, openGpuEngine } from '../dawn/engine.ts';

export interface EngineChoice extends GpuChoice {
  /** `auto` is WebGPU wherever there is an adapter, since even the software ones outrun the reference engine. */
  engine?: 'auto' | 'gpu' | 'cpu';
}

async function explainMissingAdapter({ adapter, requireHardware }: EngineChoice): Promise<Error> {
  const { adapters, advice } = await listAdapters();
  const found = adapters.length > 0 ? `Found: ${adapters.map(({ name }) => name).join('; ')}.` : 'None was found.';
  if (requireHardware && advice) {
    return new RunError(`A hardware GPU was required, and a software adapter will not do. ${found} ${advice}`);
  }
  if (adapter !== undefined) {
    return new InputError(`--adapter: no ${requireHardware ? 'hardware ' : ''}adapter is named "${adapter}". ${found}`);
  }
  return new RunError(`There is no WebGPU adapter; --engine cpu runs without one. ${advice ?? ''}`);
}

export async function openEngine(problem: Problem, choice: EngineChoice = {}): Promise<Engine> {
  const { engine = 'auto', adapter, requireHardware } = choice;
  const needsAdapter = adapter !== undefined || requireHardware;
  if (engine === 'cpu' && needsAdapter) {
    throw new InputError(
      '--engine cpu uses no adapter. Leave out --adapter and --require-hardware, or use --engine gpu.',
    );
  }
  const gpu = engine === 'cpu' ? null : await openGpuEngine(problem, choice);
  if (gpu) return gpu;
  if (engine === 'gpu' || needsAdapter) throw await explainMissingAdapter(choice);
  const { openCpuEngine } = await import('../threads/engine.ts');
  return openCpuEngine(problem, choice.threads);
}
