// The report's words and numbers.

import { stringify } from 'yaml';
import { POLARIZATION_KEYS } from '../results/polarization.ts';
import type { Result, SpeciesResult } from '../results/result.ts';
import { SPECIES } from '../setup.ts';
import { capitalised, type NamedResult, polarizationLabel } from './charts/chart.ts';
import type { ScanTable } from './charts/scan-curves.ts';
import { type Html, html, table } from './html.ts';
import { momentRows } from './moments.ts';
import { derivedRows, describeEngine, formatCount, formatEstimate, formatNumber, unreliableNote } from './summary.ts';

type Row = [label: string, cell: (result: Result) => string];

const MEASURES: [keyof SpeciesResult, string][] = [
  ['per_primary', 's per primary'],
  ['total', 's in all'],
  ['mean_energy_mev', ' mean energy (MeV)'],
  ['std_energy_mev', ' rms energy spread (MeV)'],
];

function speciesRows(runs: { result: Result }[], measures: typeof MEASURES): Row[] {
  const present = SPECIES.filter((species) => runs.some(({ result }) => result.species[species].per_primary.value > 0));
  return present.flatMap((species) =>
    measures.map(
      ([key, label]): Row => [capitalised(species) + label, (result) => formatEstimate(result.species[species][key])],
    ),
  );
}

function polarizationRows(runs: { result: Result }[]): Row[] {
  return SPECIES.flatMap((species) =>
    POLARIZATION_KEYS.flatMap((key): Row[] => {
      const meanOf = (result: Result) => result.species[species].per_primary.value > 0 && result.species[species][key];
      if (!runs.some(({ result }) => meanOf(result))) return [];
      const cell = (result: Result): string => {
        const mean = meanOf(result);
        return mean ? formatEstimate(mean) : '–';
      };
      return [[`${capitalised(species)} mean ${polarizationLabel(key)}`, cell]];
    }),
  );
}

function derivedFacts(runs: { result: Result }[]): Row[] {
  const labels = new Set(runs.flatMap(({ result }) => derivedRows(result.derived).map(([label]) => label)));
  return [...labels].map((label) => [
    label,
    ({ derived }) => derivedRows(derived).find(([name]) => name === label)?.[1] ?? '–',
  ]);
}

function estimateTable(head: string[], rows: string[][]): Html {
  const note = unreliableNote(rows.flat());
  return html`${table(head, rows)}${note && html`<p class="note">${note}</p>`}`;
}

/** A column for each run. */
export function summaryTable(runs: NamedResult[]): Html {
  const rows: Row[] = [
    ...differingSettings(runs),
    ...speciesRows(runs, MEASURES),
    ...polarizationRows(runs),
    ...derivedFacts(runs),
    ['Primaries', ({ primaries }) => formatCount(primaries)],
    ['Adapter', ({ engine }) => describeEngine(engine)],
    ['Time', ({ timing }) => `${formatNumber(timing.wall_s, 3)} s`],
  ];
  const head = runs.length > 1 ? ['', ...runs.map(({ name }) => name)] : [];
  return estimateTable(
    head,
    rows.map(([label, cell]) => [label, ...runs.map(({ result }) => cell(result))]),
  );
}

/** Each histogram's total, means and spreads; null for results that have none. */
export function momentTable(runs: NamedResult[]): Html | null {
  const tables = runs.map(({ result }) => momentRows(result.histograms, formatEstimate));
  const head = tables.find((rows) => rows.length > 0)?.[0];
  const named = (name: string): string[] => (runs.length > 1 ? [name] : []);
  const rows = tables.flatMap((own, run) =>
    own.slice(1).map((row, at) => [...named(at ? '' : runs[run].name), ...row]),
  );
  return head ? estimateTable([...named(''), ...head], rows) : null;
}

/** A row for each point. */
export function scanTable({ keys, points }: ScanTable): Html {
  const columns = [
    ...speciesRows(points, [MEASURES[0], MEASURES[2]]),
    ...polarizationRows(points),
    ...derivedFacts(points).filter(([label]) => /χ|LCFA/.test(label)),
  ];
  const rows = points.map(({ values, result }) => [
    ...keys.map((key) => `${values[key]}`),
    ...columns.map(([, cell]) => cell(result)),
  ]);
  const adapters = [...new Set(points.map(({ result }) => describeEngine(result.engine)))];
  return html`<div class="points">${estimateTable([...keys, ...columns.map(([label]) => label)], rows)}</div><p class="note">Adapter: ${adapters.join('; ')}</p>`;
}

function settings(value: unknown, path: string): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => settings(inner, path ? `${path}.${key}` : key));
}

export function differingSettings(runs: NamedResult[]): Row[] {
  const decks = new Map(runs.map(({ result }) => [result, new Map(settings(result.deck, ''))]));
  const keys = new Set([...decks.values()].flatMap((deck) => [...deck.keys()]));
  return [...keys]
    .filter((key) => !/^(histograms|beam\.spectrum\.table)\./.test(key))
    .filter((key) => new Set([...decks.values()].map((deck) => deck.get(key))).size > 1)
    .map((key) => [key, (result) => decks.get(result)?.get(key) ?? '–']);
}

/** Each warning once, with the runs it concerns unless that is all of them. */
export function warningList(runs: NamedResult[], ofScan: string[]): Html | null {
  const names = new Map<string, string[]>();
  for (const { name, result } of runs) {
    for (const warning of new Set(result.warnings)) names.set(warning, [...(names.get(warning) ?? []), name]);
  }
  const ofRuns = [...names].map(([warning, where]) =>
    where.length < runs.length ? `${where.join('; ')}: ${warning}` : warning,
  );
  const items = [...ofRuns, ...ofScan].map((warning) => html`<li>${warning}</li>`);
  return items.length > 0 ? html`<ul class="warnings">${items}</ul>` : null;
}

export function deckListings(runs: NamedResult[]): Html[] {
  return runs.map(({ name, result }) => {
    const listing = html`<pre>${stringify(result.deck)}</pre>`;
    return html`<details><summary>${runs.length > 1 ? name : 'With every default filled in'}</summary>${listing}</details>`;
  });
}
