// The shape of a scan's result.

import type { Result } from './result.ts';

/** The value that each scanned key has at one point. */
export type ScanValues = Record<string, string | number | boolean>;

export interface ScanResult {
  format: 'ritus-scan';
  version: 1;
  /** Resolved, with its `scan` section. */
  deck: Record<string, unknown>;
  keys: string[];
  /** `folder` holds the point's own files, inside the scan's folder. */
  points: { values: ScanValues; folder: string; result: Result }[];
  /** Those of the scan as a whole and those of its points. */
  warnings: string[];
}
