import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { asksForGpu, inheritedOptions, type Jobs } from '../slurm/scripts.ts';
import { SLURM_FOLDER } from '../store/submission.ts';
import { engineArguments, engineOptions } from './engine-options.ts';
import { collect, examples, positiveInteger, setOption } from './options.ts';
import { printWarnings } from './print.ts';

/** Options of sbatch that keep their names here, with an example of each. */
const PASSED_ON = {
  partition: 'gpu',
  account: 'physics',
  time: '2:00:00',
  gpus: '1 or a100:1',
  gres: 'gpu:1',
  cpusPerTask: '8',
  mem: '4G',
};

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

interface Flags extends Partial<typeof PASSED_ON> {
  out?: string;
  set?: string[];
  shards?: number;
  sbatch?: string[];
  mergePartition?: string;
  resume?: boolean;
  dryRun?: boolean;
  requireHardware?: boolean;
}

async function submitCommand(deck: string, flags: Flags): Promise<void> {
  const [{ checkLoaded }, { loadDeck }, { defaultFolder, inDefaultFolder, nameOfDeck }, slurm] = await Promise.all([
    import('../run/check.ts'),
    import('../load/deck.ts'),
    import('../store/folder.ts'),
    import('../slurm/submit.ts'),
  ]);
  const loaded = await loadDeck(deck, flags.set);
  const checked = await checkLoaded(loaded);
  printWarnings(checked.warnings);
  const name = nameOfDeck(deck);
  const passedOn = Object.entries(flags).filter(([key]) => key in PASSED_ON);
  const sbatch = [...passedOn.map(([key, value]) => `${flagOf(key)}=${value}`), ...(flags.sbatch ?? [])];
  const getsGpu = asksForGpu([...inheritedOptions(process.env, sbatch), ...sbatch]);
  const jobsIn = (out: string): Jobs => ({
    name,
    out: resolve(out),
    shards: slurm.shardCount(checked, flags.shards),
    ritus: [process.execPath, fileURLToPath(new URL('main.js', import.meta.url))],
    runArguments: engineArguments({ ...flags, requireHardware: flags.requireHardware || getsGpu || null }),
    sbatch,
    mergePartition: flags.mergePartition,
  });

  if (flags.dryRun) {
    const jobs = jobsIn(flags.out ?? (await defaultFolder(name, flags.resume)));
    await slurm.inspectSubmission(jobs, await slurm.withSubmittedBins(jobs, loaded), flags.resume);
    return console.log(slurm.describeJobs(jobs));
  }
  async function submitTo(out: string): Promise<void> {
    const jobs = jobsIn(out);
    const [arrayJob, mergeJob] = await slurm.submit(jobs, await slurm.withSubmittedBins(jobs, loaded), flags.resume);
    console.log(`Submitted array job ${arrayJob} (shards 0 to ${jobs.shards - 1}) and merge job ${mergeJob}.`);
    console.log(`Results will be in ${out}, and the logs in its folder ${SLURM_FOLDER}.`);
  }
  await (flags.out ? submitTo(flags.out) : inDefaultFolder(name, flags.resume ?? false, submitTo));
}

export function register(program: Command): void {
  const command = program
    .command('submit')
    .description('send a run or a scan to Slurm, as a job array and a job that merges it')
    .argument('<deck>', 'a YAML or JSON deck')
    .option('--out <dir>', 'the output folder, on a shared file system (default: a new one under results/)')
    .addOption(setOption())
    .option('--shards <count>', 'tasks in the array (default: one for each scan point)', positiveInteger)
    .option('--resume', 'submit again; finished shards are kept and the others go on')
    .option('--dry-run', 'print the scripts; write and submit nothing')
    .optionsGroup('For sbatch, per task:');
  for (const [key, example] of Object.entries(PASSED_ON))
    command.option(`${flagOf(key)} <value>`, `such as ${example}`);
  command
    .option('--sbatch <option>', 'any other, as in --sbatch=--qos=long; may be repeated', collect)
    .option('--merge-partition <value>', 'another partition for the merge job, which needs no GPU')
    .optionsGroup('For `ritus run` in each task:');
  for (const option of engineOptions()) command.addOption(option);
  command
    .action(submitCommand)
    .addHelpText(
      'after',
      examples(
        'ritus submit deck.yaml --shards 16 --partition gpu --gpus 1 --time 2:00:00',
        'ritus submit scan.yaml --cpus-per-task 8 --dry-run',
      ),
    );
}
