// Output folders: choosing one, holding it, and knowing what earlier runs left in it.

import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { InputError, RunError } from '../../src/errors.ts';
import { csvFilesOf } from '../../src/report/csv-files.ts';
import { RESULT_FILE, SCAN_FILE, SCAN_TABLE_FILE, SUMMARY_FILE } from '../../src/report/files.ts';
import { reasonFor, STAGED_SUFFIX } from './atomic.ts';
import { CHECKPOINT_FILE, savedFileIn, TALLY_FILE } from './checkpoint.ts';
import { type Lock, type LockOptions, lockFolder } from './lock.ts';
import { PARTICLE_FILE, removeParticleSpool } from './particles/write.ts';
import { csvFilesIn, REPORT_FILE } from './result-files.ts';
import { POINT_FOLDER } from './results.ts';

const DEFAULT_PARENT = 'results';
const OUTPUT_FILES = [
  RESULT_FILE,
  SCAN_FILE,
  CHECKPOINT_FILE,
  TALLY_FILE,
  SCAN_TABLE_FILE,
  SUMMARY_FILE,
  REPORT_FILE,
  PARTICLE_FILE,
];

function unusable(folder: string, error: NodeJS.ErrnoException): Error {
  if (!error.code) return error;
  const message = `Cannot write to the output folder ${folder}: ${reasonFor(error)}.`;
  return ['ENOSPC', 'EDQUOT'].includes(error.code) ? new RunError(message) : new InputError(message);
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw unusable(folder, error);
  });
}

export const removeIfEmpty = (folder: string): Promise<void> => rmdir(folder).catch(() => {});

/** A deck's file name, without the dots that would hide a folder or leave results/. */
export const nameOfDeck = (path: string): string => parse(path).name.replace(/^\.+/, '') || 'run';

const numbered = (name: string, number: number): string =>
  join(DEFAULT_PARENT, number > 1 ? `${name}-${number}` : name);

/** The next of results/NAME, results/NAME-2 and so on; or, to resume, the latest of them. */
export async function defaultFolder(name: string, resume = false): Promise<string> {
  const entries = await readdir(DEFAULT_PARENT).catch(() => []);
  const latest = entries.reduce((highest, entry) => {
    const suffix = entry.startsWith(name) ? /^(?:-([1-9]\d{0,8}))?$/.exec(entry.slice(name.length)) : null;
    return suffix ? Math.max(highest, Number(suffix[1] ?? 1)) : highest;
  }, 0);
  return numbered(name, resume ? latest : latest + 1);
}

/** Gives `use` the default folder. A new one is made here, so that runs which start together get one each. */
export async function inDefaultFolder<T>(
  name: string,
  resume: boolean,
  use: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = await defaultFolder(name, resume);
  if (resume) return use(folder);
  await makeFolder(DEFAULT_PARENT);
  try {
    await mkdir(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw unusable(folder, error as Error);
    // Taken meanwhile, or by a name that differs only in letter case on a system that ignores it.
    return inDefaultFolder((await defaultFolder(name)) === folder ? `${name}_` : name, false, use);
  }
  return use(folder).finally(() => removeIfEmpty(folder));
}

/** Makes the folder, proves that it can be written, and keeps other runs out of it while `use` lasts. */
export async function holdFolder<T>(folder: string, options: LockOptions, use: (lock: Lock) => Promise<T>): Promise<T> {
  const isNew = !existsSync(folder);
  await makeFolder(folder);
  const lock = await lockFolder(folder, options).catch((error) => {
    options.signal?.throwIfAborted();
    throw unusable(folder, error);
  });
  try {
    for (const place of await placesIn(folder)) {
      const halfWritten = (await readdir(place)).filter((name) => name.endsWith(STAGED_SUFFIX));
      for (const name of halfWritten) await rm(join(place, name), { force: true });
    }
    return await use(lock);
  } finally {
    await lock.release();
    if (isNew) await removeIfEmpty(folder);
  }
}

/** Where results may be: the folder itself, then those of a scan's points. */
async function placesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const points = entries.filter((entry) => entry.isDirectory() && POINT_FOLDER.test(entry.name));
  return [folder, ...points.map(({ name }) => join(folder, name)).sort()];
}

export const savedFilesIn = async (folder: string): Promise<string[]> =>
  (await placesIn(folder)).flatMap((place) => savedFileIn(place) ?? []);

/** The files in a folder that a run with these histograms would replace. */
export async function filesInTheWay(folder: string, histograms: string[]): Promise<string[]> {
  if (!existsSync(folder)) return [];
  const names = [...OUTPUT_FILES, ...csvFilesOf(histograms)];
  return (await placesIn(folder)).flatMap((place) => names.map((name) => join(place, name))).filter(existsSync);
}

export async function requireUnused(folder: string, histograms: string[], cure: string): Promise<void> {
  const [found] = await filesInTheWay(folder, histograms);
  if (found) throw new InputError(`${found} already exists. ${cure}`);
}

/**
 * Removes what Ritus wrote in a folder, and nothing else. Between two plain runs the finished result can stay until
 * the new one replaces it; `keepResult` allows that.
 */
export async function clearFolder(folder: string, keepResult: boolean): Promise<void> {
  const [, ...points] = await placesIn(folder);
  for (const point of points) {
    await clearFolder(point, false);
    await removeIfEmpty(point);
  }
  const names =
    keepResult && points.length === 0 ? [CHECKPOINT_FILE] : [...(await csvFilesIn(folder)), ...OUTPUT_FILES];
  for (const name of names) await rm(join(folder, name), { force: true });
  await removeParticleSpool(folder);
}
