// The pages of a binary SDDS file: a count of rows, parameters, arrays, and the table by rows or by columns.

import { InputError } from '../../errors.ts';
import { SDDS_SIZES, type SddsField, type SddsHeader, type SddsListener, type SddsType } from './sdds-header.ts';
import type { BeamRow } from './table.ts';

export interface ByteSource {
  size: number;
  /** Fewer bytes only at the end. */
  read(position: number, length: number): Uint8Array;
}

const CHUNK_BYTES = 1 << 16;
const BATCH_ROWS = 1024;
const LONGEST_STRING = 1 << 20;
/** In place of a count of rows, this says that a 64-bit count follows. */
const LONG_COUNT = -(2 ** 31);

class PastEnd extends Error {}

class Cursor {
  position: number;
  private readonly source: ByteSource;
  private readonly little: boolean;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private start = 0;

  constructor(source: ByteSource, position: number, littleEndian: boolean) {
    this.source = source;
    this.position = position;
    this.little = littleEndian;
  }

  /** Moves past `length` bytes, and gives where they are in the view. */
  private take(length: number): number {
    if (this.position + length > this.start + this.view.byteLength) {
      const bytes = this.source.read(this.position, Math.max(length, CHUNK_BYTES));
      if (bytes.length < length) throw new PastEnd();
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      this.start = this.position;
    }
    this.position += length;
    return this.position - length - this.start;
  }

  value(type: SddsType): string | number {
    const length = type === 'string' ? (this.value('long') as number) : SDDS_SIZES[type];
    if (length < 0 || length > LONGEST_STRING) throw new PastEnd();
    const at = this.take(length);
    const { view, little } = this;
    switch (type) {
      case 'double':
        return view.getFloat64(at, little);
      case 'float':
        return view.getFloat32(at, little);
      case 'long':
        return view.getInt32(at, little);
      case 'ulong':
        return view.getUint32(at, little);
      case 'short':
        return view.getInt16(at, little);
      case 'ushort':
        return view.getUint16(at, little);
      case 'long64':
        return Number(view.getBigInt64(at, little));
      case 'ulong64':
        return Number(view.getBigUint64(at, little));
      case 'longdouble':
        // Its bits depend on the processor that wrote it.
        return Number.NaN;
      default:
        return new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + at, length));
    }
  }

  /** Past `count` rows of these fields. */
  skip(fields: SddsField[], count: number): void {
    if (fields.some(({ type }) => type === 'string')) {
      for (let row = 0; row < count; row++) for (const { type } of fields) this.value(type);
    } else this.position += count * fields.reduce((bytes, { type }) => bytes + SDDS_SIZES[type], 0);
    if (!(count >= 0 && this.position <= this.source.size)) throw new PastEnd();
  }
}

/** `start` is the byte at which the first page begins. Each row's `line` is its number in its page. */
export function* sddsBinaryRows(
  path: string,
  header: SddsHeader,
  source: ByteSource,
  start: number,
  listener: SddsListener,
) {
  const { columns, littleEndian, columnMajor } = header;
  const cursor = new Cursor(source, start, littleEndian);
  let within = '';
  for (let page = 1; cursor.position < source.size; page++) {
    try {
      within = 'the parameters';
      const short = cursor.value('long');
      const count = (short === LONG_COUNT ? cursor.value('long64') : short) as number;
      if (count < 0) throw new InputError(`${path}, page ${page}: its count of rows is ${count}. The file is damaged.`);
      const parameters = new Map(header.parameters.map(({ name, type, fixed }) => [name, fixed ?? cursor.value(type)]));
      for (const array of header.arrays) {
        const sizes = Array.from({ length: array.dimensions }, () => cursor.value('long') as number);
        cursor.skip(
          [array],
          sizes.reduce((product, size) => product * size, 1),
        );
      }
      within = `its ${count} rows`;
      const wanted = listener.page(parameters);
      const cursors = columns.map((column) => {
        if (!columnMajor) return cursor;
        const own = new Cursor(source, cursor.position, littleEndian);
        cursor.skip([column], count);
        return own;
      });
      if (!wanted && !columnMajor) cursor.skip(columns, count);
      for (let row = 1; wanted && row <= count; ) {
        const parsed: BeamRow[] = [];
        try {
          for (; row <= count && parsed.length < BATCH_ROWS; row++) {
            parsed.push({ line: row, cells: columns.map(({ type }, index) => cursors[index].value(type)) });
          }
        } finally {
          within = `row ${row} of ${count}`;
        }
        yield parsed;
      }
    } catch (error) {
      if (!(error instanceof PastEnd)) throw error;
      throw new InputError(
        `${path}, page ${page}: the file ends within ${within}, at byte ${source.size}. It is cut short or damaged.`,
      );
    }
  }
}
