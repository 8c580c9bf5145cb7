import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Command, Option } from 'commander';
import { InputError, RunError } from '../../src/errors.ts';
import { formatCount } from '../../src/report/summary.ts';
import { prestartGpuProcess } from '../dawn/child.ts';
import { systemDrivers } from '../dawn/drivers.ts';
import type { Progress, RunOptions } from '../run/options.ts';
import { parseShard } from '../run/primary-spans.ts';
import { engineOptions } from './engine-options.ts';
import { examples, jsonOption, setOption } from './options.ts';
import { printResult } from './print.ts';
import { showProgress } from './progress.ts';

/** npm passes on a Ctrl-C that the terminal has already delivered, so a signal this close to the first is its echo. */
const ECHO_MS = 1000;

/** The first signal stops the run in good order. A later one ends the process, which the files also survive. */
function interruptSignal(whatIsSaved: () => string): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => {
      first ??= performance.now();
      if (performance.now() - first > ECHO_MS) {
        console.error(`\nerror: Interrupted again. ${whatIsSaved()}`);
        process.exit(1);
      }
      controller.abort(new RunError(`Interrupted by ${name}.`));
    });
  }
  return controller.signal;
}

/** This process allocates so little else that spent tallies would pile up to tens of MB before V8 looked at them. */
function garbageSweeper(): () => void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  return () => collect({ type: 'minor' });
}

/** `saved` is unknown until the folder has been inspected. */
function describeSaved(out: string, saved?: Progress): string {
  if (!saved) return 'Nothing new was saved.';
  if (saved.done === 0) return 'Nothing was saved.';
  const share = `${formatCount(saved.done)} of ${formatCount(saved.total)} primaries`;
  return `Saved in ${out}: ${share}. To go on from there, use --resume.`;
}

async function runCommand(deck: string, { json, ...options }: RunOptions & { json?: boolean }): Promise<void> {
  if (options.engine !== 'cpu') prestartGpuProcess(systemDrivers(options.threads)[0]);
  let whatIsSaved = describeSaved('');
  const signal = interruptSignal(() => whatIsSaved);
  const { runLoaded } = await import('../run/run.ts');
  const { loadDeck } = await import('../load/deck.ts');
  const { inDefaultFolder, nameOfDeck } = await import('../store/folder.ts');
  if (options.overwrite && !options.out) throw new InputError('--overwrite needs --out, the folder to replace.');
  const shard = options.shard === undefined ? null : parseShard(options.shard);
  const loaded = await loadDeck(deck, options.set);

  async function runIn(out: string): Promise<void> {
    const progress = showProgress('primaries');
    let sweep: (() => void) | undefined;
    let canResume = false;
    const running = runLoaded(loaded, {
      ...options,
      out,
      signal,
      onMessage: progress.note,
      onStage: progress.begin,
      onActivity: progress.watch,
      onProgress({ done, total }) {
        progress.update(done, total);
        if (done === 0 || done === total) return;
        sweep ??= garbageSweeper();
        sweep();
      },
      onSaved(saved) {
        canResume = saved.done > 0;
        whatIsSaved = describeSaved(out, saved);
      },
    });
    const result = await running.finally(progress.stop).catch((error) => {
      if (signal.aborted || (canResume && !(error instanceof InputError))) error.message += `\n${whatIsSaved}`;
      // A beam file may still be being read.
      if (signal.aborted) setTimeout(() => process.exit(1), 200).unref();
      throw error;
    });
    printResult(result, out, json);
  }

  const name = nameOfDeck(deck) + (shard ? `-shard-${shard.index}-of-${shard.count}` : '');
  await (options.out ? runIn(options.out) : inDefaultFolder(name, options.resume ?? false, runIn));
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run a deck, or every point of its scan')
    .argument('<deck>', 'a YAML or JSON deck')
    .option('--out <dir>', 'the output folder (default: a new one under results/)')
    .addOption(setOption())
    .addOption(jsonOption())
    .option('--shard <I/N>', 'run part I of N, counted from 0; `ritus merge` joins the parts')
    .option('--resume', 'continue an interrupted run, or start it if nothing was saved')
    .addOption(new Option('--overwrite', 'replace the run in --out').conflicts('resume'));
  for (const option of engineOptions()) command.addOption(option);
  command
    .action(runCommand)
    .addHelpText(
      'after',
      examples(
        'ritus run examples/fig3.yaml --set beam.particles=1e5',
        'ritus run deck.yaml --set physics.emission=lcfa --out results/lcfa',
        'ritus run deck.yaml --out results/long --resume',
        'ritus run deck.yaml --shard 0/4 --out shards/0 --require-hardware',
      ),
    );
}
