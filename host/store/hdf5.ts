// h5wasm, with errors that throw and attributes of the types that openPMD demands.

import h5wasm, { type Dataset, type File, type Group } from 'h5wasm/node';
import { InputError } from '../../src/errors.ts';
import { readLongDoubles } from './long-doubles.ts';
import { FORMAT_ATTRIBUTE, FORMAT_VERSION } from './openpmd/format.ts';

export type Node = Group | Dataset;

export async function openHdf5(path: string, mode: 'r' | 'w' | 'a'): Promise<File> {
  (await h5wasm.ready).activate_throwing_error_handler();
  // The earliest format is the one that every reader knows.
  return new h5wasm.File(path, mode, mode === 'r' ? {} : { libver: ['earliest', 'v108'] });
}

/** The innermost cause in HDF5's many-line error stack. */
export function hdf5Reason(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  const causes = [...text.matchAll(/#\d+: .*? in \w+\(\): (.*)/g)];
  const cause = causes.at(-1)?.[1] ?? text;
  return /error message = '(.*?)'/.exec(text)?.[1] ?? cause;
}

/** Opens a file for reading, unless a newer Ritus wrote it. */
export async function openForReading(path: string): Promise<File> {
  const file = await openHdf5(path, 'r').catch((error) => {
    throw new InputError(`${path} cannot be read as HDF5 (${hdf5Reason(error)}). Is it complete?`);
  });
  let version: number;
  try {
    version = numberAttribute(file, FORMAT_ATTRIBUTE) ?? FORMAT_VERSION;
  } catch (error) {
    file.close();
    throw new InputError(`${path} is damaged: ${hdf5Reason(error)}.`);
  }
  if (version > FORMAT_VERSION) {
    file.close();
    throw new InputError(`${path} has format version ${version}; this Ritus reads ${FORMAT_VERSION}. Update Ritus.`);
  }
  return file;
}

export const isDataset = (node: unknown): node is Dataset => node instanceof h5wasm.Dataset;
export const isGroup = (node: unknown): node is Group => node instanceof h5wasm.Group;

/** The group or dataset at `path`, or null. */
export function find(group: Group, path: string): Node | null {
  let node: unknown = group;
  for (const name of path.split('/').filter((part) => part !== '' && part !== '.')) {
    if (!isGroup(node) || !node.keys().includes(name)) return null;
    node = node.get(name);
  }
  return isGroup(node) || isDataset(node) ? node : null;
}

/** Some writers store every attribute as an array, so a single value is given as an array of one. */
export function attributeValues(node: Node, name: string): unknown[] | undefined {
  const attribute = node.attrs[name];
  const value = attribute && (readLongDoubles(attribute) ?? attribute.json_value);
  return value === undefined || value === null ? undefined : [value].flat();
}

export function numberAttribute(node: Node, name: string): number | undefined {
  const values = attributeValues(node, name);
  return values && Number(values[0]);
}

export function textAttribute(node: Node, name: string): string | undefined {
  return attributeValues(node, name)?.join(';').trim();
}

/** Numbers become doubles and strings get a fixed length. A bigint is written as a 32-bit unsigned integer. */
export function setAttributes(node: Node, attributes: Record<string, string | number | bigint | number[]>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') node.create_attribute(name, value, null, `S${Buffer.byteLength(value)}`);
    else if (typeof value === 'bigint') node.create_attribute(name, Number(value), null, '<I');
    else node.create_attribute(name, value, null, '<d');
  }
}
