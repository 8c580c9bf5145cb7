// One-dimensional histograms as densities with error bands, so that runs with different bins compare.

import type { HistogramResult } from '../results/result.ts';
import {
  axisChannel,
  type Chart,
  colourByRun,
  contentLabel,
  FRAME,
  groupEdges,
  isUnreliable,
  outsideNote,
  rounded,
  type Series,
  TOO_FEW,
  thresholdNote,
  thresholdOn,
  ticks,
} from './chart.ts';

const MOST_STEPS = 600;

/** `series` are of one quantity, species and weight. `runs` are all of the report's, which fixes the colours. */
export function spectrumChart(title: string, series: Series[], runs: string[]): Chart {
  const { histogram } = series[0];
  const [axis] = histogram.axes;
  const rows = series.flatMap((one) => steps(one.histogram).map((step) => ({ run: one.run, ...step })));
  const filled = rows.filter((row) => row.y > 0);
  const notes = series.flatMap((one) => {
    const note = outsideNote(one);
    return note ? [runs.length > 1 ? `${one.run}: ${note}` : note] : [];
  });
  if (filled.length === 0) return { title, notes: ['No particles in these bins.', ...notes], views: {}, rows: [] };

  const span = extent(rows.map((row) => row.x));
  const thresholds = series
    .map((one) => ({ run: one.run, x: thresholdOn(one, axis) }))
    .filter(({ x }) => x !== null && x > span[0] && x < span[1]);
  if (thresholds.length > 0) notes.unshift(thresholdNote);
  if (series.some((one) => one.histogram.values.length > MOST_STEPS)) {
    notes.push(`Neighbouring bins are joined into ${MOST_STEPS} steps.`);
  }

  if (filled.some((row) => row.unreliable)) notes.push(`Bins drawn as open circles ${TOO_FEW}`);

  const [least] = extent(filled.map((row) => row.y));
  const [, top] = extent(filled.map((row) => row.y + (row.unreliable ? 0 : row.error)));
  const encoding = { x: axisChannel('x', axis, span), color: colourByRun(runs) };
  const view = (type: 'linear' | 'log', domain: number[]) => {
    const label = `${contentLabel(histogram)} per primary per ${axis.unit || 'unit'}`;
    const y = { type: 'quantitative', title: label, scale: { type, domain, nice: false }, axis: ticks(type, domain) };
    // On a log scale an empty bin is a gap, and a band that reaches zero ends at the foot.
    const empty = type === 'log' ? 'null' : 0;
    const transform = Object.entries({ middle: 'y', low: 'y - datum.error', high: 'y + datum.error' }).map(
      ([as, sum]) => ({
        calculate: `datum.y > 0 ? (datum.unreliable ? null : max(datum.${sum}, ${domain[0]})) : ${empty}`,
        as,
      }),
    );
    const band = { y: { field: 'low', ...y }, y2: { field: 'high' } };
    const layer = [
      { transform, mark: { type: 'area', opacity: 0.3, clip: true }, encoding: band },
      { transform, mark: { type: 'line', strokeWidth: 1.3, clip: true }, encoding: { y: { field: 'middle', ...y } } },
      {
        transform: [{ filter: 'isValid(datum.centre)' }],
        mark: { type: 'point', size: 14, strokeWidth: 1, opacity: 0.7, clip: true },
        encoding: { x: { ...encoding.x, field: 'centre' }, y: { field: 'y', ...y } },
      },
      { data: { values: thresholds }, mark: { type: 'rule', strokeDash: [5, 4], strokeWidth: 1.3 } },
    ];
    return { ...FRAME, encoding, layer };
  };
  const log = view('log', [Math.max(least / 3, top * 1e-16), top * 2]);
  const linear = view('linear', [0, top * 1.05]);
  const mostlyFaint = filled.filter((row) => row.y < top / 100).length > filled.length / 2;
  const views = axis.scale === 'log' || mostlyFaint ? { log, linear } : { linear, log };
  return { title, notes, views, rows };
}

function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

interface Corner {
  x: number;
  y: number;
  error: number;
  unreliable?: true;
  /** Where an unreliable bin's circle goes; on its first corner only. */
  centre?: number;
}

/** Where the bins from `start` to `end` are drawn. Whole numbers each get a unit of width, and none may lie there. */
function spanOf({ of, edges }: HistogramResult['axes'][number], start: number, end: number): [number, number] {
  if (of !== 'photons_per_primary') return [edges[start], edges[end]];
  const beyond = end === edges.length - 1 ? Math.floor(edges[end]) + 1 : Math.ceil(edges[end]);
  return [Math.ceil(edges[start]) - 0.5, beyond - 0.5];
}

/** Two corners for each bin. */
function steps(histogram: HistogramResult): Corner[] {
  const { axes, values, errors } = histogram;
  const [axis] = axes;
  const cuts = groupEdges(values.length, MOST_STEPS);
  return cuts.slice(1).flatMap((end, index) => {
    const start = cuts[index];
    const span = spanOf(axis, start, end);
    const width = span[1] - span[0];
    if (width === 0) return [];
    const y = rounded(values.slice(start, end).reduce((sum, value) => sum + value) / width);
    const error = rounded(Math.hypot(...errors.slice(start, end)) / width, 3);
    const [left, right] = span.map((x): Corner => ({ x: rounded(x, 12), y, error }));
    const bins = Array.from({ length: end - start }, (_, i) => start + i);
    if (y === 0 || !isUnreliable(histogram, bins)) return [left, right];
    const centre = rounded(axis.scale === 'log' ? Math.sqrt(left.x * right.x) : (left.x + right.x) / 2, 12);
    return [
      { ...left, unreliable: true, centre },
      { ...right, unreliable: true },
    ];
  });
}
