// Writes the files of a finished run or scan.

import { rm } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { resultFiles, scanFiles } from '../../src/report/files.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { renderReport } from '../report/render.ts';
import { type Content, writeFiles } from '../store/atomic.ts';
import { csvFilesIn, REPORT_FILE } from '../store/result-files.ts';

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
