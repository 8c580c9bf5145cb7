// A beam file's Stokes vectors or spins: whether a run takes them, and what it says where it does not.

import type { Species } from '../../../src/setup.ts';
import type { BeamRequest, RowSource } from './source.ts';

export type Vector = 'stokes' | 'spin';

export const vectorOf = (species: Species): Vector => (species === 'photon' ? 'stokes' : 'spin');

/** Whether the file's vectors of this kind are to be read. */
export const wants = ({ carried = [], deckIsPolarized }: BeamRequest, vector: Vector): boolean =>
  carried.includes(vector) && !deckIsPolarized;

/** Whether any value is other than 0. What cannot even be read may hold anything, and must not stop a run. */
export function holdsAny(blocks: Iterable<Float64Array>): boolean {
  try {
    for (const values of blocks) if (values.some((value) => value !== 0)) return true;
    return false;
  } catch {
    return true;
  }
}

const WORDS = {
  stokes: { plural: 'Stokes vectors', key: 'physics.polarization', columns: 'stokes_1, stokes_2 and stokes_3' },
  spin: { plural: 'spins', key: 'physics.spin', columns: 'spin_x, spin_y and spin_z' },
};

export function polarizationWarnings(file: RowSource, request: BeamRequest, species: Species): string[] {
  const vector = vectorOf(species);
  const [{ path }, { plural, key, columns }] = [request, WORDS[vector]];
  if (wants(request, vector)) {
    const cure = `Give beam.${vector}${file.format === 'table' ? `, or the columns ${columns} (beam.columns renames others)` : ''}`;
    return file.hasPolarization ? [] : [`${path} has no ${plural}, so its ${species}s start unpolarized. ${cure}.`];
  }
  if (!file.hasPolarization) return [];
  return request.deckIsPolarized
    ? [`${path}: beam.${vector} takes the place of the file's own ${plural}. Remove it to use them.`]
    : [`${path}: the ${species}s' ${plural} are not used. Set ${key}: true to use them.`];
}
