// ASTRA's particle distributions: ten columns and no header, with z, pz and the clock relative to the first row.

import { InputError } from '../../errors.ts';
import { type Column, isSkipped } from '../table-layout.ts';
import {
  type BeamRow,
  type BeamTable,
  type Lines,
  type NumberStyle,
  numberStyle,
  parsedText,
  rowNumbers,
} from './table.ts';

const NAMES = ['x', 'y', 'z', 'px', 'py', 'pz', 'clock', 'macro charge', 'particle index', 'status flag'];
const [Z, PZ, CLOCK, CHARGE, INDEX, STATUS] = [2, 5, 6, 7, 8, 9];
const COLUMNS: Column[] = Object.entries({
  ...{ x: 'm', y: 'm', z: 'm', px: 'eV/c', py: 'eV/c', pz: 'eV/c', t: 'ns', weight: 'nC' },
  ...{ species: null, status: null },
}).map(([name, unit]) => ({ name, unit }));

const KINDS = ['electron', 'positron', 'proton', 'hydrogen ion'];
const NOT_ASTRA = 'If another program wrote it, add a header that names the columns and their units.';
const LAST_INDEX = 14;
/** Below are passive particles, which ASTRA leaves out of the beam's parameters, and those lost or not yet emitted. */
const FIRST_ACTIVE = 3;
const isAtCathode = (status: number): boolean => status < 0 && status >= -6;
/** The first row of a file whose reference particle was lost holds the mean position. */
const MEAN_POSITION = -99;

const hasFlags = (row: number[]): boolean =>
  Number.isInteger(row[INDEX]) && row[INDEX] >= 1 && row[INDEX] <= LAST_INDEX && Number.isInteger(row[STATUS]);

interface AstraLayout extends NumberStyle {
  firstRow: number;
  /** Whether there is text above the rows, which ASTRA does not write. */
  titled: boolean;
  /** Whether the other rows' pz lie nearer to 0 than to the first's. */
  relative: boolean;
  /** Whether they lie nearer to the first's, as if they were not relative to it. */
  absolute: boolean;
  /** Whether the particles lie in one plane, so that only their clocks tell them apart. */
  inOnePlane: boolean;
}

/** Null unless the file's first lines have ASTRA's columns. */
export function astraLayout(head: string[]): AstraLayout | null {
  const style = numberStyle(head);
  if (!style) return null;
  const [first, ...others] = head.slice(style.firstRow).flatMap((text) => {
    try {
      return [rowNumbers(text, NAMES, style, '', 0)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  if (!first || !hasFlags(first)) return null;
  const live = others.filter((row) => row[STATUS] >= FIRST_ACTIVE);
  const nearZero = live.filter((row) => Math.abs(row[PZ]) < Math.abs(row[PZ] - first[PZ]));
  return {
    ...style,
    titled: head.slice(0, style.firstRow).some((line) => /\p{L}/u.test(line)),
    relative: 2 * nearZero.length > live.length,
    absolute: first[PZ] !== 0 && 2 * nearZero.length < live.length,
    inOnePlane: live.every((row) => row[Z] === 0),
  };
}

export function astraTable(path: string, layout: AstraLayout, lines: Lines): BeamTable {
  async function* rows(): AsyncGenerator<BeamRow[]> {
    let reference: number[] | undefined;
    let [line, live, atCathode] = [0, 0, 0];
    for await (const batch of lines) {
      const parsed: BeamRow[] = [];
      for (const text of batch) {
        if (++line <= layout.firstRow || isSkipped(text)) continue;
        const row = rowNumbers(text, NAMES, layout, path, line);
        if (!hasFlags(row)) {
          throw new InputError(
            `${path}:${line}: ASTRA's particle index is 1 to ${LAST_INDEX} and its status a whole number, not ${row[INDEX]} and ${row[STATUS]}. ${NOT_ASTRA}`,
          );
        }
        const [status, cells]: [number, BeamRow['cells']] = [row[STATUS], row];
        if (reference) {
          row[Z] += reference[Z];
          row[PZ] += reference[PZ];
          // ASTRA writes a bunch at one time. The other rows' clocks serve emission from a cathode.
          row[CLOCK] = reference[CLOCK] + (layout.inOnePlane ? row[CLOCK] : 0);
        } else {
          reference = [...row];
          if (status === MEAN_POSITION || row[CHARGE] === 0) continue;
        }
        if (status >= FIRST_ACTIVE) live++;
        if (isAtCathode(status)) atCathode++;
        row[CHARGE] = Math.abs(row[CHARGE]);
        cells[INDEX] = KINDS[row[INDEX] - 1] ?? `index ${row[INDEX]}`;
        cells[STATUS] = Number(status >= FIRST_ACTIVE);
        parsed.push({ line, cells });
      }
      yield parsed;
    }
    if (live > 0) return;
    throw new InputError(
      atCathode > 0
        ? `${path}: its particles have not left the cathode. Name a distribution that ASTRA wrote further down the line.`
        : `${path} has no live particles, if it is ASTRA's. ${NOT_ASTRA}`,
    );
  }
  const doubt = `${path}: most rows' pz are near the first row's, to which ASTRA's format adds them. If they are absolute, add a header with units.`;
  return {
    format: 'astra',
    columns: COLUMNS,
    header: path,
    rows,
    ...parsedText(path),
    warnings: layout.absolute ? [doubt] : [],
  };
}
