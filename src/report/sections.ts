// The parts of a report, in order. The web page shows its runs with the same parts.

import { meansChart } from './charts/bin-means.ts';
import type { Chart, NamedResult, Series } from './charts/chart.ts';
import { inUnits, unitsOf } from './charts/deck-units.ts';
import { mapChart } from './charts/map.ts';
import { pointLabels, type ScanTable, scanCharts } from './charts/scan-curves.ts';
import { spectrumChart } from './charts/spectrum.ts';
import { trackSection } from './charts/tracks.ts';
import { type Content, html } from './html.ts';
import { deckListings, momentTable, scanTable, summaryTable, warningList } from './html-tables.ts';

/** Its charts come first. */
export interface Section {
  heading: string;
  charts?: Chart[];
  body?: Content;
}

/** Of a scan's points, this many have their histograms drawn. */
const DRAWN_POINTS = 10;

export function reportTitle(runs: NamedResult[], scan?: ScanTable): string {
  const names = new Set(scan?.points.map(({ result }) => result.deck.name));
  const ofScan = scan ? [...(names.size === 1 ? names : []), `Scan of ${scan.keys.join(', ')}`] : [];
  return [...runs.map(({ name }) => name), ...ofScan].filter((part) => part !== undefined).join(' · ');
}

/** Overlays `runs`, whose names must differ, and the points of `scan`. */
export function reportSections(runs: NamedResult[], scan?: ScanTable): Section[] {
  const points = scan
    ? pointLabels(scan.points, scan.keys).map((name, at) => ({ name, result: scan.points[at].result }))
    : [];
  const drawn = [...runs, ...spreadEvenly(points, DRAWN_POINTS)];
  const selection =
    points.length > DRAWN_POINTS ? ` ${DRAWN_POINTS} of the scan's ${points.length} points are drawn.` : '';
  const warnings = warningList(runs, scan?.warnings ?? []);
  const sections = [
    warnings && { heading: 'Warnings', body: warnings },
    scan && points.length > 0 && { heading: 'Scan', charts: scanCharts(scan), body: scanTable(scan) },
    {
      heading: 'Histograms',
      charts: histogramCharts(drawn),
      body: html`<p class="note">Bands and bars span one standard deviation of the Monte Carlo noise.${selection}</p>`,
    },
    trackSection(drawn),
    runs.length > 0 && { heading: 'Results', body: [summaryTable(runs), momentTable(runs)] },
    { heading: 'Deck', body: deckListings(drawn) },
  ];
  return sections.filter((section) => !!section);
}

function spreadEvenly<T>(items: T[], limit: number): T[] {
  if (items.length <= limit) return items;
  return Array.from({ length: limit }, (_, index) => items[Math.round((index * (items.length - 1)) / (limit - 1))]);
}

/** Spectra share a chart, and the first one's units, if they have one name and measure the same thing. */
function histogramCharts(runs: NamedResult[]): Chart[] {
  const groups = new Map<string, Series[]>();
  for (const { name: run, result } of runs) {
    for (const [name, histogram] of Object.entries(result.histograms)) {
      const { species, weight, axes, mean_of } = histogram;
      const key = JSON.stringify([
        name,
        species,
        weight,
        mean_of?.of,
        axes.map(({ of, unit, scale }) => [of, unit, scale]),
      ]);
      const series = groups.get(key) ?? [];
      const units = series[0]?.units ?? unitsOf(result, name);
      groups.set(key, [...series, { run, name, result, units, histogram: inUnits(histogram, units) }]);
    }
  }
  const names = runs.map(({ name }) => name);
  return [...groups.values()].flatMap((series) =>
    series[0].histogram.axes.length === 1
      ? [(series[0].histogram.mean_of ? meansChart : spectrumChart)(series, names)]
      : series.map((one) => mapChart(runs.length > 1 ? `${one.name}: ${one.run}` : one.name, one)),
  );
}
