import type { Command } from 'commander';
import { examples } from './options.ts';

export function register(program: Command): void {
  program
    .command('page')
    .description('write one HTML file that runs decks in a browser, on its graphics card')
    .argument('[deck]', 'a deck for the page to open with, beside the examples')
    .option('--out <file>', 'the file to write', 'ritus.html')
    .addHelpText('after', examples('ritus page', 'ritus page deck.yaml --out deck.html'))
    .action(async (deck: string | undefined, { out }: { out: string }) => {
      const { writeWebPage } = await import('../report/web-page.ts');
      console.log(await writeWebPage(deck, out));
    });
}
