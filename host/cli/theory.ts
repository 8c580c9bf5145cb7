import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../src/errors.ts';
import { spaced } from '../../src/theory/grid.ts';
import type { TheoryOptions } from '../theory.ts';
import { examples, jsonOption, printJson, setOption } from './options.ts';
import { printWarnings } from './print.ts';

const MAX_COUNT = 10_000;

function number(text: string): number {
  const value = text.trim() === '' ? Number.NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return value;
}

/** Numbers and ranges, between commas; a repeated option adds to the list. */
function numbers(text: string, earlier: number[] = []): number[] {
  const items = text.split(',').flatMap((item) => {
    if (!item.includes(':')) return number(item);
    const parts = item.split(':');
    const log = parts.at(-1) === 'log';
    const [from, to, count, ...rest] = parts.slice(0, log ? -1 : undefined).map(number);
    if (rest.length > 0 || !Number.isInteger(count) || count < 2 || count > MAX_COUNT) {
      throw new InvalidArgumentError(
        `Give a range as FROM:TO:COUNT or FROM:TO:COUNT:log, with 2 to ${MAX_COUNT} points.`,
      );
    }
    if (log && !(from > 0 && to > 0)) throw new InvalidArgumentError('The ends of a log range must be above 0.');
    return spaced(from, to, count, log);
  });
  return [...earlier, ...items];
}

type Flags = TheoryOptions & { out?: string; overwrite?: boolean; json?: boolean };

async function theoryCommand(deck: string, { out, overwrite, json, ...options }: Flags): Promise<void> {
  const [{ theory }, { formatTheory, THEORY_FILES, theoryFiles }, { fillFolder }, { showProgress }] = await Promise.all(
    [
      import('../theory.ts'),
      import('../../src/report/theory.ts'),
      import('../store/fill-folder.ts'),
      import('./progress.ts'),
    ],
  );
  if (overwrite && !out) throw new InputError('--overwrite needs --out, the folder whose files to replace.');

  async function compute(): Promise<Map<string, string>> {
    const progress = showProgress('steps');
    const onProgress: TheoryOptions['onProgress'] = ({ done, total }) => progress.update(done, total);
    const result = await theory(deck, { ...options, onProgress }).finally(progress.stop);
    if (json) printJson(result);
    else console.log(formatTheory(result));
    printWarnings(result.warnings);
    return theoryFiles(result);
  }

  if (out === undefined) return void (await compute());
  await fillFolder(out, Object.values(THEORY_FILES), overwrite ?? false, compute);
  (json ? console.error : console.log)(`\nResults are in ${out}.`);
}

export function register(program: Command): void {
  program
    .command('theory')
    .description("compute exact and approximate spectra for the deck's laser, taken as a plane wave")
    .argument('<deck>', 'a YAML or JSON deck; a photon beam selects pair production')
    .option('--s <list>', 'light-front shares: numbers and FROM:TO:COUNT[:log] ranges, between commas', numbers)
    .option('--qx <list>', 'add angle-resolved densities at these momenta along the polarization, in mc', numbers)
    .option('--qy <list>', 'the same, across the polarization', numbers)
    .option('--phase <radians>', 'where to take the validity measures (default: where the field peaks)', number)
    .option('--out <dir>', 'also write theory.json and CSV tables there')
    .option('--overwrite', 'replace those files')
    .addOption(setOption())
    .addOption(jsonOption())
    .action(theoryCommand)
    .addHelpText(
      'after',
      examples(
        'ritus theory examples/paper/fig1a.yaml',
        'ritus theory deck.yaml --s 1e-3,0.1 --json',
        'ritus theory deck.yaml --s 0.1 --qx -10:10:81 --qy 0:4:17 --out results/angles',
        'ritus theory deck.yaml --set beam.species=photon --s 0.05:0.95:19',
      ),
    );
}
