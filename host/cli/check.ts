import type { Command } from 'commander';
import { derivedRows, formatCount, formatNumber, formatTable } from '../../src/report/summary.ts';
import type { Checked } from '../run/check.ts';
import { examples, jsonOption, printJson, setOption } from './options.ts';
import { printWarnings } from './print.ts';

function formatChecked({ primaries, derived, points }: Checked): string {
  const tables = (points.length > 0 ? points : [{ values: {}, primaries, derived }]).map((point) =>
    formatTable([
      ...Object.entries(point.values).map(([key, value]) => [key, String(value)]),
      ['Primaries', formatCount(point.primaries)],
      ...derivedRows(point.derived),
      ['Work', `about ${formatNumber(point.primaries * point.derived.steps_per_particle, 2)} particle steps`],
    ]),
  );
  return tables.join('\n\n');
}

export function register(program: Command): void {
  program
    .command('check')
    .description('validate a deck without running it, and print its a0, χ and step count')
    .argument('<deck>', 'a YAML or JSON deck')
    .addOption(setOption())
    .addOption(jsonOption())
    .addHelpText('after', examples('ritus check examples/fig3.yaml', 'ritus check deck.yaml --set laser.a0=30 --json'))
    .action(async (deck: string, { set, json }: { set?: string[]; json?: boolean }) => {
      const { check } = await import('../run/check.ts');
      const checked = await check(deck, { set });
      if (json) printJson(checked);
      else console.log(`${deck} is valid.\n\n${formatChecked(checked)}`);
      printWarnings(checked.warnings);
    });
}
