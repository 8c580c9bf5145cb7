// The spools of release 0.1.0: for each species, rows of PARTICLE_ROW and the two ids, in openPMD's units.

import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import type { Species } from '../../../src/setup.ts';
import { type Block, emptyBlock, PARTICLE_ROW } from '../../../src/tally/particles.ts';
import { BLOCK_ROWS } from '../openpmd/format.ts';

const WIDTH = PARTICLE_ROW.length + 2;
const ROW_BYTES = 8 * WIDTH;

/** The first `count` rows. */
export async function* readOldSpool(folder: string, species: Species, count: number): AsyncGenerator<Block> {
  const path = join(folder, `particles.${species}.v1.spool`);
  const held = Math.floor(((await stat(path).catch(() => null))?.size ?? 0) / ROW_BYTES);
  if (held < count) {
    throw new RunError(
      `${path} holds ${held} of the ${count} particles that the checkpoint counts on. Start the run anew in another folder.`,
    );
  }
  const file = await open(path);
  try {
    const floats = new Float64Array(BLOCK_ROWS * WIDTH);
    const integers = new BigUint64Array(floats.buffer);
    for (let first = 0; first < count; first += BLOCK_ROWS) {
      const block = emptyBlock(Math.min(BLOCK_ROWS, count - first));
      const bytes = block.ids.length * ROW_BYTES;
      const { bytesRead } = await file.read(floats, 0, bytes, first * ROW_BYTES);
      if (bytesRead < bytes) throw new RunError(`${path} was cut short while the run was using it.`);
      for (let row = 0; row < block.ids.length; row++) {
        for (let at = 0; at < PARTICLE_ROW.length; at++) block.values[at][row] = floats[row * WIDTH + at];
        block.ids[row] = integers[(row + 1) * WIDTH - 2];
        block.parentIds[row] = integers[(row + 1) * WIDTH - 1];
      }
      yield block;
    }
  } finally {
    await file.close();
  }
}
