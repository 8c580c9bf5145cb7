// Ptarmigan's four-vectors are HDF5 arrays and its booleans are enumerations, and its readers accept no other types.
// h5wasm can fill such datasets but not make them. So they are made with stand-in types of the same size, whose
// descriptions are then overwritten in the closed file. These are the "datatype messages" of the HDF5 File Format
// Specification, in a file of the earliest format, which has no checksums.

import { readFile, writeFile } from 'node:fs/promises';
import type { Group } from 'h5wasm/node';
import { createColumn } from '../hdf5-rows.ts';

const [COMPOUND, ENUMERATION, ARRAY] = [6, 8, 10];

const int32 = (value: number): number[] => [...new Uint8Array(Int32Array.of(value).buffer)];
const header = (kind: number, version: number, flags: number[], bytes: number): number[] => [
  16 * version + kind,
  ...flags,
  ...int32(bytes),
];
/** Null-terminated, and padded to eight bytes. */
const name = (text: string): number[] => [...Buffer.from(text.padEnd(8 * Math.floor(text.length / 8 + 1), '\0'))];

/** After the header: bit offset, precision, the exponent's and the mantissa's place and size, and the bias. */
const FLOAT64 = [...header(1, 1, [0x20, 63, 0], 8), 0, 0, 64, 0, 52, 11, 0, 52, ...int32(1023)];
const UINT8 = [...header(0, 1, [0, 0, 0], 1), 0, 0, 8, 0];

const VECTOR_MEMBERS = ['ritus-vector', 'x', 'y', 'z'];
const BOOLEAN_MEMBER = 'ritus-boolean';

/** How each stand-in's message begins, and the shorter message that replaces it. */
const REPLACEMENTS = [
  {
    standIn: [...header(COMPOUND, 1, [4, 0, 0], 32), ...name(VECTOR_MEMBERS[0])],
    // One dimension, of four, in its natural order.
    message: [...header(ARRAY, 2, [0, 0, 0], 32), ...int32(1), ...int32(4), ...int32(0), ...FLOAT64],
  },
  {
    standIn: [...header(COMPOUND, 1, [1, 0, 0], 1), ...name(BOOLEAN_MEMBER)],
    message: [...header(ENUMERATION, 1, [2, 0, 0], 1), ...UINT8, ...name('false'), ...name('true'), 0, 1],
  },
];

export function createFourVectors(group: Group, path: string, chunk: number) {
  const dtype = VECTOR_MEMBERS.map((member): [string, string] => [member, '<d']);
  return createColumn(group, path, dtype, chunk, new Map(VECTOR_MEMBERS.map((member) => [member, []])));
}

export function createBoolean(group: Group, path: string, value: boolean) {
  const data = new Map([[BOOLEAN_MEMBER, [Number(value)]]]);
  return group.create_dataset({ name: path, data, shape: [], dtype: [[BOOLEAN_MEMBER, '<B']] });
}

/** Call on the closed file, while it is still small and holds no text of the user's. */
export async function replaceStandIns(path: string): Promise<void> {
  const bytes = await readFile(path);
  for (const { standIn, message } of REPLACEMENTS) {
    const sought = Buffer.from(standIn);
    if (!bytes.includes(sought)) throw new Error('this version of h5wasm describes its types in an unknown way');
    for (let at = bytes.indexOf(sought); at >= 0; at = bytes.indexOf(sought, at)) bytes.set(message, at);
  }
  await writeFile(path, bytes);
}
