// The engines that a run's options ask for.

import type { Engine, EngineProblem } from '../../src/engine.ts';
import { InputError } from '../../src/errors.ts';
import { listAdapters } from '../dawn/adapters.ts';
import { unlessAborted } from './abort.ts';
import type { RunOptions } from './options.ts';
import { openRetryingEngine } from './retry.ts';

/** Undefined stands for the default adapter. */
async function adapterNames(adapter: RunOptions['adapter']): Promise<(string | undefined)[]> {
  const names = [adapter ?? []].flat();
  if (!names.includes('all')) return names.length > 0 ? names : [undefined];
  const { adapters, problems, advice } = await listAdapters();
  if (adapters.length === 0) throw new InputError(`No WebGPU adapter was found. ${[...problems, advice].join(' ')}`);
  // Beside a real GPU, a software adapter adds next to nothing and takes the processor that feeds it.
  const hardware = adapters.filter(({ software }) => !software);
  const all = (hardware.length > 0 ? hardware : adapters).map(({ name }) => name);
  return [...new Set([...all, ...names.filter((name) => name !== 'all')])];
}

async function closeEngines(engines: Engine[]): Promise<void> {
  await Promise.all(engines.map((engine) => engine.close()));
}

async function openEngines(
  problem: EngineProblem,
  options: RunOptions,
  say: (line: string) => void,
): Promise<Engine[]> {
  const { engine, requireHardware, threads, batchSize, queueSize } = options;
  const opening = (await adapterNames(options.adapter)).map((adapter) =>
    openRetryingEngine(problem, { engine, adapter, requireHardware, threads, batchSize, queueSize }, say),
  );
  const settled = await Promise.allSettled(opening);
  const engines = settled.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  const failure = settled.find((outcome) => outcome.status === 'rejected');
  if (!failure) return engines;
  await closeEngines(engines);
  throw failure.reason;
}

/** Opened for the first problem that needs them, and kept for the next points of a scan. */
export class EngineSet {
  #engines: Engine[] = [];
  #closing: Promise<unknown> | undefined;
  readonly #options: RunOptions;
  readonly #say: (line: string) => void;

  constructor(options: RunOptions, say: (line: string) => void) {
    this.#options = options;
    this.#say = say;
  }

  async setTo(problem: EngineProblem): Promise<Engine[]> {
    const { signal } = this.#options;
    if (this.#engines.length > 0)
      await unlessAborted(Promise.all(this.#engines.map((one) => one.load(problem))), signal);
    else this.#engines = await unlessAborted(openEngines(problem, this.#options, this.#say), signal, closeEngines);
    return this.#engines;
  }

  /** Whoever calls it last also waits for the earlier calls. */
  async close(): Promise<void> {
    this.#closing = Promise.all([this.#closing, closeEngines(this.#engines.splice(0))]);
    await this.#closing;
  }
}
