// Reads a laser's measured envelope from a table.

import type { EnvelopeRow } from '../../src/deck/pulse-shape.ts';
import { InputError } from '../../src/errors.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { formatQuantity, type Kind, readUnit, type UnitReading } from '../../src/input/units.ts';
import { quote } from '../../src/input/words.ts';
import { openTable } from './table-stream.ts';

const NAMES = { time: /^(t|time)$/i, intensity: /^(i|intensity|power)$/i, phase: /^(phi|phase)$/i };
const HEADER = 'Name the columns "time [fs]", "intensity" and, if there is one, "phase [rad]".';

/** The rows as a deck would give them, in order of time. */
export async function readEnvelopeTable(path: string): Promise<EnvelopeRow[]> {
  const table = await openTable(path);
  const { columns, headerLine } = table;
  const refuse = (line: number, detail: string) => new InputError(`${path}:${line}: ${detail}`);
  const [time, intensity, phase] = Object.values(NAMES).map((name) => columns.findIndex((one) => name.test(one.name)));
  // A column without a name is a margin, or a row number.
  const other = columns.find(({ name }, index) => name !== '' && ![time, intensity, phase].includes(index));
  if (other) throw refuse(headerLine, `the column ${quote(other.name)} is unknown, or given twice. ${HEADER}`);
  if (time < 0 || intensity < 0) throw refuse(headerLine, `there is no ${time < 0 ? 'time' : 'intensity'}. ${HEADER}`);
  if (/^dB/i.test(columns[intensity].unit ?? '')) throw refuse(headerLine, 'the intensity must be on a linear scale.');
  const unitOf = (column: number, kind: Kind): UnitReading => {
    const { name, unit } = columns[column];
    if (!unit) throw refuse(headerLine, `${quote(name)} has no unit. ${HEADER}`);
    try {
      return readUnit(unit, kind);
    } catch (error) {
      throw error instanceof InputError ? refuse(headerLine, `${quote(name)} ${error.message}`) : error;
    }
  };
  const [timeUnit, phaseUnit] = [unitOf(time, 'time'), phase < 0 ? null : unitOf(phase, 'angle')];
  const written = (value: number, unit: UnitReading) => formatQuantity({ value, unit, measure: null });

  const read: { time: number; row: EnvelopeRow }[] = [];
  for await (const rows of table.rows()) {
    for (const cells of rows) {
      const [when, level] = [table.number(cells, time), table.number(cells, intensity)];
      if (level < 0) throw refuse(cells.line, `the intensity cannot be negative, but is ${level}.`);
      const row: EnvelopeRow = [written(when, timeUnit), level];
      if (phaseUnit) row[2] = written(table.number(cells, phase), phaseUnit);
      if (read.push({ time: when, row }) > LIMITS.envelopeRows) {
        throw refuse(cells.line, `an envelope has at most ${LIMITS.envelopeRows} rows, the limit. Leave some out.`);
      }
    }
  }
  return read.sort((a, b) => a.time - b.time).map(({ row }) => row);
}
