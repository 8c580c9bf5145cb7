import type { Problem } from '../../src/plan/problem.ts';
import { extraPlacesOf } from '../../src/tally/extras.ts';
import { type Records, recordLength } from '../../src/tally/particles.ts';
import type { Gpu } from './device.ts';

export const recordBytes = (problem: Problem): number => 4 * recordLength(extraPlacesOf(problem));

/** The first `count` records of `output`, of a batch that began at primary `first`. The device waits, so no more is done. */
export async function readRecords(
  { gpu, problem }: { gpu: Gpu; problem: Problem },
  output: GPUBuffer,
  count: number,
  first: number,
): Promise<Records> {
  const values = new Uint32Array(await gpu.read([[output, recordBytes(problem) * count]]));
  return { first, values, extras: extraPlacesOf(problem) };
}
