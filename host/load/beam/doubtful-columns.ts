// Columns whose names mean nothing here, but which may hold the species or the weight. To ignore one would be to guess.

import { InputError } from '../../../src/errors.ts';
import { isCommonPdg, isParticleName } from '../../../src/formats/beams/species.ts';
import type { BeamRow } from '../../../src/formats/beams/table.ts';
import { nearest, printable, quote } from '../../../src/input/words.ts';
import type { Column } from '../table-stream.ts';
import { foldName } from './columns.ts';

const NAMES_SPECIES = /^(particle|part|p)?(name|type|kind|species|flavou?r)$|^particles?$/;
const MAY_BE_SPECIES = /pdg|spec(?!tr)|^mass|^(m|sp|pid|i?typ)$|^(particle|part|species|type)(code|index)$/;
const MAY_BE_WEIGHT =
  /weig|wei?gh?t|wg?h?t$|macro|charge|multiplicity|population|^(w|q|n)(\d|e|p|ph|el|real|part\w*|phot\w*|elec\w*)?$|^(num|count)/;
const OF_ANOTHER = /parent|mother|creator|^rmacro$/;

const isPdgOrName = (cell: string | number): boolean => isParticleName(String(cell)) || isCommonPdg(Number(cell));

/** A column such as `particle` or `type` is the species if it holds the names of particles, or nothing but their PDG numbers. */
export function nameSpeciesColumn(columns: Column[], head: BeamRow[]): Column[] {
  const names = columns.map(({ name }) => foldName(name));
  const roleOf = (index: number): string | null => {
    if (!NAMES_SPECIES.test(names[index]) && names[index] !== 'pid') return null;
    const cells = head.map((row) => row.cells[index]);
    if (cells.every((cell) => isCommonPdg(Number(cell))) && !names.some((name) => name.includes('pdg'))) return 'pdg';
    return !names.includes('species') && cells.some((cell) => isParticleName(String(cell))) ? 'species' : null;
  };
  const found = names.findIndex((_, index) => roleOf(index));
  return columns.map((column, index) => (index === found ? { name: roleOf(index) as string, unit: null } : column));
}

function mayBeSpecies(name: string, cells: (string | number)[]): boolean {
  const isCounter = cells.length > 20 && new Set(cells).size === cells.length;
  const byName =
    NAMES_SPECIES.test(name) || MAY_BE_SPECIES.test(name) || (name.length > 4 && nearest(name, ['species']));
  return cells.every(isPdgOrName) || (Boolean(byName) && !isCounter);
}

function mayBeWeight(name: string, unit: string | null, cells: (string | number)[]): boolean {
  const isCounter = cells.length > 2 && cells.every((cell, row) => Number(cell) === Number(cells[0]) + row);
  const isSlip = /^w.{4,6}$/.test(name) && /g/.test(name) && nearest(name, ['weight']);
  return !isCounter && (MAY_BE_WEIGHT.test(name) || Boolean(isSlip) || /^[afpnu]?C$/.test(unit ?? ''));
}

/** For each of the two: whether no known column gives it, and whether the deck does. */
type Need = Record<'species' | 'weight', { open: boolean; inDeck: boolean }>;

/**
 * Gives the check for each row. A doubtful column is harmless only while it is constant and the deck gives what it may
 * hold. `unknown` are places among `columns`.
 */
export function doubtfulColumns(columns: Column[], unknown: number[], head: BeamRow[], need: Need, where: string) {
  const doubts = unknown.flatMap((index): { index: number; name: string; role: keyof Need }[] => {
    const { name, unit } = columns[index];
    const [folded, cells] = [foldName(name), head.map((row) => row.cells[index])];
    if (OF_ANOTHER.test(folded)) return [];
    if (need.species.open && mayBeSpecies(folded, cells)) return [{ index, name, role: 'species' }];
    return need.weight.open && mayBeWeight(folded, unit, cells) ? [{ index, name, role: 'weight' }] : [];
  });
  return ({ cells }: BeamRow): void => {
    for (const { index, name, role } of doubts) {
      if (need[role].inDeck && cells[index] === head[0].cells[index]) continue;
      const choices =
        role === 'species'
          ? 'pdg for PDG numbers, species for names'
          : 'weight for real particles, charge for their charge';
      throw new InputError(
        `${where}: the column ${quote(name)} may be the ${role}. Say what it is with beam.columns: { ${printable(name, 60)}: … }: ${choices}, or ignore.`,
      );
    }
  };
}
