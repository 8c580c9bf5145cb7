// An append-only file of fixed-size records: one species' particles while a run lasts.

import { constants, type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import { reasonFor } from '../atomic.ts';
import { BLOCK_ROWS, type Block, COLUMNS, FORMAT_VERSION, isIntegerColumn } from './format.ts';

const RECORD_BYTES = COLUMNS.length * 8;
const TILE_ROWS = 256;

export interface Spool {
  append(records: Float64Array): Promise<void>;
  /** Flushes to disk and gives the number of records. */
  sync(): Promise<number>;
  contents(): { count: number; blocks: AsyncIterable<Block> };
  close(): Promise<void>;
}

const spoolPath = (folder: string, species: Species) => join(folder, `particles.${species}.v${FORMAT_VERSION}.spool`);

/** Opens or creates the spool and cuts it back to its first `keep` records. */
export async function openSpool(folder: string, species: Species, keep: number): Promise<Spool> {
  const path = spoolPath(folder, species);
  const failed = (error: Error): never => {
    throw new RunError(`Cannot write ${path}: ${reasonFor(error)}.`);
  };
  const file = await open(path, constants.O_RDWR | constants.O_CREAT).catch(failed);
  const held = Math.floor((await file.stat()).size / RECORD_BYTES);
  if (held < keep) {
    await file.close();
    throw new RunError(
      `${path} holds ${held} of the ${keep} particles that the checkpoint counts on. Start the run anew in another folder.`,
    );
  }
  await file.truncate(keep * RECORD_BYTES);
  let count = keep;
  return {
    async append(records) {
      const bytes = new Uint8Array(records.buffer, records.byteOffset, records.byteLength);
      // A nearly full disk takes part of a write and refuses only the next one.
      for (let done = 0; done < bytes.length; ) {
        const written = await file.write(bytes, done, bytes.length - done, count * RECORD_BYTES + done).catch(failed);
        done += written.bytesWritten;
      }
      count += bytes.length / RECORD_BYTES;
    },
    async sync() {
      await file.datasync().catch(failed);
      return count;
    },
    contents: () => ({ count, blocks: readBlocks(file, path, count) }),
    close: () => file.close(),
  };
}

/** Each block is read while the one before is used, and takes its place. */
async function* readBlocks(file: FileHandle, path: string, count: number): AsyncGenerator<Block> {
  const size = Math.min(count, BLOCK_ROWS);
  const [rows, columns] = [0, 1].map(() => new Float64Array(size * COLUMNS.length));
  const rowsFrom = (first: number): number => Math.max(0, Math.min(size, count - first));
  function read(first: number) {
    const reading = file.read(rows, 0, rowsFrom(first) * RECORD_BYTES, first * RECORD_BYTES);
    reading.catch(() => {});
    return reading;
  }
  let reading = read(0);
  for (let first = 0; first < count; first += size) {
    const length = rowsFrom(first);
    if ((await reading).bytesRead < length * RECORD_BYTES) {
      throw new RunError(`${path} was cut short while the run was using it.`);
    }
    transpose(new BigUint64Array(rows.buffer), new BigUint64Array(columns.buffer), length);
    reading = read(first + size);
    yield COLUMNS.map(
      (name, at) =>
        new (isIntegerColumn(name) ? BigUint64Array : Float64Array)(columns.buffer, 8 * at * length, length),
    );
  }
}

/** As integers, so that no id is ever mistaken for a NaN and altered, and in tiles that stay in the cache. */
function transpose(rows: BigUint64Array, columns: BigUint64Array, length: number): void {
  const width = COLUMNS.length;
  for (let first = 0; first < length; first += TILE_ROWS) {
    const end = Math.min(first + TILE_ROWS, length);
    for (let column = 0; column < width; column++) {
      for (let row = first; row < end; row++) columns[column * length + row] = rows[row * width + column];
    }
  }
}

/** Call once the run's result is safely written. */
export async function removeParticleSpool(folder: string): Promise<void> {
  for (const species of SPECIES) await rm(spoolPath(folder, species), { force: true });
}
