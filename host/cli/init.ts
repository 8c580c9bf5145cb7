import { mkdir, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.ts';
import { quote } from '../../src/input/words.ts';
import { formatTable } from '../../src/report/summary.ts';
import { readExamples } from '../package.ts';
import { examples } from './options.ts';

const FIRST = 'start';
/** Of a deck's first comment, within its line. The dot of an abbreviation such as Phys. does not end it. */
const FIRST_SENTENCE = /^# (.*?(?:\b[a-z]+\.(?= [A-Z])|$))/m;

/** The text of each deck that comes with the package, by name. */
async function examplesByName(): Promise<Map<string, string>> {
  const decks = (await readExamples()).sort((a, b) => (basename(a.path) < basename(b.path) ? -1 : 1));
  return new Map(decks.map(({ path, text }) => [basename(path, '.yaml'), text]));
}

const listing = (decks: Map<string, string>): string =>
  formatTable([...decks].map(([name, text]) => [`  ${name}`, FIRST_SENTENCE.exec(text)?.[1] ?? '']));

function asWord(path: string): string {
  const plain = path.startsWith('-') ? `./${path}` : path;
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(plain) ? plain : `"${plain}"`;
  return /^[\w./:-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", String.raw`'\''`)}'`;
}

async function init(example: string | undefined, flags: { out?: string; list?: boolean }): Promise<void> {
  const decks = await examplesByName();
  if (flags.list) return console.log(listing(decks));
  const name = (example ?? FIRST).toLowerCase().replace(/^(examples[/\\])?(paper[/\\])?|\.ya?ml$/g, '');
  const text = decks.get(name);
  if (text === undefined) {
    throw new InputError(
      `There is no example ${quote(example)}. --out names the file, and the examples are:\n${listing(decks)}`,
    );
  }
  const out = flags.out ?? `${example === undefined ? 'deck' : name}.yaml`;
  if (/(^|[/\\])$/.test(out) || (await stat(out).catch(() => null))?.isDirectory()) {
    throw new InputError(`--out takes the name of the new file, such as ${join(out, 'deck.yaml')}, not of a folder.`);
  }
  const { reasonFor } = await import('../store/atomic.ts');
  await mkdir(dirname(out), { recursive: true })
    .then(() => writeFile(out, text, { flag: 'wx' }))
    .catch((error) => {
      const reason = error.code === 'EEXIST' && error.syscall === 'open' ? 'it exists already' : reasonFor(error);
      throw new InputError(`Cannot write ${out}: ${reason}. Name another file with --out.`);
    });
  const ritus = process.env.npm_command === 'exec' ? 'npx ritus' : 'ritus';
  const next = [
    [`  ${ritus} check ${asWord(out)}`, '# validates it, and says how much work it is'],
    [`  ${ritus} run ${asWord(out)}`, '# writes results and a report'],
  ];
  console.log(`Wrote ${out}. Edit it, then:\n${formatTable(next)}`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented deck to start from')
    .argument('[example]', 'which of the examples; by default a short one')
    .option('--out <deck>', 'the new file; by default deck.yaml, or EXAMPLE.yaml')
    .option('--list', 'list the examples, and write nothing')
    .addHelpText('after', examples('ritus init', 'ritus init --list', 'ritus init shower --out mine.yaml'))
    .action(init);
}
