// Yields and mean energies against a scanned key.

import type { SpeciesResult } from '../results/result.ts';
import type { ScanResult } from '../results/scan.ts';
import { SPECIES, type Species } from '../setup.ts';
import { type Chart, colourByRun, FRAME, TOO_FEW, ticks } from './chart.ts';
import { scanNumbers } from './scan-numbers.ts';

export type ScanTable = Pick<ScanResult, 'keys' | 'points' | 'warnings'> & Partial<Pick<ScanResult, 'deck'>>;
type Point = ScanTable['points'][number];

/** An open circle where the estimate is unreliable, and otherwise a dot. */
const POINT = {
  type: 'point',
  opacity: 1,
  size: { expr: 'datum.unreliable ? 90 : 8' },
  strokeWidth: { expr: 'datum.unreliable ? 1.3 : 3' },
};

export const pointLabel = (point: Point, keys: string[]): string =>
  keys.map((key) => `${key} = ${point.values[key]}`).join(', ');

/** The key with the most values runs along x; the others give one curve for each of their combinations. */
export function scanCharts({ keys, points }: ScanTable): Chart[] {
  const distinct = (key: string) => new Set(points.map((point) => point.values[key])).size;
  const [key, ...others] = keys.toSorted((a, b) => distinct(b) - distinct(a));
  const { positions, channel } = abscissa(key, points);
  const labels = points.map((point) => pointLabel(point, others));

  const curve = (species: Species, measure: keyof SpeciesResult, title: string): Chart => {
    const rows = points
      .map(({ result }, index) => ({ run: labels[index], x: positions[index], ...result.species[species][measure] }))
      .filter(({ value }) => value > 0 || measure === 'per_primary');
    const values = rows.map(({ value }) => value).sort((a, b) => a - b);
    const range = [values.find((value) => value > 0) ?? 1, values[values.length - 1]];
    const view = (type: 'linear' | 'log') => {
      const y = { type: 'quantitative', title, scale: fittedScale(type), axis: ticks(type, range) };
      // On a log scale, a bar that reaches zero ends a decade below its point.
      const low = type === 'log' ? 'max(datum.value - datum.error, datum.value / 10)' : 'datum.value - datum.error';
      return {
        ...FRAME,
        transform: [
          { filter: type === 'log' ? 'datum.value > 0' : 'true' },
          { calculate: `datum.unreliable ? datum.value : ${low}`, as: 'low' },
          { calculate: 'datum.value + (datum.unreliable ? 0 : datum.error)', as: 'high' },
        ],
        encoding: { x: channel, color: colourByRun([...new Set(labels)]) },
        layer: [
          { mark: 'line', encoding: { y: { field: 'value', ...y } } },
          { mark: 'rule', encoding: { y: { field: 'low', ...y }, y2: { field: 'high' } } },
          { mark: POINT, encoding: { y: { field: 'value', ...y } } },
        ],
      };
    };
    const [linear, log] = [view('linear'), view('log')];
    const notes = rows.some((row) => row.unreliable) ? [`Open circles ${TOO_FEW}`] : [];
    return { title, notes, rows, views: range[1] > 100 * range[0] ? { log, linear } : { linear, log } };
  };

  return SPECIES.flatMap((species) => {
    const yields = points.map(({ result }) => result.species[species].per_primary.value);
    if (yields.every((value) => value === 0)) return [];
    const energy = curve(species, 'mean_energy_mev', `Mean ${species} energy (MeV)`);
    if (yields.every((value) => value === 1)) return [energy];
    return [curve(species, 'per_primary', `Final ${species}s per primary`), energy];
  });
}

const fittedScale = (type: 'linear' | 'log') => ({
  type,
  nice: false,
  padding: 12,
  ...(type === 'linear' && { zero: false }),
});

/** Numbers and quantities lie on a scale. Anything else is listed in the scan's order. */
function abscissa(key: string, points: Point[]) {
  const scanned = scanNumbers(key, points);
  if (!scanned) {
    const axis = { labelAngle: -30, labelOverlap: true };
    const positions = points.map((point) => String(point.values[key]));
    return { positions, channel: { field: 'x', type: 'ordinal', title: key, sort: null, axis } };
  }
  const { numbers: positions, unit } = scanned;
  const sorted = positions.toSorted((a, b) => a - b);
  const range = [sorted[0], sorted[sorted.length - 1]];
  const crowded = sorted[sorted.length >> 1] < range[1] / 4;
  const type = range[0] > 0 && crowded ? 'log' : 'linear';
  const title = unit ? `${key} (${unit})` : key;
  const scale = fittedScale(type);
  return { positions, channel: { field: 'x', type: 'quantitative', title, scale, axis: ticks(type, range) } };
}
