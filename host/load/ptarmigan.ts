// Beams from Ptarmigan's HDF5: final-state/SPECIES with a weight, a four-position and a four-momentum for each row.

import type { Dataset, File, Group } from 'h5wasm/node';
import { SPEED_OF_LIGHT } from '../../src/constants.ts';
import { InputError, KeyError } from '../../src/errors.ts';
import { REST_ENERGY, readUnit } from '../../src/input/units.ts';
import { listOf, quote } from '../../src/input/words.ts';
import { SPECIES, type Species } from '../../src/setup.ts';
import type { Vec3 } from '../../src/vector.ts';
import { find, isDataset, textAttribute } from '../store/hdf5.ts';
import { type BeamRequest, blockRowsFor, FILE_ROW, type Hdf5Rows, rowFault } from './beam/source.ts';

const AXES: Record<string, Vec3> = { '+x': [1, 0, 0], '-x': [-1, 0, 0], '+z': [0, 0, 1], '-z': [0, 0, -1] };

/** HDF5's classes of type; integers are 0. */
const TYPE = { float: 1, opaque: 5 };

function scalar(file: File, path: string): unknown {
  const node = find(file, path);
  return isDataset(node) ? [node.json_value].flat()[0] : undefined;
}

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

const rowsIn = (node: unknown): number => (isDataset(node) ? (node.shape?.[0] ?? 0) : 0);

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

/** Ptarmigan gives a four-vector a type of its own; other writers give it a second dimension. */
function datasetOf(group: Group, name: string, width: number, where: string): Dataset {
  const node = find(group, name);
  if (!isDataset(node)) throw new InputError(`${where} has no ${name}.`);
  const { shape, array_type: inner } = node.metadata;
  const held = [...(shape ?? []).slice(1), ...(inner?.shape ?? [])].reduce((product, size) => product * size, 1);
  const isNumeric = inner ? inner.type === TYPE.float && [4, 8].includes(inner.size) : node.metadata.type <= TYPE.float;
  if (!shape?.length || held !== width || !isNumeric) {
    throw new InputError(
      `${where}: ${name} must hold ${width === 1 ? 'one number' : `${width} numbers`} for each particle.`,
    );
  }
  return node;
}

function valuesOf(dataset: Dataset, first: number, count: number): Float64Array {
  const { metadata } = dataset;
  if (!metadata.array_type) {
    const stored = dataset.slice([[first, first + count]]) as ArrayLike<number | bigint>;
    return stored instanceof Float64Array ? stored : Float64Array.from(stored, Number);
  }
  // h5wasm nests a slice of arrays to the size of the whole dataset. Told that they are opaque, it gives their bytes.
  const opaque: Dataset = Object.create(dataset, { metadata: { value: { ...metadata, type: TYPE.opaque } } });
  const bytes = opaque.slice([[first, first + count]]) as Uint8Array;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const { size, littleEndian } = metadata.array_type;
  const values = new Float64Array(bytes.length / size);
  for (let at = 0; at < values.length; at++) {
    values[at] = size === 8 ? view.getFloat64(8 * at, littleEndian) : view.getFloat32(4 * at, littleEndian);
  }
  return values;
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
  if (species === 'photon' && rowsIn(find(group, 'polarization')) === rowCount) {
    const stokes = valuesOf(datasetOf(group, 'polarization', 4, where), 0, Math.min(rowCount, blockRows));
    if (stokes.some((value, at) => at % 4 > 0 && value !== 0))
      warnings.push(`${where}: the photons' polarization is not used.`);
  }

  function readBlock(index: number): Float64Array {
    const first = index * blockRows;
    const count = Math.min(blockRows, rowCount - first);
    const [weight, position, momentum] = datasets.map((dataset) => valuesOf(dataset, first, count));
    const rows = new Float64Array(count * FILE_ROW.length);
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
        rowFault(rows, at, species) ?? (fits ? null : `the momentum is not (E/c, px, py, pz) of a ${species}`);
      if (fault) throw new InputError(`${where}, particle ${first + row} (counting from 0): ${fault}.`);
      at += FILE_ROW.length;
    }
    return rows.subarray(0, at);
  }

  const blockCount = Math.ceil(rowCount / blockRows);
  return {
    format: 'ptarmigan',
    species,
    weightUnit: 1,
    axis: axis ?? AXES['+z'],
    rowCount,
    blockCount,
    warnings,
    readBlock,
  };
}
