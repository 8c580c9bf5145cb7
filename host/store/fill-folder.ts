import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { type Content, writeFiles } from './atomic.ts';
import { holdFolder } from './folder.ts';

/**
 * Writes what `compute` gives, having first made sure that the folder can take it. `names` are all the files that it
 * may give; with `overwrite`, older ones that it does not replace are removed.
 */
export function fillFolder(
  folder: string,
  names: string[],
  overwrite: boolean,
  compute: () => Promise<Map<string, Content>>,
): Promise<void> {
  return holdFolder(folder, {}, async () => {
    const found = names.filter((name) => existsSync(join(folder, name)));
    if (found.length > 0 && !overwrite) {
      throw new InputError(`${join(folder, found[0])} already exists. Choose another --out, or add --overwrite.`);
    }
    const files = await compute();
    await writeFiles(folder, files);
    for (const name of found) if (!files.has(name)) await rm(join(folder, name), { force: true });
  });
}
