// Files appear whole or not at all, whenever the process dies or the disk fills.

import { open, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../../src/errors.ts';

export type Content = string | Uint8Array | Iterable<string> | AsyncIterable<Uint8Array>;

export const STAGED_SUFFIX = '.ritus-part';
const FILES_AT_ONCE = 8;

const REASONS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program holds the file',
  EROFS: 'the file system is read-only',
  ENOTDIR: 'a file is in the way',
  EEXIST: 'a file is in the way',
};

export const reasonFor = (error: NodeJS.ErrnoException): string => REASONS[error.code ?? ''] ?? error.message;

/** On Windows, a virus scanner or an indexer holds a new file for a moment, and renaming it fails meanwhile. */
const RENAME_PAUSES_MS = [10, 20, 50, 100, 200, 500, 1000, 2000, 4000];
const PASSING_ERRORS = ['EPERM', 'EACCES', 'EBUSY'];

/** Renames `from`, over any file at `to`. */
export async function replaceFile(from: string, to: string): Promise<void> {
  for (const pause of process.platform === 'win32' ? RENAME_PAUSES_MS : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!PASSING_ERRORS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await sleep(pause);
    }
  }
  await rename(from, to);
}

/** Makes renames and removals durable. Not every system can sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => null);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

/** No file is replaced until all of them are on the disk; then they appear in the order given. */
export async function writeFiles(folder: string, files: Map<string, Content>): Promise<void> {
  const staged = (name: string): string => join(folder, `.${name}${STAGED_SUFFIX}`);
  async function stage([name, content]: [string, Content]): Promise<void> {
    const handle = await open(staged(name), 'w');
    await writeFile(handle, content)
      .then(() => handle.sync())
      .finally(() => handle.close());
  }
  let current = '';
  try {
    // A few at a time, so that the disk can sync them together.
    const entries = [...files];
    for (let start = 0; start < entries.length; start += FILES_AT_ONCE) {
      const outcomes = await Promise.allSettled(entries.slice(start, start + FILES_AT_ONCE).map(stage));
      for (const [index, outcome] of outcomes.entries()) {
        [current] = entries[start + index];
        if (outcome.status === 'rejected') throw outcome.reason;
      }
    }
    for (current of files.keys()) await replaceFile(staged(current), join(folder, current));
  } catch (error) {
    for (const name of files.keys()) await rm(staged(name), { force: true }).catch(() => {});
    throw new RunError(`Cannot write ${join(folder, current)}: ${reasonFor(error as Error)}.`);
  }
  await syncFolder(folder);
}
