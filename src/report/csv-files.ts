// Results as CSV: one table for each histogram, and one for a scan.

import { type Cell, formatCsv } from '../formats/csv.ts';
import { polarizationKeysOf } from '../results/polarization.ts';
import { isTooNoisy } from '../results/reliability.ts';
import type { Estimate, HistogramResult } from '../results/result.ts';
import type { ScanResult } from '../results/scan.ts';
import { SPECIES } from '../setup.ts';
import { momentLines } from './moments.ts';
import { scanNumbers } from './scan-numbers.ts';

const MAX_NAME_LENGTH = 50;
/** Windows keeps these names for devices, whatever follows a dot. */
const DEVICE_NAME = /^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i;

export function safeName(name: string): string {
  const plain = name
    .normalize('NFKC')
    .replace(/(?:[^\p{L}\p{N}_.-]|\.{2,})+/gu, '_')
    .replace(/^[.-]+/, '');
  return [...plain].slice(0, MAX_NAME_LENGTH).join('').replace(DEVICE_NAME, '_') || 'histogram';
}

/** A file name for each histogram's name: harmless on any system, and distinct even where letter case is ignored. */
export function csvFileNames(names: string[]): Map<string, string> {
  const fold = (name: string): string => name.toLowerCase().toUpperCase();
  const taken = new Set([fold('scan')]);
  const files = new Map<string, string>();
  // A name that is safe as it stands has the first claim to it.
  const isChanged = (name: string): number => Number(safeName(name) !== name);
  for (const name of names.toSorted().sort((a, b) => isChanged(a) - isChanged(b))) {
    let stem = safeName(name);
    for (let copy = 2; taken.has(fold(stem)); copy++) stem = `${safeName(name)}-${copy}`;
    taken.add(fold(stem));
    files.set(name, `${stem}.csv`);
  }
  return files;
}

/** A histogram that is itself called so keeps the name. */
export function momentsFileName(names: string[]): string {
  const taken = new Set([...csvFileNames(names).values()].map((file) => file.toLowerCase().toUpperCase()));
  for (let copy = 1; ; copy++) {
    const file = copy > 1 ? `moments-${copy}.csv` : 'moments.csv';
    if (!taken.has(file.toUpperCase())) return file;
  }
}

/** All the CSV files of a run with these histograms. */
export const csvFilesOf = (names: string[]): string[] =>
  names.length > 0 ? [...csvFileNames(names).values(), momentsFileName(names)] : [];

const suffixOf = (unit: string): string => unit && `_${unit.toLowerCase().replace('/', '_')}`;
const contentOf = (weight: HistogramResult['weight']): string =>
  weight === 'count' ? 'per_primary' : `${weight === 'energy' ? 'mev' : weight}_per_primary`;

const estimateColumns = (name: string): string[] => [name, `${name}_error`, `${name}_unreliable`];
const estimateCells = (estimate?: Estimate): Cell[] =>
  estimate ? [estimate.value, estimate.error, Number(estimate.unreliable ?? false)] : ['', '', ''];

export function momentsCsv(histograms: Record<string, HistogramResult>): string {
  const rows = Object.entries(histograms).flatMap(([name, histogram]) =>
    momentLines(histogram).map(({ key, of, unit, mean, rms }) => [
      ...[name, histogram.species, histogram.weight, key, of, unit],
      ...[histogram.total, mean, rms].flatMap(estimateCells),
    ]),
  );
  const header = ['histogram', 'species', 'weight', 'axis', 'of', 'unit'];
  return formatCsv([[...header, ...['total', 'mean', 'rms'].flatMap(estimateColumns)], ...rows]);
}

export function histogramCsv({ axes, weight, values, errors, unreliable, mean_of }: HistogramResult): string {
  const edgeColumns = axes.flatMap(({ of, unit }, index) => {
    const name = index > 0 && of === axes[0].of ? `${of}_2` : of;
    return [`${name}_low${suffixOf(unit)}`, `${name}_high${suffixOf(unit)}`];
  });
  const meanColumns = mean_of ? estimateColumns(`mean_${mean_of.of}${suffixOf(mean_of.unit)}`).slice(0, 2) : [];
  const innerBins = axes.length > 1 ? axes[1].edges.length - 1 : 1;
  function* rows(): Generator<Cell[]> {
    yield [...edgeColumns, contentOf(weight), 'error', 'unreliable', ...meanColumns];
    for (const [cell, value] of values.entries()) {
      const bins = [Math.floor(cell / innerBins), cell % innerBins];
      const edges = axes.flatMap(({ edges }, index) => edges.slice(bins[index], bins[index] + 2));
      const mean = mean_of ? [mean_of.values[cell], mean_of.errors[cell]] : [];
      yield [...edges, value, errors[cell], Number(unreliable?.[cell] ?? isTooNoisy(value, errors[cell])), ...mean];
    }
  }
  return formatCsv(rows());
}

const ESTIMATES = ['per_primary', 'total', 'energy_per_primary_mev', 'mean_energy_mev', 'std_energy_mev'] as const;

/** Under their columns' names. */
function histogramEstimates(histograms: Record<string, HistogramResult>): Map<string, Estimate> {
  const entries = Object.entries(histograms).flatMap(([name, histogram]): [string, Estimate | undefined][] => [
    [`${name}.total`, histogram.total],
    ...momentLines(histogram).flatMap(({ key, mean, rms }): [string, Estimate | undefined][] => [
      [`${name}.${key}.mean`, mean],
      [`${name}.${key}.rms`, rms],
    ]),
  ]);
  return new Map(entries.filter((entry): entry is [string, Estimate] => entry[1] !== undefined));
}

export function scanCsv({ keys, points }: ScanResult): string {
  const columns = SPECIES.flatMap((species) => ESTIMATES.map((key) => ({ species, key })));
  const names = columns.flatMap(({ species, key }) => [`${species}_${key}`, `${species}_${key}_error`]);
  const quantities = keys.flatMap((key) => {
    const scanned = scanNumbers(key, points);
    return scanned?.unit ? { name: `${key} [${scanned.unit}]`, numbers: scanned.numbers } : [];
  });
  const means = SPECIES.flatMap((species) => polarizationKeysOf(species).map((key) => ({ species, key }))).filter(
    ({ species, key }) => points.some(({ result }) => result.species[species][key]),
  );
  const moments = points.map(({ result }) => histogramEstimates(result.histograms));
  const momentNames = [...new Set(moments.flatMap((estimates) => [...estimates.keys()]))];
  const rows = points.map(({ values, folder, result }, point) => [
    ...keys.map((key) => values[key]),
    result.primaries,
    result.derived.chi,
    ...columns.flatMap(({ species, key }) => [result.species[species][key].value, result.species[species][key].error]),
    folder,
    ...columns.map(({ species, key }) => Number(result.species[species][key].unreliable ?? false)),
    ...quantities.map(({ numbers }) => numbers[point]),
    ...means.flatMap(({ species, key }) => estimateCells(result.species[species][key])),
    ...momentNames.flatMap((name) => estimateCells(moments[point].get(name))),
  ]);
  const marks = columns.map(({ species, key }) => `${species}_${key}_unreliable`);
  const header = [...keys, 'primaries', 'chi', ...names, 'folder', ...marks, ...quantities.map(({ name }) => name)];
  const meanNames = [...means.map(({ species, key }) => `${species}_${key}`), ...momentNames].flatMap(estimateColumns);
  return formatCsv([[...header, ...meanNames], ...rows]);
}
