// What `ritus submit` does: check the deck and the folder, then hand Slurm an array and a merge job.

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isMapping } from '../../src/deck/keys.ts';
import type { LoadedDeck } from '../../src/deck/load.ts';
import { InputError, RunError } from '../../src/errors.ts';
import { tableNames } from '../../src/report/track-files.ts';
import type { Checked } from '../run/check.ts';
import { withMethodOf } from '../run/earlier-method.ts';
import { deckDifferences, listDifferences } from '../run/identity.ts';
import { writeFiles } from '../store/atomic.ts';
import { holdFolder, makeFolder, removeIfEmpty, requireUnused } from '../store/folder.ts';
import { migrateDeck, wasSubmittedWithEarlierBins, withEarlierBins } from '../store/migrations.ts';
import {
  ARRAY_SCRIPT,
  DECK_FILE,
  isSubmitted,
  MERGE_SCRIPT,
  SHARDS_FOLDER,
  SLURM_FOLDER,
} from '../store/submission.ts';
import {
  arrayOptions,
  arrayScript,
  type Jobs,
  mergeEnvironment,
  mergeOptions,
  mergeScript,
  shellQuote,
} from './scripts.ts';

/** After any end of the array, so that the merge's log names the shards that failed and no job waits forever. */
const dependency = (arrayJob: string): string => `--dependency=afterany:${arrayJob}`;

/** By default one shard for each point of a scan. */
export function shardCount({ primaries, points }: Checked, asked?: number): number {
  const count = asked ?? Math.max(1, points.length);
  const fewest = points.reduce((least, point) => Math.min(least, point.primaries), primaries);
  const most = fewest * Math.max(1, points.length);
  if (count > most) throw new InputError(`${count} shards would leave some without primaries. Use at most ${most}.`);
  return count;
}

const arrayArguments = (jobs: Jobs): string[] => [
  '--parsable',
  ...arrayOptions(jobs),
  join(jobs.out, SLURM_FOLDER, ARRAY_SCRIPT),
];

const mergeArguments = (jobs: Jobs, arrayJob: string): string[] => [
  '--parsable',
  ...mergeOptions(jobs),
  dependency(arrayJob),
  join(jobs.out, SLURM_FOLDER, MERGE_SCRIPT),
];

/** What `submit` would write and run, for a person to read. */
export function describeJobs(jobs: Jobs): string {
  const describe = (words: string[], script: string): string =>
    `# sbatch ${words.map(shellQuote).join(' ')}\n${script}`;
  return [
    describe(arrayArguments(jobs), arrayScript(jobs)),
    describe(mergeArguments(jobs, 'ARRAY_JOB_ID'), mergeScript(jobs)),
  ].join('\n');
}

async function sbatch(words: string[], env = process.env): Promise<string> {
  const { stdout: answer } = await promisify(execFile)('sbatch', words, { env }).catch(({ code, stderr, message }) => {
    if (code === 'ENOENT') throw new RunError('sbatch was not found. Submit from a login node, or use --dry-run.');
    throw new RunError(`sbatch failed: ${stderr?.trim() || message}`);
  });
  const id = /^(\d+)(;.*)?$/m.exec(answer)?.[1];
  if (!id) throw new RunError(`sbatch gave no job id: ${answer.trim()}`);
  return id;
}

const submittedDeck = (out: string): Promise<string | null> =>
  readFile(join(out, SLURM_FOLDER, DECK_FILE), 'utf8').catch(() => null);

/** The deck, with the bins that an earlier release chose for it if that release submitted it. */
export async function withSubmittedBins({ out }: Jobs, loaded: LoadedDeck): Promise<Checked['deck']> {
  const earlier = await submittedDeck(out);
  return (earlier && wasSubmittedWithEarlierBins(JSON.parse(earlier)) ? withEarlierBins(loaded) : loaded).deck;
}

/**
 * Refuses a folder that holds anything but an earlier submission of this very run, and that only to resume it.
 * Returns the deck for the jobs, which keeps to the method of the first submission.
 */
export async function inspectSubmission(
  { out, shards }: Jobs,
  asked: Checked['deck'],
  resume?: boolean,
): Promise<Checked['deck']> {
  const earlier = await submittedDeck(out);
  if (earlier === null) {
    const taken = [SHARDS_FOLDER, join(SLURM_FOLDER, ARRAY_SCRIPT), join(SLURM_FOLDER, MERGE_SCRIPT)];
    const found = taken.map((name) => join(out, name)).find(existsSync);
    if (found) throw new InputError(`${found} already exists. Choose another folder.`);
    await requireUnused(
      out,
      tableNames(Object.keys(asked.histograms ?? {}), isMapping(asked.output) && asked.output.tracks),
      'Choose another folder.',
    );
    return asked;
  }
  if (!resume)
    throw new InputError(`${out} was already submitted. Choose another folder, or add --resume to continue.`);
  const script = await readFile(join(out, SLURM_FOLDER, ARRAY_SCRIPT), 'utf8').catch(() => '');
  const earlierShards = Number(/--shard "\$SLURM_ARRAY_TASK_ID\/(\d+)"/.exec(script)?.[1] ?? shards);
  const sides: [string, string] = ['in the submitted run', 'now'];
  const submitted = migrateDeck(JSON.parse(earlier));
  const deck = withMethodOf(submitted, asked);
  const differences = [
    ...deckDifferences(submitted, deck, sides),
    ...deckDifferences({ '--shards': earlierShards }, { '--shards': shards }, sides),
  ];
  if (differences.length > 0) throw new InputError(`Cannot resume the run in ${out}:${listDifferences(differences)}`);
  return deck;
}

/** Returns the ids of the two jobs. They read a copy of the deck, so that later edits do not reach them. */
export async function submit(jobs: Jobs, deck: Checked['deck'], resume?: boolean): Promise<[string, string]> {
  const folder = join(jobs.out, SLURM_FOLDER);
  return holdFolder(jobs.out, {}, async () => {
    const files = new Map([
      [DECK_FILE, `${JSON.stringify(await inspectSubmission(jobs, deck, resume), null, 2)}\n`],
      [ARRAY_SCRIPT, arrayScript(jobs)],
      [MERGE_SCRIPT, mergeScript(jobs)],
    ]);
    const isFirst = !isSubmitted(jobs.out);
    await makeFolder(folder);
    await writeFiles(folder, files);
    const arrayJob = await sbatch(arrayArguments(jobs)).catch(async (error) => {
      // Nothing is queued, so the corrected command may use the same folder.
      for (const name of isFirst ? files.keys() : []) await rm(join(folder, name));
      await removeIfEmpty(folder);
      throw error;
    });
    const mergeJob = await sbatch(mergeArguments(jobs, arrayJob), mergeEnvironment(jobs, process.env)).catch(
      (error) => {
        const later = `When it ends, run: sh ${shellQuote(join(folder, MERGE_SCRIPT))}`;
        throw new RunError(`The array is queued as job ${arrayJob}, but its merge is not. ${error.message}\n${later}`);
      },
    );
    return [arrayJob, mergeJob];
  });
}
