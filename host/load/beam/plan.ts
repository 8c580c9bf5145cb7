// Planning for a beam file, from all its rows.

import { RowCensus } from '../../../src/plan/listed-census.ts';
import { planProblem } from '../../../src/plan/plan.ts';
import type { Problem } from '../../../src/plan/problem.ts';
import { blockOf, claimsOf, repeatRows } from '../../../src/plan/repeats.ts';
import { modelOf } from '../../../src/plan/whole-beam.ts';
import { BEAM_ROW, rowLengthOf, type Setup } from '../../../src/setup.ts';
import type { BeamReader } from './open.ts';

const ROWS_AT_ONCE = 2 ** 16;

/** Planning takes rows without their polarization. */
function bare(rows: Float64Array, rowLength: number): Float64Array {
  return rowLength === BEAM_ROW.length ? rows : rows.filter((_, at) => at % rowLength < BEAM_ROW.length);
}

/** Reads primaries, where `file` reads the rows that `repeat` makes them from. */
function repeating(file: BeamReader, repeat: (rows: Float64Array) => Float64Array): BeamReader['read'] {
  const rowLength = rowLengthOf(file.source);
  let latest: { first: number; primaries: Promise<Float64Array> } | undefined;
  return async (first, count) => {
    const wanted = new Float64Array(count * rowLength);
    for (let next = first; next < first + count; ) {
      const block = blockOf(next, file.count);
      if (latest?.first !== block.first) {
        latest = { first: block.first, primaries: file.read(block.first, block.count).then(repeat) };
      }
      const start = 2 * block.first;
      const stop = Math.min(first + count, start + 2 * block.count);
      if (stop <= next) throw new RangeError(`The beam has no primary ${next}.`);
      const part = (await latest.primaries).subarray((next - start) * rowLength, (stop - start) * rowLength);
      wanted.set(part, (next - first) * rowLength);
      next = stop;
    }
    return wanted;
  };
}

/** The problem, and the file with a `read` that gives that problem's primaries. */
export async function planWithFile(setup: Setup, file: BeamReader): Promise<{ problem: Problem; beam: BeamReader }> {
  const model = modelOf(setup);
  const rowLength = rowLengthOf(file.source);
  const census = new RowCensus(setup, model, file.count);
  for (let first = 0; first < file.count; first += ROWS_AT_ONCE) {
    census.add(bare(await file.read(first, Math.min(ROWS_AT_ONCE, file.count - first)), rowLength));
  }
  const problem = planProblem(setup, census.finish());
  const { source } = problem.beam;
  const repeats = source.kind === 'listed' && source.repeats;
  if (!repeats) return { problem, beam: file };
  const read = repeating(file, (rows) => repeatRows(rows, claimsOf(bare(rows, rowLength), setup.beam, repeats, model)));
  return { problem, beam: { ...file, read } };
}
