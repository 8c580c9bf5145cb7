// Tells the formats of rows and columns apart by their content, whatever the file is called.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../../src/errors.ts';
import { astraLayout, astraTable } from '../../../src/formats/beams/astra.ts';
import { elegantTable } from '../../../src/formats/beams/elegant.ts';
import { gptTable, isGpt } from '../../../src/formats/beams/gpt.ts';
import { type ByteSource, sddsBinaryRows } from '../../../src/formats/beams/sdds-binary.ts';
import { isSdds, readSddsHeader, type SddsListener } from '../../../src/formats/beams/sdds-header.ts';
import { sddsTextRows } from '../../../src/formats/beams/sdds-text.ts';
import { NO_CLUE } from '../../../src/formats/beams/species.ts';
import type { BeamTable } from '../../../src/formats/beams/table.ts';
import { findLayout } from '../../../src/formats/table-layout.ts';
import { firstLines, openTable, type Row, streamLines } from '../table-stream.ts';
import type { BeamRequest } from './source.ts';

const SDDS_HEADER = { bytes: 1 << 20, lines: 10_000 };

const UNREAD: [RegExp, string][] = [
  [/^(1f8b|fd377a58|504b0304|425a68.{2}3141)/, 'is compressed. Unpack it first'],
  [/^(754c9f05|059f4c75)/, "is in GPT's binary format. Turn it into text with gdf2a -w 16"],
  [/^726f6f7400/, 'is a ROOT file. Write its particles as a table'],
];

function bytesOf(path: string): ByteSource & { close(): void } {
  const file = openSync(path, 'r');
  return {
    size: fstatSync(file).size,
    read(position, length) {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, position));
    },
    close: () => closeSync(file),
  };
}

function binarySdds({ path, iteration }: BeamRequest): BeamTable | null {
  const file = bytesOf(path);
  const head = Buffer.from(file.read(0, SDDS_HEADER.bytes));
  file.close();
  if (head.length === 0) throw new InputError(`${path} is empty.`);
  const unread = UNREAD.find(([magic]) => magic.test(head.toString('hex', 0, 8)));
  if (unread) throw new InputError(`${path} ${unread[1]}.`);
  const text = head.toString('latin1');
  if (!text.startsWith('SDDS') || /&data[^&]*mode\s*=\s*"?ascii/.test(text)) return null;
  const lines = text.split('\n');
  const header = readSddsHeader(lines, path);
  const start = lines.slice(0, header.lineCount).reduce((bytes, line) => bytes + line.length + 1, 0);
  function* pages(listener: SddsListener) {
    const source = bytesOf(path);
    try {
      yield* sddsBinaryRows(path, header, source, start, listener);
    } finally {
      source.close();
    }
  }
  return elegantTable(path, header, pages, iteration);
}

/** A file cut within its very last number still parses. It shows by a missing line end after an unusually short cell. */
async function* linesToTheEnd(path: string, warn: (warning: string) => void): AsyncGenerator<string[]> {
  let [count, recent]: [number, string[]] = [0, []];
  for await (const lines of streamLines(path)) {
    count += lines.length;
    recent = [...recent, ...lines.slice(-50)].slice(-50);
    yield lines;
  }
  const [last, ...above] = recent.reverse().map((line) => line.trimStart().split(/[\s;|,]+/));
  const endOf = (cells: string[]) => (cells.at(-1) as string).replace(/^[-+]/, '');
  const ends = above.filter((cells) => cells.length === last.length && /\d$/.test(endOf(cells))).map(endOf);
  const isTelling = ends.length >= 20 || (ends.length > 0 && ends.every((end) => /\.\d+[ed][-+]/i.test(end)));
  if (endOf(last) !== '' && isTelling && ends.every((end) => end.length > endOf(last).length)) {
    warn(`${path}:${count}: the file ends in a number shorter than those above it. Is it cut short?`);
  }
}

async function textTable(request: BeamRequest, lines: () => AsyncGenerator<string[]>): Promise<BeamTable> {
  const { path, iteration } = request;
  const head = await firstLines(path);
  if (isSdds(head)) {
    const header = readSddsHeader(await firstLines(path, SDDS_HEADER.lines), path);
    return elegantTable(path, header, (listener) => sddsTextRows(path, header, lines(), listener), iteration);
  }
  if (isGpt(head)) return gptTable(path, head, lines(), iteration);
  if (iteration) throw new InputError(`${path} is a table, which has no iterations. Remove beam.iteration.`);

  const astra = astraLayout(head);
  const columns = astra?.titled ? findLayout(head)?.columns : undefined;
  if (astra && !columns && (!astra.titled || astra.relative)) return astraTable(path, astra, lines());
  if (astra?.relative && columns && /^eV/i.test(columns[5]?.unit ?? '')) {
    throw new InputError(
      `${path}: these are ASTRA's columns, in which z and pz are relative to the first row. Remove the header, and the file is read as ASTRA's.`,
    );
  }
  const table = await openTable(path, lines);
  return {
    format: 'table',
    columns: table.columns,
    header: `${path}:${table.headerLine}`,
    usual: NO_CLUE,
    warnings: [],
    rows: table.rows,
    number: (row, column) => table.number(row as Row, column),
    placeOf: ({ line }) => `${path}:${line}`,
  };
}

export async function openBeamTable(request: BeamRequest): Promise<BeamTable> {
  const { path, group } = request;
  if (group !== undefined) throw new InputError(`${path} is a table, which has no groups. Remove beam.group.`);
  const warn = (warning: string) => table.warnings.push(warning);
  const table: BeamTable = binarySdds(request) ?? (await textTable(request, () => linesToTheEnd(path, warn)));
  return table;
}
