import { RECORD, type Records } from '../../src/tally/particles.ts';
import type { Gpu } from './device.ts';

/** The first `count` records of `output`, of a batch that began at primary `first`. The device waits, so no more is done. */
export async function readRecords(gpu: Gpu, output: GPUBuffer, count: number, first: number): Promise<Records> {
  return { first, values: new Uint32Array(await gpu.read([[output, 4 * RECORD.length * count]])) };
}
