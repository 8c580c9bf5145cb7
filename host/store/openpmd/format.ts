// What the reader and the writer of openPMD share.

import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import type { Species } from '../../../src/setup.ts';
import type { Extra } from '../../../src/tally/extras.ts';

export const FORMAT_ATTRIBUTE = 'ritusFormatVersion';
export const FORMAT_VERSION = 2;
/** Its particles have none of the extras. */
export const BARE_VERSION = 1;

/** Rows that are read or written at a time. */
export const BLOCK_ROWS = 65536;

/** kg·m/s */
export const MEV_PER_C = (1e6 * ELEMENTARY_CHARGE) / SPEED_OF_LIGHT;
/** kg */
const ELECTRON_MASS = (ELECTRON_MASS_MEV * MEV_PER_C) / SPEED_OF_LIGHT;

export const CHARGE_AND_MASS: Record<Species, { charge: number; mass: number }> = {
  photon: { charge: 0, mass: 0 },
  electron: { charge: -ELEMENTARY_CHARGE, mass: ELECTRON_MASS },
  positron: { charge: ELEMENTARY_CHARGE, mass: ELECTRON_MASS },
};

/** openPMD's unitDimension: powers of length, mass, time, current, temperature, amount and luminous intensity. */
export const DIMENSIONS = {
  number: [0, 0, 0, 0, 0, 0, 0],
  length: [1, 0, 0, 0, 0, 0, 0],
  mass: [0, 1, 0, 0, 0, 0, 0],
  time: [0, 0, 1, 0, 0, 0, 0],
  charge: [0, 0, 1, 1, 0, 0, 0],
  momentum: [1, 1, -1, 0, 0, 0, 0],
};

/** A species' datasets, all of 8 bytes an entry: those of PARTICLE_ROW in its order, then the two integers. */
export const COLUMNS = [
  'position/x',
  'position/y',
  'position/z',
  'time',
  'momentum/x',
  'momentum/y',
  'momentum/z',
  'weighting',
  'id',
  'parentId',
];

/** The datasets of each extra's values. */
export const EXTRA_COLUMNS: Record<Extra, string[]> = {
  birthChi: ['birthChi'],
  photons: ['photonsEmitted'],
  stokes: ['stokes/s1', 'stokes/s2', 'stokes/s3'],
  spin: ['spin/x', 'spin/y', 'spin/z'],
  birthAmplitude: ['birthA0'],
  birthEvent: ['birthPosition/x', 'birthPosition/y', 'birthPosition/z', 'birthTime'],
};
