// Two-dimensional histograms as images, which stay light however many bins there are.

import type { HistogramResult } from '../results/result.ts';
import {
  axisChannel,
  type Chart,
  contentLabel,
  FRAME,
  groupEdges,
  isUnreliable,
  outsideNote,
  type Series,
  TOO_FEW,
  thresholdNote,
  thresholdOn,
  ticks,
} from './chart.ts';

/** Along each axis, which is as many as the drawing has: shrinking an image would drop isolated bins. */
const MOST_PIXELS = 360;
const DECADES = 8;

export function mapChart(title: string, series: Series): Chart {
  const { histogram } = series;
  const { width, height, pixels, faint } = pixelsOf(histogram);
  const notes = [outsideNote(series)].filter((note) => note !== null);
  let [least, top] = [Infinity, 0];
  for (const pixel of pixels) {
    if (pixel > 0 && pixel < least) least = pixel;
    if (pixel > top) top = pixel;
  }
  if (top === 0) return { title, notes: ['No particles in these bins.', ...notes], views: {}, rows: [] };
  if (pixels.length < histogram.values.length) notes.push(`Bins are averaged into ${width} × ${height} pixels.`);
  const hasFaint = faint.includes(1);
  if (hasFaint) notes.push(`Pale bins ${TOO_FEW}`);

  const foot = Math.min(top / 10, Math.max(least, top / 10 ** DECADES));
  const levels = new Uint8Array(pixels.length);
  const perLog = 254 / Math.log(top / foot);
  for (let at = 0; at < pixels.length; at++) {
    if (pixels[at] > 0) levels[at] = 1 + Math.round(perLog * Math.max(0, Math.log(pixels[at] / foot)));
  }

  const spans = histogram.axes.map(({ edges }) => [edges[0], edges[edges.length - 1]]);
  const [x, y] = histogram.axes.map((axis, index) => axisChannel('xy'[index], axis, spans[index]));
  const rules = histogram.axes.flatMap((_, index) => {
    const at = thresholdOn(series, index);
    if (at === null || at <= spans[index][0] || at >= spans[index][1]) return [];
    const mark = { type: 'rule', strokeDash: [5, 4], strokeWidth: 1.5, color: 'crimson' };
    return [{ data: { values: [{ x: at, y: at }] }, mark, encoding: index === 0 ? { x } : { y } }];
  });
  if (rules.length > 0) notes.unshift(thresholdNote);

  const color = {
    field: 'top',
    type: 'quantitative',
    title: `${contentLabel(series)} per primary per bin`,
    scale: { type: 'log', domain: [foot, top], scheme: 'viridis', nice: false },
    legend: { ...ticks('log', [foot, top]), titleOrient: 'right', titleLimit: 300, gradientLength: MOST_PIXELS - 20 },
  };
  const layer = [
    {
      mark: { type: 'image', aspect: false, smooth: false },
      encoding: { x, y, x2: { field: 'x2' }, y2: { field: 'y2' }, url: { field: 'url' } },
    },
    // An image has no legend of its own.
    { mark: { type: 'point', size: 0, opacity: 1 }, encoding: { color } },
    ...rules,
  ];
  return {
    title,
    notes,
    histogram: series.name,
    views: { log: { ...FRAME, width: MOST_PIXELS, height: MOST_PIXELS, layer, config: { axis: { grid: false } } } },
    rows: [{ x: spans[0][0], x2: spans[0][1], y: spans[1][0], y2: spans[1][1], top }],
    image: { width, height, levels: base64(levels), ...(hasFaint && { faint: packBits(faint) }) },
  };
}

const base64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

function packBits(bits: Uint8Array): string {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) bytes[at >> 3] |= bit << (at & 7);
  return base64(bytes);
}

/** The mean of the bins under each pixel, top row first, and whether it is unreliable. */
function pixelsOf(histogram: HistogramResult) {
  const { axes, values } = histogram;
  const [columns, rows] = axes.map(({ edges }) => groupEdges(edges.length - 1, MOST_PIXELS));
  const [width, height] = [columns.length - 1, rows.length - 1];
  const stride = rows[height];
  const pixels = new Float64Array(width * height);
  const faint = new Uint8Array(width * height);
  for (let column = 0; column < width; column++) {
    for (let row = 0; row < height; row++) {
      const bins: number[] = [];
      for (let ix = columns[column]; ix < columns[column + 1]; ix++) {
        for (let iy = rows[row]; iy < rows[row + 1]; iy++) bins.push(ix * stride + iy);
      }
      const at = (height - 1 - row) * width + column;
      pixels[at] = bins.reduce((sum, bin) => sum + values[bin], 0) / bins.length;
      faint[at] = Number(pixels[at] > 0 && isUnreliable(histogram, bins));
    }
  }
  return { width, height, pixels, faint };
}
