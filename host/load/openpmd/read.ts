// Beams from openPMD 1.x and from its BeamPhysics dialect.

import type { File, Group } from 'h5wasm/node';
import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { InputError } from '../../../src/errors.ts';
import { find, hdf5Reason, numberAttribute, openForReading, textAttribute } from '../../store/hdf5.ts';
import { BLOCK_ROWS, MEV_PER_C } from '../../store/openpmd/format.ts';
import { type BeamRequest, FILE_ROW, LIVE, type RowSource, rowFault } from '../beam/source.ts';
import { chooseParticles } from './choose.ts';
import { type Component, hasDimension, openComponent } from './component.ts';

/** A block spans a whole chunk, up to this size, or a compressed chunk would be inflated again for every block. */
const LARGEST_BLOCK = 2 ** 20;

/** A column of FILE_ROW is `constant` plus the sum of its parts times `factor`. */
interface Column {
  parts: Component[];
  factor: number;
  constant: number;
}

export async function openPmdRows(request: BeamRequest): Promise<RowSource> {
  const file = await openForReading(request.path);
  try {
    return rowsOf(file, request);
  } catch (error) {
    file.close();
    throw unreadable(request.path, error);
  }
}

const unreadable = (path: string, error: unknown) =>
  error instanceof InputError
    ? error
    : new InputError(`${path} is damaged, or compressed with something other than gzip: ${hdf5Reason(error)}.`);

function rowsOf(file: File, request: BeamRequest): RowSource {
  const { iteration, group, species, warnings } = chooseParticles(file, request);
  const where = `${request.path}, ${group.path}`;
  const columns = columnsOf(file, iteration, group, where, warnings);
  const status = openComponent(group, 'particleStatus', 'number', where);
  const components = [...columns.flatMap((column) => column.parts), ...(status ? [status] : [])];
  const rowCount = commonLength(components, where);
  const blockRows = Math.min(LARGEST_BLOCK, Math.max(BLOCK_ROWS, ...components.map((part) => part.chunkRows)));

  function readBlock(first: number): Float64Array {
    const count = Math.min(blockRows, rowCount - first);
    const rows = readRows(columns, first, count);
    const states = status?.read(first, count);
    let end = 0;
    for (let row = 0, at = 0; row < count; row++, at += FILE_ROW.length) {
      if ((states && states[row] !== LIVE) || rows[at + FILE_ROW.weight] === 0) continue;
      const fault = rowFault(rows, at, species ?? request.species);
      if (fault) throw new InputError(`${where}, particle ${first + row} (counting from 0): ${fault}.`);
      if (end < at) rows.copyWithin(end, at, at + FILE_ROW.length);
      end += FILE_ROW.length;
    }
    return rows.subarray(0, end);
  }

  let open = true;
  return {
    species,
    weighted: columns[FILE_ROW.weight].parts.length > 0,
    rowCount,
    blockCount: Math.ceil(rowCount / blockRows),
    warnings,
    async block(index) {
      try {
        return readBlock(index * blockRows);
      } catch (error) {
        throw unreadable(request.path, error);
      }
    },
    async close() {
      if (open) file.close();
      open = false;
    },
  };
}

/** In the order of FILE_ROW. */
function columnsOf(file: File, iteration: Group, group: Group, where: string, warnings: string[]): Column[] {
  const withOffset = (record: string, axis: string, dimension: 'length' | 'time' | 'momentum', factor: number) => {
    const parts = [record, `${record}Offset`].map((name) => openComponent(group, name + axis, dimension, where));
    return { parts: parts.filter((part) => part !== null), factor, constant: 0 };
  };
  const axes = ['/x', '/y', '/z'];
  const position = axes.map((axis) => withOffset('position', axis, 'length', 1));
  const momentum = axes.map((axis) => withOffset('momentum', axis, 'momentum', 1 / (ELECTRON_MASS_MEV * MEV_PER_C)));
  for (const [index, axis] of axes.entries()) {
    if (momentum[index].parts.length === 0) throw new InputError(`${where} has no momentum${axis}.`);
    if (position[index].parts.length === 0) warnings.push(`${where} has no position${axis}; it is taken as 0.`);
  }
  const time = withOffset('time', '', 'time', SPEED_OF_LIGHT);
  if (time.parts.length === 0) time.constant = SPEED_OF_LIGHT * snapshotTime(iteration, group);
  return [...position, time, ...momentum, weightColumn(file, group, where)];
}

/** In seconds: when the positions hold, in a file that gives no time for each particle. */
function snapshotTime(iteration: Group, group: Group): number {
  const position = find(group, 'position');
  const offset = (position && numberAttribute(position, 'timeOffset')) ?? 0;
  return ((numberAttribute(iteration, 'time') ?? 0) + offset) * (numberAttribute(iteration, 'timeUnitSI') ?? 1);
}

/** `weighting` counts particles; BeamPhysics has `weight`, a macroparticle's charge. */
function weightColumn(file: File, group: Group, where: string): Column {
  const name = find(group, 'weighting') ? 'weighting' : 'weight';
  const record = find(group, name);
  if (!record) return { parts: [], factor: 1, constant: 1 };
  const extensions = textAttribute(file, 'openPMDextension') ?? '';
  const beamPhysics = /BeamPhysics/i.test(extensions) || numberAttribute(group, 'totalCharge') !== undefined;
  const statedCharge = hasDimension(record, 'charge');
  // Bmad calls its charges dimensionless.
  const isCharge = statedCharge || (beamPhysics && name === 'weight');
  const part = openComponent(group, name, statedCharge ? 'charge' : 'number', where) as Component;
  return { parts: [{ ...part, weightPower: 0 }], factor: isCharge ? 1 / ELEMENTARY_CHARGE : 1, constant: 0 };
}

function commonLength(components: Component[], where: string): number {
  // Writers are careless with the shapes of constants, so datasets decide where there are any.
  const datasets = components.filter((part) => !part.constant);
  const [first, ...others] = datasets.length > 0 ? datasets : components;
  const odd = others.find((part) => part.length !== first.length);
  if (odd) throw new InputError(`${where}: ${first.name} has ${first.length} entries but ${odd.name} ${odd.length}.`);
  return first.length;
}

function readRows(columns: Column[], first: number, count: number): Float64Array {
  const rows = new Float64Array(count * FILE_ROW.length);
  // The weight comes last in a row and is needed first, to undo macroWeighted values.
  for (let column = FILE_ROW.weight; column >= 0; column--) {
    const { parts, factor, constant } = columns[column];
    for (let row = 0; constant !== 0 && row < count; row++) rows[row * FILE_ROW.length + column] = constant;
    for (const { read, weightPower } of parts) {
      const values = read(first, count);
      for (let row = 0, at = 0; row < count; row++, at += FILE_ROW.length) {
        const value = values[row] * factor;
        rows[at + column] += weightPower === 0 ? value : value / rows[at + FILE_ROW.weight] ** weightPower;
      }
    }
  }
  return rows;
}
