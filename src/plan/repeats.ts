// A file's rows cannot be drawn anew, so those that matter are run several times, sharing their weight.
//
// Each block of rows gives twice as many primaries. All copies of a row stay in that row's group of the tally, so the
// error bars count them as one piece of evidence about the beam. Each group therefore shares out its own spare places.

import { BEAM_ROW, type Beam, type Repeats } from '../setup.ts';
import { GROUPS } from '../tally/layout.ts';
import { logYield, YIELD_POWER } from './census.ts';
import type { ExposureModel } from './exposure.ts';
import { exposureOfRow } from './listed-census.ts';

const BLOCK_ROWS = 256 * GROUPS.most;
/** Of one row: all the places of a group in the last block, which may be twice as long. */
export const MOST_COPIES = (4 * BLOCK_ROWS) / GROUPS.most;

/** The rows of the block that gives this primary. Its primaries begin at twice its first row. */
export function blockOf(primary: number, rowCount: number): { first: number; count: number } {
  const last = Math.max(Math.floor(rowCount / BLOCK_ROWS) - 1, 0);
  const index = Math.min(Math.floor(primary / (2 * BLOCK_ROWS)), last);
  return { first: index * BLOCK_ROWS, count: index === last ? rowCount - index * BLOCK_ROWS : BLOCK_ROWS };
}

/** How much each row deserves to be repeated. */
export function claimsOf(rows: Float64Array, beam: Beam, { targets, logTotals }: Repeats, model: ExposureModel) {
  return Float64Array.from({ length: rows.length / BEAM_ROW.length }, (_, row) => {
    const exposure = exposureOfRow(beam, model, rows, row * BEAM_ROW.length);
    const shares = targets.map((target, i) => Math.exp(YIELD_POWER * logYield(exposure, target) - logTotals[i]));
    return rows[row * BEAM_ROW.length + BEAM_ROW.weight] * shares.reduce((a, b) => a + b);
  });
}

/** The primaries of a block of at least GROUPS.most rows, laid out as BEAM_ROW. */
export function repeatRows(rows: Float64Array, claims: Float64Array): Float64Array {
  const count = claims.length;
  const rowLength = rows.length / count;
  const primaries = new Float64Array(2 * rows.length);
  for (let group = 0; group < GROUPS.most; group++) {
    const within = (total: number): number => Math.ceil((total - group) / GROUPS.most);
    const own = Array.from({ length: within(count) }, (_, i) => group + i * GROUPS.most);
    const spare = within(2 * count) - own.length;
    // The least claim shares the places evenly where no row matters.
    const claimOf = (row: number): number => claims[row] + 1e-300;
    const total = own.reduce((sum, row) => sum + claimOf(row), 0);
    let [claimed, given, place] = [0, 0, group];
    for (const row of own) {
      claimed += claimOf(row);
      const copies = 1 + Math.round(spare * (claimed / total)) - given;
      given += copies - 1;
      const values = rows.slice(row * rowLength, (row + 1) * rowLength);
      values[BEAM_ROW.weight] *= 2 / copies;
      for (let copy = 0; copy < copies; copy++, place += GROUPS.most) primaries.set(values, place * rowLength);
    }
  }
  return primaries;
}
