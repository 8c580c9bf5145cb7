import type { Command } from 'commander';
import { examples, jsonOption, printJson } from './options.ts';

export function register(program: Command): void {
  program
    .command('devices')
    .description('list the WebGPU adapters of this machine, the preferred one first')
    .addOption(jsonOption())
    .addHelpText('after', examples('ritus devices', 'ritus devices --json'))
    .action(async (flags: { json?: boolean }) => {
      const { surveyAdapters } = await import('../dawn/adapters.ts');
      const found = await surveyAdapters(true);
      if (flags.json) return printJson(found);
      for (const { name, backend, software } of found.adapters) {
        console.log(`${name}  [${backend}, ${software ? 'software: runs on the processor' : 'hardware'}]`);
      }
      if (found.adapters.length === 0) console.log('No WebGPU adapter was found: runs use the reference engine.');
      if (found.problems.length > 0) console.log(`\n${found.problems.join('\n')}`);
      if (found.advice) console.log(`\n${found.advice}`);
    });
}
