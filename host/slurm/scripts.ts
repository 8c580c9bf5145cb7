// The batch scripts of a job array and of the job that merges it.

import { InputError } from '../../src/errors.ts';
import { DECK_FILE, SHARDS_FOLDER, SLURM_FOLDER } from '../store/submission.ts';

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

/** SBATCH_GPUS_PER_NODE=1 is --gpus-per-node=1. */
const optionOf = ([variable, value]: [string, string | undefined]): string =>
  `--${variable.slice('SBATCH_'.length).toLowerCase().replaceAll('_', '-')}=${value}`;

const sbatchVariables = (environment: NodeJS.ProcessEnv) =>
  Object.entries(environment).filter(([name, value]) => name.startsWith('SBATCH_') && value);

/** The options that sbatch would take from the environment, having none of that name among `given`. */
export function inheritedOptions(environment: NodeJS.ProcessEnv, given: string[]): string[] {
  const nameOf = (option: string): string => option.split('=')[0];
  const options = sbatchVariables(environment).map(optionOf);
  return options.filter((option) => !given.some((other) => nameOf(other) === nameOf(option)));
}

/** The merge is one job, needs no GPU, and in another partition cannot have the array's nodes. */
function suitsMerge(option: string, { mergePartition }: Jobs): boolean {
  const choosesNodes = /^--(constraint|prefer|nodelist|nodefile)(=|$)/.test(option);
  return !(isGpuOption(option) || option.startsWith('--array') || (mergePartition && choosesNodes));
}

export function mergeEnvironment(jobs: Jobs, environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const unsuited = sbatchVariables(environment).filter((variable) => !suitsMerge(optionOf(variable), jobs));
  return { ...environment, ...Object.fromEntries(unsuited.map(([name]) => [name, undefined])) };
}

function commonOptions({ out }: Jobs, name: string, log: string): string[] {
  // In a log's path Slurm expands %, unless doubled, and drops backslashes whatever is done.
  if (out.includes('\\')) throw new InputError(`Slurm cannot write logs to ${out}, which has a backslash.`);
  const output = `${out.replaceAll('%', '%%')}/${SLURM_FOLDER}/${log}`;
  return [`--job-name=${name}`, `--output=${output}`, '--open-mode=append', '--nodes=1', '--ntasks=1', '--requeue'];
}

/** These go on sbatch's command line as well as into the scripts, whose lines SBATCH_* variables would override. */
export const arrayOptions = (jobs: Jobs): string[] => [
  ...commonOptions(jobs, jobs.name, 'shard-%a.log'),
  `--array=0-${jobs.shards - 1}`,
  ...jobs.sbatch,
];

export const mergeOptions = (jobs: Jobs): string[] => [
  ...commonOptions(jobs, `${jobs.name}-merge`, 'merge.log'),
  ...jobs.sbatch.filter((option) => suitsMerge(option, jobs)),
  ...(jobs.mergePartition ? [`--partition=${jobs.mergePartition}`] : []),
];

function script(jobs: Jobs, options: string[], command: string): string {
  // With exec, Ritus itself gets Slurm's SIGTERM.
  const lines = [`cd ${shellQuote(jobs.out)} || exit 1`, `exec ${jobs.ritus.map(shellQuote).join(' ')} ${command}`];
  return ['#!/bin/sh', ...options.map(directive), '', ...lines, ''].join('\n');
}

/** Every task resumes, so a requeued one goes on from its checkpoint and a finished one does nothing. */
export function arrayScript(jobs: Jobs): string {
  const command = [
    `run ${SLURM_FOLDER}/${DECK_FILE} --resume`,
    `--shard "$SLURM_ARRAY_TASK_ID/${jobs.shards}" --out "${SHARDS_FOLDER}/$SLURM_ARRAY_TASK_ID"`,
    ...jobs.runArguments.map(shellQuote),
  ];
  return script(jobs, arrayOptions(jobs), command.join(' '));
}

/** It overwrites, since it may be requeued too; `submit` has made sure that no other result is in the folder. */
export function mergeScript(jobs: Jobs): string {
  const command = `merge $(seq -f ${SHARDS_FOLDER}/%.0f 0 ${jobs.shards - 1}) --out . --overwrite`;
  return script(jobs, mergeOptions(jobs), command);
}
