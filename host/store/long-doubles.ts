// Attributes of C's long double, which h5wasm cannot read. Python's openPMD-api has written spacings and times so.

import { type Attribute, Module } from 'h5wasm/node';
import { InputError } from '../../src/errors.ts';

const BYTES = 16;
const BIAS = 16383;
/** Of two. No number of a simulation lies beyond it. */
const LARGEST_EXPONENT = 200;

/** x86's has 64 bits of mantissa, 16 of sign and exponent, and then any padding. NaN for what looks like another kind. */
function longDouble(view: DataView): number {
  const [mantissa, top] = [view.getBigUint64(0, true), view.getUint16(8, true)];
  const exponent = (top & 0x7fff) - BIAS;
  // In quadruple precision, numbers as short as ½ and 1 lie wholly in that padding.
  if (mantissa === 0n && exponent === -BIAS) return view.getUint16(14, true) >> 1 === BIAS >> 1 ? Number.NaN : 0;
  if (mantissa >> 63n === 0n || Math.abs(exponent) > LARGEST_EXPONENT) return Number.NaN;
  return (top >> 15 ? -1 : 1) * Number(mantissa) * 2 ** (exponent - 63);
}

/** Complex ones give their parts in turn. Null for an attribute of any other type. */
export function readLongDoubles({ file_id, path, name, metadata }: Attribute): number[] | null {
  const parts = metadata.compound_type?.members ?? [metadata];
  if (!parts.every(({ type, size }) => type === Module.H5T_class_t.H5T_FLOAT.value && size === BYTES)) return null;
  const count = metadata.total_size * parts.length;
  const pointer = Module._malloc(metadata.total_size * metadata.size);
  try {
    Module.get_attribute_data(file_id, path, name, BigInt(pointer));
    const values = Array.from({ length: count }, (_, i) =>
      longDouble(new DataView(Module.HEAPU8.buffer, pointer + i * BYTES, BYTES)),
    );
    if (values.every(Number.isFinite)) return values;
    throw new InputError(`its attribute ${name} is of 128 bits, but no long double of x86. Write it as a double.`);
  } finally {
    Module._free(pointer);
  }
}
