// Yields and mean energies against a scanned key.

import { polarizationKeysOf } from '../../results/polarization.ts';
import type { Estimate, HistogramResult, Result } from '../../results/result.ts';
import type { ScanResult } from '../../results/scan.ts';
import { SPECIES } from '../../setup.ts';
import { scanNumbers } from '../scan-numbers.ts';
import {
  type Chart,
  colourByRun,
  contentLabel,
  FRAME,
  labelOf,
  polarizationLabel,
  rounded,
  TOO_FEW,
  ticks,
} from './chart.ts';
import { type DrawnUnit, deckValue, energyUnitOf, inUnit, unitsOf } from './deck-units.ts';

export type ScanTable = Pick<ScanResult, 'keys' | 'points' | 'warnings'> & Partial<Pick<ScanResult, 'deck'>>;
type Point = ScanTable['points'][number];

/** An open circle where the estimate is unreliable, and otherwise a dot. */
const POINT = {
  type: 'point',
  opacity: 1,
  size: { expr: 'datum.unreliable ? 90 : 8' },
  strokeWidth: { expr: 'datum.unreliable ? 1.3 : 3' },
};

/** A range's numbers are cut to four digits, unless that would make two labels one. */
export function pointLabels(points: Point[], keys: string[]): string[] {
  const whole = points.map(({ values }) => keys.map((key) => `${key} = ${values[key]}`).join(', '));
  const short = whole.map((label) =>
    label.replace(/(?<== -?)\d+\.\d{7,}/g, (number) => `${rounded(Number(number), 4)}`),
  );
  return new Set(short).size === new Set(whole).size ? short : whole;
}

/** The key with the most values runs along x; the others give one curve for each of their combinations. */
export function scanCharts({ deck, keys, points }: ScanTable): Chart[] {
  const distinct = (key: string) => new Set(points.map((point) => point.values[key])).size;
  const [key, ...others] = keys.toSorted((a, b) => distinct(b) - distinct(a));
  const { positions, channel } = abscissa(key, points, deckValue(deck, 'scan', key, 'scale'));
  const labels = pointLabels(points, others);

  const curve = (title: string, estimateOf: (result: Result) => Estimate | undefined, signed = false): Chart => {
    const rows = points.flatMap(({ result }, index) => {
      const estimate = estimateOf(result);
      return estimate ? [{ run: labels[index], x: positions[index], ...estimate }] : [];
    });
    const values = rows.map(({ value }) => Math.abs(value)).sort((a, b) => a - b);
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
    if (signed) return { title, notes, rows, views: { linear } };
    return { title, notes, rows, views: range[1] > 100 * range[0] ? { log, linear } : { linear, log } };
  };

  const unit = energyUnitOf(points[0].result.deck);
  const ofSpecies = SPECIES.flatMap((species) => {
    const yields = points.map(({ result }) => result.species[species].per_primary.value);
    if (yields.every((value) => value === 0)) return [];
    const ifPresent = (result: Result) =>
      result.species[species].per_primary.value > 0 ? result.species[species] : undefined;
    const energy = curve(`Mean ${species} energy (${unit.text})`, (result) => {
      const mean = ifPresent(result)?.mean_energy_mev;
      return mean && inUnit(mean, unit);
    });
    const polarization = polarizationKeysOf(species)
      .filter((key) => points.some(({ result }) => isSeen(ifPresent(result)?.[key])))
      .map((key) => curve(`Mean ${species} ${polarizationLabel(key)}`, (result) => ifPresent(result)?.[key], true));
    if (yields.every((value) => value === 1)) return [energy, ...polarization];
    const count = curve(`Final ${species}s per primary`, (result) => result.species[species].per_primary);
    return [count, energy, ...polarization];
  });
  const ofHistograms = histogramMeasures(points[0].result)
    .filter(({ estimateOf }) => points.some(({ result }) => isSeen(estimateOf(result))))
    .map(({ title, estimateOf }) =>
      curve(
        title,
        estimateOf,
        points.some(({ result }) => (estimateOf(result)?.value ?? 0) < 0),
      ),
    );
  return [...ofSpecies, ...ofHistograms];
}

/** What is zero within its noise throughout is not drawn. */
const isSeen = (estimate?: Estimate): boolean => !!estimate && Math.abs(estimate.value) > 4 * estimate.error;

/** The totals, means and spreads that the species' own curves do not show, in the units of `first`. */
function histogramMeasures(first: Result) {
  return Object.entries(first.histograms).flatMap(([name, histogram]) => {
    const units = unitsOf(first, name);
    const measure = (label: string, unit: DrawnUnit, pick: (one: HistogramResult) => Estimate | undefined) => ({
      title: `${name}: ${label}`,
      estimateOf({ histograms }: Result) {
        const estimate = histograms[name] && pick(histograms[name]);
        return estimate && inUnit(estimate, unit);
      },
    });
    const isCut = histogram.where !== undefined || histogram.screen_m !== undefined;
    const ofWeight = histogram.weight === 'energy' ? units.energy : { text: '', size: 1 };
    const total = measure(`${contentLabel({ histogram, units })} per primary`, ofWeight, (one) => one.total);
    const ofAxes = histogram.axes.flatMap(({ of }, axis) => {
      if (of === 'energy' && !isCut) return [];
      const label = labelOf({ of, unit: units.axes[axis].text });
      return (['mean', 'rms'] as const).map((key) =>
        measure(`${label}, ${key}`, units.axes[axis], (one) => (one.total?.value ? one.axes[axis]?.[key] : undefined)),
      );
    });
    return [...(isCut || histogram.weight !== 'count' ? [total] : []), ...ofAxes];
  });
}

const fittedScale = (type: 'linear' | 'log') => ({
  type,
  nice: false,
  padding: 12,
  ...(type === 'linear' && { zero: false }),
});

/** Numbers and quantities lie on a scale. Anything else is listed in the scan's order. A range gives its `spacing`. */
function abscissa(key: string, points: Point[], spacing: unknown) {
  const scanned = scanNumbers(key, points);
  if (!scanned) {
    const axis = { labelAngle: -30, labelOverlap: true };
    const positions = points.map((point) => String(point.values[key]));
    return { positions, channel: { field: 'x', type: 'ordinal', title: key, sort: null, axis } };
  }
  const { numbers: positions, unit } = scanned;
  const sorted = [...new Set(positions)].sort((a, b) => a - b);
  const range = [sorted[0], sorted[sorted.length - 1]];
  // A list is taken for a log one where its middle lies nearer to its ends' geometric mean than to their plain one.
  const middle = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const looksLog =
    range[1] >= 4 * range[0] && middle < (Math.sqrt(range[0] * range[1]) + (range[0] + range[1]) / 2) / 2;
  const type = range[0] > 0 && (spacing ? spacing === 'log' : looksLog) ? 'log' : 'linear';
  const title = unit ? `${key} (${unit})` : key;
  const scale = fittedScale(type);
  // Under two decades, a log scale's own ticks are uneven and may miss every point.
  const atPoints = type === 'log' &&
    range[1] < 100 * range[0] &&
    sorted.length <= 8 && { values: sorted, format: '.3~r' };
  const axis = { ...ticks(type, range), ...atPoints };
  return { positions, channel: { field: 'x', type: 'quantitative', title, scale, axis } };
}
