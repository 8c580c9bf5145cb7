#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../../src/errors.ts';
import { VERSION } from '../package.ts';

const program = new Command('ritus')
  .description('Monte Carlo simulation of particle beams colliding with intense lasers.')
  .version(VERSION)
  .showHelpAfterError('Add --help for the options and examples.')
  .exitOverride();

// A command's file imports its heavy parts only when it runs.
const commands = await Promise.all([
  // In the order of --help.
  import('./init.ts'),
  import('./run.ts'),
  import('./check.ts'),
  import('./theory.ts'),
  import('./figures.ts'),
  import('./devices.ts'),
  import('./merge.ts'),
  import('./submit.ts'),
  import('./report.ts'),
  import('./page.ts'),
  import('./bench.ts'),
  import('./import.ts'),
]);
for (const command of commands) command.register(program);

// A reader that stops early, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    console.error(`error: ${process.env.RITUS_DEBUG ? stack : message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
