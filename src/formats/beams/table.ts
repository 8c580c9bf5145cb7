// What every format of rows and columns is read as.

import { InputError } from '../../errors.ts';
import { printable, quote } from '../../input/words.ts';
import { type Column, type Delimiter, isSkipped, readNumber, splitCells, usesDecimalComma } from '../table-layout.ts';
import type { Clue } from './species.ts';

export interface BeamRow {
  /** Counting from 1; of a binary file, the row. */
  line: number;
  cells: (string | number)[];
}

/** A file's lines, some hundreds at a time. */
export type Lines = AsyncIterable<string[]> | Iterable<string[]>;

/** `rows` fills in the rest: the columns before its first rows, and `realParticles` and `warnings` by its end. */
export interface BeamTable {
  format: 'table' | 'astra' | 'gpt' | 'sdds';
  columns: Column[];
  /** Where the columns are named, to begin a message with. */
  header: string;
  /** What holds for every row. */
  clue?: Clue;
  /** A clue that the format's convention makes electrons. */
  usual?: Clue;
  /** Of all rows together, where they have no weights. */
  realParticles?: number;
  warnings: string[];
  rows(): AsyncGenerator<BeamRow[]>;
  /** In the column's unit. */
  number(row: BeamRow, column: number): number;
  placeOf(row: BeamRow): string;
}

/** For a text format whose `rows` gives numbers. */
export const parsedText = (path: string): Pick<BeamTable, 'warnings' | 'number' | 'placeOf'> => ({
  warnings: [],
  number: ({ cells }, column) => cells[column] as number,
  placeOf: ({ line }) => `${path}:${line}`,
});

const NUMBER = /^[-+−]?[.,]?\d[\d.,]*([ed]?[-+−]\d+|[ed]\d+)?$/i;
const DELIMITERS: Delimiter[] = ['\t', ';', ' ', ',', '|'];

/** Without the empty cells that a spreadsheet pads a row with. */
function cellsOf(line: string, delimiter: Delimiter): string[] {
  const cells = splitCells(line, delimiter);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

const FEWEST_NUMBERS = 5;

/** What parts the line into most numbers, if it is a row at all. A row with a bad cell must not pass for a title. */
function delimiterOf(line: string): Delimiter | undefined {
  const fits = DELIMITERS.map((delimiter) => {
    const cells = cellsOf(line, delimiter);
    const numbers = cells.filter((cell) => NUMBER.test(cell) && !cell.endsWith(',')).length;
    return numbers >= FEWEST_NUMBERS ? numbers / cells.length : 0;
  });
  const best = Math.max(...fits);
  return best > 0.5 ? DELIMITERS[fits.indexOf(best)] : undefined;
}

/** A cell as C or Fortran prints it, or as a person saved it. Throws InputError. */
export function cellNumber(cell: string, decimalComma: boolean): number {
  const value = decimalComma || cell === '' ? Number.NaN : Number(cell);
  // Fortran drops the E of an exponent of three digits.
  return Number.isFinite(value) ? value : readNumber(cell.replace(/(?<=[.,]\d+)(?=[-+]\d{3}$)/, 'e'), decimalComma);
}

/** For a first look at a column, where a bad cell is NaN and not yet a fault. */
export const roughNumber = (cell: string | number): number => Number(String(cell).replace(',', '.'));

export interface NumberStyle {
  delimiter: Delimiter;
  decimalComma: boolean;
}

/** Of the rows of numbers among a file's first lines; null where there are none. */
export function numberStyle(head: string[]): (NumberStyle & { firstRow: number }) | null {
  const firstRow = head.findIndex((line) => !isSkipped(line) && delimiterOf(line));
  if (firstRow < 0) return null;
  // White space also parts a row whose cells are parted by tabs, and allows for a mixture.
  const found = delimiterOf(head[firstRow]) as Delimiter;
  const delimiter = found === '\t' ? ' ' : found;
  const rows = head.slice(firstRow).filter((line) => !isSkipped(line));
  return { delimiter, decimalComma: usesDecimalComma(rows, delimiter), firstRow };
}

/** One number for each of `names`, or an InputError that begins with `path` and `line`. */
export function rowNumbers(text: string, names: string[], style: NumberStyle, path: string, line: number): number[] {
  const cells = cellsOf(text, style.delimiter);
  if (cells.length !== names.length) {
    const cure = cells.length < names.length ? 'Is the file cut short? Mend or remove the row' : 'Mend or remove it';
    throw new InputError(
      `${path}:${line}: the row ${quote(text.trim())} has ${cells.length} cells, not ${names.length}. ${cure}.`,
    );
  }
  const numbers: number[] = [];
  try {
    for (const cell of cells) numbers.push(cellNumber(cell, style.decimalComma));
    return numbers;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${path}:${line}: ${printable(names[numbers.length], 60)}: ${error.message}`);
  }
}
