// What every kind of beam file is reduced to before it is placed at the collision.

import type { ROW_QUANTITIES } from '../../../src/deck/sections/beam.ts';
import type { Cut } from '../../../src/deck/where.ts';
import type { BeamFormat } from '../../../src/plan/loaded-beam.ts';
import type { Species } from '../../../src/setup.ts';
import type { Vec3 } from '../../../src/vector.ts';

export type RowQuantity = keyof typeof ROW_QUANTITIES;

export interface BeamRequest {
  /** Absolute. */
  path: string;
  /** As the deck says. Without it the file must say. */
  species?: Species;
  /** openPMD's iteration, or the page of an SDDS file or output of GPT, from 1. The first by default. */
  iteration?: number;
  /** openPMD: the file's own name for the particles, where several groups are of one species. */
  group?: string;
  /** What a table's columns are, where their names do not say. */
  columns?: Record<string, string>;
  /** For a run begun by Ritus 0.1, which passed over a table's unknown columns whatever they might hold. */
  ignoresUnknown?: boolean;
  /** Whether the deck gives the number of real particles, so that weights need only be relative. */
  hasTotal?: boolean;
  /** What the deck's physics follows. */
  carried?: ('stokes' | 'spin')[];
  /** Whether the deck gives `beam.stokes` or `beam.spin`. */
  deckIsPolarized?: boolean;
  /** The rows to run. Bounds are in SI, and in the file's own frame. */
  where?: Cut<RowQuantity>[];
  placement: 'centred' | 'as-is' | 'downstream';
  /** With `downstream`: metres from the file's origin to the collision. */
  distance?: number;
  /** In radians. With `as-is` it does not turn the beam: it only sets the beam frame, in which rows are given. */
  collisionAngle?: number;
  /** c/ω₀ in metres. */
  lengthUnit: number;
}

/** Columns of a row in the file's own frame: position and c·time in metres, momentum in mc, and weight. */
export const FILE_ROW = { x: 0, y: 1, z: 2, ct: 3, px: 4, py: 5, pz: 6, weight: 7, length: 8 } as const;
/** Such a row goes on with a spin in the file's axes, or a Stokes vector about the file's x. */
export const POLARIZED_ROW_LENGTH = FILE_ROW.length + 3;

const BLOCK = { least: 2 ** 16, most: 2 ** 20 };

/** A block spans a whole chunk of an HDF5 file if it can, or a compressed chunk would be inflated again for every block. */
export const blockRowsFor = (chunkRows: number[]): number => Math.min(BLOCK.most, Math.max(BLOCK.least, ...chunkRows));

/** The status of a particle that is still in the beam. */
export const LIVE = 1;

export interface RowSource {
  /** Null where the file does not say. */
  species: Species | null;
  format: BeamFormat;
  /** Real particles for each unit of weight; null where the file does not say how many there are. */
  weightUnit: number | null;
  /** The direction of the beam line, where the file states it. */
  axis?: Vec3;
  /** FILE_ROW's, or POLARIZED_ROW_LENGTH. */
  rowLength: number;
  /** Whether the file has Stokes vectors or spins for the species, read or not. */
  hasPolarization: boolean;
  /** Of the species, live or not. */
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

/** A run's mean vectors can come out a little longer than 1, and must stay so. Per cents are far longer. */
const LONGEST_POLARIZATION = 1.5;

/** The same, for the end of a polarized row. */
export function polarizationFault(rows: Float64Array, at: number): string | null {
  const start = at + FILE_ROW.length;
  const length = Math.sqrt(rows[start] ** 2 + rows[start + 1] ** 2 + rows[start + 2] ** 2);
  return length <= LONGEST_POLARIZATION
    ? null
    : `the polarization has length ${length.toPrecision(3)}, where a pure state has 1`;
}

/** The rows of an open HDF5 file. */
export type Hdf5Rows = Omit<RowSource, 'block' | 'close'> & { readBlock(index: number): Float64Array };
