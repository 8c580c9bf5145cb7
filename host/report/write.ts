// report.html: one page, complete in itself, for a run, an overlay of runs or a scan.

import type { Chart, NamedResult, Series } from '../../src/report/chart.ts';
import { pointLabel, type ScanTable, scanCharts } from '../../src/report/curves.ts';
import { html } from '../../src/report/html.ts';
import { deckListings, scanTable, summaryTable, warningList } from '../../src/report/html-tables.ts';
import { mapChart } from '../../src/report/map.ts';
import { spectrumChart } from '../../src/report/spectrum.ts';
import { VERSION } from '../version.ts';
import { figures, page } from './page.ts';

export type { NamedResult, ScanTable };

/** Of a scan's points, this many have their histograms drawn. */
const DRAWN_POINTS = 10;

/** The HTML of a report that overlays `runs`, whose names must differ, and the points of `scan`. */
export async function renderReport(runs: NamedResult[], scan?: ScanTable): Promise<string> {
  const points = scan?.points.map((point) => ({ name: pointLabel(point, scan.keys), result: point.result })) ?? [];
  const drawn = [...runs, ...spreadEvenly(points, DRAWN_POINTS)];
  const scanNames = new Set(points.map(({ result }) => result.deck.name));
  const ofScan = scan ? [...(scanNames.size === 1 ? scanNames : []), `Scan of ${scan.keys.join(', ')}`] : [];
  const title = [...runs.map(({ name }) => name), ...ofScan].filter((part) => part !== undefined).join(' · ');
  const selection =
    points.length > DRAWN_POINTS ? ` ${DRAWN_POINTS} of the scan's ${points.length} points are drawn.` : '';
  return page(title, [
    warningList(runs, scan?.warnings ?? []),
    runs.length > 0 ? html`<h2>Results</h2>${summaryTable(runs)}` : null,
    scan && points.length > 0 ? html`<h2>Scan</h2>${figures(scanCharts(scan))}${scanTable(scan)}` : null,
    html`<h2>Histograms</h2><p>Bands span one standard deviation of the Monte Carlo noise.${selection}</p>`,
    figures(histogramCharts(drawn)),
    html`<h2>Deck</h2>${deckListings(drawn)}`,
    html`<footer>Ritus ${VERSION}</footer>`,
  ]);
}

function spreadEvenly<T>(items: T[], limit: number): T[] {
  if (items.length <= limit) return items;
  return Array.from({ length: limit }, (_, index) => items[Math.round((index * (items.length - 1)) / (limit - 1))]);
}

/** Spectra share a chart if they have one name and measure the same thing. Each map has its own. */
function histogramCharts(runs: NamedResult[]): Chart[] {
  const groups = new Map<string, { title: string; series: Series[] }>();
  for (const { name: run, result } of runs) {
    for (const [title, histogram] of Object.entries(result.histograms)) {
      const { species, weight, axes } = histogram;
      const key = JSON.stringify([title, species, weight, axes.map(({ of, unit, scale }) => [of, unit, scale])]);
      const group = groups.get(key) ?? { title, series: [] };
      group.series.push({ run, histogram, thresholdMev: result.derived.lcfa_threshold_mev });
      groups.set(key, group);
    }
  }
  const names = runs.map(({ name }) => name);
  return [...groups.values()].flatMap(({ title, series }) =>
    series[0].histogram.axes.length === 1
      ? [spectrumChart(title, series, names)]
      : series.map((one) => mapChart(runs.length > 1 ? `${title}: ${one.run}` : title, one)),
  );
}
