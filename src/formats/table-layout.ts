// Finds a table's header, delimiter and decimal mark in its first lines.

import { parse } from 'csv-parse/sync';
import { InputError } from '../errors.ts';
import type { Kind } from '../input/dimensions.ts';
import { parseNumber } from '../input/numbers.ts';
import { readUnit } from '../input/units.ts';
import { quote } from '../input/words.ts';

export interface Column {
  /** As written, without its unit. */
  name: string;
  /** As written, for `parseUnit`; null where the header gives none. */
  unit: string | null;
}

/** A space stands for any run of white space. */
const DELIMITERS = ['\t', ';', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export interface Layout {
  delimiter: Delimiter;
  decimalComma: boolean;
  columns: Column[];
  /** Counting from 1. Rows follow `lastHeaderLine`, which differs where the units have a line of their own. */
  headerLine: number;
  lastHeaderLine: number;
}

const COMMENT = /^\s*(#|%|!|\/\/)+/;
/** Empty cells, or a ruled line. */
const BLANK = /^[\s,;|"#=+-]*$/;
const LONGEST_HEADER = 5000;
const NUMERIC = /^[-+−]?[.,]?\d[\d.,'’\s]*([ed][-+−]?\d+)?$/i;
const SUFFIX_KINDS: Kind[] = ['length', 'time', 'energy', 'momentum', 'angle', 'charge'];

/** Blank lines, rows of empty cells and comments. */
const holdsNoRow = (line: string): boolean => BLANK.test(line) || COMMENT.test(line);

/** Among the rows, a spreadsheet's #N/A is a bad cell, not a comment. */
export const isSkipped = (line: string): boolean => holdsNoRow(line) && !/^#(N\/A|[A-Z/0]+[!?])/.test(line);

/** Trimmed and unquoted. Only a line with quotes needs the full parser, which is ten times slower. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const spaced = delimiter === ' ';
  if (!line.includes('"')) return spaced ? line.trim().split(/\s+/) : line.split(delimiter).map((cell) => cell.trim());
  try {
    const text = spaced ? line.trim().replace(/\s+/g, ' ') : line;
    const [cells] = parse(text, { delimiter, relax_quotes: true, trim: delimiter !== '\t' && !spaced });
    return cells.map((cell) => cell.trim());
  } catch {
    return [line];
  }
}

function isUnit(text: string): boolean {
  try {
    return Boolean(readUnit(text, SUFFIX_KINDS));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const withoutBrackets = (text: string): string => text.replace(/^[[(](.*)[\])]$/, '$1').trim();

/** `px [MeV/c]`, `px (MeV/c)`, `px/MeV/c`, `px_MeV_c` or `px in MeV/c`. */
function readColumn(cell: string): Column {
  const open = cell.endsWith(']') ? cell.lastIndexOf('[') : cell.endsWith(')') ? cell.indexOf('(') : -1;
  if (open > 0) {
    const unit = withoutBrackets(cell.slice(open));
    return { name: cell.slice(0, open).replace(/[\s/_]+$/, ''), unit: ['', '-', '1'].includes(unit) ? null : unit };
  }
  for (const joint of cell.slice(0, 60).matchAll(/ in |[/_, ] ?/g)) {
    const unit = cell.slice(joint.index + joint[0].length).replace(/_(per_)?c$/i, '/c');
    if (joint.index > 0 && isUnit(unit.trim())) return { name: cell.slice(0, joint.index).trim(), unit: unit.trim() };
  }
  return { name: cell, unit: null };
}

const withoutEmptyEnd = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);

/** Between spaces, a unit in brackets belongs to the name before it, and names of several words need wider gaps. */
function headerCells(line: string, delimiter: Delimiter, count: number): string[] {
  const text = line.replace(COMMENT, '');
  if (delimiter !== ' ' || text.includes('"')) return withoutEmptyEnd(splitCells(text, delimiter));
  const words = text.match(/[^\s[(]*\[[^\]]*\]|[^\s[(]*\([^)]*\)|\S+/g) ?? [];
  const joined: string[] = [];
  for (const word of words) {
    const isSuffix = /^[[(]/.test(word) && /[^\])]$/.test(joined.at(-1) ?? ')');
    joined.push(isSuffix ? `${joined.pop()} ${word}` : word);
  }
  return [joined, words, text.trim().split(/\s{2,}/)].find((cells) => cells.length === count) ?? joined;
}

/** From the header's lines: one of names with their units, or one of names and one of units. */
function readColumns(names: string[], units: string[] | null): Column[] | null {
  if (names.length < 2 || [...names, ...(units ?? [])].some((cell) => cell !== '1' && NUMERIC.test(cell))) return null;
  if (units && (units.length > names.length || !units.map(withoutBrackets).some(isUnit))) return null;
  const columns = names.map((name, i) => readColumn(units?.[i] ? `${name} [${withoutBrackets(units[i])}]` : name));
  return columns.some(({ unit }) => unit !== null) ? columns : null;
}

/** Only a comma that cannot be a thousands separator is proof; between semicolons, any will do. */
export function usesDecimalComma(lines: string[], delimiter: Delimiter): boolean {
  const numbers = lines.flatMap((line) => splitCells(line, delimiter)).filter((cell) => NUMERIC.test(cell));
  const commas = numbers.filter((cell) => cell.includes(','));
  if (commas.some((cell) => !/^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(cell))) return true;
  return delimiter === ';' && commas.length > 0 && !numbers.some((cell) => cell.includes('.'));
}

const PLAIN_NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A cell as a finite number. Throws InputError. */
export function readNumber(cell: string, decimalComma: boolean): number {
  if (decimalComma && /^[-+−]?[1-9]\d{0,2}\.\d{3}$/.test(cell)) {
    throw new InputError(
      `${quote(cell)} is ambiguous among decimal commas. Write it with a comma, or without the point.`,
    );
  }
  const text = decimalComma && !cell.includes('.') ? cell.replace(',', '.') : cell;
  const value = PLAIN_NUMBER.test(text) ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  if (cell === '') throw new InputError('is empty. Give a number, or remove the row.');
  return parseNumber(text);
}

interface Candidate {
  layout: Omit<Layout, 'decimalComma'>;
  /** How many numbers stand under it; below 1 where the first row is a bad one. */
  fit: number;
}

/** Headers among the lines `above` a row of `width` cells, nearest first. */
function* headersAbove(lines: string[], above: number[], delimiter: Delimiter, width: number) {
  const cellsOf = (at: number) => headerCells(lines[above[at]], delimiter, width);
  for (let last = above.length - 1; last >= 0; last--) {
    const adjoins = above.slice(last + 1).every((index) => COMMENT.test(lines[index]));
    for (const first of last > 0 ? [last - 1, last] : [last]) {
      const columns = readColumns(cellsOf(first), first < last ? cellsOf(last) : null);
      if (columns) yield { adjoins, columns, headerLine: above[first] + 1, lastHeaderLine: above[last] + 1 };
    }
  }
}

function* candidates(lines: string[], delimiter: Delimiter): Generator<Candidate> {
  let above: number[] = [];
  for (const [index, line] of lines.entries()) {
    if (BLANK.test(line) || line.length > LONGEST_HEADER) continue;
    const cells = withoutEmptyEnd(splitCells(line, delimiter));
    const numbers = COMMENT.test(line) ? [] : cells.filter((cell) => NUMERIC.test(cell));
    for (const { adjoins, ...header } of numbers.length > 0
      ? headersAbove(lines, above, delimiter, cells.length)
      : []) {
      const fit = !adjoins ? 0.25 : header.columns.length === cells.length ? numbers.length : 0.5;
      yield { layout: { delimiter, ...header }, fit };
      if (fit === cells.length) return;
    }
    // A line of units may hold a 1.
    const mayBeHeader = numbers.length < cells.length && numbers.every((cell) => cell === '1');
    above = mayBeHeader ? [...above.slice(-10), index] : [];
  }
}

/** The header is the line with units that best fits the numbers below it. Null where there is none. */
export function findLayout(lines: string[]): Layout | null {
  const [best] = DELIMITERS.flatMap((delimiter) => [...candidates(lines, delimiter)]).sort((a, b) => b.fit - a.fit);
  if (!best) return null;
  const rows = lines.slice(best.layout.lastHeaderLine).filter((line) => !holdsNoRow(line));
  return { ...best.layout, decimalComma: usesDecimalComma(rows, best.layout.delimiter) };
}
