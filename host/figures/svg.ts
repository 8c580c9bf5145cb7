// Draws spectra as SVG: curves, with Monte Carlo histograms over them.

import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { HistogramResult } from '../../src/results/result.ts';

/** The paper's colours. */
const SERIES = {
  exact: { label: 'exact QED', colour: '#d62728', dash: [1, 0], shape: 'stroke' },
  lcfa: { label: 'LCFA', colour: '#222222', dash: [2, 2], shape: 'square' },
  'improved-lcfa': { label: 'improved LCFA', colour: '#1f4fd6', dash: [6, 3], shape: 'circle' },
  'plane-wave-lcfa': { label: 'plane-wave LCFA', colour: '#f08c00', dash: [6, 2, 1, 2], shape: 'triangle-up' },
  lma: { label: 'LMA', colour: '#1a7f37', dash: [1, 0], shape: 'diamond' },
};
export type Series = keyof typeof SERIES;

interface Scale {
  title: string;
  /** Powers of ten. */
  decades: [number, number];
}

interface LinearScale {
  title: string;
  range: [number, number];
}

export interface Panel {
  title: string;
  x: Scale | LinearScale;
  y: Scale;
  curves: { series: Series; x: number[]; y: (number | null)[] }[];
  /** Drawn per unit of x. `note` follows the series' label in the legend. */
  histograms: { series: Series; histogram: HistogramResult; note?: string }[];
}

const superscript = (power: number): string =>
  String(power).replace(/./g, (c) => (c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(c)]));

function channel(field: string, along: Scale | LinearScale) {
  const { title } = along;
  if ('range' in along) return { field, type: 'quantitative', title, scale: { domain: along.range, nice: false } };
  const [first, last] = along.decades;
  const powers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const labels = JSON.stringify(powers.map((power) => `10${superscript(power)}`));
  const values = powers.map((power) => Number(`1e${power}`));
  const labelExpr = `${labels}[round(log(datum.value) / LN10) - (${first})]`;
  const scale = { type: 'log', domain: [values[0], values.at(-1)], nice: false };
  return {
    field,
    type: 'quantitative',
    title,
    scale,
    axis: { values, labelExpr, labelOverlap: false, labelFlush: false },
  };
}

function panelSpec({ title, x, y, curves, histograms }: Panel) {
  const floor = 10 ** (y.decades[0] - 2);
  const lines = curves.flatMap((curve) =>
    curve.x
      .map((at, index) => ({ series: curve.series, x: at, y: curve.y[index] }))
      .filter((row) => (row.y ?? 0) > floor),
  );
  const points = histograms.flatMap(({ series, histogram: { axes, values, errors } }) =>
    values.flatMap((value, bin) => {
      const [from, to] = axes[0].edges.slice(bin, bin + 2);
      const [mean, low, high] = [value, value - errors[bin], value + errors[bin]].map((sum) => sum / (to - from));
      const visible = mean > 10 ** y.decades[0] && mean < 10 ** y.decades[1];
      const middle = 'range' in x ? (from + to) / 2 : Math.sqrt(from * to);
      return visible ? { series, x: middle, y: mean, low: Math.max(low, floor), high } : [];
    }),
  );
  const style = (key: 'colour' | 'dash' | 'shape') => ({
    field: 'series',
    legend: null,
    scale: { domain: Object.keys(SERIES), range: Object.values(SERIES).map((series) => series[key]) },
  });
  return {
    title,
    width: 330,
    height: 260,
    encoding: { x: channel('x', x), y: channel('y', y), color: style('colour') },
    layer: [
      {
        data: { values: lines },
        mark: { type: 'line', clip: true, strokeWidth: 1.5 },
        encoding: { strokeDash: style('dash') },
      },
      {
        data: { values: points.filter(({ low, high }) => high > 1.1 * low) },
        mark: { type: 'rule', clip: true },
        encoding: { y: channel('low', y), y2: { field: 'high' } },
      },
      {
        data: { values: points },
        mark: { type: 'point', size: 22, strokeWidth: 1, opacity: 1 },
        encoding: { shape: style('shape') },
      },
    ],
  };
}

/** A layer that draws nothing but the legend of a panel's series. */
function legendLayer({ curves, histograms }: Panel) {
  const shown = [...new Set([...curves, ...histograms].map(({ series }) => series))];
  const domain = shown.map(
    (series) => SERIES[series].label + (histograms.find((h) => h.series === series)?.note ?? ''),
  );
  const legend = { title: null, orient: 'bottom-left', offset: 8, labelLimit: 300, symbolSize: 50 };
  const keyed = (key: 'colour' | 'shape') => ({
    field: 'label',
    legend,
    scale: { domain, range: shown.map((series) => SERIES[series][key]) },
  });
  return { data: { values: [] }, mark: 'point', encoding: { color: keyed('colour'), shape: keyed('shape') } };
}

/** The panels side by side. */
export async function drawFigure(title: string, subtitle: string, panels: Panel[]): Promise<string> {
  const resolve = { scale: { color: 'independent', shape: 'independent' } };
  const spec = {
    title: { text: title, subtitle, anchor: 'start', offset: 14 },
    hconcat: panels.map((panel, index) => {
      const { title, width, height, encoding, layer } = panelSpec(panel);
      const { color: _, ...position } = encoding;
      const legend = index === 0 ? [{ encoding: position, layer: [legendLayer(panel)] }] : [];
      return {
        title: { text: title, fontSize: 12, fontWeight: 'normal' },
        width,
        height,
        layer: [{ encoding, layer }, ...legend],
        resolve,
      };
    }),
    resolve,
    config: {
      aria: false,
      axis: { gridColor: '#eeeeee', labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal' },
      legend: { labelFontSize: 11 },
    },
  };
  const svg = await new View(parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: 'none' }).toSVG();
  // A hundredth of a pixel is enough.
  return `${svg.replace(/ (?:d|transform|y2)="[^"]*"/g, (attribute) => attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'))}\n`;
}
