// What an earlier run left in the output folder: to be resumed, replaced or left alone.

import { realpath } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { envelopeFileOf } from '../../src/deck/resolve.ts';
import { lasersOf } from '../../src/deck/rules.ts';
import { InputError } from '../../src/errors.ts';
import { tableNames } from '../../src/report/track-files.ts';
import { readSaved, type Saved, TALLY_FILE } from '../store/checkpoint.ts';
import { filesInTheWay, requireUnused, savedFilesIn } from '../store/folder.ts';
import { METHOD } from '../store/migrations.ts';
import { isSubmitted } from '../store/submission.ts';
import { binDifferences, deckDifferences, inputDifferences, listDifferences, methodDifferences } from './identity.ts';
import type { RunOptions } from './options.ts';
import type { Part } from './plan-parts.ts';
import { countOf, describeShard, type Shard } from './primary-spans.ts';

const SIDES: [string, string] = ['in the saved run', 'now'];

const describePart = (shards: Shard[]): string =>
  shards.length > 0 ? `shard ${shards.map(describeShard).join(', ')}` : 'the whole run';

function differences(saved: Saved, isFinished: boolean, parts: Part[]): string[] {
  const changedKeys = deckDifferences(saved.record.deck, parts[0].record.deck, SIDES);
  if (changedKeys.length > 0) return changedKeys;
  const part = parts.find(({ point }) => point.index === saved.record.point);
  const changedFiles = part ? inputDifferences(saved.record.beam_digest, part.record.beam_digest) : [];
  if (changedFiles.length > 0) return changedFiles;
  if (!part || !isDeepStrictEqual(saved.record.assigned, part.record.assigned)) {
    return [`it holds ${describePart(saved.record.shards)}, not ${describePart(parts[0].record.shards)}`];
  }
  const changedBins = binDifferences(saved.record.histograms, part.deck.histograms, SIDES);
  // Nothing will be added to a finished tally, and one of an earlier method brings its own plan.
  if (changedBins.length > 0 || isFinished || saved.record.method < METHOD) return changedBins;
  return methodDifferences(part.problem, saved, { record: part.record, tally: part.problem }, SIDES);
}

/** Refuses saved files that are not of this very run, and returns how many primaries they hold. */
async function checkResumable(folder: string, files: string[], parts: Part[]): Promise<number> {
  let done = 0;
  for (const file of files) {
    const saved = await readSaved(file);
    const found = differences(saved, file.endsWith(TALLY_FILE), parts);
    if (found.length > 0) {
      const cure = 'Undo the change, choose another folder, or start anew with --overwrite.';
      throw new InputError(`Cannot resume the run in ${folder}:${listDifferences(found)}\n${cure}`);
    }
    done += countOf(saved.record.done);
  }
  return done;
}

async function protectInputs(doomed: string[], parts: Part[]): Promise<void> {
  const real = (path: unknown) => (typeof path === 'string' ? realpath(path).catch(() => null) : null);
  const inputs = parts.flatMap(({ point }) => {
    const { deck } = point.loaded;
    const ofLasers = lasersOf(deck).map(([, laser]) => laser.file ?? envelopeFileOf(laser));
    return [deck.beam.file, deck.beam.spectrum?.table, ...ofLasers];
  });
  const kept = new Set(await Promise.all([...new Set(inputs)].map(real)));
  for (const path of doomed) {
    if (kept.has((await real(path)) ?? path)) {
      throw new InputError(`${path} is read by this deck, and --overwrite would destroy it. Choose another folder.`);
    }
  }
}

/** Refuses a folder that this run may not write to, and returns how many primaries are already done there. */
export async function inspectFolder(out: string, parts: Part[], { resume, overwrite }: RunOptions): Promise<number> {
  const files = await savedFilesIn(out);
  if (resume && files.length > 0) return checkResumable(out, files, parts);
  if (isSubmitted(out)) throw new InputError(`${out} is for the results of \`ritus submit\`. Choose another folder.`);
  const { histograms, tracks } = parts[0].problem;
  const tables = tableNames(
    histograms.map(({ name }) => name),
    tracks,
  );
  const toResume = files.length > 0 ? '--resume to continue that run or ' : '';
  if (overwrite) await protectInputs(await filesInTheWay(out, tables), parts);
  else await requireUnused(out, tables, `Choose another folder, or add ${toResume}--overwrite to replace it.`);
  return 0;
}
