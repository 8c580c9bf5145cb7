import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import { reasonFor } from '../../store/atomic.ts';
import { BLOCK_ROWS } from '../../store/openpmd/format.ts';

/** Rows in blocks. Full blocks go to a temporary file that has no name, so that it vanishes however the run ends. */
export class RowStore {
  private readonly last: Float64Array;
  private filled = 0;
  private fullBlocks = 0;
  private file: FileHandle | undefined;

  constructor(rowLength: number) {
    this.last = new Float64Array(BLOCK_ROWS * rowLength);
  }

  get blockCount(): number {
    return this.fullBlocks + 1;
  }

  async append(rows: Float64Array): Promise<void> {
    const fitting = rows.subarray(0, this.last.length - this.filled);
    this.last.set(fitting, this.filled);
    this.filled += fitting.length;
    if (fitting.length === rows.length) return;
    await this.spill().catch((error) => {
      throw new RunError(
        `Cannot keep the beam's rows in ${tmpdir()}: ${reasonFor(error)}. Set TMPDIR to another folder.`,
      );
    });
    await this.append(rows.subarray(fitting.length));
  }

  private async spill(): Promise<void> {
    if (!this.file) {
      const path = join(tmpdir(), `ritus-${randomUUID()}`);
      this.file = await open(path, 'ax+', 0o600);
      await rm(path);
    }
    await this.file.appendFile(new Uint8Array(this.last.buffer));
    this.fullBlocks++;
    this.filled = 0;
  }

  async block(index: number): Promise<Float64Array> {
    if (!this.file || index === this.fullBlocks) return this.last.subarray(0, this.filled);
    const rows = new Float64Array(this.last.length);
    const { bytesRead } = await this.file.read(rows, 0, rows.byteLength, index * rows.byteLength);
    return rows.subarray(0, bytesRead / rows.BYTES_PER_ELEMENT);
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
