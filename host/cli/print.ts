import { formatSummary } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { printJson } from './options.ts';

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function printResult(result: Result | ScanResult, folder: string, json?: boolean): void {
  if (json) printJson(result);
  else console.log(`\n${formatSummary(result)}\n`);
  (json ? console.error : console.log)(`Results are in ${folder}; report.html there shows them.`);
}
