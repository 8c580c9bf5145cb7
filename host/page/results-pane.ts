// Shows a run as a report does, over the one before it, and saves its files.

import { strToU8, zipSync } from 'fflate';
import type { Chart, NamedResult } from '../../src/report/charts/chart.ts';
import { deckValue } from '../../src/report/charts/deck-units.ts';
import type { ScanTable } from '../../src/report/charts/scan-curves.ts';
import { csvFileNames, histogramCsv, safeName } from '../../src/report/csv-files.ts';
import { formatJson, RESULT_FILE, resultFiles, SCAN_TABLE_FILE, scanFiles } from '../../src/report/files.ts';
import { differingSettings } from '../../src/report/html-tables.ts';
import { joinScans } from '../../src/report/join-scans.ts';
import { reportSections, type Section } from '../../src/report/sections.ts';
import { formatEstimate } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { announce, button, byId, element, save, setChildren, setHtml } from './dom.ts';
import { Figure } from './figure.ts';

export interface ShownRun {
  number: number;
  /** The deck's. */
  file: string;
  result: Result | ScanResult;
  state: 'running' | 'partial' | 'complete';
}

/** Two runs are named by their settings if they differ in no more than this many. */
const MOST_DIFFERENCES = 2;

const nameOf = ({ number, state }: ShownRun): string => `Run ${number}${state === 'partial' ? ' (partial)' : ''}`;

/** Scans of different keys cannot share a chart. */
const canOverlay = ({ result: one }: ShownRun, { result: other }: ShownRun): boolean =>
  one.format !== 'ritus-scan' ||
  other.format !== 'ritus-scan' ||
  `${one.keys.toSorted()}` === `${other.keys.toSorted()}`;

function sectionsOf(shown: ShownRun[]): Section[] {
  const runs: NamedResult[] = [];
  const scans = new Map<string, ScanTable>();
  for (const run of shown) {
    if (run.result.format === 'ritus-scan') scans.set(nameOf(run), run.result);
    else runs.push({ name: nameOf(run), result: run.result });
  }
  const differing = differingSettings(runs).filter(([key]) => key !== 'beam.particles');
  if (differing.length <= MOST_DIFFERENCES) {
    for (const run of runs) run.name += differing.map(([key, valueIn]) => `, ${key} = ${valueIn(run.result)}`).join('');
  }
  // The warnings of a run under way come and go; those of its plan stand under the deck.
  return reportSections(runs, joinScans(scans)).filter(
    ({ heading }) => heading !== 'Warnings' || shown[0].state !== 'running',
  );
}

/** Of the species that were made. Electrons come with positrons, and the beam's own species is in the table. */
function describeYields({ result }: ShownRun): string {
  if (result.format === 'ritus-scan') return '';
  const beam = deckValue(result.deck, 'beam', 'species');
  const made = (['photon', beam === 'positron' ? 'electron' : 'positron'] as const)
    .filter((name) => name !== beam && result.species[name].per_primary.error > 0)
    .map((name) => ({ name, estimate: result.species[name].per_primary }));
  const yields = made.map(({ name, estimate }) => `${formatEstimate(estimate)} ${name}s`);
  const doubt = made.some(({ estimate }) => estimate.unreliable) ? ' (* too few to tell)' : '';
  return yields.length > 0 ? `${yields.join(' and ')} per primary${doubt}` : '';
}

/** As `ritus run` writes them, but for the reports. */
function allFiles(result: Result | ScanResult): [string, string][] {
  if (result.format === 'ritus-result') return resultFiles(result);
  const ofPoints = result.points.flatMap((point) =>
    resultFiles(point.result).map(([name, text]): [string, string] => [`${point.folder}/${name}`, text]),
  );
  return [...ofPoints, ...scanFiles(result)];
}

/** Makes a value the first time that its key is asked for, and forgets those that the last drawing did not use. */
class Kept<Value> {
  private old = new Map<string, Value>();
  private used = new Map<string, Value>();

  get(name: string, make: () => Value): Value {
    let key = name;
    while (this.used.has(key)) key += '+';
    const value = this.old.get(key) ?? make();
    this.used.set(key, value);
    return value;
  }

  turn(): void {
    [this.old, this.used] = [this.used, new Map()];
  }
}

export class ResultsPane {
  private current: ShownRun | undefined;
  private previous: ShownRun | undefined;
  private readonly overlay = byId<HTMLInputElement>('overlay');
  private readonly parts = new Kept<{ section: HTMLElement; charts: HTMLElement; body: HTMLElement }>();
  private readonly figures = new Kept<{ figure: Figure; csv: HTMLButtonElement }>();

  constructor() {
    this.overlay.onchange = () => this.draw();
    byId('save-result').onclick = () => this.saveResult();
    byId('save-all').onclick = () => this.saveAll();
  }

  show(run: ShownRun): void {
    if (run.number !== this.current?.number) this.previous = this.current;
    this.current = run;
    this.draw();
  }

  private draw(): void {
    const { current, previous } = this;
    if (!current) return;
    const other = previous && canOverlay(current, previous) ? [previous] : [];
    announce('yields', describeYields(current));
    byId('keep').hidden = false;
    byId('previous').hidden = other.length === 0;
    byId('save-result').textContent = `Save ${current.result.format === 'ritus-scan' ? SCAN_TABLE_FILE : RESULT_FILE}`;
    const drawings: (() => void)[] = [];
    const sections = sectionsOf([current, ...(this.overlay.checked ? other : [])]).map(
      ({ heading, charts = [], body = null }) => {
        const part = this.parts.get(heading, () => {
          const [charts, body] = [element('div', { className: 'charts' }), element('div')];
          return { section: element('section', {}, element('h2', {}, heading), charts, body), charts, body };
        });
        const figures = charts.map((chart) => {
          const kept = this.figures.get(chart.title, () => ({
            figure: new Figure(),
            csv: button('CSV', () => {}, "Save the latest run's bins as CSV"),
          }));
          drawings.push(() => kept.figure.show(chart, this.offerCsv(chart, kept.csv)));
          return kept.figure.element;
        });
        setChildren(part.charts, figures);
        setHtml(part.body, body);
        return part.section;
      },
    );
    setChildren(byId('report'), sections);
    this.parts.turn();
    this.figures.turn();
    // Only in the page does a figure know its width.
    for (const drawing of drawings) drawing();
  }

  private offerCsv({ histogram: name }: Chart, csv: HTMLButtonElement): HTMLElement[] {
    const result = this.current?.result;
    if (name === undefined || result?.format !== 'ritus-result' || !Object.hasOwn(result.histograms, name)) return [];
    const file = csvFileNames(Object.keys(result.histograms)).get(name) ?? name;
    csv.onclick = () => save(file, histogramCsv(result.histograms[name]), 'text/csv');
    return [csv];
  }

  private saveResult(): void {
    const result = this.current?.result;
    if (result?.format === 'ritus-result') save(RESULT_FILE, formatJson(result), 'application/json');
    else if (result) save(SCAN_TABLE_FILE, new Map(scanFiles(result)).get(SCAN_TABLE_FILE) ?? '', 'text/csv');
  }

  private saveAll(): void {
    if (!this.current) return;
    const folder = safeName(this.current.file.replace(/\.\w+$/, ''));
    const files = allFiles(this.current.result).map(([name, text]) => [`${folder}/${name}`, strToU8(text)]);
    save(`${folder}.zip`, zipSync(Object.fromEntries(files)), 'application/zip');
  }
}
