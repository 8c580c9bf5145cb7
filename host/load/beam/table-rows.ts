// Beams from rows and columns. Parsing is slow and cannot seek, so it is done once and the rows are kept as numbers.

import { InputError } from '../../../src/errors.ts';
import { isOne, isOther, SpeciesPicker } from '../../../src/formats/beams/species.ts';
import type { BeamRow, BeamTable } from '../../../src/formats/beams/table.ts';
import type { Species } from '../../../src/setup.ts';
import type { Vec3 } from '../../../src/vector.ts';
import { type Meanings, readHeader, renameColumns, VECTOR_ROLES, vectorIn } from './columns.ts';
import { checkSpareEnergy, doubtfulColumns, nameDirectionColumns, nameSpeciesColumn } from './doubtful-columns.ts';
import { openBeamTable } from './open-table.ts';
import { type Vector, vectorOf, wants } from './polarization.ts';
import { RowStore } from './row-cache.ts';
import { cellReader, rowClues } from './row-clues.ts';
import {
  type BeamRequest,
  FILE_ROW,
  LIVE,
  POLARIZED_ROW_LENGTH,
  polarizationFault,
  type RowSource,
  rowFault,
} from './source.ts';

/** So many rows are seen before the columns are judged. */
const HEAD_ROWS = 200;

/** The same rows, with at least HEAD_ROWS in the first batch if the file has them. */
async function* withFullHead(batches: AsyncIterable<BeamRow[]>): AsyncGenerator<BeamRow[]> {
  let head: BeamRow[] | null = [];
  for await (const rows of batches) {
    const held: BeamRow[] = head ? head.concat(rows) : rows;
    head = head && held.length < HEAD_ROWS ? held : null;
    if (!head) yield held;
  }
  if (head?.length) yield head;
}

export async function tableRows(request: BeamRequest): Promise<RowSource> {
  const { path } = request;
  const table = await openBeamTable(request);
  const picker = new SpeciesPicker(request.species, table.usual);
  let decoder: ReturnType<typeof rowDecoder> | undefined;
  try {
    for await (const rows of withFullHead(table.rows())) {
      decoder ??= rowDecoder(table, rows.slice(0, HEAD_ROWS), picker, request);
      await decoder.store.append(decoder.decode(rows));
    }
    if (!decoder) throw new InputError(`${table.header}: no rows of particles follow.`);
    const warnings = [...decoder.warnings, ...table.warnings, ...picker.finish(path)];
    const isDefault = !picker.stated && !request.species;
    if (isDefault && table.format === 'table') {
      warnings.push(
        `${path} does not name its species, so the default, electron, is used. Confirm it with beam.species.`,
      );
    }
    if (decoder.mayBeKinetic && picker.species !== 'photon') {
      warnings.push(
        `${table.header}: the energy is taken as total, but beside direction cosines it is often kinetic. Name it kinetic_energy or total_energy.`,
      );
    }
    const own = vectorOf(picker.species ?? 'electron');
    const other = own === 'spin' ? 'stokes' : 'spin';
    if (decoder.holds(other) && !decoder.holds(own)) {
      warnings.push(
        `${table.header}: ignored the ${other} columns, which ${picker.species ?? 'electron'}s do not have.`,
      );
    }
    const { store, rowLength } = decoder;
    const rowCount = decoder.rowCount();
    const evenly = table.realParticles === undefined ? null : table.realParticles / rowCount;
    return {
      format: table.format,
      species: picker.stated ? (picker.species ?? null) : null,
      weightUnit: decoder.weighted(picker.species) ? 1 : evenly,
      rowLength,
      hasPolarization: decoder.holds(own),
      rowCount,
      blockCount: store.blockCount,
      warnings,
      block: (index) => store.block(index),
      close: () => store.close(),
    };
  } catch (error) {
    await decoder?.store.close();
    throw error;
  }
}

