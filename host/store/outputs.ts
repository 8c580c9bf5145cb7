// The files of a finished run or scan.

import { rm } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { csvFilesOf } from '../../src/report/csv-files.ts';
import { resultFiles, scanFiles } from '../../src/report/files.ts';
import { tableNames } from '../../src/report/track-files.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { renderReport } from '../report/write.ts';
import { type Content, writeFiles } from './atomic.ts';
import { readResult } from './results.ts';

export const REPORT_FILE = 'report.html';

/** The CSV files of the result that a folder holds now. */
export async function csvFilesIn(folder: string): Promise<string[]> {
  const { histograms = {}, tracks } = (await readResult(folder).catch(() => null)) ?? {};
  const names = Object.keys(histograms);
  // Ritus 0.1 and 0.2 wrote no table of moments, so a file of that name is the user's.
  const hasMoments = tracks || names.some((name) => histograms[name].total);
  const files = csvFilesOf(tableNames(names, tracks));
  return hasMoments ? files : files.slice(0, -1);
}

/** Replaces any earlier result. `extra` files appear with the others, after them. */
export async function writeResult(folder: string, result: Result, extra: [string, Content][] = []): Promise<void> {
  const files = new Map<string, Content>([
    [REPORT_FILE, await renderReport([{ name: String(result.deck.name ?? basename(resolve(folder))), result }])],
    ...resultFiles(result),
    ...extra,
  ]);
  // Letter case is ignored, as some file systems do.
  const written = new Set([...files.keys()].map((name) => name.toLowerCase()));
  const stale = (await csvFilesIn(folder)).filter((name) => !written.has(name.toLowerCase()));
  await writeFiles(folder, files);
  for (const name of stale) await rm(join(folder, name), { force: true });
}

export async function writeScan(folder: string, scan: ScanResult): Promise<void> {
  await writeFiles(folder, new Map([[REPORT_FILE, await renderReport([], scan)], ...scanFiles(scan)]));
}
