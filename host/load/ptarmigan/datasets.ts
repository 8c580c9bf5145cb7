// Values out of Ptarmigan's datasets.

import type { Dataset, File, Group } from 'h5wasm/node';
import { InputError } from '../../../src/errors.ts';
import { find, isDataset } from '../../store/hdf5.ts';

/** HDF5's classes of type; integers are 0. */
const TYPE = { float: 1, opaque: 5 };

export function scalar(file: File, path: string): unknown {
  const node = find(file, path);
  return isDataset(node) ? [node.json_value].flat()[0] : undefined;
}

export const rowsIn = (node: unknown): number => (isDataset(node) ? (node.shape?.[0] ?? 0) : 0);

/** Ptarmigan gives a four-vector a type of its own; other writers give it a second dimension. */
export function datasetOf(group: Group, name: string, width: number, where: string): Dataset {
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

export function valuesOf(dataset: Dataset, first: number, count: number): Float64Array {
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