/** `decode` turns a table's rows into the live rows of the chosen species, laid out as FILE_ROW. */
function rowDecoder(table: BeamTable, head: BeamRow[], picker: SpeciesPicker, request: BeamRequest) {
  const renamed = renameColumns(table.columns, request.columns, table.header);
  const holds = (vector: Vector): boolean => renamed.some((column) => vectorIn(column) === vector);
  const taken = (['stokes', 'spin'] as const).filter((vector) => holds(vector) && wants(request, vector));
  // Nothing in a vector that goes unread may stop a run.
  const read = renamed.map((column) => {
    const vector = vectorIn(column);
    return vector && !taken.includes(vector) ? { ...column, name: '' } : column;
  });
  const columns = nameDirectionColumns(nameSpeciesColumn(read, head), head);
  const header = readHeader(columns, table.header);
  checkSpareEnergy(header, head);
  const { meanings, warnings } = header;
  const clues = rowClues(table, meanings, head, request);
  const givesSpecies = meanings.species ?? meanings.pdg ?? (meanings.charge && meanings.mass);
  const open = { species: !givesSpecies, weight: clues.weightIsOpen };
  const checkDoubts = doubtfulColumns(
    request.ignoresUnknown ? { ...header, unknown: [] } : header,
    head,
    open,
    request,
  );
  const status = cellReader(table, meanings, 'status', LIVE);
  const fill = coordinateReader(table, meanings);
  const readers = new Map(
    taken.map((vector) => [vector, VECTOR_ROLES[vector].map((role) => cellReader(table, meanings, role))]),
  );
  const rowLength = taken.length > 0 ? POLARIZED_ROW_LENGTH : FILE_ROW.length;
  let rowCount = 0;

  function polarize(row: BeamRow, values: Float64Array, at: number): string | null {
    const parts = readers.get(vectorOf(picker.species ?? 'electron'));
    if (!parts) return null;
    for (let part = 0; part < 3; part++) values[at + FILE_ROW.length + part] = parts[part](row);
    return polarizationFault(values, at);
  }

  function decode(rows: BeamRow[]): Float64Array {
    const values = new Float64Array(rows.length * rowLength);
    let at = 0;
    for (const row of rows) {
      checkDoubts(row);
      const named = clues.named(row);
      const isLive = status(row) === LIVE;
      const weight = !isLive ? 0 : isOther(named) ? 1 : clues.weight(row, named);
      if (weight !== 0 && !picker.takes(isOther(named) ? named : clues.clue(row, named, weight))) continue;
      rowCount++;
      if (weight === 0) continue;
      values[at + FILE_ROW.weight] = weight;
      const fault =
        fill(row, values, at, picker.species) ?? rowFault(values, at, picker.species) ?? polarize(row, values, at);
      if (fault) throw new InputError(`${table.placeOf(row)}: ${fault}.`);
      at += rowLength;
    }
    return values.subarray(0, at);
  }
  const mayBeKinetic = meanings.cx && meanings.energy && /^e(nergy)?$/i.test(columns[meanings.energy.index].name);
  return {
    decode,
    store: new RowStore(rowLength),
    rowLength,
    holds,
    warnings,
    mayBeKinetic,
    weighted: clues.weighted,
    rowCount: () => rowCount,
  };
}

/** Gives the function that writes a row's position, time and momentum at `at`, and gives what is wrong or null. */
function coordinateReader(table: BeamTable, meanings: Meanings) {
  const direct = (['x', 'y', 'z', 't', 'px', 'py', 'pz'] as const).map((role) => cellReader(table, meanings, role));
  const sizeRole = (['p', 'energy', 'kinetic'] as const).find((role) => meanings[role]);
  const size = cellReader(table, meanings, sizeRole ?? 'p');
  const direction = directionReader(table, meanings);

  return (row: BeamRow, values: Float64Array, at: number, species: Species | undefined): string | null => {
    for (let column = 0; column < direct.length; column++) values[at + column] = direct[column](row);
    if (!sizeRole) return null;
    const mass = species === 'photon' ? 0 : 1;
    const given = size(row);
    const kinetic = sizeRole === 'energy' ? given - mass : given;
    if (given < 0) return `${sizeRole} is negative`;
    if (kinetic < 0) return 'the total energy is below the rest energy. If it is kinetic, name it kinetic_energy';
    const momentum = sizeRole === 'p' ? given : Math.sqrt(kinetic * (kinetic + 2 * mass));
    const along = direction(row);
    if (!along) return 'the direction cosines are not those of a unit vector';
    const factor = momentum / Math.hypot(...along);
    for (let axis = 0; axis < 3; axis++) values[at + FILE_ROW.px + axis] = along[axis] * factor;
    return null;
  };
}

/** From slopes or direction cosines; not normalised. */
function directionReader(table: BeamTable, meanings: Meanings): (row: BeamRow) => Vec3 | null {
  const [xp, yp, cx, cy, cz, backward] = (['xp', 'yp', 'cx', 'cy', 'cz', 'backward'] as const).map((role) =>
    cellReader(table, meanings, role),
  );
  if (!meanings.cx && !meanings.cy) return (row) => [xp(row), yp(row), 1];
  return (row) => {
    const [x, y] = [cx(row), cy(row)];
    const z = meanings.cz ? cz(row) : Math.sqrt(Math.max(0, 1 - x * x - y * y)) * (backward(row) ? -1 : 1);
    return isOne(Math.hypot(x, y, z)) ? [x, y, z] : null;
  };
}
