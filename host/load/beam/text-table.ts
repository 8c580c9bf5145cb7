// Beams from tables of text. Parsing is slow and cannot seek, so it is done once and the rows are kept as numbers.

import { InputError } from '../../../src/errors.ts';
import { quote } from '../../../src/input/words.ts';
import type { Species } from '../../../src/setup.ts';
import { openTable, type Row, type Table } from '../table-stream.ts';
import { type Meanings, type Role, readHeader } from './columns.ts';
import { RowStore } from './row-cache.ts';
import { type BeamRequest, FILE_ROW, LIVE, type RowSource, rowFault } from './source.ts';
import { speciesNamed } from './species.ts';

export async function tableRows(request: BeamRequest): Promise<RowSource> {
  const { path } = request;
  if (request.iteration || request.group !== undefined) {
    throw new InputError(`${path} is a table, which has no iterations or groups. Remove those keys.`);
  }
  const table = await openTable(path);
  const { meanings, warnings } = readHeader(table.columns, `${path}:${table.headerLine}`);
  const decode = rowDecoder(table, meanings, path);
  const store = new RowStore();
  let species = request.species;
  let [rowCount, others] = [0, 0];

  const isWanted = ({ line, cells }: Row): boolean => {
    if (!meanings.species) return true;
    const name = cells[meanings.species.index];
    const kind = speciesNamed(name);
    species ??= kind ?? undefined;
    if (kind === species || request.species) return kind === species;
    const fault = kind ? `${kind}s follow ${species}s` : `${quote(name)} is not an electron, a positron or a photon`;
    throw new InputError(`${path}:${line}: ${fault}. Choose the rows to run with beam.species.`);
  };

  try {
    for await (const rows of table.rows()) {
      const wanted = rows.filter(isWanted);
      rowCount += wanted.length;
      others += rows.length - wanted.length;
      await store.append(decode(wanted, species));
    }
  } catch (error) {
    await store.close();
    throw error;
  }
  if (others > 0) warnings.push(`${path}: skipped ${others} rows that are not ${species}s.`);
  return {
    species: meanings.species ? (species ?? null) : null,
    weighted: Boolean(meanings.weight ?? meanings.charge),
    rowCount,
    blockCount: store.blockCount,
    warnings,
    block: (index) => store.block(index),
    close: () => store.close(),
  };
}

/** Gives the function that turns a table's rows into the live rows of FILE_ROW. */
function rowDecoder(table: Table, meanings: Meanings, path: string) {
  const cell = (role: Role, absent = 0) => {
    const meaning = meanings[role];
    return meaning ? (row: Row) => table.number(row, meaning.index) * meaning.factor : () => absent;
  };
  const direct = (['x', 'y', 'z', 't', 'px', 'py', 'pz'] as const).map((role) => cell(role));
  const sizeRole = (['p', 'energy', 'kinetic'] as const).find((role) => meanings[role]);
  const [size, xp, yp] = [cell(sizeRole ?? 'p'), cell('xp'), cell('yp')];
  const status = cell('status', LIVE);
  const weightOf = cell(meanings.weight ? 'weight' : 'charge', 1);
  const isCharge = (meanings.weight ?? meanings.charge)?.isCharge;
  let chargeSign = 0;

  return (rows: Row[], species: Species | undefined): Float64Array => {
    const mass = species === 'photon' ? 0 : 1;
    const values = new Float64Array(rows.length * FILE_ROW.length);
    let at = 0;
    for (const row of rows) {
      const refuse = (fault: string) => new InputError(`${path}:${row.line}: ${fault}.`);
      const weight = status(row) === LIVE ? weightOf(row) : 0;
      if (weight === 0) continue;
      chargeSign ||= Math.sign(weight);
      if (isCharge && Math.sign(weight) !== chargeSign) throw refuse('the charge changes sign. Add a species column');
      values[at + FILE_ROW.weight] = isCharge ? Math.abs(weight) : weight;
      for (let column = 0; column < direct.length; column++) values[at + column] = direct[column](row);
      if (sizeRole) {
        const given = size(row);
        const kinetic = sizeRole === 'energy' ? given - mass : given;
        if (kinetic < 0)
          throw refuse(sizeRole === 'energy' ? 'the total energy is below the rest energy' : `${sizeRole} is negative`);
        const momentum = sizeRole === 'p' ? given : Math.sqrt(kinetic * (kinetic + 2 * mass));
        const slopes = [xp(row), yp(row), 1];
        const pz = momentum / Math.hypot(...slopes);
        values.set(
          slopes.map((slope) => slope * pz),
          at + FILE_ROW.px,
        );
      }
      const fault = rowFault(values, at, species);
      if (fault) throw refuse(fault);
      at += FILE_ROW.length;
    }
    return values.subarray(0, at);
  };
}
