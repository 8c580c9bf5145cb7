// What comes with the installed package.

import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const load = createRequire(import.meta.url);

export const VERSION: string = load('ritus/package.json').version;

export const inPackage = (path: string): string => join(dirname(load.resolve('ritus/package.json')), path);

/** In no set order, with paths that are relative to `examples`. */
export async function readExamples(): Promise<{ path: string; text: string }[]> {
  const folder = inPackage('examples');
  const paths = (await readdir(folder, { recursive: true })).filter((path) => path.endsWith('.yaml'));
  return Promise.all(paths.map(async (path) => ({ path, text: await readFile(join(folder, path), 'utf8') })));
}
