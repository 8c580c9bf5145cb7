// Each histogram's total, means and spreads, as rows for a table.

import type { Estimate, HistogramResult } from '../results/result.ts';

interface MomentLine {
  /** The histogram's key that names the quantity. */
  key: 'x' | 'y' | 'mean_of';
  of: string;
  unit: string;
  mean?: Estimate;
  rms?: Estimate;
}

export const momentLines = ({ axes, mean_of }: HistogramResult): MomentLine[] => [
  ...axes.map(({ of, unit, mean, rms }, i): MomentLine => ({ key: i ? 'y' : 'x', of, unit, mean, rms })),
  ...(mean_of ? [{ key: 'mean_of' as const, of: mean_of.of, unit: mean_of.unit, mean: mean_of.mean }] : []),
];

/** With its header first; empty for a result that an earlier release stored. */
export function momentRows(
  histograms: Record<string, HistogramResult>,
  format: (estimate: Estimate) => string,
): string[][] {
  const cell = (estimate?: Estimate): string => (estimate ? format(estimate) : '');
  const rows = Object.entries(histograms).flatMap(([name, histogram]) => {
    if (!histogram.total) return [];
    const label =
      histogram.weight === 'count' ? name : `${name} (${histogram.weight === 'energy' ? 'MeV' : histogram.weight})`;
    return momentLines(histogram).map(({ of, unit, mean, rms }, i) => [
      ...(i ? ['', ''] : [label, cell(histogram.total)]),
      unit ? `${of} (${unit})` : of,
      cell(mean),
      cell(rms),
    ]);
  });
  return rows.length > 0 ? [['histogram', 'per primary', 'of', 'mean', 'rms'], ...rows] : [];
}
