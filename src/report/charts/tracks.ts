// A run's tracks against time, with a dot for each emission.

import type { Result, TrackColumn, TrackResult } from '../../results/result.ts';
import { meetsFields } from '../../results/tracks.ts';
import { type Chart, FRAME, type NamedResult, rounded, ticks } from './chart.ts';
import { type DrawnUnit, energyUnitOf } from './deck-units.ts';

/** More would crowd the charts and swell the page. */
const MOST = { runs: 3, tracks: 10, points: 4000 };

interface Drawn {
  column: TrackColumn;
  title: string;
  /** The drawn unit, in the column's. */
  size: number;
}

const TIME: Drawn = { column: 't_fs', title: 'Time (fs)', size: 1 };

/** Each chart's views, by the labels of their buttons. One that cycles fill starts with one track alone. */
function chartsIn({ text, size }: DrawnUnit): { title: string; isBusy: boolean; views: Record<string, Drawn> }[] {
  const axes = ['x', 'y', 'z'] as const;
  const momenta = axes.map((axis): [string, Drawn] => [
    `p${axis}`,
    { column: `p${axis}_mev_c`, title: `p${axis} (MeV/c)`, size: 1 },
  ]);
  const places = axes.map((axis): [string, Drawn] => [axis, { column: `${axis}_um`, title: `${axis} (µm)`, size: 1 }]);
  return [
    { title: 'Energy', isBusy: false, views: { energy: { column: 'energy_mev', title: `Energy (${text})`, size } } },
    { title: 'χ', isBusy: true, views: { χ: { column: 'chi', title: 'χ', size: 1 } } },
    { title: 'Momentum', isBusy: true, views: Object.fromEntries(momenta) },
    { title: 'Position', isBusy: false, views: Object.fromEntries(places) },
  ];
}

const greatest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), -Infinity);

/** Enough to keep `shown` digits of how the values vary, which may be little beside their size. */
function digitsFor(values: number[], shown: number): number {
  const [low, high] = [-greatest(values.map((value) => -value)), greatest(values)];
  return Math.min(shown + Math.ceil(Math.log10(Math.max(-low, high) / (high - low)) || 0), 12);
}

/** A track's columns, which the chart flattens into rows. Its dots lie on the path, just before each emission. */
function rowOf({ primary, path }: TrackResult, drawn: Drawn[]) {
  const every = Math.ceil(path.t_fs.length / MOST.points);
  const emits = (i: number): boolean => path.emitted[i + 1] > path.emitted[i];
  const kept = [...path.t_fs.keys()].filter((i) => i % every === 0 || emits(i) || i === path.t_fs.length - 1);
  const values = [TIME, ...drawn].map(({ column, size }) => {
    const digits = digitsFor(path[column], column === TIME.column ? 7 : 4);
    return [column, kept.map((i) => rounded(path[column][i] / size, digits))];
  });
  return { primary, emits: kept.map((i) => Number(emits(i))), ...Object.fromEntries(values) };
}

function channel(tracks: TrackResult[], { column, title, size }: Drawn) {
  const largest = greatest(tracks.flatMap(({ path }) => path[column].map(Math.abs)));
  const scale = { zero: false, nice: column !== TIME.column };
  return { field: column, type: 'quantitative', title, scale, axis: ticks('linear', [0, largest / size]) };
}

function viewOf(tracks: TrackResult[], drawn: Drawn, isBusy: boolean) {
  const legend = { title: 'Primary', orient: 'bottom', columns: MOST.tracks, symbolType: 'circle', symbolOpacity: 1 };
  const peaks = tracks.map(({ path }) => greatest(path.chi));
  const first = isBusy && { value: [{ primary: tracks[peaks.indexOf(greatest(peaks))].primary }] };
  const picked = { name: 'picked', select: { type: 'point', fields: ['primary'] }, bind: 'legend', ...first };
  const zoom = {
    name: 'zoom',
    select: { type: 'interval', encodings: ['x'], zoom: 'wheel![event.ctrlKey]' },
    bind: 'scales',
  };
  const opacity = (value: number) => ({ opacity: { condition: { param: 'picked', value }, value: 0.05 } });
  return {
    ...FRAME,
    transform: [{ flatten: [TIME.column, drawn.column, 'emits'] }],
    encoding: {
      x: channel(tracks, TIME),
      y: channel(tracks, drawn),
      color: { field: 'primary', type: 'nominal', scale: { scheme: 'tableau10' }, legend },
    },
    layer: [
      { params: [picked, zoom], mark: { type: 'line', strokeWidth: 1, clip: true }, encoding: opacity(0.9) },
      {
        transform: [{ filter: 'datum.emits' }],
        mark: { type: 'circle', size: 32, stroke: 'black', strokeWidth: 0.6, clip: true },
        encoding: opacity(1),
      },
    ],
  };
}

function chartsOf({ tracks: all = [], deck }: Result, prefix: string): Chart[] {
  const met = all.filter(meetsFields);
  const tracks = met.slice(0, MOST.tracks);
  const onEnergy = [
    'A dot marks each emission. Click a primary in a legend to see it alone, and Ctrl-scroll to zoom.',
    met.length < all.length && `${all.length - met.length} of ${all.length} tracked primaries missed the fields.`,
    tracks.length < met.length && `The first ${tracks.length} of ${met.length} tracks are drawn.`,
    tracks.some(({ weight }) => weight !== tracks[0].weight) &&
      'These primaries have unequal weights, so they are no fair sample of the beam.',
  ];
  const isThinned = tracks.some(({ thinned, path }) => thinned || path.t_fs.length > MOST.points);
  return chartsIn(energyUnitOf(deck)).map(({ title, isBusy, views }, index) => ({
    title: `${prefix}${title} along the tracks`,
    notes: [
      ...(index === 0 ? onEnergy : []),
      isBusy && isThinned && 'Long tracks are drawn with fewer points, and may miss cycles of the field.',
    ].filter((note) => note !== false),
    views: Object.fromEntries(Object.entries(views).map(([label, drawn]) => [label, viewOf(tracks, drawn, isBusy)])),
    rows: tracks.map((track) => rowOf(track, Object.values(views))),
  }));
}

/** Null where no run has a track to draw. Of many runs, the first, the middle and the last are drawn. */
export function trackSection(runs: NamedResult[]): { heading: string; charts: Chart[] } | null {
  const tracked = runs.filter(({ result }) => result.tracks?.some(meetsFields));
  if (tracked.length === 0) return null;
  const drawn =
    tracked.length > MOST.runs ? [0, tracked.length >> 1, tracked.length - 1].map((i) => tracked[i]) : tracked;
  const heading = drawn.length < tracked.length ? `Tracks, of ${drawn.length} runs` : 'Tracks';
  return {
    heading,
    charts: drawn.flatMap(({ name, result }) => chartsOf(result, runs.length > 1 ? `${name}: ` : '')),
  };
}
