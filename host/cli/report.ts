import type { Command } from 'commander';
import { examples } from './options.ts';

export function register(program: Command): void {
  program
    .command('report')
    .description('draw finished runs or scans on one HTML page, overlaid')
    .argument('<folders...>', 'output folders of runs or scans')
    .option('--out <path>', 'an .html file, or a folder for report.html (default: the only folder given, else here)')
    .addHelpText(
      'after',
      examples('ritus report results/fig3', 'ritus report results/lcfa results/improved --out compare.html'),
    )
    .action(async (folders: string[], flags: { out?: string }) => {
      const { writeReport } = await import('../report/from-folders.ts');
      console.log(await writeReport(folders, flags.out));
    });
}
