// The report's frame. Vega's browser bundles are copied in, so the page needs no network and Node never loads them.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Chart } from '../../src/report/chart.ts';
import { type Content, Html, html, scriptJson } from '../../src/report/html.ts';

/** Tells a report, which may be replaced, from any other file. */
export const GENERATOR = '<meta name="generator" content="Ritus">';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2430; background: #fff; max-width: 1120px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; overflow-wrap: anywhere; }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #d5d9e0; }
.scroll, figure, pre { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 0.15em 1.6em 0.15em 0; }
thead th { border-bottom: 1px solid #d5d9e0; }
tbody th { font-weight: normal; color: #566070; }
.warnings { background: #fff6e0; border-left: 4px solid #e0a000; padding: 0.6em 1em 0.6em 2em; overflow-wrap: anywhere; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(530px, 100%), 1fr)); gap: 1.5em; margin-bottom: 1.5em; }
figure { margin: 0; break-inside: avoid; }
figcaption { font-weight: 600; margin-bottom: 0.4em; overflow-wrap: anywhere; }
figcaption button { margin-left: 0.8em; cursor: pointer; }
figure p, footer { color: #566070; font-size: 0.87em; margin: 0.2em 0; }
footer { margin-top: 3em; }
pre { background: #f4f6f9; padding: 1em; }
`;

const DRAW = `
const config = { axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: 400, gridColor: '#eceef2' },
  legend: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: 400 } };

function imageUrl({ width, height, levels, faint = '' }) {
  const bits = atob(faint);
  const palette = Array.from({ length: 255 }, (_, step) => vega.scheme('viridis')(step / 254).match(/\\d+/g).map(Number));
  const image = new ImageData(width, height);
  [...atob(levels)].forEach((level, at) => {
    const opacity = (bits.charCodeAt(at >> 3) >> (at & 7)) & 1 ? 90 : 255;
    if (level !== '\\0') image.data.set([...palette[level.charCodeAt(0) - 1], opacity], 4 * at);
  });
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas.toDataURL();
}

for (const figure of document.querySelectorAll('figure')) {
  const { views, rows, image } = JSON.parse(figure.querySelector('script').textContent);
  const names = Object.keys(views);
  const button = figure.querySelector('button');
  if (image) rows[0].url = imageUrl(image);
  let view;
  const draw = () => {
    view?.finalize();
    const { spec } = vegaLite.compile({ ...views[names[0]], datasets: { rows: structuredClone(rows) } }, { config });
    view = new vega.View(vega.parse(spec), { renderer: 'svg', container: figure.querySelector('div') });
    view.runAsync();
    names.reverse();
    if (button) button.textContent = names[0] + ' scale';
  };
  if (button) button.onclick = draw;
  if (names.length > 0) draw();
}
`;

/** Vega compiles its own expressions, hence unsafe-eval; no text of the user's is ever part of one. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

export function figures(charts: Chart[]): Html {
  const items = charts.map(
    ({ title, notes, ...drawing }) => html`
<figure><figcaption>${title}${Object.keys(drawing.views).length > 1 ? html`<button type="button"></button>` : null}</figcaption>
<div></div>${notes.map((note) => html`<p>${note}</p>`)}
<script type="application/json">${scriptJson(drawing)}</script></figure>`,
  );
  return html`<div class="charts">${items}</div>`;
}

async function library(name: string): Promise<Html> {
  const build = dirname(createRequire(import.meta.url).resolve(name));
  const [code, licence] = await Promise.all(
    [`${name}.min.js`, '../LICENSE'].map((file) => readFile(join(build, file), 'utf8')),
  );
  const inline = code.replace(/^\/\/# sourceMappingURL=.*/m, '').replace(/<(?=\/script|!--)/gi, '\\x3c');
  return new Html(`<script>/* ${name}\n${licence}*/\n${inline}</script>\n`);
}

/** Read once: every point of a scan has a report. */
let libraries: Promise<Html[]> | undefined;

export async function page(title: string, body: Content): Promise<string> {
  libraries ??= Promise.all(['vega', 'vega-lite'].map(library));
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
${new Html(GENERATOR)}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
<h1>${title}</h1>
${body}
${await libraries}<script>${new Html(DRAW)}</script>
</html>
`.markup;
}
