// The text files of a finished run or scan, by name.

import type { Result } from '../results/result.ts';
import type { ScanResult } from '../results/scan.ts';
import { csvFileNames, histogramCsv, momentsCsv, momentsFileName, scanCsv } from './csv-files.ts';
import { formatSummary, formatTable } from './summary.ts';
import { tableNames, trackFiles } from './track-files.ts';

export const RESULT_FILE = 'result.json';
export const SCAN_FILE = 'scan.json';
export const SUMMARY_FILE = 'summary.txt';
export const SCAN_TABLE_FILE = 'scan.csv';

export const pointFolder = (point: number): string => `point-${String(point).padStart(3, '0')}`;

/** Indented, but with each list of numbers on one line. */
export const formatJson = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replace(/\[\n[-+.,\de\s]*\]/g, (list) => list.replace(/\s/g, ''))}\n`;

function summaryFile(result: Result | ScanResult, ...more: string[]): string {
  const warnings = result.warnings.map((warning) => `Warning: ${warning}`);
  return `${[formatSummary(result), ...more, ...warnings].join('\n\n')}\n`;
}

/** result.json comes last, as it stands for the rest. */
export function resultFiles(result: Result): [string, string][] {
  const names = Object.keys(result.histograms);
  const tables = [...csvFileNames(tableNames(names, result.tracks))].filter(([name]) => names.includes(name));
  const moments: [string, string] = [momentsFileName(names), momentsCsv(result.histograms)];
  return [
    ...tables.map(([name, file]): [string, string] => [file, histogramCsv(result.histograms[name])]),
    ...(names.length > 0 ? [moments] : []),
    ...(result.tracks ? trackFiles(result.tracks) : []),
    [SUMMARY_FILE, summaryFile(result, formatTable([['Histogram', 'File'], ...tables]))],
    [RESULT_FILE, formatJson(result)],
  ];
}

/** Without those of its points. scan.json comes last. */
export function scanFiles(scan: ScanResult): [string, string][] {
  // The histograms stay in the points' own files, which keeps the table small.
  const points = scan.points.map(({ values, folder, result: { primaries, derived, species, counts } }) => ({
    values,
    folder,
    result: { primaries, derived, species, counts },
  }));
  return [
    [SCAN_TABLE_FILE, scanCsv(scan)],
    [SUMMARY_FILE, summaryFile(scan)],
    [SCAN_FILE, formatJson({ ...scan, points })],
  ];
}
