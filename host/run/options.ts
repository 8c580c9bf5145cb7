import * as z from 'zod';
import type { Activity } from '../../src/engine.ts';
import { InputError } from '../../src/errors.ts';

/** In primaries, over all points of a scan. */
export interface Progress {
  done: number;
  total: number;
}

export interface RunOptions {
  /** The output folder. Without it nothing is written. */
  out?: string;
  /** Changes to the deck, each as `key.path=value`. */
  set?: string[];
  /** `gpu` is WebGPU on any adapter, `cpu` the reference engine, and `auto`, the default, the fastest at hand. */
  engine?: 'auto' | 'gpu' | 'cpu';
  /** Part of an adapter's name. Several names, or `all`, share the run. */
  adapter?: string | string[];
  /** Fail where only a software adapter is found. */
  requireHardware?: boolean;
  /** Threads of llvmpipe or the reference engine. */
  threads?: number;
  /** Primaries on the device at a time. */
  batchSize?: number;
  /** Secondaries that the device's queue holds. */
  queueSize?: number;
  /** `I/N` runs part I of N, counted from 0. */
  shard?: string;
  /** Continue the run in `out`, or start it if nothing was saved. */
  resume?: boolean;
  /** Replace the run in `out`. */
  overwrite?: boolean;
  /** Seconds between checkpoints; 60 by default. */
  checkpointEvery?: number;
  onProgress?(progress: Progress): void;
  /** Lines for a log: the adapter, warnings, retries, what was saved. */
  onMessage?(line: string): void;
  /** Stops the run, which saves a checkpoint in `out` and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** What the command line shows besides. */
export interface WatchedOptions extends RunOptions {
  /** What is going on before the first call of `onProgress`. */
  onStage?(stage: string): void;
  /** Between two calls of `onProgress`: the work done on ranges that are still under way. */
  onActivity?(ranges: Activity[]): void;
  /** The primaries that `resume` would not have to run again; called once the folder is inspected, and at each save. */
  onSaved?(saved: Progress): void;
}

export interface MergeOptions extends Pick<RunOptions, 'out' | 'overwrite'> {
  /** Merge what there is, although shards are missing. */
  partial?: boolean;
}

const name = z.string().min(1);
const size = z.int().min(1);
const flag = z.boolean();
const callback = z.custom((value) => typeof value === 'function', 'Expected a function');

const shape = {
  out: name,
  set: z.array(z.string()),
  engine: z.enum(['auto', 'gpu', 'cpu']),
  adapter: z.union([name, z.array(name)]),
  requireHardware: flag,
  threads: size,
  batchSize: size,
  queueSize: size,
  shard: z.string(),
  resume: flag,
  overwrite: flag,
  checkpointEvery: z.number().min(0),
  onProgress: callback,
  onMessage: callback,
  signal: z.instanceof(AbortSignal),
} satisfies Record<keyof RunOptions, z.ZodType>;

/** A misspelt option must not pass silently, and JavaScript callers have no compiler to catch it. */
export function requireShape(options: unknown, known: z.ZodRawShape): void {
  const issue = z.strictObject(known).partial().safeParse(options).error?.issues[0];
  if (!issue) return;
  if (issue.path.length > 0) throw new InputError(`The option ${issue.path.join('.')} is wrong. ${issue.message}.`);
  throw new InputError(`${issue.message}. The options are ${Object.keys(known).join(', ')}.`);
}

export function validateRunOptions(options: RunOptions): void {
  requireShape(options, shape);
  if (options.resume && options.overwrite) throw new InputError('Choose one of --resume and --overwrite.');
  if (options.resume && !options.out) throw new InputError('The option resume needs out, the folder of the run.');
}

export function validateMergeOptions(options: MergeOptions): void {
  requireShape(options, { out: name, overwrite: flag, partial: flag });
}

export function validateCheckOptions(options: Pick<RunOptions, 'set'>): void {
  requireShape(options, { set: shape.set });
}
