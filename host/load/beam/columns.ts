// What the columns of a beam table mean.

import { ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { InputError } from '../../../src/errors.ts';
import { type Kind, REST_ENERGY, readUnit } from '../../../src/input/units.ts';
import { listOf, printable, quote } from '../../../src/input/words.ts';
import type { Column } from '../table-stream.ts';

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
  weight: { names: ['weight'], kinds: ['charge'], bare: ['weight', 'weights', 'weighting', 'w'] },
  charge: { names: ['charge', 'q'], kinds: ['charge'] },
  status: { names: [], kinds: [], bare: ['status', 'particlestatus'] },
  species: { names: [], kinds: [], bare: ['species'] },
} satisfies Record<string, { names: string[]; kinds: Kind[]; bare?: string[] }>;

export type Role = keyof typeof ROLES;

/** `factor` leads to the units of FILE_ROW. */
export type Meanings = Partial<Record<Role, { index: number; factor: number; isCharge: boolean }>>;

const FROM_SI: Partial<Record<Kind, number>> = {
  time: SPEED_OF_LIGHT,
  momentum: SPEED_OF_LIGHT / REST_ENERGY,
  energy: 1 / REST_ENERGY,
  charge: 1 / ELEMENTARY_CHARGE,
};

/** `where` begins each message. Columns that go unused are named in a warning, as a slip may be the cause. */
export function readHeader(columns: Column[], where: string): { meanings: Meanings; warnings: string[] } {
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

  const [size] = (['pz', 'p', 'energy', 'kinetic'] as const).filter((role) => meanings[role]);
  if (!size) {
    throw new InputError(
      `${where}: no column gives the momentum. Name them px, py and pz, or energy, xp and yp, each with its unit.`,
    );
  }
  const across = size === 'pz' ? (['px', 'py'] as const) : (['xp', 'yp'] as const);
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
    meanings.weight ? 'weight' : 'charge',
    'status',
    'species',
  ];
  const unused = columns.filter(
    ({ name }, index) => name !== '' && !used.some((role) => meanings[role]?.index === index),
  );
  const missing = (['x', 'y', meanings.t ? 't' : 'z', ...across] as const).filter((role) => !meanings[role]);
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
    meanings: Object.fromEntries(used.filter((role) => meanings[role]).map((role) => [role, meanings[role]])),
    warnings: warnings.filter((warning) => warning !== false),
  };
}

function meaningOf({ name, unit }: Column, where: string) {
  const folded = name.toLowerCase().replace(/[\s_./-]/g, '');
  for (const role of Object.keys(ROLES) as Role[]) {
    const { names, kinds, bare = [] }: { names: string[]; kinds: Kind[]; bare?: string[] } = ROLES[role];
    if (bare.includes(folded) && (unit === null || kinds.length === 0)) return { role, factor: 1, isCharge: false };
    if (!names.includes(folded) && !bare.includes(folded)) continue;
    if (unit === null)
      throw new InputError(`${where}: ${quote(name)} has no unit. Write it in brackets after the name.`);
    try {
      const { size, kind } = readUnit(unit, kinds);
      return { role, factor: size * (FROM_SI[kind] ?? 1), isCharge: kind === 'charge' };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${where}: ${quote(name)} ${error.message}`) : error;
    }
  }
  return null;
}
