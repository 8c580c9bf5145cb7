// Windows' shells do not expand shards/*, so the folder that holds the shards may stand for them.

import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { savedFilesIn } from './folder.ts';

const holdsRun = async (folder: string): Promise<boolean> => (await savedFilesIn(folder).catch(() => [])).length > 0;

async function runsIn(parent: string, out?: string): Promise<string[]> {
  const names = await readdir(parent).catch(() => []);
  const runs: string[] = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const folder = join(parent, name);
    if ((out === undefined || resolve(folder) !== resolve(out)) && (await holdsRun(folder))) runs.push(folder);
  }
  return runs;
}

/** A folder that holds no run of its own, or FOLDER/*, is replaced by the runs in it, but for `out`. */
export async function shardFolders(given: string[], out?: string): Promise<string[]> {
  const folders: string[] = [];
  for (const folder of given) {
    const parent = basename(folder) === '*' && !existsSync(folder) ? dirname(folder) : folder;
    const inside = (await holdsRun(folder)) ? [] : await runsIn(parent, out);
    folders.push(...(inside.length > 0 ? inside : [folder]));
  }
  return folders;
}
