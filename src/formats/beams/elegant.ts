// elegant's phase space in SDDS: x, xp, y, yp, t and p = βγ as the bunch passes a plane, and its charge as a parameter.

import { ELEMENTARY_CHARGE } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { parseUnit } from '../../input/units.ts';
import { quote } from '../../input/words.ts';
import type { Column } from '../table-layout.ts';
import { pageWarnings } from './pages.ts';
import type { SddsField, SddsHeader, SddsListener } from './sdds-header.ts';
import { bothClues, type Clue, clueOfName, LEPTONS, otherParticles } from './species.ts';
import { type BeamRow, type BeamTable, parsedText } from './table.ts';

/** Written by elegant, and of no use here. */
const NOT_NEEDED = /^(dt|particleID)$/;
/** m_e c and m_p c, in SDDS's markup for subscripts. */
const MASS_TIMES_C = /^m\$b(\w+)\$n ?c$/;
const USUAL_UNITS: Record<string, string> = { x: 'm', y: 'm', t: 's', xp: 'rad', yp: 'rad', p: 'mc' };

function columnOf({ name, units }: SddsField): Column {
  if (NOT_NEEDED.test(name)) return { name: '', unit: null };
  if (MASS_TIMES_C.test(units)) return { name, unit: 'mc' };
  return { name, unit: units.trim() || (Object.hasOwn(USUAL_UNITS, name) ? USUAL_UNITS[name] : null) };
}

/** elegant tracks electrons unless told otherwise, and does not record it. Other writers do. */
function clueOf({ columns, comments }: SddsHeader): Clue {
  const mass = columns.map(({ units }) => MASS_TIMES_C.exec(units)?.[1]).find(Boolean) ?? 'e';
  if (mass !== 'e') return otherParticles(mass === 'p' ? 'protons' : 'heavier particles');
  const name = comments.map((comment) => /^!\s*species:\s*(\S+)/.exec(comment)?.[1]).find(Boolean);
  const named = clueOfName(name ?? '');
  return bothClues(LEPTONS, named).may === 0 ? named : bothClues(LEPTONS, named);
}

function realParticlesOf(header: SddsHeader, parameters: Map<string, string | number>, where: string) {
  const field = header.parameters.find(({ name }) => name.toLowerCase() === 'charge');
  if (!field) return undefined;
  const value = Number(parameters.get(field.name));
  if (!Number.isFinite(value)) throw new InputError(`${where}: ${field.name} is not a number.`);
  try {
    // It is 0 where the lattice has no charge element.
    return Math.abs((value * parseUnit(field.units || 'C', 'charge')) / ELEMENTARY_CHARGE) || undefined;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${where}: ${field.name} ${error.message}`) : error;
  }
}

type Pages = (listener: SddsListener) => AsyncIterable<BeamRow[]> | Iterable<BeamRow[]>;

/** `wanted` counts the pages from 1. */
export function elegantTable(path: string, header: SddsHeader, pages: Pages, wanted?: number): BeamTable {
  if (header.columns.length === 0) throw new InputError(`${path} has no columns, so it holds no particles.`);
  const where = `${path}, page ${wanted ?? 1}`;
  const table: BeamTable = {
    ...parsedText(path),
    ...(header.binary && { placeOf: ({ line }) => `${where}, row ${line}` }),
    format: 'sdds',
    columns: header.columns.map(columnOf),
    header: path,
    clue: clueOf(header),
    usual: LEPTONS,
    number(row, column) {
      const cell = row.cells[column];
      if (typeof cell === 'number') return cell;
      throw new InputError(`${table.placeOf(row)}: ${quote(header.columns[column].name)} is text, not a number.`);
    },
    async *rows() {
      let count = 0;
      yield* pages({
        page(parameters) {
          if (++count !== (wanted ?? 1)) return false;
          table.realParticles = realParticlesOf(header, parameters, where);
          return true;
        },
      });
      if (count === 0)
        throw new InputError(`${path} ends after its header, at line ${header.lineCount}. Is it cut short?`);
      table.warnings.push(...pageWarnings(path, 'page', count, wanted));
    },
  };
  return table;
}
