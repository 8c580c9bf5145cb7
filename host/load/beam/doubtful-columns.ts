// Columns that must be judged by their cells. To ignore one that may hold the species or the weight would be to guess.

import { InputError } from '../../../src/errors.ts';
import { allows, clueOfName, isCommonPdg, isOne, isParticleName } from '../../../src/formats/beams/species.ts';
import { type BeamRow, roughNumber } from '../../../src/formats/beams/table.ts';
import { nearest, printable, quote } from '../../../src/input/words.ts';
import type { Column } from '../table-stream.ts';
import { foldName, type Header } from './columns.ts';
import type { BeamRequest } from './source.ts';

const NAMES_SPECIES = /^(particle|part|p)?(name|type|kind|species|flavou?r)$|^particles?$/;
const MAY_BE_SPECIES = /pdg|spec(?!tr)|^mass|^(m|sp|pid|i?typ)$|^(particle|part|species|type)(code|index)$/;
/** Only where the cells are a few whole numbers, over and over. */
const MAY_BE_CODE = /^(part|particle)?(id|code|sign|jtrack|ij)$|charge/;
const MAY_BE_WEIGHT =
  /weig|wei?gh?t|wg?h?t$|macro|charge|multipli|population|^(wei|wee|wtrack|bias|dn|flux|prob|probability)$|^(w|q|n)(\d|e|p|ph|el|real|part\w*|phot\w*|elec\w*)?$|^(num|count)/;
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

/** Transport codes call a direction ux, uy and uz, or u, v and w, which elsewhere are βγ and the weight. */
export function nameDirectionColumns(columns: Column[], head: BeamRow[]): Column[] {
  const names = columns.map(({ name, unit }) => (unit === null ? foldName(name) : ''));
  const isUnitVector = (places: number[]) =>
    head.every(({ cells }) => isOne(Math.hypot(...places.map((place) => roughNumber(cells[place])))));
  const places = [
    ['ux', 'uy', 'uz'],
    ['u', 'v', 'w'],
  ]
    .map((group) => group.map((name) => names.indexOf(name)))
    .find((group) => !group.includes(-1) && isUnitVector(group));
  return columns.map((column, index) =>
    places?.includes(index) ? { name: `c${'xyz'[places.indexOf(index)]}`, unit: null } : column,
  );
}

/** Refuses a spare energy, total or kinetic, that fits the momentum of none of the first rows: a unit is wrong. */
export function checkSpareEnergy({ meanings, spare, columns, where }: Header, head: BeamRow[]): void {
  if (!spare) return;
  const fits = head.flatMap(({ cells }) => {
    const [energy, ...parts] = [spare, meanings.px, meanings.py, meanings.pz].map((meaning) =>
      meaning ? roughNumber(cells[meaning.index]) * meaning.factor : 0,
    );
    const total = Math.hypot(1, ...parts);
    return energy > 0 ? [energy > (total - 1) / 2 && energy < 2 * total] : [];
  });
  if (fits.length === 0 || fits.includes(true)) return;
  throw new InputError(
    `${where}: ${quote(columns[spare.index].name)} does not fit the momentum of an electron, a positron or a photon. ` +
      'Check the units, or set the wrong columns to ignore in beam.columns.',
  );
}

function mayBeSpecies(name: string, cells: (string | number)[]): boolean {
  const isCounter = cells.length > 20 && new Set(cells).size === cells.length;
  const byName =
    NAMES_SPECIES.test(name) || MAY_BE_SPECIES.test(name) || (name.length > 4 && nearest(name, ['species']));
  const kinds = new Set(cells).size;
  const isCode = MAY_BE_CODE.test(name) && kinds > 1 && 2 * kinds <= cells.length;
  return (
    2 * cells.filter(isPdgOrName).length > cells.length ||
    (Boolean(byName) && !isCounter) ||
    (isCode && cells.every((cell) => Number.isInteger(Number(cell))))
  );
}

function mayBeWeight(name: string, unit: string | null, cells: (string | number)[]): boolean {
  const isCounter = cells.length > 2 && cells.every((cell, row) => Number(cell) === Number(cells[0]) + row);
  const isSlip = /^w.{4,6}$/.test(name) && /g/.test(name) && nearest(name, ['weight']);
  return !isCounter && (MAY_BE_WEIGHT.test(name) || Boolean(isSlip) || /^[afpnu]?C$/.test(unit ?? ''));
}

/** For each of the two: whether no known column gives it. */
type Open = Record<'species' | 'weight', boolean>;

const CHOICES = {
  species: 'pdg for PDG numbers, species for names (other codes must be rewritten as either)',
  weight: 'weight for real particles, charge for their charge',
};

/**
 * Gives the check for each row. A doubtful column is harmless only while it is constant and the deck gives what it may
 * hold, without contradicting it.
 */
export function doubtfulColumns(header: Header, head: BeamRow[], open: Open, { species, hasTotal }: BeamRequest) {
  const doubts = header.unknown.flatMap((index) => {
    const { name, unit } = header.columns[index];
    const [folded, cells] = [foldName(name), head.map((row) => row.cells[index])];
    const role: keyof Open = open.species && mayBeSpecies(folded, cells) ? 'species' : 'weight';
    if (OF_ANOTHER.test(folded) || (role === 'weight' && !(open.weight && mayBeWeight(folded, unit, cells)))) return [];
    const [first] = cells;
    const isSettled =
      role === 'weight' ? hasTotal : species && (!isPdgOrName(first) || allows(clueOfName(String(first)), species));
    return [{ index, name, role, harmless: isSettled ? first : undefined }];
  });
  return ({ cells }: BeamRow): void => {
    for (const { index, name, role, harmless } of doubts) {
      if (cells[index] === harmless) continue;
      throw new InputError(
        `${header.where}: the column ${quote(name)} may be the ${role}. Say what it is with beam.columns: { ${printable(name, 60)}: … }: ${CHOICES[role]}, or ignore.`,
      );
    }
  };
}
