// The options that say how a run computes. `run` uses them, and `submit` hands them on to its jobs.

import { InvalidArgumentError, Option } from 'commander';
import { collect, positiveInteger } from './options.ts';

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, min: 60, h: 3600 };

function seconds(text: string): number {
  const [, number, unit] = /^(\d*\.?\d+(?:e-?\d+)?)\s*(s|m|min|h|)$/.exec(text.trim()) ?? [];
  if (!number) throw new InvalidArgumentError('Give seconds, or a time such as 30s, 10min or 1h.');
  return Number(number) * SECONDS_IN[unit];
}

export const engineOptions = (): Option[] => [
  new Option('--engine <kind>', 'gpu is WebGPU on any adapter, cpu the reference engine, auto the fastest').choices([
    'auto',
    'gpu',
    'cpu',
  ]),
  new Option(
    '--adapter <name>',
    'part of a name from `ritus devices`; repeat it, or give "all", to share the run',
  ).argParser(collect),
  new Option('--require-hardware', 'fail rather than run on a software adapter'),
  new Option('--threads <count>', 'threads of llvmpipe or the reference engine').argParser(positiveInteger),
  new Option('--batch-size <count>', 'primaries on the device at a time').argParser(positiveInteger),
  new Option('--queue-size <count>', "secondaries that the device's queue holds").argParser(positiveInteger),
  new Option('--checkpoint-every <time>', 'time between checkpoints (default: 60s)').argParser(seconds),
];

/** The given ones among these options, as words of a command line. */
export function engineArguments(flags: object): string[] {
  return engineOptions().flatMap((option) => {
    const values = [Reflect.get(flags, option.attributeName()) ?? []].flat();
    return values.flatMap((value) => (value === true ? `${option.long}` : [`${option.long}`, String(value)]));
  });
}
