// Tracks as CSV: one table of their paths, and one of what they emitted.

import { TRACK_TABLES } from '../deck/sections/output.ts';
import { type Cell, formatCsv } from '../formats/csv.ts';
import { TRACK_COLUMNS, type TrackResult } from '../results/result.ts';

/** The names that a run's CSV files are made from. */
export const tableNames = (histograms: string[], tracks: unknown): string[] => [
  ...histograms,
  ...(tracks ? TRACK_TABLES : []),
];

function tableOf<Key extends string>(
  parts: { primary: number; columns: Record<Key, Cell[]> }[],
  keys: readonly Key[],
): string {
  const rows = parts.flatMap(({ primary, columns }) =>
    columns[keys[0]].map((_, row) => [primary, ...keys.map((key) => columns[key][row])]),
  );
  return formatCsv([['primary', ...keys], ...rows]);
}

export function trackFiles(tracks: TrackResult[]): [string, string][] {
  const paths = tracks.map(({ primary, path }) => ({ primary, columns: path }));
  const emissions = tracks.map(({ primary, emissions }) => ({ primary, columns: emissions }));
  const tables = [
    tableOf(paths, [...TRACK_COLUMNS, 'emitted']),
    tableOf(emissions, ['species', ...TRACK_COLUMNS, 'weight']),
  ];
  return TRACK_TABLES.map((name, i) => [`${name}.csv`, tables[i]]);
}
