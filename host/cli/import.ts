import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.ts';
import { examples } from './options.ts';

interface Flags {
  out?: string;
  beam?: string;
}

export function register(program: Command): void {
  program
    .command('import')
    .description("convert another program's deck")
    .command('ptarmigan')
    .description('convert a Ptarmigan deck, and list what has no equivalent')
    .argument('<file>', "Ptarmigan's input file")
    .option('--out <deck>', 'write the deck to this new file, not to standard output')
    .option('--beam <file>', 'a beam file in place of beam.from_hdf5.file')
    .addHelpText(
      'after',
      examples(
        'ritus import ptarmigan luxe.yml --out luxe.yaml',
        'ritus import ptarmigan stage2.yml --beam results/stage1/particles.h5',
      ),
    )
    .action(importPtarmigan);
}

async function importPtarmigan(path: string, { out, beam }: Flags): Promise<void> {
  const [{ convertPtarmigan }, { LIMITS }, { readText }, { reasonFor }] = await Promise.all([
    import('../../src/formats/ptarmigan/convert.ts'),
    import('../../src/input/limits.ts'),
    import('../load/text.ts'),
    import('../store/atomic.ts'),
  ]);
  const beside = (name: string) => resolve(dirname(path), name);
  const { yaml, notes } = await convertPtarmigan({
    text: await readText(path, LIMITS.deckBytes),
    file: basename(path),
    readFile: (name) => readText(beside(name), LIMITS.deckBytes),
    findFile: (name) => ({ path: beside(name), exists: existsSync(beside(name)) }),
    beamFile: beam && resolve(beam),
  });
  if (out === undefined) process.stdout.write(yaml);
  else {
    await mkdir(dirname(out), { recursive: true })
      .then(() => writeFile(out, yaml, { flag: 'wx' }))
      .catch((error) => {
        throw new InputError(`Cannot write ${out}: ${reasonFor(error)}. Name another file with --out.`);
      });
  }
  if (notes.length > 0) console.error(['Not carried over as it stands:', ...notes].join('\n  '));
}
