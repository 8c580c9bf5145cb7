// Reads a beam's energy spectrum from a table of two columns.

import { LIMITS } from '../../src/deck/limits.ts';
import { formatQuantity, readUnit, type UnitReading } from '../../src/deck/units.ts';
import { listOf, printable, quote } from '../../src/deck/words.ts';
import { InputError } from '../../src/errors.ts';
import { type Column, openTable } from './table.ts';

/** The unit, or why the column has no unit of energy. */
function energyUnit({ name, unit }: Column): UnitReading | string {
  try {
    return unit ? readUnit(unit, 'energy') : `${quote(name)} has no unit.`;
  } catch (error) {
    if (error instanceof InputError) return `${quote(name)} ${error.message}`;
    throw error;
  }
}

/** The rows as a deck would give them, in order of energy: [energy with its unit, density]. */
export async function readSpectrumTable(path: string): Promise<[string, number][]> {
  const table = await openTable(path);
  const refuse = (line: number, detail: string) => new InputError(`${path}:${line}: ${detail}`);
  // A column without a name is a margin, or a row number.
  const named = [...table.columns.keys()].filter((index) => table.columns[index].name !== '');
  if (named.length !== 2) {
    const found = printable(
      listOf(
        named.map((index) => table.columns[index].name),
        'and',
      ),
      200,
    );
    throw refuse(table.headerLine, `a spectrum has two columns, energy and dN/dE, but this has ${found}.`);
  }
  const units = named.map((index) => energyUnit(table.columns[index]));
  const [energy, density] = typeof units[0] === 'string' ? named.toReversed() : named;
  const unit = units.find((found) => typeof found !== 'string');
  if (!unit) throw refuse(table.headerLine, `one column must be an energy, as in "energy [MeV]". ${units[0]}`);

  const nodes: { line: number; value: number; density: number }[] = [];
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const node = { line: row.line, value: table.number(row, energy), density: table.number(row, density) };
      if (!(node.value > 0)) throw refuse(row.line, `the energy must be positive, but is ${node.value}.`);
      if (node.density < 0) throw refuse(row.line, `the density cannot be negative, but is ${node.density}.`);
      if (nodes.push(node) > LIMITS.spectrumNodes) {
        throw refuse(row.line, `a spectrum has at most ${LIMITS.spectrumNodes} rows, the limit. Use wider bins.`);
      }
    }
  }
  nodes.sort((a, b) => a.value - b.value);
  const repeat = nodes.findIndex((node, index) => node.value === nodes[index - 1]?.value);
  if (repeat > 0)
    throw refuse(nodes[repeat].line, `repeats the energy of line ${nodes[repeat - 1].line}. Give each once.`);
  return nodes.map(({ value, density }) => [formatQuantity({ value, unit, measure: null }), density]);
}
