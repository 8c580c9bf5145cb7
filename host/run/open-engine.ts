import type { Engine } from '../../src/engine.ts';
import { InputError, RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { type AdapterList, listAdapters } from '../dawn/adapters.ts';
import { type GpuChoice, OpeningError, openGpuEngine } from '../dawn/engine.ts';

export interface EngineChoice extends GpuChoice {
  /** `auto` is WebGPU wherever there is an adapter, since even the software ones outrun the reference engine. */
  engine?: 'auto' | 'gpu' | 'cpu';
}

const reasonsIn = ({ problems, advice }: AdapterList): string => [...problems, advice ?? []].flat().join(' ');

async function offerAlternatives(error: unknown): Promise<never> {
  if (!(error instanceof OpeningError)) throw error;
  const others = (await listAdapters()).adapters.filter(({ name }) => name !== error.adapter);
  const options = [...others.map(({ name }) => `--adapter "${name}"`), '--engine cpu'];
  throw new RunError(`${error.message} Update its driver, or use ${options.join(' or ')}.`);
}

async function explainMissingAdapter({ adapter, requireHardware }: EngineChoice): Promise<Error> {
  const list = await listAdapters();
  const { adapters, advice } = list;
  const found = adapters.length > 0 ? `Found: ${adapters.map(({ name }) => name).join('; ')}.` : 'None was found.';
  if (requireHardware && advice) {
    return new RunError(`A hardware GPU was required, and a software adapter will not do. ${found} ${reasonsIn(list)}`);
  }
  if (adapter !== undefined) {
    const missing = `--adapter: no ${requireHardware ? 'hardware ' : ''}adapter is named "${adapter}".`;
    return new InputError(`${missing} ${found} ${reasonsIn(list)}`.trim());
  }
  return new RunError(`There is no WebGPU adapter; --engine cpu runs without one. ${reasonsIn(list)}`);
}

export async function openEngine(
  problem: Problem,
  choice: EngineChoice = {},
  say?: (line: string) => void,
): Promise<Engine> {
  const { engine = 'auto', adapter, requireHardware } = choice;
  const needsAdapter = adapter !== undefined || requireHardware;
  if (engine === 'cpu' && needsAdapter) {
    throw new InputError(
      '--engine cpu uses no adapter. Leave out --adapter and --require-hardware, or use --engine gpu.',
    );
  }
  const gpu = engine === 'cpu' ? null : await openGpuEngine(problem, choice, say).catch(offerAlternatives);
  if (gpu) return gpu;
  if (engine === 'gpu' || needsAdapter) throw await explainMissingAdapter(choice);
  if (engine === 'auto') {
    say?.(`warning: Without WebGPU, the much slower reference engine runs. ${reasonsIn(await listAdapters())}`);
  }
  const { openCpuEngine } = await import('../threads/engine.ts');
  return openCpuEngine(problem, choice.threads);
}
