// The batch scripts of a job array and of the job that merges it.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/errors.ts';

/** Both jobs start in the output folder; these paths are relative to it. */
export const SLURM_FOLDER = 'slurm';
export const SHARDS_FOLDER = 'shards';
export const DECK_FILE = 'deck.json';
export const ARRAY_SCRIPT = 'array.sh';
export const MERGE_SCRIPT = 'merge.sh';

/** A merge job may yet write to such a folder. */
export const isSubmitted = (out: string): boolean => existsSync(join(out, SLURM_FOLDER, MERGE_SCRIPT));

export interface Jobs {
  name: string;
  /** Absolute. */
  out: string;
  shards: number;
  /** The command that starts Ritus, word by word. */
  ritus: string[];
  /** Further arguments of `ritus run`. */
  runArguments: string[];
  /** Options of sbatch for the array, each as one word such as `--time=1:00:00`. */
  sbatch: string[];
  mergePartition?: string;
}

export const shellQuote = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** sbatch splits a directive by rules of its own: a backslash escapes even inside quotes, and nothing is expanded. */
function directive(option: string): string {
  if (!/^--[a-z][a-z-]*(=|$)/.test(option) || /\p{Cc}/u.test(option)) {
    throw new InputError(`${JSON.stringify(option)} cannot go to sbatch. Write --name or --name=value, on one line.`);
  }
  const quote = (value: string) => (/^[\w@%+=:,./-]*$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`);
  return `#SBATCH ${option.replace(/(?<==).*/s, quote)}`;
}

const isGpuOption = (option: string): boolean => /^--([a-z-]*gpu|(gres|tres-per-task)=(.*[,/:])?gpu)/.test(option);

/** Whether sbatch would give the job a GPU. */
export const asksForGpu = (sbatch: string[]): boolean =>
  sbatch.some((option) => isGpuOption(option) && /^--(gpus|gres|tres)/.test(option) && !/^[^,]*[=:]0$/.test(option));

function script(jobs: Jobs, name: string, log: string, options: string[], command: string): string {
  // In a log's path Slurm expands %, unless doubled, and drops backslashes whatever is done.
  if (jobs.out.includes('\\')) throw new InputError(`Slurm cannot write logs to ${jobs.out}, which has a backslash.`);
  const output = `${jobs.out.replaceAll('%', '%%')}/${SLURM_FOLDER}/${log}`;
  const own = [
    `--job-name=${name}`,
    `--output=${output}`,
    '--open-mode=append',
    '--nodes=1',
    '--ntasks=1',
    '--requeue',
  ];
  const directives = [...own, ...options].map(directive);
  // With exec, Ritus itself gets Slurm's SIGTERM.
  const lines = [`cd ${shellQuote(jobs.out)} || exit 1`, `exec ${jobs.ritus.map(shellQuote).join(' ')} ${command}`];
  return ['#!/bin/sh', ...directives, '', ...lines, ''].join('\n');
}

/** Every task resumes, so a requeued one goes on from its checkpoint and a finished one does nothing. */
export function arrayScript(jobs: Jobs): string {
  const command = [
    `run ${SLURM_FOLDER}/${DECK_FILE} --resume`,
    `--shard "$SLURM_ARRAY_TASK_ID/${jobs.shards}" --out "${SHARDS_FOLDER}/$SLURM_ARRAY_TASK_ID"`,
    ...jobs.runArguments.map(shellQuote),
  ];
  return script(jobs, jobs.name, 'shard-%a.log', [`--array=0-${jobs.shards - 1}`, ...jobs.sbatch], command.join(' '));
}

/** It overwrites, since it may be requeued too; `submit` has made sure that no other result is in the folder. */
export function mergeScript(jobs: Jobs): string {
  const options = jobs.sbatch.filter((option) => !isGpuOption(option) && !option.startsWith('--array'));
  if (jobs.mergePartition) options.push(`--partition=${jobs.mergePartition}`);
  const command = `merge $(seq -f ${SHARDS_FOLDER}/%.0f 0 ${jobs.shards - 1}) --out . --overwrite`;
  return script(jobs, `${jobs.name}-merge`, 'merge.log', options, command);
}
