// What the columns of a beam table mean.

import { ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { standardKey } from '../../../src/deck/keys.ts';
import { InputError, KeyError } from '../../../src/errors.ts';
import { ELECTRON_MASS } from '../../../src/input/dimensions.ts';
import { type Kind, REST_ENERGY, readUnit } from '../../../src/input/units.ts';
import { listOf, printable, quote, suggest } from '../../../src/input/words.ts';
import type { Column } from '../table-stream.ts';
import type { BeamRequest } from './source.ts';

const cosineNames = (axis: string): string[] => [
  ...['c', 'cos', 'dir', 'direction', 'directioncosine'].map((start) => start + axis),
  `c${axis}trck`,
];

/** Names in lower case and without separators; each may be a pure number (`bare`), or have a unit of these kinds. */
const ROLES = {
  x: { names: ['x', 'positionx'], kinds: ['length'] },
  y: { names: ['y', 'positiony'], kinds: ['length'] },
  z: { names: ['z', 'positionz'], kinds: ['length'] },
  t: { names: ['t', 'time', 'ct'], kinds: ['time', 'length'] },
  px: { names: ['px', 'momentumx'], kinds: ['momentum', 'energy'], bare: ['ux', 'gbx', 'bgx'] },
  py: { names: ['py', 'momentumy'], kinds: ['momentum', 'energy'], bare: ['uy', 'gby', 'bgy'] },
  pz: { names: ['pz', 'momentumz'], kinds: ['momentum', 'energy'], bare: ['uz', 'gbz', 'bgz'] },
  p: { names: ['p', 'momentum'], kinds: ['momentum', 'energy'] },
  energy: { names: ['energy', 'e', 'totalenergy'], kinds: ['energy'], bare: ['gamma', 'γ'] },
  kinetic: { names: ['kineticenergy', 'ekin'], kinds: ['energy'] },
  xp: { names: ['xp', "x'", 'x′'], kinds: ['angle'] },
  yp: { names: ['yp', "y'", 'y′'], kinds: ['angle'] },
  cx: { names: [], kinds: [], bare: cosineNames('x') },
  cy: { names: [], kinds: [], bare: cosineNames('y') },
  cz: { names: [], kinds: [], bare: cosineNames('z') },
  backward: { names: [], kinds: [], bare: ['backward', 'flagtotellifthirddirectioncosineisnegative'] },
  weight: { names: ['weight'], kinds: ['charge'], bare: ['weight', 'weights', 'weighting', 'w'] },
  charge: { names: ['charge', 'q'], kinds: ['charge'] },
  status: { names: [], kinds: [], bare: ['status', 'particlestatus'] },
  species: { names: [], kinds: [], bare: ['species'] },
  pdg: { names: [], kinds: [], bare: ['pdg', 'pdgid', 'pdgcode', 'pdgnumber', 'pdgencoding', 'particlepdg'] },
  mass: { names: [], kinds: [] },
  stokes_1: { names: [], kinds: [], bare: ['stokes1', 'stokess1'] },
  stokes_2: { names: [], kinds: [], bare: ['stokes2', 'stokess2'] },
  stokes_3: { names: [], kinds: [], bare: ['stokes3', 'stokess3'] },
  spin_x: { names: [], kinds: [], bare: ['spinx'] },
  spin_y: { names: [], kinds: [], bare: ['spiny'] },
  spin_z: { names: [], kinds: [], bare: ['spinz'] },
} satisfies Record<string, { names: string[]; kinds: Kind[]; bare?: string[] }>;

export type Role = keyof typeof ROLES;

export const VECTOR_ROLES = {
  stokes: ['stokes_1', 'stokes_2', 'stokes_3'],
  spin: ['spin_x', 'spin_y', 'spin_z'],
} satisfies Record<string, Role[]>;

/** `factor` leads to the units of FILE_ROW. */
export type Meanings = Partial<Record<Role, { index: number; factor: number; isCharge: boolean }>>;

const FROM_SI: Partial<Record<Kind, number>> = {
  time: SPEED_OF_LIGHT,
  momentum: SPEED_OF_LIGHT / REST_ENERGY,
  energy: 1 / REST_ENERGY,
  charge: 1 / ELEMENTARY_CHARGE,
};

export const foldName = (name: string): string => name.toLowerCase().replace(/[\s_./-]/g, '');

/** Names that take a role only where no column has its usual name. */
const SECOND_NAMES: Record<string, Role> = {
  nmacro: 'weight',
  macroweight: 'weight',
  macrocharge: 'charge',
  qmacro: 'charge',
};

/** The columns under the names that the deck's `beam.columns` gives them. An ignored column has none. */
export function renameColumns(columns: Column[], renamed: BeamRequest['columns'] = {}, where: string): Column[] {
  const names = columns.map(({ name }) => name).filter(Boolean);
  // A deck's keys lose their capitals and spaces. A column that is spelt so already has the first claim.
  const keyOf = (name: string): string => {
    const key = standardKey(['beam', 'columns'], name);
    return Object.hasOwn(renamed, name) || names.includes(key) ? name : key;
  };
  const stray = Object.keys(renamed).find((key) => !names.some((name) => keyOf(name) === key));
  if (stray !== undefined) {
    throw new KeyError(
      `beam.columns.${stray}`,
      printable(`${where} has no such column. ${suggest(stray, names)}`, 2000),
    );
  }
  return columns.map(({ name, unit }) => {
    const role = Object.hasOwn(renamed, keyOf(name)) ? renamed[keyOf(name)] : name;
    return { name: role === 'ignore' && role !== name ? '' : role, unit };
  });
}

/** The vector of which the column is a component, if any. */
export const vectorIn = ({ name }: Column) =>
  (['stokes', 'spin'] as const).find((vector) =>
    VECTOR_ROLES[vector].some((role) => ROLES[role].bare.includes(foldName(name))),
  );

function findMeanings(columns: Column[], where: string): Meanings {
  const meanings: Meanings = {};
  for (const [index, column] of columns.entries()) {
    const found = meaningOf(column, where);
    if (!found) continue;
    const { role, ...scale } = found;
    const earlier = meanings[role];
    if (earlier)
      throw new InputError(
        `${where}: ${quote(columns[earlier.index].name)} and ${quote(column.name)} are both ${role}. Rename one.`,
      );
    meanings[role] = { index, ...scale };
  }
  for (const [index, { name, unit }] of columns.entries()) {
    const folded = foldName(name);
    const role = Object.hasOwn(SECOND_NAMES, folded) ? SECOND_NAMES[folded] : undefined;
    const found =
      role && !meanings[role] && (role === 'weight' || unit !== null) && meaningOf({ name: role, unit }, where);
    if (found) meanings[found.role] = { index, factor: found.factor, isCharge: found.isCharge };
    const factor = /^(m|mass)$/.test(folded) && unit !== null ? massFactor(unit) : null;
    if (factor) meanings.mass ??= { index, factor, isCharge: false };
  }
  return meanings;
}

/** To electron masses; null for a unit that is not a mass or a rest energy. */
function massFactor(unit: string): number | null {
  if (unit === 'kg') return 1 / ELECTRON_MASS;
  if (/^m_?e$/.test(unit)) return 1;
  try {
    return readUnit(unit.replace(/\s*\/\s*c(\^?2|²|\*\*2)$/, ''), 'energy').size / REST_ENERGY;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

const SERIAL_NUMBER = /^(event|track|parent|particle)?id$/;

export interface Header {
  columns: Column[];
  /** Begins each message. */
  where: string;
  meanings: Meanings;
  /** An energy or a momentum's size that goes unused, as px, py and pz give it too. */
  spare: Meanings['energy'];
  /** The places of the columns whose names mean nothing here. */
  unknown: number[];
  warnings: string[];
}

/** Columns that go unused are named in a warning, as a slip may be the cause. */
export function readHeader(columns: Column[], where: string): Header {
  const meanings = findMeanings(columns, where);
  const [size] = (['pz', 'p', 'energy', 'kinetic'] as const).filter((role) => meanings[role]);
  if (!size) {
    throw new InputError(
      `${where}: no column gives the momentum. Name them px, py and pz, or energy, xp and yp, each with its unit.`,
    );
  }
  const byCosines = size !== 'pz' && (meanings.cx || meanings.cy) && !meanings.xp && !meanings.yp;
  const across: Role[] = size === 'pz' ? ['px', 'py'] : byCosines ? ['cx', 'cy'] : ['xp', 'yp'];
  const stray = (size === 'pz' ? (['xp', 'yp'] as const) : (['px', 'py'] as const)).find(
    (role, axis) => meanings[role] && !meanings[across[axis]],
  );
  if (stray)
    throw new InputError(`${where}: ${stray} does not go with ${size}. Give px, py and pz, or energy, xp and yp.`);

  const used: Role[] = [
    'x',
    'y',
    'z',
    't',
    size,
    ...across,
    ...(byCosines ? ([meanings.cz ? 'cz' : 'backward'] as const) : []),
    ...(['weight', 'charge', 'mass', 'status', 'species', 'pdg'] as const),
    ...Object.values(VECTOR_ROLES).flat(),
  ];
  const unused = columns.filter(
    ({ name }, index) =>
      name !== '' && !SERIAL_NUMBER.test(foldName(name)) && !used.some((role) => meanings[role]?.index === index),
  );
  const begun = Object.values(VECTOR_ROLES).filter((roles) => roles.some((role) => meanings[role]));
  const missing = (['x', 'y', meanings.t ? 't' : 'z', ...across, ...begun.flat()] as const).filter(
    (role) => !meanings[role],
  );
  const warnings = [
    unused.length > 0 &&
      `${where}: ignored the columns ${printable(
        listOf(
          unused.map(({ name }) => name),
          'and',
        ),
        200,
      )}.`,
    missing.length > 0 && `${where}: no column gives ${listOf(missing)}, so 0 is used.`,
  ];
  return {
    columns,
    where,
    meanings: Object.fromEntries(used.filter((role) => meanings[role]).map((role) => [role, meanings[role]])),
    spare: size === 'pz' ? (meanings.energy ?? meanings.kinetic ?? meanings.p) : undefined,
    unknown: [...columns.keys()].filter(
      (index) => columns[index].name !== '' && !Object.values(meanings).some((meaning) => meaning.index === index),
    ),
    warnings: warnings.filter((warning) => warning !== false),
  };
}

const COUNT = /^(particles|electrons|positrons|photons|counts?|number|#)$/i;

function meaningOf({ name, unit }: Column, where: string) {
  const folded = foldName(name);
  if (vectorIn({ name, unit }) && !/^[1-]?$/.test(unit ?? '')) {
    throw new InputError(
      `${where}: ${quote(name)} is in ${quote(unit)}. Give it as a pure number, with length 1 for a pure state.`,
    );
  }
  for (const role of Object.keys(ROLES) as Role[]) {
    const { names, kinds, bare = [] }: { names: string[]; kinds: Kind[]; bare?: string[] } = ROLES[role];
    const isBare = unit === null || kinds.length === 0 || (role === 'weight' && COUNT.test(unit));
    if (bare.includes(folded) && isBare) return { role, factor: 1, isCharge: false };
    if (!names.includes(folded) && !bare.includes(folded)) continue;
    if (unit === null)
      throw new InputError(`${where}: ${quote(name)} has no unit. Write it in brackets after the name.`);
    if (unit === 'e' && kinds.includes('charge')) return { role, factor: 1, isCharge: true };
    try {
      const { size, kind } = readUnit(unit, kinds);
      return { role, factor: size * (FROM_SI[kind] ?? 1), isCharge: kind === 'charge' };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${where}: ${quote(name)} ${error.message}`) : error;
    }
  }
  return null;
}
