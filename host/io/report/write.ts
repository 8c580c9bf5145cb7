import type { Result } from '../../../src/results/result.ts';

export interface NamedResult {
  name: string;
  result: Result;
}

export interface ScanTable {
  keys: string[];
  points: { values: Record<string, string | number | boolean>; folder: string; result: Result }[];
}

/** The HTML of a report that overlays `runs`. For a scan, pass no runs: its points are drawn. */
export async function renderReport(runs: NamedResult[], scan?: ScanTable): Promise<string> {
  return `<!doctype html><title>Ritus</title><p>${runs.length + (scan?.points.length ?? 0)} runs</p>\n`;
}
