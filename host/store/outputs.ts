// The files of a finished run or scan.

import { rm } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { csvFileNames, histogramCsv, scanCsv } from '../../src/report/csv-files.ts';
import { formatSummary, formatTable } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { renderReport } from '../report/write.ts';
import { type Content, writeFiles } from './atomic.ts';
import { RESULT_FILE, readResult, SCAN_FILE } from './results.ts';

export const SUMMARY_FILE = 'summary.txt';
export const REPORT_FILE = 'report.html';
export const SCAN_TABLE_FILE = 'scan.csv';

/** Indented, but with each list of numbers on one line. */
const formatJson = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replace(/\[\n[-+.,\de\s]*\]/g, (list) => list.replace(/\s/g, ''))}\n`;

function summaryFile(result: Result | ScanResult, ...more: string[]): string {
  const warnings = result.warnings.map((warning) => `Warning: ${warning}`);
  return `${[formatSummary(result), ...more, ...warnings].join('\n\n')}\n`;
}

/** The CSV files of the result that a folder holds now. */
export async function csvFilesIn(folder: string): Promise<string[]> {
  const result = await readResult(folder).catch(() => null);
  return [...csvFileNames(Object.keys(result?.histograms ?? {})).values()];
}

/** Replaces any earlier result. `extra` files appear with the others, after them. */
export async function writeResult(folder: string, result: Result, extra: [string, Content][] = []): Promise<void> {
  const tables = [...csvFileNames(Object.keys(result.histograms))];
  const files = new Map<string, Content>([
    ...tables.map(([name, file]): [string, Content] => [file, histogramCsv(result.histograms[name])]),
    [SUMMARY_FILE, summaryFile(result, formatTable([['Histogram', 'File'], ...tables]))],
    [REPORT_FILE, await renderReport([{ name: String(result.deck.name ?? basename(resolve(folder))), result }])],
    [RESULT_FILE, formatJson(result)],
    ...extra,
  ]);
  // Letter case is ignored, as some file systems do.
  const written = new Set([...files.keys()].map((name) => name.toLowerCase()));
  const stale = (await csvFilesIn(folder)).filter((name) => !written.has(name.toLowerCase()));
  await writeFiles(folder, files);
  for (const name of stale) await rm(join(folder, name), { force: true });
}

export async function writeScan(folder: string, scan: ScanResult): Promise<void> {
  // The histograms stay in the points' own files, which keeps the table small.
  const points = scan.points.map(({ values, folder, result: { primaries, derived, species, counts } }) => ({
    values,
    folder,
    result: { primaries, derived, species, counts },
  }));
  const files = new Map([
    [SCAN_TABLE_FILE, scanCsv(scan)],
    [SUMMARY_FILE, summaryFile(scan)],
    [REPORT_FILE, await renderReport([], scan)],
    [SCAN_FILE, formatJson({ ...scan, points })],
  ]);
  await writeFiles(folder, files);
}
