// One-dimensional histograms as densities with error bands, so that runs with different bins compare.

import type { HistogramResult } from '../../results/result.ts';
import { isWhole } from '../../tally/quantities.ts';
import {
  axisChannel,
  type Chart,
  colourByRun,
  contentLabel,
  extent,
  FRAME,
  groupEdges,
  isSigned,
  isUnreliable,
  rounded,
  type Series,
  selectionNotes,
  TOO_FEW,
  thresholdNote,
  thresholdOn,
  ticks,
} from './chart.ts';
import { describeCaveats, exactCurve } from './exact-curve.ts';

const MOST_STEPS = 600;

/** More exact curves than this would take too long, and crowd the chart. */
const MOST_CURVES = 3;

/** What is drawn: a bin's density, times its `factors`. At a point of an exact curve they are `factorAt`. */
interface Ordinate {
  label: string;
  type: 'linear' | 'log';
  factors: ('decadeWidth' | 'middle')[];
  factorAt: string;
}

/** By the labels of their buttons. On a log axis, the area under a curve per decade is its total. */
function ordinates(series: Series, logFirst: boolean): Record<string, Ordinate> {
  const { species, weight, axes } = series.histogram;
  const content = `${contentLabel(series)} per primary`;
  const label = isWhole(axes[0].of) ? content : `${content} per ${axes[0].unit || 'unit'}`;
  const density = { label, factors: [], factorAt: '1' };
  const [linear, log] = (['linear', 'log'] as const).map((type) => ({ ...density, type }));
  const perDecade: Ordinate = {
    label: `${content} per decade`,
    type: 'linear',
    factors: ['decadeWidth'],
    factorAt: 'datum.x * LN10',
  };
  if (isSigned(series.histogram)) return { ...(axes[0].scale === 'log' && { 'per decade': perDecade }), linear };
  if (axes[0].scale === 'linear') return logFirst && !isWhole(axes[0].of) ? { log, linear } : { linear, log };
  if (weight === 'energy') return { log, linear, 'energy per decade': perDecade };
  if (axes[0].of !== 'energy' || weight !== 'count') return { log, linear, 'per decade': perDecade };
  const energy: Ordinate = {
    label: `${axes[0].unit} in ${species}s per primary per decade`,
    type: 'linear',
    factors: ['decadeWidth', 'middle'],
    factorAt: 'datum.x * datum.x * LN10',
  };
  return { log, linear, 'per decade': perDecade, 'energy per decade': energy };
}

/** Runs of one collision, as under two models, share a curve. */
function exactCurves(series: Series[]): (Chart['exact'] & { isOfAll: boolean }) | undefined {
  const all = series.flatMap((one) => exactCurve(one) ?? []);
  const distinct = all.filter((one, at) => all.findIndex(({ collision }) => collision === one.collision) === at);
  if (distinct.length === 0 || distinct.length > MOST_CURVES) return undefined;
  const isOfAll = all.length === series.length && distinct.length === 1;
  const line = isOfAll ? 'The black line is exact QED in this' : "A dotted line is exact QED in its run's";
  return {
    isOfAll,
    curves: distinct.map(({ caveat: _, ...curve }) => curve),
    notes: [`${line} plane wave, to first order in α. ${describeCaveats(all.map(({ caveat }) => caveat))}`],
  };
}

