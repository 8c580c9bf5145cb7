// The pages of an SDDS file in ASCII: parameters, arrays, a count of rows, and the rows.

import { InputError } from '../../errors.ts';
import { printable, quote } from '../../input/words.ts';
import { type SddsField, type SddsHeader, type SddsListener, unquote } from './sdds-header.ts';
import { type BeamRow, cellNumber, type Lines } from './table.ts';

/** Is sent the file's lines one by one, and then null. */
type Reading<Value> = Generator<void, Value, string | null>;

const isText = ({ type }: SddsField): boolean => type === 'string' || type === 'character';

function wordsOf(line: string): string[] {
  if (!/["!]/.test(line)) return line.trim().split(/\s+/);
  const words: string[] = line.match(/"(?:[^"\\]|\\.)*"|!.*|(?:[^\s!\\]|\\.?)+/g) ?? [];
  return words.filter((word) => !word.startsWith('!')).map(unquote);
}

export async function* sddsTextRows(path: string, header: SddsHeader, lines: Lines, listener: SddsListener) {
  let parsed: BeamRow[] = [];
  let [line, page] = [0, 0];
  let decimalComma = false;
  const fault = (text: string) => new InputError(`${path}:${line}: ${text}.`);
  const cutShort = (within: string) =>
    fault(`the file ends ${within} of page ${page}. Is it cut short? Write it again`);

  function valueIn(field: SddsField, word: string): string | number {
    if (isText(field)) return word;
    try {
      decimalComma ||= word.includes(',');
      // A column that is not used may hold these.
      return /^[-+]?(nan|inf)/i.test(word) ? Number.NaN : cellNumber(word, decimalComma);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${path}:${line}: ${printable(field.name, 60)}: ${error.message}`)
        : error;
    }
  }

  function* filledLine(): Reading<string | null> {
    for (;;) {
      const text = yield;
      if (text === null || text.trim() !== '') return text;
    }
  }

  function countIn(word: string | undefined, what: string): number {
    if (!/^\d+$/.test(word ?? '')) throw fault(`${what} should stand here, not ${quote(word ?? '')}`);
    return Number(word);
  }

  function* readRows(first: string | null, count: number, wanted: boolean): Reading<void> {
    const { columns, rowCounts, linesPerRow } = header;
    let words: string[] = [];
    for (let rows = 0, used = 0, held = first; rows < count; held = null) {
      const text = held ?? (yield);
      const isBlank = text === null || text.trim() === '';
      if (isBlank && !rowCounts && words.length === 0) return;
      if (text === null) throw cutShort(`after ${rows} ${rowCounts ? `of the ${count} ` : ''}rows`);
      if (isBlank) continue;
      words = words.length > 0 ? words.concat(wordsOf(text)) : wordsOf(text);
      if (++used < linesPerRow) continue;
      used = 0;
      if (linesPerRow > 0 && words.length !== columns.length) {
        throw fault(
          `the row ${quote(text.trim())} has ${words.length} cells, not ${columns.length}. Is the file cut short? Mend the row`,
        );
      }
      for (; words.length >= columns.length && rows < count; rows++) {
        if (wanted) parsed.push({ line, cells: columns.map((column, index) => valueIn(column, words[index])) });
        words = words.slice(columns.length);
      }
    }
    if (words.length > 0) throw fault(`page ${page} holds more than its ${count} rows`);
  }

  function* readPages(): Reading<void> {
    for (let first = yield* filledLine(); first !== null; first = yield* filledLine()) {
      page++;
      let held: string | null = first;
      const next = function* (within: string, mayBeBlank = false): Reading<string> {
        const text = held ?? (mayBeBlank ? yield : yield* filledLine());
        held = null;
        if (text === null) throw cutShort(within);
        return text;
      };
      const parameters = new Map<string, string | number>();
      for (const field of header.parameters) {
        const text = field.fixed ?? (yield* next('in the parameters', isText(field)));
        const words = isText(field) ? [unquote(text.trim())] : wordsOf(text);
        if (words.length !== 1)
          throw fault(
            `the parameter ${quote(field.name)} of page ${page} should stand here. Check the count of rows above`,
          );
        parameters.set(field.name, valueIn(field, words[0]));
      }
      for (const { name, dimensions } of header.arrays) {
        const sizes = wordsOf(yield* next('in the arrays'));
        let left = 1;
        for (let axis = 0; axis < dimensions; axis++) left *= countIn(sizes[axis], `the size of ${quote(name)}`);
        while (left > 0) left -= wordsOf(yield* next('in the arrays')).length;
      }
      const countLine = header.rowCounts ? wordsOf(yield* next('before the rows')).join(' ') : null;
      const count = countLine === null ? Infinity : countIn(countLine, `the count of rows of page ${page}`);
      yield* readRows(held, count, listener.page(parameters));
    }
  }

  const reader = readPages();
  reader.next();
  for await (const batch of lines) {
    for (const text of batch) if (++line > header.lineCount && !/^\s*!/.test(text)) reader.next(text);
    yield parsed;
    parsed = [];
  }
  while (!reader.next(null).done);
}
