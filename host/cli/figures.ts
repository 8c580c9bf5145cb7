import type { Command } from 'commander';
import type { FigureOptions } from '../figures/paper.ts';
import { engineOptions } from './engine-options.ts';
import { examples, positiveInteger } from './options.ts';

type Flags = FigureOptions & { out: string; overwrite?: boolean };

async function figuresCommand({ out, overwrite, ...options }: Flags): Promise<void> {
  const [{ FIGURE_FILES, paperFigures }, { fillFolder }, { showProgress }] = await Promise.all([
    import('../figures/paper.ts'),
    import('../store/fill-folder.ts'),
    import('./progress.ts'),
  ]);
  const progress = showProgress('runs');
  // Every run names the same adapter.
  const said = new Set<string>();
  function onMessage(line: string): void {
    if (!said.has(line)) progress.note(line);
    said.add(line);
  }
  const draw = () => paperFigures({ ...options, onMessage, onProgress: progress.update }).finally(progress.stop);
  await fillFolder(out, FIGURE_FILES, overwrite ?? false, draw);
  console.log(`${FIGURE_FILES.join(', ')} are in ${out}.`);
}

export function register(program: Command): void {
  const command = program
    .command('figures')
    .description("redraw the paper's Figs. 1 to 3 as SVG: Monte Carlo over exact and LCFA curves")
    .option('--out <dir>', 'the output folder', 'results/figures')
    .option('--overwrite', 'replace the figures there')
    .option('--particles <count>', 'electrons in each run; Fig. 3 takes a tenth as many', positiveInteger, 1e6);
  for (const option of engineOptions()) if (['engine', 'adapter'].includes(option.name())) command.addOption(option);
  command
    .action(figuresCommand)
    .addHelpText('after', examples('ritus figures', 'ritus figures --particles 1e5 --out quick'));
}
