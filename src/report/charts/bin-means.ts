// A quantity's mean in each bin of a one-dimensional histogram, as points with error bars.

import type { HistogramResult } from '../../results/result.ts';
import {
  axisChannel,
  type Chart,
  colourByRun,
  extent,
  FRAME,
  groupEdges,
  meanLabel,
  meanOver,
  rounded,
  type Series,
  selectionNotes,
  TOO_FEW,
  ticks,
} from './chart.ts';

const MOST_POINTS = 200;

function pointsOf(histogram: HistogramResult) {
  const [{ edges, scale }] = histogram.axes;
  const cuts = groupEdges(edges.length - 1, MOST_POINTS);
  return cuts.slice(1).flatMap((end, index) => {
    const start = cuts[index];
    const mean = meanOver(
      histogram,
      Array.from({ length: end - start }, (_, at) => start + at),
    );
    if (!mean) return [];
    const x = scale === 'log' ? Math.sqrt(edges[start] * edges[end]) : (edges[start] + edges[end]) / 2;
    const bar = mean.unreliable ? 0 : mean.error;
    const [y, low, high] = [0, -bar, bar].map((shift) => rounded(mean.value + shift, 7));
    return { x: rounded(x, 12), y, low, high, unreliable: mean.unreliable };
  });
}

/** As `spectrumChart`, for histograms with `mean_of`. */
export function meansChart(series: Series[], runs: string[]): Chart {
  const [{ name: title, histogram }] = series;
  const rows = series.flatMap((one) => pointsOf(one.histogram).map((point) => ({ run: one.run, ...point })));
  const notes = selectionNotes(series, runs);
  if (rows.length === 0) return { title, notes: ['No particles in these bins.', ...notes], views: {}, rows: [] };
  if (series.some((one) => one.histogram.values.length > MOST_POINTS))
    notes.push(`Neighbouring bins are joined into ${MOST_POINTS} points.`);
  if (rows.some((row) => row.unreliable)) notes.push(`Open circles ${TOO_FEW}`);

  // A pure number is a polarization or a share, which means little without its zero.
  const zero = histogram.mean_of?.unit ? [] : [0];
  const [least, top] = extent([...zero, ...rows.flatMap(({ low, high }) => [low, high])]);
  const margin = 0.05 * (top - least || Math.abs(top) || 1);
  const domain = [least - margin, top + margin];
  const y = {
    type: 'quantitative',
    title: meanLabel(histogram),
    scale: { domain, nice: false, zero: false },
    axis: ticks('linear', domain),
  };
  const span = extent(series.flatMap(({ histogram }) => extent(histogram.axes[0].edges)));
  const middle = { y: { field: 'y', ...y } };
  const only = (filter: string) => ({ transform: [{ filter }] });
  const layer = [
    { mark: 'rule', encoding: { y: { field: 'low', ...y }, y2: { field: 'high' } } },
    { ...only('!datum.unreliable'), mark: { type: 'point', filled: true, size: 22, opacity: 1 }, encoding: middle },
    { ...only('datum.unreliable'), mark: { type: 'point', size: 14, strokeWidth: 1, opacity: 0.5 }, encoding: middle },
  ];
  const encoding = { x: axisChannel('x', histogram.axes[0], span), color: colourByRun(runs) };
  return { title, notes, rows, views: { mean: { ...FRAME, encoding, layer } }, histogram: title };
}
