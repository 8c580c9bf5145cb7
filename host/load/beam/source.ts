// What every kind of beam file is reduced to before it is placed at the collision.

import type { Species } from '../../../src/setup.ts';

export interface BeamRequest {
  /** Absolute. */
  path: string;
  /** As the deck says. Without it the file decides, and a file that does not say holds electrons. */
  species?: Species;
  /** openPMD: the iteration to read; the first by default. */
  iteration?: number;
  /** openPMD: the file's own name for the particles, where several groups are of one species. */
  group?: string;
  placement: 'centred' | 'as-is';
  /** In radians. With `as-is` it does not turn the beam: it only sets the beam frame, in which rows are given. */
  collisionAngle?: number;
  /** c/ω₀ in metres. */
  lengthUnit: number;
}

/** Columns of a row in the file's own frame: position and c·time in metres, momentum in mc, and weight. */
export const FILE_ROW = { x: 0, y: 1, z: 2, ct: 3, px: 4, py: 5, pz: 6, weight: 7, length: 8 } as const;

/** The status of a particle that is still in the beam. */
export const LIVE = 1;

export interface RowSource {
  /** Null where the file does not say. */
  species: Species | null;
  /** Whether the file gives weights, which then count real particles. */
  weighted: boolean;
  /** Live or not. */
  rowCount: number;
  blockCount: number;
  /** The live rows of one block, checked and laid out as FILE_ROW. */
  block(index: number): Promise<Float64Array>;
  warnings: string[];
  close(): Promise<void>;
}

const COLUMN_NAMES = ['x', 'y', 'z', 'the time', 'px', 'py', 'pz', 'the weight'];
/** Far above any accelerator, and far below a momentum whose unit was mistaken for kg·m/s. */
const LARGEST_MOMENTUM = 1e12;

/** What is wrong with the row that starts at `at`, or null. */
export function rowFault(rows: Float64Array, at: number, species: Species | null | undefined): string | null {
  for (let column = 0; column < FILE_ROW.length; column++) {
    if (!Number.isFinite(rows[at + column])) return `${COLUMN_NAMES[column]} is ${rows[at + column]}`;
  }
  if (rows[at + FILE_ROW.weight] < 0) return `the weight is negative (${rows[at + FILE_ROW.weight]})`;
  const squared = rows[at + FILE_ROW.px] ** 2 + rows[at + FILE_ROW.py] ** 2 + rows[at + FILE_ROW.pz] ** 2;
  if (squared > LARGEST_MOMENTUM ** 2) return `the momentum is ${Math.sqrt(squared).toPrecision(3)} mc: check its unit`;
  return squared === 0 && species === 'photon' ? 'a photon has no momentum' : null;
}
