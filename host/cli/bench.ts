import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../src/errors.ts';
import { CASES } from '../bench/cases.ts';
import type { BenchOptions } from '../bench/command.ts';
import { examples } from './options.ts';

function seconds(text: string): number {
  if (!(Number(text) >= 0.01 && Number(text) <= 60)) throw new InvalidArgumentError('Give from 0.01 to 60.');
  return Number(text);
}

/** Before the work, so that none is lost. */
function requireWritable(file: string): void {
  if (!existsSync(dirname(file))) throw new InputError(`--json: there is no folder ${dirname(file)}.`);
  try {
    if (!existsSync(file) || JSON.parse(readFileSync(file, 'utf8')).format === 'ritus-bench') return;
  } catch {}
  throw new InputError(`${file} exists and is not a Ritus benchmark. Name another file with --json.`);
}

export function register(program: Command): void {
  program
    .command('bench')
    .description('time a WebGPU adapter, and check it against the reference engine')
    .addOption(new Option('--cases <names...>', 'the cases to run').choices([...Object.keys(CASES), 'theory']))
    .option('--adapter <name>', 'part of a name from `ritus devices`')
    .option('--seconds <time>', 'about how long each case is timed for (default: 2)', seconds)
    .option('--json <file>', 'where to write the figures', 'bench.json')
    .addHelpText('after', examples('ritus bench', 'ritus bench --adapter nvidia --cases fig3-auto shower'))
    .action(async ({ json, ...options }: BenchOptions & { json: string }) => {
      requireWritable(json);
      const [{ runBench }, { benchFile, benchRows }, { describeEngine, formatNumber, formatTable }, { writeFiles }] =
        await Promise.all([
          import('../bench/command.ts'),
          import('../bench/findings.ts'),
          import('../../src/report/summary.ts'),
          import('../store/atomic.ts'),
        ]);
      const file = benchFile(await runBench(options, console.error));
      const { machine, cases, theory } = file;
      if (machine.engine) console.log(`${describeEngine(machine.engine)}\n`);
      console.log(`${formatTable(benchRows(cases))}\n`);
      if (theory) console.log(`The ${theory.name}, ${theory.points} points: ${formatNumber(theory.seconds, 3)} s`);
      console.log(`${file.baseline}\n\n${file.verdict}`);
      await writeFiles(dirname(json), new Map([[basename(json), `${JSON.stringify(file, null, 2)}\n`]]));
      console.log(`Written to ${json}`);
      if (!file.passed) process.exitCode = 1;
    });
}
