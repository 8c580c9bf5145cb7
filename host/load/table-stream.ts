// Streams CSV and whitespace tables that have units in their header, as spreadsheets and other codes write them.

import { InputError } from '../../src/errors.ts';
import {
  type Column,
  findLayout,
  isSkipped,
  type Layout,
  readNumber,
  splitCells,
} from '../../src/formats/table-layout.ts';
import { printable, quote } from '../../src/input/words.ts';
import { streamText } from './text.ts';

export type { Column };

export interface Row {
  /** Counting from 1. */
  line: number;
  /** One for each column, trimmed and unquoted. */
  cells: string[];
}

interface Table {
  columns: Column[];
  headerLine: number;
  /** One pass through the file, some hundreds of rows at a time. Blank rows and comments are left out. */
  rows(): AsyncGenerator<Row[]>;
  /** A cell as a finite number, in its column's unit; else an InputError that names line and column. */
  number(row: Row, column: number): number;
}

/** The header is sought within these. */
const FIRST_LINES = 300;
const LONGEST_LINE = 100_000;

/** The last line comes alone, and is empty where the file ends with a line end. */
export async function* streamLines(path: string): AsyncGenerator<string[]> {
  let open = '';
  for await (const piece of streamText(path)) {
    const lines = (open + piece).split('\n');
    open = lines.pop() as string;
    if (open.length > LONGEST_LINE)
      throw new InputError(`${path}: a line is over the limit of ${LONGEST_LINE} characters.`);
    yield lines;
  }
  yield [open];
}

export async function firstLines(path: string, count = FIRST_LINES): Promise<string[]> {
  const first: string[] = [];
  for await (const lines of streamLines(path)) {
    first.push(...lines.slice(0, count - first.length));
    if (first.length === count) break;
  }
  return first;
}

async function* streamRows(path: string, layout: Layout, source: AsyncIterable<string[]>): AsyncGenerator<Row[]> {
  const { delimiter, columns, lastHeaderLine } = layout;
  let line = 0;
  for await (const lines of source) {
    const rows: Row[] = [];
    for (const text of lines) {
      if (++line <= lastHeaderLine || isSkipped(text)) continue;
      const cells = splitCells(text, delimiter);
      while (cells.length > columns.length && cells.at(-1) === '') cells.pop();
      if (cells.length !== columns.length) {
        const cure =
          delimiter === ',' && cells.length > columns.length ? 'Write decimals with a point' : 'Mend or remove it';
        const fault = `the row ${quote(text)} has ${cells.length} cells, but the header has ${columns.length}`;
        throw new InputError(`${path}:${line}: ${fault}. ${cure}.`);
      }
      rows.push({ line, cells });
    }
    if (rows.length > 0) yield rows;
  }
}

/** Reads the header. Every fault is an InputError that names the file, and the line where there is one. */
export async function openTable(path: string, lines = () => streamLines(path)): Promise<Table> {
  const layout = findLayout(await firstLines(path));
  if (!layout) {
    const cure = 'Name each column with its unit, as in "energy [MeV]", on the line above the numbers';
    throw new InputError(`${path}: found no header with units followed by rows of numbers. ${cure}.`);
  }
  const { columns, headerLine, decimalComma } = layout;
  return {
    columns,
    headerLine,
    rows: () => streamRows(path, layout, lines()),
    number({ line, cells }, column) {
      try {
        return readNumber(cells[column], decimalComma);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`${path}:${line}: ${printable(columns[column].name, 60)}: ${error.message}`);
      }
    },
  };
}
