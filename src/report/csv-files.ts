// Results as CSV: one table for each histogram, and one for a scan.

import { type Cell, formatCsv } from '../formats/csv.ts';
import { polarizationKeysOf } from '../results/polarization.ts';
import { isTooNoisy } from '../results/reliability.ts';
import type { HistogramResult } from '../results/result.ts';
import type { ScanResult } from '../results/scan.ts';
import { SPECIES } from '../setup.ts';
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

export function histogramCsv({ axes, weight, values, errors, unreliable }: HistogramResult): string {
  const edgeColumns = axes.flatMap(({ of, unit }, index) => {
    const name = index > 0 && of === axes[0].of ? `${of}_2` : of;
    const suffix = unit && `_${unit.toLowerCase().replace('/', '_')}`;
    return [`${name}_low${suffix}`, `${name}_high${suffix}`];
  });
  const innerBins = axes.length > 1 ? axes[1].edges.length - 1 : 1;
  function* rows(): Generator<Cell[]> {
    yield [...edgeColumns, weight === 'energy' ? 'mev_per_primary' : 'per_primary', 'error', 'unreliable'];
    for (const [cell, value] of values.entries()) {
      const bins = [Math.floor(cell / innerBins), cell % innerBins];
      const edges = axes.flatMap(({ edges }, index) => edges.slice(bins[index], bins[index] + 2));
      yield [...edges, value, errors[cell], Number(unreliable?.[cell] ?? isTooNoisy(value, errors[cell]))];
    }
  }
  return formatCsv(rows());
}

const ESTIMATES = ['per_primary', 'total', 'energy_per_primary_mev', 'mean_energy_mev', 'std_energy_mev'] as const;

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
  const rows = points.map(({ values, folder, result }, point) => [
    ...keys.map((key) => values[key]),
    result.primaries,
    result.derived.chi,
    ...columns.flatMap(({ species, key }) => [result.species[species][key].value, result.species[species][key].error]),
    folder,
    ...columns.map(({ species, key }) => Number(result.species[species][key].unreliable ?? false)),
    ...quantities.map(({ numbers }) => numbers[point]),
    ...means.flatMap(({ species, key }): Cell[] => {
      const mean = result.species[species][key];
      return mean ? [mean.value, mean.error, Number(mean.unreliable ?? false)] : ['', '', ''];
    }),
  ]);
  const marks = columns.map(({ species, key }) => `${species}_${key}_unreliable`);
  const header = [...keys, 'primaries', 'chi', ...names, 'folder', ...marks, ...quantities.map(({ name }) => name)];
  const meanNames = means.flatMap(({ species, key }) =>
    ['', '_error', '_unreliable'].map((end) => `${species}_${key}${end}`),
  );
  return formatCsv([[...header, ...meanNames], ...rows]);
}
