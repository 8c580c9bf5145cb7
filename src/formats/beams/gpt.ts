// GPT's particles as text, as gdf2a writes them and asci2gdf reads them: columns named without units, all in SI.

import { InputError } from '../../errors.ts';
import { quote } from '../../input/words.ts';
import { type Column, isSkipped } from '../table-layout.ts';
import { pageWarnings } from './pages.ts';
import { type BeamRow, type BeamTable, cellNumber, type Lines, numberStyle, parsedText, rowNumbers } from './table.ts';

const UNITS: Record<string, string> = { x: 'm', y: 'm', z: 'm', t: 's', m: 'kg', q: 'C' };
const VELOCITY = ['Bx', 'By', 'Bz'];
const MOMENTUM = ['GBx', 'GBy', 'GBz'];
const SPELLINGS = new Map(
  [...Object.keys(UNITS), ...VELOCITY, ...MOMENTUM, 'G', 'nmacro'].map((name) => [name.toLowerCase(), name]),
);
/** Written by GPT, and of no use here. */
const NOT_NEEDED = /^(G|B[xyz]|rxy|rmacro|ID|f[EB][xyz])$/i;
/** gdf2a puts such a line above each snapshot or screen, and others between them. */
const SCALAR = /^[\s"]*(@.*|([a-z_]\w*)[\s";,|]+([^\s";|]+?)[\s";,|]*)$/i;

/** Of another table, such as that of scattered particles. */
const OTHER_HEADER = /^\s*([a-z_]\w*\s+){2,}[a-z_]\w*\s*$/i;
/** gdf2a's default precision. */
const FOUR_DIGITS = /^\s*(-?\d\.\d{3}e[-+]\d+(\s+|$)){6,}$/;

/** The names on a line that heads GPT's particles, or null. Where there is a pz, Bx is a magnetic field. */
function headerOf(line: string): string[] | null {
  if (!/B[xyz]/i.test(line)) return null;
  const names = line.split(/[\s,;|"#%]+/).flatMap((name) => (name ? (SPELLINGS.get(name.toLowerCase()) ?? name) : []));
  const isPlain = names.every((name) => !/[[(/]|^([pu][xyz]|p|e|energy|gamma|ekin)$|^[-+.]?\d/i.test(name));
  const moves = [VELOCITY, MOMENTUM].some((group) => group.every((name) => names.includes(name)));
  return isPlain && moves && names.includes('x') && names.includes('y') ? names : null;
}

export const isGpt = (head: string[]): boolean => head.some(headerOf);

/** Columns with units, and what turns a row's numbers into their cells. `given` holds the scalars above the header. */
function blockLayout(names: string[], given: Map<string, number>, header: string) {
  const [gamma, velocity] = [names.indexOf('G'), VELOCITY.map((name) => names.indexOf(name))];
  const hasMomentum = MOMENTUM.every((name) => names.includes(name));
  if (!hasMomentum && gamma < 0) {
    throw new InputError(`${header}: Bx, By and Bz are too near 1 to give the energy. Have gdf2a write G as well.`);
  }
  const renamed = names.map((name) => (!hasMomentum && VELOCITY.includes(name) ? `G${name}` : name));
  const added = Object.entries({ t: given.get('time'), z: given.get('position') }).filter(
    (entry): entry is [string, number] => entry[1] !== undefined && !names.includes(entry[0]),
  );
  const columns = [...renamed, ...added.map(([name]) => name)].map(
    (name): Column => ({
      name: NOT_NEEDED.test(name) ? '' : name,
      unit: Object.hasOwn(UNITS, name) ? UNITS[name] : null,
    }),
  );
  const complete = (row: number[]): boolean => {
    for (const [, value] of added) row.push(value);
    if (hasMomentum) return true;
    let squared = row[gamma] ** -2;
    for (const column of velocity) {
      squared += row[column] ** 2;
      row[column] *= row[gamma];
    }
    return row[gamma] >= 1 && Math.abs(squared - 1) < 0.01;
  };
  return { names, columns, complete };
}

/** `wanted` counts the file's snapshots and screens from 1. */
export function gptTable(path: string, head: string[], lines: Lines, wanted?: number): BeamTable {
  const style = numberStyle(head.slice(head.findIndex(headerOf))) ?? { delimiter: ' ', decimalComma: false };
  const table: BeamTable = { format: 'gpt', columns: [], header: path, rows, ...parsedText(path) };

  if (head.some((line) => FOUR_DIGITS.test(line))) {
    table.warnings.push(
      `${path}: its numbers have four digits, too few for a short bunch's z and t. Write it with gdf2a -w 16.`,
    );
  }

  async function* rows(): AsyncGenerator<BeamRow[]> {
    let [line, blocks] = [0, 0];
    let block: ReturnType<typeof blockLayout> | null = null;
    const given = new Map<string, number>();
    for await (const batch of lines) {
      const parsed: BeamRow[] = [];
      for (const text of batch) {
        line++;
        const isWords = !/^\s*[-+.\d]/.test(text);
        const names = isWords && headerOf(text);
        const scalar = isWords && !names && SCALAR.exec(text);
        if (names) {
          block = ++blocks === (wanted ?? 1) ? blockLayout(names, given, `${path}:${line}`) : null;
          if (block) Object.assign(table, { columns: block.columns, header: `${path}:${line}` });
          given.clear();
        } else if (scalar) {
          if (/^(time|position)$/.test(scalar[2])) given.set(scalar[2], scalarValue(scalar[3], line));
        } else if (isWords && OTHER_HEADER.test(text) && !/\b(nan|inf)/i.test(text)) {
          block = null;
        } else if (block && !(isWords && isSkipped(text)) && !/^[\s-]*$/.test(text)) {
          const cells = rowNumbers(text, block.names, style, path, line);
          if (!block.complete(cells))
            throw new InputError(`${path}:${line}: G does not fit Bx, By and Bz, which are v/c.`);
          parsed.push({ line, cells });
        }
      }
      yield parsed;
    }
    table.warnings.push(...pageWarnings(path, 'output', blocks, wanted));
  }

  function scalarValue(text: string, line: number): number {
    try {
      return cellNumber(text, style.decimalComma);
    } catch {
      throw new InputError(`${path}:${line}: ${quote(text)} is not a number.`);
    }
  }
  return table;
}
