// particles.h5 from finished parts. It appears whole or not at all, and the parts stay as they are.

import { link, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { RunError } from '../../../src/errors.ts';
import { reasonFor, replaceFile, STAGED_SUFFIX } from '../atomic.ts';
import { layoutOf, ParticleFile, surveyParts } from './file.ts';
import type { OutputSetup } from './layout.ts';

async function staging(path: string, write: (staged: string) => Promise<void>): Promise<void> {
  const staged = join(dirname(path), `.${basename(path)}${STAGED_SUFFIX}`);
  await rm(staged, { force: true });
  try {
    await write(staged);
    await replaceFile(staged, path).catch((error) => {
      throw new RunError(`Cannot write ${path}: ${reasonFor(error)}.`);
    });
  } finally {
    // Renaming a file onto another link to itself leaves both.
    await rm(staged, { force: true });
  }
}

/** One input is open at a time, however many there are. */
async function concatenate(paths: string[], outPath: string, setup: OutputSetup): Promise<void> {
  const { counts, version } = await surveyParts(paths, setup);
  const file = await ParticleFile.create(outPath, layoutOf(setup, version), counts);
  try {
    for (const path of paths) await file.appendFile(path);
    await file.close();
  } catch (error) {
    file.abandon();
    throw error;
  }
}

export const joinParticleFiles = (paths: string[], outPath: string, setup: OutputSetup): Promise<void> =>
  staging(outPath, (staged) => concatenate(paths, staged, setup));

/** Gives a file a second name, or copies it where the file system has no links. */
export const linkParticleFile = (path: string, outPath: string, setup: OutputSetup): Promise<void> =>
  staging(outPath, (staged) => link(path, staged).catch(() => concatenate([path], staged, setup)));
