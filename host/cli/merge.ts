import type { Command } from 'commander';
import type { MergeOptions } from '../run/options.ts';
import { examples, jsonOption } from './options.ts';
import { printResult, printWarnings } from './print.ts';

export function register(program: Command): void {
  program
    .command('merge')
    .description('add the shards of a run or a scan')
    .argument('<dir...>', "the shards' folders, or the folder that holds them")
    .requiredOption('--out <dir>', 'the output folder')
    .option('--partial', 'merge the finished shards although others are missing')
    .option('--overwrite', 'replace the run in --out')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'ritus merge shards --out results/whole',
        'ritus merge shards/0 shards/2 --partial --out results/so-far',
      ),
    )
    .action(async (folders: string[], { json, ...options }: MergeOptions & { out: string; json?: boolean }) => {
      const { merge } = await import('../run/merge.ts');
      const result = await merge(folders, options);
      printWarnings(result.warnings);
      printResult(result, options.out, json);
    });
}
