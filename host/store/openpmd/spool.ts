// An append-only file of fixed-size records: one species' particles while a run lasts.

import { constants, type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import { reasonFor } from '../atomic.ts';
import { BLOCK_ROWS, type Block, COLUMNS, FORMAT_VERSION, isIntegerColumn } from './format.ts';

const RECORD_BYTES = COLUMNS.length * 8;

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

async function* readBlocks(file: FileHandle, path: string, count: number): AsyncGenerator<Block> {
  // Copied as 32-bit words, so that no id is ever mistaken for a NaN and altered.
  const words = new Uint32Array((Math.min(count, BLOCK_ROWS) * RECORD_BYTES) / 4);
  for (let first = 0; first < count; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, count - first);
    const { bytesRead } = await file.read(words, 0, rows * RECORD_BYTES, first * RECORD_BYTES);
    if (bytesRead < rows * RECORD_BYTES) throw new RunError(`${path} was cut short while the run was using it.`);
    yield COLUMNS.map((name, column) => {
      const values = new Uint32Array(2 * rows);
      for (let row = 0, at = 2 * column; row < rows; row++, at += RECORD_BYTES / 4) {
        values[2 * row] = words[at];
        values[2 * row + 1] = words[at + 1];
      }
      return isIntegerColumn(name) ? new BigUint64Array(values.buffer) : new Float64Array(values.buffer);
    });
  }
}

/** Call once the run's result is safely written. */
export async function removeParticleSpool(folder: string): Promise<void> {
  for (const species of SPECIES) await rm(spoolPath(folder, species), { force: true });
}
