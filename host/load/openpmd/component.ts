// One component of an openPMD record, a dataset or a constant, read in SI units.

import type { Group } from 'h5wasm/node';
import { InputError } from '../../../src/errors.ts';
import { attributeValues, find, isDataset, type Node, numberAttribute } from '../../store/hdf5.ts';
import { DIMENSIONS } from '../../store/openpmd/format.ts';

type Dimension = keyof typeof DIMENSIONS;

export interface Component {
  name: string;
  length: number;
  constant: boolean;
  chunkRows: number;
  /** The stored value is one real particle's times the weighting to this power. */
  weightPower: number;
  read(first: number, count: number): Float64Array;
}

/** Undefined where the record does not state its dimension. */
export function hasDimension(record: Node, dimension: Dimension): boolean | undefined {
  return attributeValues(record, 'unitDimension')?.every((power, index) => power === DIMENSIONS[dimension][index]);
}

/**
 * `name` is such as `momentum/x` or `weighting`. Null if the file has none; `where` begins error messages.
 * A null `dimension` is not checked, and `usualUnit` stands in for a missing unitSI.
 */
export function openComponent(
  group: Group,
  name: string,
  dimension: Dimension | null,
  where: string,
  usualUnit = dimension === 'number' ? 1 : Number.NaN,
): Component | null {
  const node = find(group, name);
  const record = find(group, name.split('/')[0]);
  if (!node || !record) return null;
  const fault = (text: string) => new InputError(`${where}: ${name} ${text}.`);

  if (dimension && (hasDimension(record, dimension) ?? hasDimension(node, dimension)) === false) {
    throw fault(`has a unitDimension other than that of a ${dimension}, [${DIMENSIONS[dimension].join(', ')}]`);
  }
  const stated = numberAttribute(node, 'unitSI') ?? numberAttribute(record, 'unitSI');
  const unit = stated ?? usualUnit;
  if (!(unit > 0)) throw fault('needs a positive unitSI attribute, the factor that turns it into SI units');
  const power = numberAttribute(record, 'weightingPower') ?? (dimension === 'momentum' ? 1 : 0);
  const weightPower = numberAttribute(record, 'macroWeighted') ? power : 0;

  if (!isDataset(node)) {
    const value = numberAttribute(node, 'value');
    if (value === undefined) throw fault('is neither a dataset nor a constant with a value attribute');
    const length = numberAttribute(node, 'shape') ?? 0;
    const read = (_: number, count: number) => new Float64Array(count).fill(value * unit);
    return { name, length, constant: true, chunkRows: 0, weightPower, read };
  }

  const { shape, chunks } = node.metadata;
  if (shape?.length !== 1 || !/^[<>][bhiqfd]$/i.test(String(node.dtype)))
    throw fault('is not a list of integers, or of floats of 32 or 64 bits');
  const read = (first: number, count: number) => {
    const stored = node.slice([[first, first + count]]) as ArrayLike<number | bigint>;
    const values = stored instanceof Float64Array ? stored : Float64Array.from(stored, Number);
    for (let row = 0; row < count; row++) values[row] *= unit;
    return values;
  };
  return { name, length: shape[0], constant: false, chunkRows: chunks?.[0] ?? 0, weightPower, read };
}
