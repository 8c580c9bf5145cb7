// Particle output. A run goes:
//
//   const writer = await openParticleWriter(folder, setup, checkpoint?.particles);
//   await writer.append(outcome.records);         // range by range, in index order
//   checkpoint.particles = await writer.mark();   // before each checkpoint is saved
//   await writer.finish();                        // then write the result, and only then
//   await writer.close();                         // (in a `finally`)
//   await removeParticleSpool(folder);
//
// A shard is such a run in a folder of its own; mergeParticleFiles joins the finished files.
// HDF5 is slow to load, so only runs that write particles load it.

import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { OutputSetup } from './layout.ts';
import type { ParticleMark, Spool } from './spool.ts';

export const PARTICLE_FILE = 'particles.h5';
/** The pieces, and what release 0.1.0 left. */
const SPOOL_FILE = /^particles\.(\d+\.spool|(photon|electron|positron)\.v1\.spool|h5\.partial)$/;

export type ParticleWriter = Spool;

/** Without a mark it starts empty. It rejects with a RunError if the spool holds less than the mark says. */
export async function openParticleWriter(folder: string, setup: OutputSetup, mark: ParticleMark = {}): Promise<Spool> {
  const { Spool } = await import('./spool.ts');
  return Spool.open(join(folder, PARTICLE_FILE), setup, mark);
}

/** Joins the particles.h5 of `folders`, which must be in index order, into that of `outFolder`. */
export async function mergeParticleFiles(folders: string[], outFolder: string, setup: OutputSetup): Promise<void> {
  const { joinParticleFiles } = await import('./join.ts');
  const paths = folders.map((folder) => join(folder, PARTICLE_FILE));
  await joinParticleFiles(paths, join(outFolder, PARTICLE_FILE), setup);
}

/** Call once the run's result is safely written. */
export async function removeParticleSpool(folder: string): Promise<void> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => SPOOL_FILE.test(name));
  for (const name of names) await rm(join(folder, name), { force: true });
}
