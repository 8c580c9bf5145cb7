// What a format of particles.h5 supplies.

import type { File } from 'h5wasm/node';
import { beamSize } from '../../../src/beam/sample.ts';
import type { Problem } from '../../../src/plan/problem.ts';
import type { Species } from '../../../src/setup.ts';
import { type Extra, type ExtrasSetup, extrasOf } from '../../../src/tally/extras.ts';
import type { Block, Conversion } from '../../../src/tally/particles.ts';
import { VERSION } from '../../package.ts';
import { BARE_VERSION, FORMAT_ATTRIBUTE } from '../openpmd/format.ts';

export type OutputSetup = Pick<Problem, 'frame' | 'lengthUnit' | 'beam'> & ExtrasSetup;

/** What a file of this version holds. It is the earliest among the parts that go into the file. */
export const extrasIn = (setup: OutputSetup, version: number, species: Species): Extra[] =>
  version === BARE_VERSION ? [] : extrasOf(setup, species);

/** Attributes of the file's root. */
export const provenanceOf = (version: number): Record<string, string | bigint> => ({
  software: 'Ritus',
  softwareVersion: VERSION,
  [FORMAT_ATTRIBUTE]: BigInt(version),
  ...(version === BARE_VERSION && {
    ritusOmitted:
      'Chi at birth and photons emitted: Ritus 0.2 or earlier ran some of these particles, and kept neither.',
  }),
});

/** A number of rows for each species that is written. */
export type RowCounts = Map<Species, number>;

export interface Layout {
  version: number;
  conversion: Conversion;
  /** The paths of the datasets that have a row for each particle. */
  datasets(species: Species): string[];
  /** The rows of those datasets. */
  encode(species: Species, block: Block): ArrayBufferView[];
  /** An open file in which those datasets are empty, and are stored so many rows at a time. */
  create(path: string, chunks: RowCounts): Promise<File>;
  /** Adds what depends on the rows, once they are all there. */
  complete?(file: File, species: Species): void;
}

/** Real particles that a primary of mean weight stands for. */
export const realWeight = ({ beam }: OutputSetup): number => beamSize(beam) / beam.particles;
