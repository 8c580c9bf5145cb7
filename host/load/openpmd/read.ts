// Beams from openPMD 1.x and from its BeamPhysics dialect.

import type { File, Group } from 'h5wasm/node';
import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { InputError, KeyError } from '../../../src/errors.ts';
import { allows, describeClue } from '../../../src/formats/beams/species.ts';
import { listOf } from '../../../src/input/words.ts';
import { find, numberAttribute } from '../../store/hdf5.ts';
import { MEV_PER_C } from '../../store/openpmd/format.ts';
import {
  type BeamRequest,
  blockRowsFor,
  FILE_ROW,
  type Hdf5Rows,
  LIVE,
  polarizationFault,
  rowFault,
} from '../beam/source.ts';
import { chooseParticles } from './choose.ts';
import { type Component, openComponent } from './component.ts';
import { polarizationIn } from './polarization.ts';
import { statedTotal } from './weights.ts';

/** A column of FILE_ROW is `constant` plus the sum of its parts times `factor`. */
interface Column {
  parts: Component[];
  factor: number;
  constant: number;
}

export function openPmdRows(file: File, request: BeamRequest): Hdf5Rows {
  const { iteration, group, weights, identity, species, warnings } = chooseParticles(file, request);
  const where = `${request.path}, ${group.path}`;
  if (weights.density && !request.hasTotal) {
    const key = species === 'photon' ? 'beam.real_particles' : 'beam.charge';
    throw new KeyError(
      key,
      `is needed: ${where} has weights ${weights.density}, as from a simulation in fewer than three dimensions, so it does not say how many particles there are.`,
    );
  }
  const weight = weights.part ?? identity.weightFromCharge;
  const polarization = polarizationIn(group, species, request, where);
  const columns = [
    ...coordinatesOf(iteration, group, where, warnings),
    weight ? { parts: [weight], factor: weights.factor, constant: 0 } : { parts: [], factor: 1, constant: 1 },
    ...polarization.parts.map((part) => ({ parts: [part], factor: 1, constant: 0 })),
  ];
  const rowLength = columns.length;
  const status = openComponent(group, 'particleStatus', 'number', where);
  const components = [...columns.flatMap((column) => column.parts), ...(status ? [status] : [])];
  const length = commonLength([...components, ...identity.components.filter((part) => !part.constant)], where);
  const blockRows = blockRowsFor(components.map((part) => part.chunkRows));
  const total = weight ? null : statedTotal(group, where);

  const others = identity.clues.filter(({ clue }) => !allows(clue, species));
  if (others.length > 0) {
    const skipped = listOf(
      others.map(({ clue, rows }) => `${rows} ${describeClue(clue)}`),
      'and',
    );
    warnings.push(`${where}: skipped the rows that are not ${species}s: ${skipped}.`);
  }
  if (weight && !request.hasTotal && columns.slice(0, 3).some(({ parts }) => parts.length === 0)) {
    warnings.push(
      `${where}: if it comes from a simulation in fewer dimensions, its weights are per length. Give beam.charge or beam.real_particles.`,
    );
  }

  function readBlock(index: number): Float64Array {
    const first = index * blockRows;
    const count = Math.min(blockRows, length - first);
    const rows = readRows(columns, first, count);
    const states = status?.read(first, count);
    const clues = others.length > 0 ? identity.cluesOf(first, count) : null;
    let end = 0;
    for (let row = 0, at = 0; row < count; row++, at += rowLength) {
      if ((states && states[row] !== LIVE) || rows[at + FILE_ROW.weight] === 0) continue;
      if (clues && !allows(clues[row], species)) continue;
      const fault = rowFault(rows, at, species) ?? (rowLength > FILE_ROW.length ? polarizationFault(rows, at) : null);
      if (fault) throw new InputError(`${where}, particle ${first + row} (counting from 0): ${fault}.`);
      if (end < at) rows.copyWithin(end, at, at + rowLength);
      end += rowLength;
    }
    return rows.subarray(0, end);
  }

  return {
    format: 'openpmd',
    species,
    weightUnit: weight ? (weights.density ? null : 1) : total && total / length,
    rowLength,
    hasPolarization: polarization.isThere,
    rowCount: others.reduce((left, { rows }) => left - rows, length),
    blockCount: Math.ceil(length / blockRows),
    warnings,
    readBlock,
  };
}

/** In the order of FILE_ROW, up to the weight. */
function coordinatesOf(iteration: Group, group: Group, where: string, warnings: string[]): Column[] {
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
  return [...position, time, ...momentum];
}

/** In seconds: when the positions hold, in a file that gives no time for each particle. */
function snapshotTime(iteration: Group, group: Group): number {
  const position = find(group, 'position');
  const offset = (position && numberAttribute(position, 'timeOffset')) ?? 0;
  return ((numberAttribute(iteration, 'time') ?? 0) + offset) * (numberAttribute(iteration, 'timeUnitSI') ?? 1);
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
  const { length } = columns;
  const rows = new Float64Array(count * length);
  // The weight is needed first, to undo macroWeighted values.
  for (const column of new Set([FILE_ROW.weight, ...columns.keys()])) {
    const { parts, factor, constant } = columns[column];
    for (let row = 0; constant !== 0 && row < count; row++) rows[row * length + column] = constant;
    for (const { read, weightPower } of parts) {
      const values = read(first, count);
      for (let row = 0, at = 0; row < count; row++, at += length) {
        const value = values[row] * factor;
        rows[at + column] += weightPower === 0 ? value : value / rows[at + FILE_ROW.weight] ** weightPower;
      }
    }
  }
  return rows;
}
