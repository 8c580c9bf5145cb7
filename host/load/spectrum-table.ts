// Reads a beam's energy spectrum from a table.

import { InputError } from '../../src/errors.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { formatQuantity, readUnit, type UnitReading } from '../../src/input/units.ts';
import { listOf, printable, quote } from '../../src/input/words.ts';
import { type Column, openTable } from './table-stream.ts';

/** The unit, or why the column has no unit of energy. */
function energyUnit({ name, unit }: Column): UnitReading | string {
  try {
    return unit ? readUnit(unit, 'energy') : `${quote(name)} has no unit.`;
  } catch (error) {
    if (error instanceof InputError) return `${quote(name)} ${error.message}`;
    throw error;
  }
}

const DENSITY_NAME = /^(d ?n ?[/_]? ?d ?e|density|spectrum)$/i;

/** The one column with a unit of energy, and the only other column or the one named as a density. */
function findColumns(columns: Column[]) {
  const units = columns.map(energyUnit);
  // A column without a name is a margin, or a row number.
  const named = [...columns.keys()].filter((index) => columns[index].name !== '');
  const energies = named.filter((index) => typeof units[index] !== 'string');
  if (energies.length === 0) return `one column must be an energy, as in "energy [MeV]". ${units[named[0]] ?? ''}`;
  const others = named.filter((index) => !energies.includes(index));
  const densities = others.length === 1 ? others : others.filter((index) => DENSITY_NAME.test(columns[index].name));
  if (energies.length === 1 && densities.length === 1) {
    return { energy: energies[0], density: densities[0], unit: units[energies[0]] as UnitReading };
  }
  const names = named.map((index) => columns[index].name);
  return `a spectrum needs one column of energies and one named dN/dE, but this has ${printable(listOf(names, 'and'), 200)}.`;
}

/** The rows as a deck would give them, in order of energy: [energy with its unit, density]. */
export async function readSpectrumTable(path: string): Promise<[string, number][]> {
  const table = await openTable(path);
  const refuse = (line: number, detail: string) => new InputError(`${path}:${line}: ${detail}`);
  const found = findColumns(table.columns);
  if (typeof found === 'string') throw refuse(table.headerLine, found);
  const { energy, density, unit } = found;

  const nodes: { line: number; value: number; density: number }[] = [];
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const node = { line: row.line, value: table.number(row, energy), density: table.number(row, density) };
      if (node.value < 0) throw refuse(row.line, `the energy cannot be negative, but is ${node.value}.`);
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
