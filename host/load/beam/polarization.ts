// A beam file's Stokes vectors or spins: whether a run takes them, and what it says where it does not.

import type { Species } from '../../../src/setup.ts';
import type { BeamRequest, RowSource } from './source.ts';

export type Vector = 'stokes' | 'spin';

export const vectorOf = (species: Species): Vector => (species === 'photon' ? 'stokes' : 'spin');

/** Whether the file's vectors of this kind are to be read. */
export const wants = ({ carried = [], deckIsPolarized }: BeamRequest, vector: Vector): boolean =>
  carried.includes(vector) && !deckIsPolarized;

/** Whether any value is other than 0. `read` gives one block of them. */
export function holdsAny(blockCount: number, read: (index: number) => Float64Array[]): boolean {
  for (let index = 0; index < blockCount; index++) {
    if (read(index).some((values) => values.some((value) => value !== 0))) return true;
  }
  return false;
}

const WORDS = {
  stokes: { plural: 'Stokes vectors', key: 'physics.polarization', columns: 'stokes_1, stokes_2 and stokes_3' },
  spin: { plural: 'spins', key: 'physics.spin', columns: 'spin_x, spin_y and spin_z' },
};

export function polarizationWarnings(file: RowSource, request: BeamRequest, species: Species): string[] {
  const vector = vectorOf(species);
  const [{ path }, { plural, key, columns }] = [request, WORDS[vector]];
  if (wants(request, vector)) {
    const cure = `Give beam.${vector}${file.format === 'table' ? `, or the columns ${columns}` : ''}`;
    return file.hasPolarization ? [] : [`${path} has no ${plural}, so its ${species}s start unpolarized. ${cure}.`];
  }
  if (!file.hasPolarization) return [];
  return request.deckIsPolarized
    ? [`${path}: beam.${vector} takes the place of the file's own ${plural}. Remove it to use them.`]
    : [`${path}: the ${species}s' ${plural} are not used. Set ${key}: true to use them.`];
}
