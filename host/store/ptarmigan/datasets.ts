// A particle's extras in Ptarmigan's layout: under its names where it has the same quantity, and in its conventions.

import { toPtarmiganBasis } from '../../../src/physics/stokes-in-files.ts';
import type { Extra } from '../../../src/tally/extras.ts';
import { type Block, PARTICLE_ROW } from '../../../src/tally/particles.ts';
import type { Axes } from '../../../src/vector.ts';

export interface FileDataset {
  name: string;
  /** A four-vector, a double or an id. */
  type: 'four' | '<d' | '<Q';
  desc: string;
  /** That of a length where a four-vector has none. */
  unit?: string;
  alias?: string;
}

const number = (name: string, desc: string): FileDataset => ({ name, type: '<d', desc, unit: '1' });

export const SPIN_DATASETS = ['spin_x', 'spin_y', 'spin_z'];

export const EXTRA_DATASETS: Record<Extra, FileDataset[]> = {
  birthChi: [number('parent_chi', "the parent's chi when it made the particle (rms under the LMA); 0 for a primary")],
  photons: [number('n_gamma', 'photons that it emitted')],
  stokes: [{ name: 'polarization', type: 'four', desc: '1, S_1, S_2 and S_3', unit: '1', alias: 'polarisation' }],
  spin: SPIN_DATASETS.map((name) => number(name, 'of the mean spin in the rest frame, whose length is 1 if pure')),
  // Ptarmigan's a0_at_creation is the rms or the instant value, so this is not named so.
  birthAmplitude: [number('birth_a0', "the lasers' local peak a0 where it was made; 0 for a primary")],
  birthEvent: [{ name: 'position_at_creation', type: 'four', desc: 'ct, x, y and z of its birth; 0 for a primary' }],
};

export function fourVectors(columns: Float64Array[]): Float64Array {
  const vectors = new Float64Array(4 * columns[0].length);
  for (const [place, column] of columns.entries()) {
    for (let row = 0; row < column.length; row++) vectors[4 * row + place] = column[row];
  }
  return vectors;
}

/** The rows of EXTRA_DATASETS. `frame` is the file's axes in the laboratory. */
export function encodeExtra(extra: Extra, { values, extras }: Block, frame: Axes): Float64Array[] {
  const columns = extras[extra] ?? [];
  if (extra === 'birthEvent') return [fourVectors([columns[3], ...columns.slice(0, 3)])];
  if (extra !== 'stokes') return columns;
  const [[px, py, pz], [first, second, third]] = [values.slice(PARTICLE_ROW.px), columns];
  const vectors = new Float64Array(4 * px.length).fill(1);
  for (let row = 0; row < px.length; row++) {
    vectors.set(
      toPtarmiganBasis(frame, [px[row], py[row], pz[row]], [first[row], second[row], third[row]]),
      4 * row + 1,
    );
  }
  return [vectors];
}
