// The names of the files that a finished run left in its folder.

import { csvFilesOf } from '../../src/report/csv-files.ts';
import { tableNames } from '../../src/report/track-files.ts';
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
