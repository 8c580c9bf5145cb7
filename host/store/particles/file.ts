// One HDF5 file of particles, in either layout.

import { open } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Dataset, File } from 'h5wasm/node';
import { InputError, RunError } from '../../../src/errors.ts';
import type { Species } from '../../../src/setup.ts';
import type { Block } from '../../../src/tally/particles.ts';
import { find, hdf5Reason, isDataset, numberAttribute, openForReading } from '../hdf5.ts';
import { appendRows, readRows, rowCount } from '../hdf5-rows.ts';
import { BARE_VERSION, FORMAT_ATTRIBUTE, FORMAT_VERSION } from '../openpmd/format.ts';
import { openPmdLayout } from '../openpmd/layout.ts';
import { ptarmiganLayout } from '../ptarmigan/layout.ts';
import type { Layout, OutputSetup, RowCounts } from './layout.ts';

/** A file's last chunks are stored whole, and small ones are slow. Both are powers of two. */
const CHUNK_ROWS = [256, 16384];

const chunkFor = (rows: number): number =>
  Math.min(Math.max(2 ** Math.ceil(Math.log2(rows / 4)), CHUNK_ROWS[0]), CHUNK_ROWS[1]);

export function layoutOf(setup: OutputSetup, version: number): Layout {
  const style = setup.particleOutput?.ptarmigan;
  return style ? ptarmiganLayout(setup, style, version) : openPmdLayout(setup, version);
}

function datasetsOf(file: File, layout: Layout, species: Species): Dataset[] {
  return layout.datasets(species).map((path) => {
    const dataset = find(file, path);
    if (isDataset(dataset)) return dataset;
    throw new InputError(`${file.filename} lacks ${path}, so it is not a part of this run.`);
  });
}

async function reading(path: string, use: (file: File) => void | Promise<void>): Promise<void> {
  const file = await openForReading(path);
  try {
    await use(file);
  } finally {
    file.close();
  }
}

/** The rows of all these files together, and the earliest of their versions. */
export async function surveyParts(
  paths: string[],
  setup: OutputSetup,
): Promise<{ counts: RowCounts; version: number }> {
  const counts: RowCounts = new Map(setup.particleOutput?.species.map((name) => [name, 0]));
  let version = FORMAT_VERSION;
  for (const path of paths) {
    await reading(path, (file) => {
      const layout = layoutOf(setup, numberAttribute(file, FORMAT_ATTRIBUTE) ?? BARE_VERSION);
      version = Math.min(version, layout.version);
      for (const [name, count] of counts) counts.set(name, count + rowCount(datasetsOf(file, layout, name)[0]));
    });
  }
  return { counts, version };
}

function writeError(path: string, error: unknown): Error {
  if (error instanceof InputError || error instanceof RunError) return error;
  return new RunError(`Cannot write ${path}: ${hdf5Reason(error)}.`);
}

/** It cannot be read until it is closed. */
export class ParticleFile {
  readonly #path: string;
  readonly #layout: Layout;
  readonly #file: File;
  readonly #datasets: Map<Species, Dataset[]>;

  private constructor(path: string, layout: Layout, file: File, species: Species[]) {
    this.#path = path;
    this.#layout = layout;
    this.#file = file;
    this.#datasets = new Map(species.map((name) => [name, datasetsOf(file, layout, name)]));
  }

  /** `expected` is a guess, which only sets how the rows are stored. */
  static async create(path: string, layout: Layout, expected: RowCounts): Promise<ParticleFile> {
    const chunks: RowCounts = new Map([...expected].map(([species, rows]) => [species, chunkFor(rows)]));
    const file = await layout.create(path, chunks).catch((error) => {
      throw writeError(path, error);
    });
    return new ParticleFile(path, layout, file, [...expected.keys()]);
  }

  get counts(): RowCounts {
    return new Map([...this.#datasets].map(([species, datasets]) => [species, rowCount(datasets[0])]));
  }

  append(species: Species, block: Block): Promise<void> {
    const rows = this.#layout.encode(species, block);
    return this.#write(() => {
      for (const [column, dataset] of this.#datasets.get(species)?.entries() ?? []) appendRows(dataset, rows[column]);
    });
  }

  /** Adds all the particles of another file of this layout, or of a later version of it. */
  appendFile(path: string): Promise<void> {
    return reading(path, async (file) => {
      for (const [species, datasets] of this.#datasets) {
        for (const [column, source] of datasetsOf(file, this.#layout, species).entries()) {
          for (const rows of readRows(source)) await this.#write(() => appendRows(datasets[column], rows));
        }
      }
    });
  }

  /** Completes the file and puts it safely on disk. */
  close(): Promise<void> {
    return this.#write(async () => {
      for (const species of this.#datasets.keys()) this.#layout.complete?.(this.#file, species);
      this.#file.flush();
      this.#file.close();
      const written = await open(this.#path, 'r+');
      await written.sync().finally(() => written.close());
    });
  }

  /** Lets go of a file that will not be completed. */
  abandon(): void {
    try {
      this.#file.close();
    } catch {
      // It was closed, or the disk that failed the writing fails this too.
    }
  }

  async #write(action: () => void | Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      throw writeError(this.#path, error);
    }
    // HDF5 blocks this thread, which also feeds the engines.
    await nextTurn();
  }
}
