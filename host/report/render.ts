// report.html: one page, complete in itself, for a run, an overlay of runs or a scan.

import type { Chart, NamedResult } from '../../src/report/charts/chart.ts';
import type { ScanTable } from '../../src/report/charts/scan-curves.ts';
import { type Html, html, scriptJson } from '../../src/report/html.ts';
import { reportSections, reportTitle } from '../../src/report/sections.ts';
import { VERSION } from '../package.ts';
import { frame } from './frame.ts';

export type { NamedResult, ScanTable };

/** host/page/report.ts draws them. */
function figures(charts: Chart[]): Html {
  const items = charts.map(
    ({ title, notes, ...drawing }) => html`
<figure><figcaption>${title}</figcaption>${notes.map((note) => html`<p>${note}</p>`)}
<script type="application/json">${scriptJson(drawing)}</script></figure>`,
  );
  return html`<div class="charts">${items}</div>`;
}

/** The HTML of a report that overlays `runs`, whose names must differ, and the points of `scan`. */
export function renderReport(runs: NamedResult[], scan?: ScanTable): Promise<string> {
  const title = reportTitle(runs, scan);
  const sections = reportSections(runs, scan).map(
    ({ heading, charts, body = null }) => html`<h2>${heading}</h2>${charts ? figures(charts) : null}${body}\n`,
  );
  return frame(
    'report',
    title,
    html`<main class="report"><h1>${title}</h1>${sections}<footer>Ritus ${VERSION}</footer></main>`,
  );
}
