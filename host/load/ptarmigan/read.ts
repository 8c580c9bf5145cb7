// Beams from Ptarmigan's HDF5: final-state/SPECIES with a weight, a four-position and a four-momentum for each row.

import type { Dataset, File, Group } from 'h5wasm/node';
import { SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { InputError, KeyError } from '../../../src/errors.ts';
import { REST_ENERGY, readUnit } from '../../../src/input/units.ts';
import { listOf, quote } from '../../../src/input/words.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import type { Vec3 } from '../../../src/vector.ts';
import { find, textAttribute } from '../../store/hdf5.ts';
import {
  type BeamRequest,
  blockRowsFor,
  FILE_ROW,
  type Hdf5Rows,
  POLARIZED_ROW_LENGTH,
  rowFault,
} from '../beam/source.ts';
import { datasetOf, rowsIn, scalar, valuesOf } from './datasets.ts';
import { polarizationIn } from './polarization.ts';

const AXES: Record<string, Vec3> = { '+x': [1, 0, 0], '-x': [-1, 0, 0], '+z': [0, 0, 1], '-z': [0, 0, -1] };

/** In the order in which Ptarmigan looks for it. */
function beamAxis(file: File, path: string): Vec3 | undefined {
  const isSet = (name: string) => Number(scalar(file, `config/output/${name}_defines_positive_z`) ?? 0) === 1;
  if (isSet('beam')) return AXES['+z'];
  const [angle, plane = 0] = ['angle', 'plane_angle'].map((name) => scalar(file, `config/beam/collision_${name}`));
  if (isSet('laser') && typeof angle === 'number') {
    return [-Math.sin(angle) * Math.cos(Number(plane)), -Math.sin(angle) * Math.sin(Number(plane)), -Math.cos(angle)];
  }
  const name = scalar(file, 'beam_axis');
  if (name === undefined || Object.hasOwn(AXES, String(name))) return AXES[String(name)];
  throw new InputError(`${path}: beam_axis is ${quote(name)}, not ${listOf(Object.keys(AXES))}.`);
}

/** To metres, or to mc. */
function unitOf(file: File, dataset: Dataset, record: 'position' | 'momentum', path: string): number {
  const key = `config/unit/${record}`;
  const names = [scalar(file, key), textAttribute(dataset, 'unit')].flatMap((name) => (name ? String(name) : []));
  const [size, other = size] = names.map((name) => {
    try {
      // Ptarmigan spells the SI unit of momentum so.
      const { size, kind } = readUnit(
        name.replace('kg/m/s', 'kg m/s'),
        record === 'position' ? 'length' : ['momentum', 'energy'],
      );
      return kind === 'length' ? size : (size * (kind === 'momentum' ? SPEED_OF_LIGHT : 1)) / REST_ENERGY;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}: ${key} ${error.message}`) : error;
    }
  });
  if (size === undefined) throw new InputError(`${path} lacks ${key}, the name of the ${record}'s unit.`);
  if (Math.abs(other / size - 1) > 1e-9) {
    throw new InputError(
      `${path}: ${key} is ${quote(names[0])}, but ${dataset.path} says ${quote(names[1])}. Mend one.`,
    );
  }
  return size;
}

function chooseSpecies(file: File, { path, species, iteration, group }: BeamRequest): Species {
  if (iteration || group !== undefined) {
    throw new KeyError(
      iteration ? 'beam.iteration' : 'beam.group',
      `${path} is in Ptarmigan's layout, which has none. Remove this key.`,
    );
  }
  const count = (name: Species) => rowsIn(find(file, `final-state/${name}/momentum`));
  const present = SPECIES.filter((name) => count(name) > 0);
  if (present.length === 0) throw new InputError(`${path} has no particles under final-state/SPECIES/momentum.`);
  if (species ? present.includes(species) : present.length === 1) return species ?? present[0];
  const held = listOf(
    present.map((name) => `${count(name)} ${name}s`),
    'and',
  );
  throw new KeyError(
    'beam.species',
    `${path} holds ${held}${species ? `, and no ${species}s` : ''}. Choose with this key.`,
  );
}

export function ptarmiganRows(file: File, request: BeamRequest): Hdf5Rows {
  const { path } = request;
  const species = chooseSpecies(file, request);
  const group = find(file, `final-state/${species}`) as Group;
  const where = `${path}, ${group.path}`;
  const datasets = Object.entries({ weight: 1, position: 4, momentum: 4 }).map(([name, width]) =>
    datasetOf(group, name, width, where),
  );
  const [rowCount, ...counts] = datasets.map(rowsIn);
  if (counts.some((count) => count !== rowCount)) {
    throw new InputError(`${where}: weight has ${rowCount} rows, position ${counts[0]} and momentum ${counts[1]}.`);
  }
  const [metres, mc] = [unitOf(file, datasets[1], 'position', path), unitOf(file, datasets[2], 'momentum', path)];
  const blockRows = blockRowsFor(datasets.map(({ metadata }) => metadata.chunks?.[0] ?? 0));
  const mass = species === 'photon' ? 0 : 1;

  const warnings: string[] = [];
  const axis = beamAxis(file, path);
  const needsAxis = request.placement === 'downstream' || request.where?.some(({ of }) => of === 'theta');
  if (!axis && needsAxis) warnings.push(`${path} has no beam_axis, so +z is used, as Ptarmigan would.`);
  const blockCount = Math.ceil(rowCount / blockRows);
  const polarization = polarizationIn(file, group, request, { species, rowCount, blockRows, where });
  const rowLength = polarization.read ? POLARIZED_ROW_LENGTH : FILE_ROW.length;

  function readBlock(index: number): Float64Array {
    const first = index * blockRows;
    const count = Math.min(blockRows, rowCount - first);
    const [weight, position, momentum] = datasets.map((dataset) => valuesOf(dataset, first, count));
    const rows = new Float64Array(count * rowLength);
    const polarize = polarization.read?.(first, count);
    let at = 0;
    for (let row = 0; row < count; row++) {
      if (weight[row] === 0) continue;
      let squared = mass;
      for (let along = 0; along < 3; along++) {
        rows[at + FILE_ROW.x + along] = position[4 * row + 1 + along] * metres;
        rows[at + FILE_ROW.px + along] = momentum[4 * row + 1 + along] * mc;
        squared += rows[at + FILE_ROW.px + along] ** 2;
      }
      rows[at + FILE_ROW.ct] = position[4 * row] * metres;
      rows[at + FILE_ROW.weight] = weight[row];
      const fits = Math.abs((momentum[4 * row] * mc) / Math.sqrt(squared) - 1) < 0.01;
      const fault =
        rowFault(rows, at, species) ??
        (fits ? null : `the momentum is not (E/c, px, py, pz) of a ${species}`) ??
        polarize?.(row, rows, at);
      if (fault) throw new InputError(`${where}, particle ${first + row} (counting from 0): ${fault}.`);
      at += rowLength;
    }
    return rows.subarray(0, at);
  }

  return {
    format: 'ptarmigan',
    species,
    weightUnit: 1,
    axis: axis ?? AXES['+z'],
    rowLength,
    hasPolarization: polarization.isThere,
    rowCount,
    blockCount,
    warnings,
    readBlock,
  };
}
