// Particle output. HDF5 does not survive a kill in mid-write, so particles are appended to plain spool files in the
// output folder and become particles.h5 only at the end. A run goes:
//
//   const writer = await openParticleWriter(folder, setup, checkpoint?.particles);
//   await writer.append(outcome.particles);   // range by range, in index order
//   checkpoint.particles = await writer.mark();   // before each checkpoint is saved
//   await writer.finish();                    // then write the result, and only then
//   await writer.close();                     // (in a `finally`)
//   await removeParticleSpool(folder);
//
// A shard is such a run in a folder of its own; mergeParticleFiles joins the finished files.

import { join } from 'node:path';
import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import { type Setup, SPECIES, type Species } from '../../../src/setup.ts';
import { PARTICLE_ROW, type Particles } from '../../../src/tally/particles.ts';
import { COLUMNS, PARTICLE_FILE, type SpeciesStream } from './format.ts';
import { openSpool, type Spool } from './spool.ts';

export { PARTICLE_FILE } from './format.ts';
export { removeParticleSpool } from './spool.ts';

/** Particles of each species written so far. Plain JSON, for a checkpoint. */
export type ParticleMark = Partial<Record<Species, number>>;

/** One call at a time. */
export interface ParticleWriter {
  append(particles: Particles): Promise<void>;
  /** Puts all that was appended safely on disk. Reopening with the mark drops whatever came after it. */
  mark(): Promise<ParticleMark>;
  /** Writes particles.h5, whole or not at all. The spool stays, so a kill during or after this loses nothing. */
  finish(): Promise<void>;
  close(): Promise<void>;
}

type OutputSetup = Pick<Setup, 'lengthUnit' | 'beam' | 'particleOutput'>;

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
  return {
    close,
    async append(particles) {
      for (const [species, spool] of spools) await spool.append(recordsOf(particles, species, setup));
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

/** The particles of one species as rows of COLUMNS, in the file's units. */
function recordsOf(particles: Particles, species: Species, { lengthUnit, beam }: OutputSetup): Float64Array {
  const units = new Float64Array(PARTICLE_ROW.length);
  units.fill(lengthUnit, PARTICLE_ROW.x, PARTICLE_ROW.z + 1);
  units.fill(ELECTRON_MASS_MEV, PARTICLE_ROW.px, PARTICLE_ROW.pz + 1);
  units[PARTICLE_ROW.t] = lengthUnit / SPEED_OF_LIGHT;
  units[PARTICLE_ROW.weight] = (beam.realParticles ?? beam.particles) / beam.particles;

  const wanted = SPECIES.indexOf(species);
  const count = particles.species.reduce((sum, kind) => sum + (kind === wanted ? 1 : 0), 0);
  const records = new Float64Array(count * COLUMNS.length);
  const integers = new BigUint64Array(records.buffer);
  for (let index = 0, at = 0; index < particles.species.length; index++) {
    if (particles.species[index] !== wanted) continue;
    for (let column = 0; column < PARTICLE_ROW.length; column++) {
      records[at++] = particles.rows[index * PARTICLE_ROW.length + column] * units[column];
    }
    integers[at++] = particles.ids[index];
    integers[at++] = particles.parentIds[index];
  }
  return records;
}