/** `series` are of one name, quantity, species and weight. `runs` are all of the report's, which fixes the colours. */
export function spectrumChart(series: Series[], runs: string[]): Chart {
  const [{ name: title, histogram }] = series;
  const [axis] = histogram.axes;
  const rows = series.flatMap((one) => steps(one.histogram).map((step) => ({ run: one.run, ...step })));
  const filled = rows.filter((row) => row.y !== 0);
  const notes = selectionNotes(series, runs);
  if (filled.length === 0) return { title, notes: ['No particles in these bins.', ...notes], views: {}, rows: [] };

  const span = extent(rows.map((row) => row.x));
  const thresholds = series
    .map((one) => ({ run: one.run, x: thresholdOn(one, 0) }))
    .filter(({ x }) => x !== null && x > span[0] && x < span[1]);
  if (thresholds.length > 0) notes.unshift(thresholdNote);
  if (series.some((one) => one.histogram.values.length > MOST_STEPS)) {
    notes.push(`Neighbouring bins are joined into ${MOST_STEPS} steps.`);
  }
  if (filled.some((row) => row.unreliable)) notes.push(`Bins drawn as open circles ${TOO_FEW}`);

  const exact = exactCurves(series);
  const encoding = { x: axisChannel('x', axis, span), color: colourByRun(runs) };
  const view = ({ label, type, factors, factorAt }: Ordinate) => {
    const scaled = (row: Corner, value: number) => factors.reduce((product, key) => product * (row[key] ?? 1), value);
    const bar = (row: Corner): number => (row.unreliable ? 0 : row.error);
    const [least] = extent(filled.map((row) => scaled(row, row.y)));
    const [bottom] = isSigned(histogram) ? extent([0, ...filled.map((row) => scaled(row, row.y - bar(row)))]) : [0];
    const [, top] = extent([0, ...filled.map((row) => scaled(row, row.y + bar(row)))]);
    // The exact curve, which is not yet known, may well lie above the run's.
    const domain =
      type === 'log' ? [Math.max(least / 3, top * 1e-16), top * 2] : [1.05 * bottom, top * (exact ? 1.3 : 1.05)];
    const y = { type: 'quantitative', title: label, scale: { type, domain, nice: false }, axis: ticks(type, domain) };
    const times = (sum: string) => [`(datum.${sum})`, ...factors.map((key) => `datum.${key}`)].join(' * ');
    // On a log scale an empty bin is a gap, and a band that reaches zero ends at the foot.
    const empty = type === 'log' ? 'null' : 0;
    const transform = Object.entries({ height: 'y', low: 'y - datum.error', high: 'y + datum.error' }).map(
      ([as, sum]) => ({
        calculate: `datum.y != 0 ? (datum.unreliable ? null : max(${times(sum)}, ${domain[0]})) : ${empty}`,
        as,
      }),
    );
    const height = { y: { field: 'height', ...y } };
    const band = { y: { field: 'low', ...y }, y2: { field: 'high' } };
    const curve = {
      data: { name: 'exact' },
      transform: [{ calculate: `datum.y > 0 ? datum.y * ${factorAt} : null`, as: 'height' }],
      mark: { type: 'line', strokeWidth: 1.1, clip: true, ...(!exact?.isOfAll && { strokeDash: [1.5, 2] }) },
      encoding: { ...height, ...(exact?.isOfAll && { color: { value: 'black' } }) },
    };
    const layer = [
      { transform, mark: { type: 'area', opacity: 0.3, clip: true }, encoding: band },
      { transform, mark: { type: 'line', strokeWidth: 1.4, clip: true }, encoding: height },
      {
        transform: [{ filter: 'isValid(datum.centre)' }, { calculate: times('y'), as: 'height' }],
        mark: { type: 'point', size: 14, strokeWidth: 1, opacity: 0.7, clip: true },
        encoding: { x: { ...encoding.x, field: 'centre' }, ...height },
      },
      { data: { values: thresholds }, mark: { type: 'rule', strokeDash: [5, 4], strokeWidth: 1.3 } },
      ...(exact ? [curve] : []),
    ];
    return { ...FRAME, encoding, layer };
  };
  const [, peak] = extent(filled.map((row) => row.y));
  const mostlyFaint = filled.filter((row) => row.y < peak / 100).length > filled.length / 2;
  const views = Object.entries(ordinates(series[0], mostlyFaint)).map(([name, ordinate]) => [name, view(ordinate)]);
  return { title, notes, views: Object.fromEntries(views), rows, exact, histogram: title };
}

interface Corner {
  x: number;
  y: number;
  error: number;
  unreliable?: true;
  /** Where an unreliable bin's circle goes; on its first corner only. */
  centre?: number;
  /** On a log axis: the bin's width for each decade of it, and its geometric middle. */
  decadeWidth?: number;
  middle?: number;
}

/** Where the bins from `start` to `end` are drawn. Whole numbers each get a unit of width, and none may lie there. */
function spanOf({ of, edges }: HistogramResult['axes'][number], start: number, end: number): [number, number] {
  if (!isWhole(of)) return [edges[start], edges[end]];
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
    const [low, high] = [axis.edges[start], axis.edges[end]];
    const ofLog = axis.scale === 'log' && {
      decadeWidth: rounded(width / Math.log10(high / low)),
      middle: rounded(Math.sqrt(low * high)),
    };
    const [left, right] = span.map((x): Corner => ({ x: rounded(x, 12), y, error, ...ofLog }));
    const bins = Array.from({ length: end - start }, (_, i) => start + i);
    if (y === 0 || !isUnreliable(histogram, bins)) return [left, right];
    const centre = rounded(axis.scale === 'log' ? Math.sqrt(left.x * right.x) : (left.x + right.x) / 2, 12);
    return [
      { ...left, unreliable: true, centre },
      { ...right, unreliable: true },
    ];
  });
}
