// Particle output. HDF5 does not survive a kill in mid-write, so particles are appended to plain spool files in the
// output folder and become particles.h5 only at the end. A run goes:
//
//   const writer = await openParticleWriter(folder, setup, checkpoint?.particles);
//   await writer.append(outcome.records);     // range by range, in index order
//   checkpoint.particles = await writer.mark();   // before each checkpoint is saved
//   await writer.finish();                    // then write the result, and only then
//   await writer.close();                     // (in a `finally`)
//   await removeParticleSpool(folder);
//
// A shard is such a run in a folder of its own; mergeParticleFiles joins the finished files.

import { join } from 'node:path';
import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import type { Problem } from '../../../src/plan/problem.ts';
import type { Species } from '../../../src/setup.ts';
import { type Conversion, type Records, SortedParticles, STORED_ROW } from '../../../src/tally/particles.ts';
import { BLOCK_ROWS, PARTICLE_FILE, type SpeciesStream } from './format.ts';
import { openSpool, type Spool } from './spool.ts';

export { PARTICLE_FILE } from './format.ts';
export { removeParticleSpool } from './spool.ts';

/** Particles of each species written so far. Plain JSON, for a checkpoint. */
export type ParticleMark = Partial<Record<Species, number>>;

/** One call at a time. */
export interface ParticleWriter {
  append(records: Records[]): Promise<void>;
  /** Puts all that was appended safely on disk. Reopening with the mark drops whatever came after it. */
  mark(): Promise<ParticleMark>;
  /** Writes particles.h5, whole or not at all. The spool stays, so a kill during or after this loses nothing. */
  finish(): Promise<void>;
  close(): Promise<void>;
}

type OutputSetup = Pick<Problem, 'frame' | 'lengthUnit' | 'beam' | 'particleOutput'>;

/** Without a mark it starts empty. It rejects with a RunError if the spool holds less than the mark says. */
export async function openParticleWriter(
  folder: string,
  setup: OutputSetup,
  mark: ParticleMark = {},
): Promise<ParticleWriter> {
  const spools = new Map<Species, Spool>();
  const close = async () => {
    for (const spool of spools.values()) await spool.close();
  };
  try {
    for (const species of new Set(setup.particleOutput?.species)) {
      spools.set(species, await openSpool(folder, species, mark[species] ?? 0));
    }
  } catch (error) {
    await close();
    throw error;
  }
  const conversion = conversionOf(setup);
  const rows = new Float64Array(BLOCK_ROWS * STORED_ROW.length);
  return {
    close,
    async append(records) {
      const sorted = new SortedParticles(records);
      for (const [species, spool] of spools) {
        for (const block of sorted.blocks(species, rows, conversion)) await spool.append(block);
      }
    },
    async mark() {
      const counts: ParticleMark = {};
      for (const [species, spool] of spools) counts[species] = await spool.sync();
      return counts;
    },
    async finish() {
      const streams: SpeciesStream[] = [...spools].map(([species, spool]) => ({ species, ...spool.contents() }));
      const { writeParticleFile } = await import('./file.ts');
      await writeParticleFile(join(folder, PARTICLE_FILE), streams);
    },
  };
}

/** Joins the particles.h5 of `folders`, which must be in index order, into that of `outFolder`. */
export async function mergeParticleFiles(folders: string[], outFolder: string): Promise<void> {
  const { joinParticleFiles } = await import('./file.ts');
  const paths = folders.map((folder) => join(folder, PARTICLE_FILE));
  await joinParticleFiles(paths, join(outFolder, PARTICLE_FILE));
}

/** To metres, seconds, MeV/c and real particles. */
function conversionOf({ lengthUnit, beam, frame }: OutputSetup): Conversion {
  return {
    beamAxes: frame.beamAxes,
    length: lengthUnit,
    time: lengthUnit / SPEED_OF_LIGHT,
    momentum: ELECTRON_MASS_MEV,
    weight: (beam.realParticles ?? beam.particles) / beam.particles,
  };
}
