// Spins as the BeamPhysics extension has them, and Stokes vectors as Ritus writes them.

import type { Group } from 'h5wasm/node';
import { KeyError } from '../../../src/errors.ts';
import { listOf } from '../../../src/input/words.ts';
import type { Species } from '../../../src/setup.ts';
import { find, isGroup } from '../../store/hdf5.ts';
import { BLOCK_ROWS, EXTRA_COLUMNS } from '../../store/openpmd/format.ts';
import { holdsAny, vectorOf, wants } from '../beam/polarization.ts';
import type { BeamRequest } from '../beam/source.ts';
import { type Component, openComponent } from './component.ts';

/** Records that may hold polarization, in a form that is read or not. */
const RECORDS = { stokes: /^(stokes|photonPolarizationAmplitude)/, spin: /^spin/ };

function* blocksOf(group: Group, name: string): Iterable<Float64Array> {
  const { length, read } = openComponent(group, name, null, '', 1) as Component;
  for (let first = 0; first < length; first += BLOCK_ROWS) yield read(first, Math.min(BLOCK_ROWS, length - first));
}

/** `parts` are the three components, where the run takes them. */
export function polarizationIn(group: Group, species: Species, request: BeamRequest, where: string) {
  const vector = vectorOf(species);
  const names = EXTRA_COLUMNS[vector];
  if (wants(request, vector) && names.every((name) => find(group, name))) {
    return { isThere: true, parts: names.map((name) => openComponent(group, name, 'number', where) as Component) };
  }
  const held = group
    .keys()
    .filter((name) => RECORDS[vector].test(name))
    .flatMap((name) => {
      const record = find(group, name);
      return isGroup(record) && record.keys().length > 0 ? record.keys().map((part) => `${name}/${part}`) : [name];
    })
    .filter((name) => holdsAny(blocksOf(group, name)));
  if (held.length > 0 && wants(request, vector)) {
    throw new KeyError(
      `beam.${vector}`,
      `is needed: ${where} has ${listOf(held, 'and')}, whose conventions Ritus cannot tell. ` +
        `Give the whole beam's here, or write each particle's as ${listOf(names, 'and')}.`,
    );
  }
  return { isThere: held.length > 0, parts: [] };
}
