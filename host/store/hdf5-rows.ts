// Growing, one-dimensional HDF5 datasets, moved as bytes so that their type does not matter.

import { type Dataset, type Group, ready } from 'h5wasm/node';
import { BLOCK_ROWS } from './openpmd/format.ts';

const hdf5 = await ready;

type Dtype = Parameters<Group['create_dataset']>[0]['dtype'];

export const rowCount = (dataset: Dataset): number => dataset.shape?.[0] ?? 0;

/** An empty dataset that is stored `chunk` rows at a time. */
export const createColumn = (group: Group, name: string, dtype: Dtype, chunk: number, data: unknown = []): Dataset =>
  group.create_dataset({ name, data: data as number[], dtype, shape: [0], maxshape: [null], chunks: [chunk] });

function withMemory<T>(bytes: number, use: (address: number) => T): T {
  const address = hdf5._malloc(bytes);
  if (address === 0) throw new Error('out of memory');
  try {
    return use(address);
  } finally {
    hdf5._free(address);
  }
}

export function appendRows(dataset: Dataset, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  const [first, count] = [rowCount(dataset), byteLength / dataset.metadata.size];
  dataset.resize([first + count]);
  withMemory(byteLength, (address) => {
    hdf5.HEAPU8.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    hdf5.set_dataset_data(dataset.file_id, dataset.path, [BigInt(count)], [BigInt(first)], [1n], BigInt(address));
  });
}

/** All rows, a block at a time. */
export function* readRows(dataset: Dataset): Generator<Uint8Array> {
  for (let first = 0; first < rowCount(dataset); first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rowCount(dataset) - first);
    const bytes = count * dataset.metadata.size;
    yield withMemory(bytes, (address) => {
      hdf5.get_dataset_data(dataset.file_id, dataset.path, [BigInt(count)], [BigInt(first)], [1n], BigInt(address));
      return hdf5.HEAPU8.slice(address, address + bytes);
    });
  }
}
