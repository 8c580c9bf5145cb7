// The shaped pulses' tables, end to end in one texture.

import { InputError } from '../../../src/errors.ts';
import type { Pulse } from '../../../src/setup.ts';
import type { Shape } from '../../../src/shape.ts';

/** Every adapter allows a texture this wide and this high. */
export const SIDE = 4096;

const tablesOf = ({ time, modes, space }: Shape) => ({
  time: time.cells,
  limits: time.limits,
  radial: space.radial,
  modes: modes?.cells ?? new Float32Array(0),
});

/** The first cell of each table. Pulses from one file share theirs. */
function layOut(pulses: Pulse[]) {
  const firsts = new Map<Float32Array, number>();
  let count = 0;
  for (const table of pulses.flatMap(({ shape }) => (shape ? Object.values(tablesOf(shape)) : []))) {
    if (firsts.has(table)) continue;
    firsts.set(table, count);
    count += table.length / 4;
  }
  return { firsts, count };
}

export type FirstCells = Record<keyof ReturnType<typeof tablesOf>, number>;

export function firstCells(pulses: Pulse[], shape: Shape): FirstCells {
  const { firsts } = layOut(pulses);
  return Object.fromEntries(
    Object.entries(tablesOf(shape)).map(([name, table]) => [name, firsts.get(table) ?? 0]),
  ) as FirstCells;
}

/** Null where no pulse is shaped. */
export function packShapes(pulses: Pulse[]): { width: number; cells: Float32Array } | null {
  const { firsts, count } = layOut(pulses);
  if (count === 0) return null;
  if (count > SIDE * SIDE) {
    throw new InputError(
      "The lasers' files together have too much structure for one device. Smooth them, or use --engine cpu.",
    );
  }
  const cells = new Float32Array(4 * SIDE * Math.ceil(count / SIDE));
  for (const [table, first] of firsts) cells.set(table, 4 * first);
  return { width: SIDE, cells };
}

/** The loop iterations that one evaluation of every pulse takes. */
export const shapeLoops = (pulses: Pulse[]): number =>
  pulses.reduce((sum, { shape }) => sum + (shape && shape.pairs > 1 ? shape.pairs + 1 : 0), 0);
