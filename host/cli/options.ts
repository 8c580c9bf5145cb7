// Options and help text that several commands share.

import { InvalidArgumentError, Option } from 'commander';

/** Parses an option that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function positiveInteger(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value) || value < 1) throw new InvalidArgumentError('Give a whole number of at least 1.');
  return value;
}

export const setOption = (): Option =>
  new Option('--set <key=value>', 'change a deck key, such as laser.a0=5; may be repeated').argParser(collect);

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON, alone on standard output');

/** For `addHelpText('after', ...)`. */
export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
