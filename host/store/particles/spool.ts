// A run's particles while it lasts. HDF5 does not survive a kill in mid-write, so they go into a row of files, the
// pieces, each closed at a checkpoint and never changed again. A run with one piece is written only once.

import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import {
  type Block,
  emptyBlock,
  emptyExtras,
  type Records,
  reusedArrays,
  SortedParticles,
} from '../../../src/tally/particles.ts';
import { BARE_VERSION, BLOCK_ROWS } from '../openpmd/format.ts';
import { layoutOf, ParticleFile, surveyParts } from './file.ts';
import { joinParticleFiles, linkParticleFile } from './join.ts';
import { extrasIn, type Layout, type OutputSetup, type RowCounts } from './layout.ts';
import { readOldSpool } from './old-spool.ts';

/** What is safely written. Plain JSON, for a checkpoint. Release 0.1.0 counted each species in a spool of its own. */
export type ParticleMark = Partial<Record<'pieces' | 'rows' | Species, number>>;

const sumOf = (counts: RowCounts): number => [...counts.values()].reduce((sum, count) => sum + count, 0);

const pathOf = (outPath: string, piece: number): string => join(dirname(outPath), `particles.${piece}.spool`);
const closedPieces = (outPath: string, length: number): string[] =>
  Array.from({ length }, (_, piece) => pathOf(outPath, piece));

/** The version that the run began with, and keeps to. It rejects unless the pieces hold what the mark says. */
async function verifiedVersion(outPath: string, setup: OutputSetup, mark: ParticleMark): Promise<number> {
  const { pieces = 0, rows = 0 } = mark;
  const refuse = (fault: string): never => {
    throw new RunError(
      `The checkpoint counts on ${rows} particles. ${fault} Restore the spool, or start the run anew in another folder.`,
    );
  };
  const { counts, version } = await surveyParts(closedPieces(outPath, pieces), setup).catch((error) =>
    refuse(error.message),
  );
  if (sumOf(counts) !== rows) refuse(`The spool files in ${dirname(outPath)} hold ${sumOf(counts)}.`);
  return SPECIES.some((species) => mark[species]) ? BARE_VERSION : version;
}

/** One call at a time. */
export class Spool {
  readonly #outPath: string;
  readonly #setup: OutputSetup;
  readonly #layout: Layout;
  readonly #species: Species[];
  readonly #rooms: Map<Species, Block>;
  readonly #scratch = reusedArrays();
  /** Of the closed pieces. */
  readonly #mark: { pieces: number; rows: number };
  #piece?: ParticleFile;
  #expected: RowCounts;

  private constructor(outPath: string, setup: OutputSetup, { pieces = 0, rows = 0 }: ParticleMark, version: number) {
    this.#outPath = outPath;
    this.#setup = setup;
    this.#layout = layoutOf(setup, version);
    this.#species = setup.particleOutput?.species ?? [];
    const room = emptyBlock(BLOCK_ROWS);
    this.#rooms = new Map(
      this.#species.map((species) => [
        species,
        { ...room, extras: emptyExtras(BLOCK_ROWS, extrasIn(setup, version, species)) },
      ]),
    );
    this.#mark = { pieces, rows };
    const primaries = setup.beam.particles * (setup.particleOutput?.keep ?? 1);
    this.#expected = new Map(this.#species.map((species) => [species, primaries]));
  }

  /** Whatever came after the mark is dropped. */
  static async open(outPath: string, setup: OutputSetup, mark: ParticleMark): Promise<Spool> {
    const version = await verifiedVersion(outPath, setup, mark);
    const spool = new Spool(outPath, setup, mark, version);
    try {
      for (const species of spool.#species.filter((name) => mark[name])) {
        for await (const block of readOldSpool(dirname(outPath), species, mark[species] ?? 0)) {
          await (await spool.#openPiece()).append(species, block);
        }
      }
    } catch (error) {
      await spool.close();
      throw error;
    }
    return spool;
  }

  async append(records: Records[]): Promise<void> {
    const sorted = new SortedParticles(records, this.#scratch);
    for (const [species, room] of this.#rooms) {
      for (let first = 0; first < sorted.countOf(species); ) {
        const piece = await this.#openPiece();
        // Blocks end where chunks do, or HDF5 would read and write those chunks twice.
        const end = first + BLOCK_ROWS - ((piece.counts.get(species) ?? 0) % BLOCK_ROWS);
        await piece.append(species, sorted.slice(species, first, end, this.#layout.conversion, room));
        first = end;
      }
    }
  }

  /** Puts all that was appended safely on disk. */
  async mark(): Promise<ParticleMark> {
    if (this.#piece) {
      this.#expected = this.#piece.counts;
      await this.#piece.close();
      this.#piece = undefined;
      this.#mark.pieces++;
      this.#mark.rows += sumOf(this.#expected);
    }
    return { ...this.#mark };
  }

  /** Writes particles.h5, whole or not at all. The pieces stay, so a kill during or after this loses nothing. */
  async finish(): Promise<void> {
    await this.mark();
    const paths = closedPieces(this.#outPath, this.#mark.pieces);
    if (paths.length === 1) await linkParticleFile(paths[0], this.#outPath, this.#setup);
    else await joinParticleFiles(paths, this.#outPath, this.#setup);
  }

  async close(): Promise<void> {
    if (!this.#piece) return;
    this.#piece.abandon();
    this.#piece = undefined;
    await rm(pathOf(this.#outPath, this.#mark.pieces), { force: true });
  }

  async #openPiece(): Promise<ParticleFile> {
    if (this.#piece) return this.#piece;
    const path = pathOf(this.#outPath, this.#mark.pieces);
    // One that a killed run left may be a second name of particles.h5.
    await rm(path, { force: true });
    this.#piece = await ParticleFile.create(path, this.#layout, this.#expected);
    return this.#piece;
  }
}
