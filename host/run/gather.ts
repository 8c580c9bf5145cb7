// The results and warnings of a scan's points, put together.

import type { LoadedDeck } from '../../src/deck/load.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult, ScanValues } from '../../src/results/scan.ts';
import type { Point } from '../load/scan-points.ts';

export const describeValues = (values: ScanValues): string =>
  Object.entries(values)
    .map(([key, value]) => `${key} = ${value}`)
    .join(', ');

/** A warning that all points share is given once; any other names its point. */
export function gatherWarnings(points: { values: ScanValues; warnings: string[] }[]): string[] {
  const shared = points[0].warnings.filter((warning) => points.every(({ warnings }) => warnings.includes(warning)));
  const own = points.flatMap(({ values, warnings }) =>
    warnings
      .filter((warning) => !shared.includes(warning))
      .map((warning) => `At ${describeValues(values)}: ${warning}`),
  );
  return [...shared, ...own];
}

/** The result of a plain run, or the table of a scan of `pointCount` points. */
export function gatherResults(
  loaded: LoadedDeck,
  pointCount: number,
  finished: { point: Point; result: Result }[],
): Result | ScanResult {
  if (finished[0].point.index === null) return finished[0].result;
  const points = finished.map(({ point: { values, folder }, result }) => ({ values, folder, result }));
  const warnings = gatherWarnings(points.map(({ values, result }) => ({ values, warnings: result.warnings })));
  if (points.length < pointCount) warnings.push(`This holds only ${points.length} of the scan's ${pointCount} points.`);
  return { format: 'ritus-scan', version: 1, deck: loaded.deck, keys: Object.keys(points[0].values), points, warnings };
}
