// A report of runs and scans that are already on disk.

import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { RESULT_FILE } from '../../src/report/files.ts';
import { joinScans } from '../../src/report/join-scans.ts';
import { REPORT_FILE } from '../store/result-files.ts';
import { readResult, readScan } from '../store/results.ts';
import { type NamedResult, renderReport, type ScanTable } from './render.ts';
import { saveHtml } from './save.ts';

/** `out` is an .html file or a folder; by default the only folder given, else the current one. Gives the file's path. */
export async function writeReport(paths: string[], out?: string): Promise<string> {
  const sources = [...new Set(paths.map((path) => resolve(basename(path) === RESULT_FILE ? dirname(path) : path)))];
  const runs: NamedResult[] = [];
  const scans = new Map<string, ScanTable>();
  for (const [index, name] of distinctNames(sources).entries()) {
    const scan = await readScan(sources[index]);
    if (scan) scans.set(name, scan);
    else {
      const result = await readResult(sources[index]);
      // Runs that are compared often share their deck's name, but never their folder.
      runs.push({ name: sources.length > 1 ? name : String(result.deck.name ?? name), result });
    }
  }
  const report = await renderReport(runs, joinScans(scans));

  const inPlace = sources.length === 1 && (await stat(sources[0])).isDirectory();
  const target = out ?? (inPlace ? sources[0] : '.');
  const file = /\.html?$/i.test(target) ? target : join(target, REPORT_FILE);
  await saveHtml('report', file, report);
  return file;
}

/** The fewest trailing parts of the paths that tell them apart. */
function distinctNames(paths: string[]): string[] {
  for (let depth = 1; ; depth++) {
    const names = paths.map((path) => path.split(sep).slice(-depth).join('/'));
    if (new Set(names).size === paths.length) return names;
  }
}
