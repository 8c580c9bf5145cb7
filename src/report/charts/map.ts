// Two-dimensional histograms as images, which stay light however many bins there are.

import type { HistogramResult } from '../../results/result.ts';
import {
  axisChannel,
  type Chart,
  contentLabel,
  extent,
  FRAME,
  groupEdges,
  isSigned,
  isUnreliable,
  meanLabel,
  meanOver,
  type Series,
  selectionNotes,
  TOO_FEW,
  thresholdNote,
  thresholdOn,
  ticks,
} from './chart.ts';

/** Along each axis, which is as many as the drawing has: shrinking an image would drop isolated bins. */
const MOST_PIXELS = 360;
const DECADES = 8;
/** Pale bins that are this much lighter than the others have no say in the colour scale. */
const NEGLIGIBLE = 1e-3;

const isCount = (histogram: HistogramResult): boolean => !histogram.mean_of && !isSigned(histogram);

/** The pixels that the colour scale must span. */
function spanned(histogram: HistogramResult, filled: number[], trusted: number[]): number[] {
  // Single particles' polarizations would take up the whole scale.
  if (histogram.mean_of?.unit === '' && trusted.length > 0) return trusted;
  if (!isCount(histogram)) return filled;
  // So would the few descendants of weighted pairs.
  const usual = trusted.length > 0 ? extent(trusted)[0] : Float64Array.from(filled).sort()[filled.length >> 1];
  return filled.filter((pixel) => pixel >= NEGLIGIBLE * usual);
}

/** A colour scale for these values, of which there is at least one. */
function scaleFor(histogram: HistogramResult, values: number[]) {
  const [least, top] = extent(values);
  if (isCount(histogram)) {
    const foot = Math.min(top / 10, Math.max(least, top / 10 ** DECADES));
    return { type: 'log' as const, domain: [foot, top], scheme: 'viridis' };
  }
  const size = Math.max(-least, top) || 1;
  if (least < 0) return { type: 'linear' as const, domain: [-size, size], scheme: 'blueorange' };
  return { type: 'linear' as const, domain: top > least ? [least, top] : [0, size], scheme: 'viridis' };
}

export function mapChart(title: string, series: Series): Chart {
  const { histogram } = series;
  const { width, height, pixels, faint } = pixelsOf(histogram);
  const notes = selectionNotes([series], [series.run]);
  const filled = [...pixels].filter((pixel) => !Number.isNaN(pixel));
  if (filled.length === 0) return { title, notes: ['No particles in these bins.', ...notes], views: {}, rows: [] };
  if (pixels.length < histogram.values.length) notes.push(`Bins are averaged into ${width} × ${height} pixels.`);
  const hasFaint = faint.includes(1);
  if (hasFaint) notes.push(`Pale bins ${TOO_FEW}`);

  const trusted = [...pixels].filter((pixel, at) => !Number.isNaN(pixel) && !faint[at]);
  const scale = scaleFor(histogram, spanned(histogram, filled, trusted));
  const position = scale.type === 'log' ? Math.log : Number;
  const [low, high] = scale.domain.map(position);
  const levels = Uint8Array.from(pixels, (pixel) =>
    Number.isNaN(pixel) ? 0 : 1 + Math.round(254 * Math.min(Math.max((position(pixel) - low) / (high - low), 0), 1)),
  );
  // The middle of a diverging scale is white.
  const ground = scale.scheme !== 'viridis' && { view: { fill: '#dfe2e7' } };
  if (ground) notes.push('Empty bins are grey.');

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
    title: meanLabel(histogram) || `${contentLabel(series)} per primary per bin`,
    scale: { ...scale, nice: false },
    legend: {
      ...ticks(scale.type, scale.domain),
      titleOrient: 'right',
      titleLimit: 340,
      gradientLength: MOST_PIXELS - 20,
    },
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
    views: {
      log: { ...FRAME, width: MOST_PIXELS, height: MOST_PIXELS, layer, config: { axis: { grid: false }, ...ground } },
    },
    rows: [{ x: spans[0][0], x2: spans[0][1], y: spans[1][0], y2: spans[1][1], top: scale.domain[1] }],
    image: { width, height, levels: base64(levels), scheme: scale.scheme, ...(hasFaint && { faint: packBits(faint) }) },
  };
}

const base64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

function packBits(bits: Uint8Array): string {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) bytes[at >> 3] |= bit << (at & 7);
  return base64(bytes);
}

/** The mean of the bins under each pixel, top row first, and whether it is unreliable. NaN is empty. */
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
      const content = bins.reduce((sum, bin) => sum + values[bin], 0) / bins.length;
      const mean = meanOver(histogram, bins);
      pixels[at] = content === 0 ? Number.NaN : (mean?.value ?? content);
      faint[at] = Number(content !== 0 && (mean?.unreliable ?? isUnreliable(histogram, bins)));
    }
  }
  return { width, height, pixels, faint };
}
