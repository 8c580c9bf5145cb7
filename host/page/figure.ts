// Draws a chart, with buttons for its views and for saving it.

import { type Chart, FRAME } from '../../src/report/charts/chart.ts';
import { safeName } from '../../src/report/csv-files.ts';
import { button, element, save, setChildren } from './dom.ts';
import { exactRows } from './exact.ts';

// The frame copies in their browser bundles.
declare const vega: typeof import('vega');
declare const vegaLite: typeof import('vega-lite');

const TEXT = { labelFontSize: 11, titleFontSize: 12, titleFontWeight: 400 } as const;
const CONFIG = { axis: { ...TEXT, gridColor: '#eceef2', labelFlush: false }, legend: TEXT, padding: 8 };
const NARROW = 460;

function imageUrl({ width, height, levels, faint = '', scheme = 'viridis' }: NonNullable<Chart['image']>): string {
  const bits = atob(faint);
  const colour: (share: number) => string = vega.scheme(scheme);
  const palette = Array.from({ length: 255 }, (_, step) => (colour(step / 254).match(/\d+/g) ?? []).map(Number));
  const image = new ImageData(width, height);
  for (const [at, level] of [...atob(levels)].entries()) {
    const opacity = (bits.charCodeAt(at >> 3) >> (at & 7)) & 1 ? 90 : 255;
    if (level !== '\0') image.data.set([...palette[level.charCodeAt(0) - 1], opacity], 4 * at);
  }
  const canvas = element('canvas', { width, height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

export class Figure {
  readonly element: HTMLElement;
  private readonly title = element('span');
  private readonly choices = element('span', { className: 'choices', role: 'group', ariaLabel: 'View' });
  private readonly saver = button('SVG', () => this.saveSvg(), 'Save this figure as SVG');
  private readonly tools = element('span', { className: 'tools' });
  private readonly canvas = element('div', { className: 'canvas' });
  private readonly notes = element('div');
  private chart!: Chart;
  private exact: object[] = [];
  private chosen: string | undefined;
  private view: import('vega').View | undefined;
  private width = 0;

  constructor(figure: HTMLElement = element('figure')) {
    this.element = figure;
    figure.replaceChildren(element('figcaption', {}, this.title, this.tools), this.canvas, this.notes);
    new ResizeObserver(() => {
      if (this.chart && this.canvas.clientWidth > 0 && this.canvas.clientWidth !== this.width) this.draw();
    }).observe(this.canvas);
  }

  /** Keeps the view that the reader chose, if the new chart has it. */
  async show(chart: Chart, moreTools: HTMLElement[] = []): Promise<void> {
    const asked = (one?: Chart): string => JSON.stringify(one?.exact?.curves);
    if (asked(chart) !== asked(this.chart)) this.exact = [];
    this.chart = chart;
    const names = Object.keys(chart.views);
    const choose = (name: string) => () => {
      this.chosen = name;
      return this.draw();
    };
    const old = [...this.choices.children];
    const choices = names.map((name) => old.find((one) => one.textContent === name) ?? button(name, choose(name)));
    setChildren(this.choices, choices);
    const tools = [...(names.length > 1 ? [this.choices] : []), ...(names.length > 0 ? [this.saver] : [])];
    setChildren(this.tools, [...tools, ...moreTools]);
    this.title.textContent = chart.title;
    if (this.exact.length === 0) this.say(chart.notes);
    await this.draw();
    if (chart.exact) await this.addExact(chart);
  }

  private say(notes: string[]): void {
    this.notes.replaceChildren(...notes.map((note) => element('p', {}, note)));
  }

  private async addExact(chart: Chart): Promise<void> {
    const rows = (await Promise.all((chart.exact?.curves ?? []).map(exactRows))).flat();
    if (chart !== this.chart) return;
    const converged = rows.some(({ y }) => y !== null);
    const failed = ['The exact curve is too much work for this page: `ritus theory` computes it.'];
    this.say([...(converged ? (chart.exact?.notes ?? []) : failed), ...chart.notes]);
    if (this.exact.length > 0) return;
    this.exact = rows;
    await this.draw();
  }

  private async draw(): Promise<void> {
    const { views, rows, image } = this.chart;
    const name = this.chosen !== undefined && this.chosen in views ? this.chosen : Object.keys(views)[0];
    for (const choice of this.choices.children) choice.ariaPressed = String(choice.textContent === name);
    this.width = this.canvas.clientWidth;
    this.view?.finalize();
    this.view = undefined;
    if (name === undefined) return this.canvas.replaceChildren();

    const datasets = structuredClone({
      rows: image ? [{ ...rows[0], url: imageUrl(image) }] : rows,
      exact: this.exact,
    });
    // A map keeps a pixel for each of its bins, and shrinks only as a whole.
    const fitted = !image && {
      width: this.width,
      height: Math.min(Math.max(0.6 * this.width, FRAME.height), 1.25 * FRAME.height),
      autosize: { type: 'fit-x', contains: 'padding' },
    };
    const legend = {
      ...TEXT,
      columns: this.width < NARROW ? 1 : 2,
      labelLimit: this.width < NARROW ? this.width - 90 : this.width / 2 - 60,
    };
    const lite = { ...views[name], ...fitted, datasets } as unknown as import('vega-lite').TopLevelSpec;
    const { spec } = vegaLite.compile(lite, { config: { ...CONFIG, legend } });
    const container = element('div');
    const view = new vega.View(vega.parse(spec), { renderer: 'svg', container });
    this.view = view;
    await view.runAsync();
    if (view === this.view) this.canvas.replaceChildren(container);
  }

  private async saveSvg(): Promise<void> {
    if (this.view) save(`${safeName(this.chart.title)}.svg`, await this.view.toSVG(), 'image/svg+xml');
  }
}
