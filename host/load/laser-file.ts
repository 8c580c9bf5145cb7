// A laser file, read and propagated once for all the points of a scan.

import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import type { NamedLaserFile } from '../../src/deck/laser-file.ts';
import { InputError } from '../../src/errors.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { propagate } from '../../src/laser-file/propagate.ts';
import { hdf5Reason, openForReading } from '../store/hdf5.ts';
import { readGrid } from './laser-grid.ts';
import { unreadable } from './text.ts';

/** By path, size and times of change, the oldest first. */
const latest = new Map<string, NamedLaserFile>();

async function load(path: string): Promise<NamedLaserFile> {
  const file = await openForReading(path);
  const grid = await readGrid(file)
    .catch((error) => {
      if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
      throw new InputError(`${path} is damaged, or compressed with something other than gzip: ${hdf5Reason(error)}.`);
    })
    .finally(() => file.close());
  // Of what was read, so that the same pulse written again on another day is the same.
  const { values, ...attributes } = grid;
  const digest = createHash('sha256').update(JSON.stringify(attributes)).update(values).digest('hex');
  try {
    return { ...propagate(grid), digest };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** Throws InputError. */
export async function readLaserFile(path: string): Promise<NamedLaserFile> {
  const found = await stat(path).catch((error) => {
    throw unreadable(path, error);
  });
  if (!found.isFile())
    throw new InputError(`${path}: this is no file. Name an HDF5 file, which lasy writes for the format "h5".`);
  if (found.size === 0) throw new InputError(`${path} is empty. Write it again.`);
  const key = [path, found.ino, found.size, found.mtimeMs, found.ctimeMs].join();
  const laser = latest.get(key) ?? (await load(path));
  latest.set(key, laser);
  for (const old of [...latest.keys()].slice(0, -LIMITS.lasers)) latest.delete(old);
  return laser;
}
