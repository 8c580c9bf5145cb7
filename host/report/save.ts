// Writes an HTML file, in place of one of its own kind but of no other.

import { mkdir, readFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { reasonFor, writeFiles } from '../store/atomic.ts';
import { GENERATOR } from './frame.ts';

export async function saveHtml(kind: keyof typeof GENERATOR, file: string, markup: string): Promise<void> {
  if (!(await readFile(file, 'utf8').catch(() => GENERATOR[kind])).includes(GENERATOR[kind])) {
    throw new InputError(`${file} exists and is not a Ritus ${kind}. Name another file with --out.`);
  }
  await mkdir(dirname(file), { recursive: true }).catch((error) => {
    throw new InputError(`Cannot make the folder ${dirname(file)}: ${reasonFor(error)}.`);
  });
  await writeFiles(dirname(file), new Map([[basename(file), markup]]));
}
