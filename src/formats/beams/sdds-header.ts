// The header of an SDDS file: namelists from &description to &data, which say how its pages are laid out.

import { InputError } from '../../errors.ts';
import { listOf, quote } from '../../input/words.ts';

/** Bytes in a binary file. A string is a length and then its text. */
export const SDDS_SIZES = {
  ...{ double: 8, float: 4, longdouble: 16, long64: 8, ulong64: 8, long: 4, ulong: 4, short: 2, ushort: 2 },
  ...{ character: 1, string: 0 },
} as const;
export type SddsType = keyof typeof SDDS_SIZES;

export interface SddsField {
  name: string;
  type: SddsType;
  units: string;
  /** A parameter's value, where the header gives it and the pages do not. */
  fixed?: string;
  /** Of an array. */
  dimensions: number;
}

export interface SddsHeader {
  parameters: SddsField[];
  arrays: SddsField[];
  columns: SddsField[];
  comments: string[];
  binary: boolean;
  littleEndian: boolean;
  columnMajor: boolean;
  rowCounts: boolean;
  /** 0 where rows run on from line to line. */
  linesPerRow: number;
  /** How many lines come before the first page. */
  lineCount: number;
}

export const isSdds = (head: string[]): boolean => /^\s*SDDS\d/.test(head.find((line) => line.trim()) ?? '');

const NEWEST_VERSION = 5;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const NAMELIST = new RegExp(String.raw`^\s*&(\w+)((?:${QUOTED}|[^"&]|&(?!end))*)&end`);
const ENTRY = new RegExp(String.raw`(\w+)\s*=\s*(${QUOTED}|[^\s,]*)`, 'g');
const LONGEST_NAMELIST = 20_000;

export const unquote = (text: string): string =>
  text.startsWith('"') ? text.slice(1, -1).replace(/\\(["!\\])/g, '$1') : text;

function fieldOf(entries: Record<string, string>, place: string): SddsField {
  const { name, type = '', units = '', fixed_value: fixed } = entries;
  if (!name) throw new InputError(`${place}: this definition has no name.`);
  if (!Object.hasOwn(SDDS_SIZES, type)) {
    throw new InputError(
      `${place}: ${quote(name)} has the type ${quote(type)}, not ${listOf(Object.keys(SDDS_SIZES))}.`,
    );
  }
  return { name, type: type as SddsType, units, fixed, dimensions: wholeNumber(entries, 'dimensions', 1, place) };
}

function wholeNumber(entries: Record<string, string>, key: string, usual: number, place: string): number {
  const text = entries[key] ?? String(usual);
  if (!/^\d{1,4}$/.test(text))
    throw new InputError(`${place}: ${key} must be a small whole number, not ${quote(text)}.`);
  return Number(text);
}

/** `lines` need only reach to the end of the header. */
export function readSddsHeader(lines: string[], path: string): SddsHeader {
  const fields: Record<string, SddsField[]> = { parameter: [], array: [], column: [] };
  const comments: string[] = [];
  let open = '';
  for (const [index, line] of lines.entries()) {
    const place = `${path}:${index + 1}`;
    const version = open === '' && /^\s*SDDS(\d+)/.exec(line);
    if (version && Number(version[1]) > NEWEST_VERSION) {
      throw new InputError(`${place}: this is SDDS version ${version[1]}; Ritus reads up to ${NEWEST_VERSION}.`);
    }
    if (/^\s*!/.test(line)) comments.push(line.trim());
    else if (!version) open = `${open} ${line}`.trim();
    if (open !== '' && (!open.startsWith('&') || open.length > LONGEST_NAMELIST)) {
      throw new InputError(`${place}: ${quote(open)} is not a definition from & to &end, as an SDDS header needs.`);
    }
    for (let match = NAMELIST.exec(open); match; match = NAMELIST.exec(open)) {
      const [whole, command, body] = match;
      open = open.slice(whole.length).replace(/^\s*(!.*)?/, '');
      const entries = Object.fromEntries([...body.matchAll(ENTRY)].map(([, key, value]) => [key, unquote(value)]));
      if (Object.hasOwn(fields, command)) fields[command].push(fieldOf(entries, place));
      else if (command === 'data') {
        const { parameter: parameters, array: arrays, column: columns } = fields;
        return { parameters, arrays, columns, comments, ...dataLayout(entries, comments, index + 1, place) };
      } else if (command !== 'description' && command !== 'associate') {
        throw new InputError(
          `${place}: Ritus does not follow ${quote(`&${command}`)}. Write the file again with sddsconvert.`,
        );
      }
    }
  }
  throw new InputError(`${path}:${lines.length}: the SDDS header ends without &data. Is the file cut short?`);
}

function dataLayout(entries: Record<string, string>, comments: string[], line: number, place: string) {
  const { mode = 'binary', endian } = entries;
  if (mode !== 'ascii' && mode !== 'binary')
    throw new InputError(`${place}: mode is ${quote(mode)}, not ascii or binary.`);
  const count = (key: string, usual = 0) => wholeNumber(entries, key, usual, place);
  return {
    binary: mode === 'binary',
    littleEndian: endian ? endian !== 'big' : !comments.some((comment) => /^!#.*big-endian/.test(comment)),
    columnMajor: count('column_major_order') > 0,
    rowCounts: count('no_row_counts') === 0,
    linesPerRow: count('lines_per_row', 1),
    lineCount: line + (mode === 'ascii' ? count('additional_header_lines') : 0),
  };
}

/** What a reader of pages finds, in the order of the file. */
export interface SddsListener {
  /** Gives whether the page's rows are wanted. */
  page(parameters: Map<string, string | number>): boolean;
}
