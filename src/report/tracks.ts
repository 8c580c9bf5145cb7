// A run's tracks against time, with a dot for each emission.

import type { TrackColumn, TrackResult } from '../results/result.ts';
import { type Chart, FRAME, type NamedResult, rounded, ticks } from './chart.ts';

/** More would crowd the charts and swell the page. */
const MOST = { runs: 3, tracks: 10, points: 2500 };

const LABELS: Record<TrackColumn, string> = {
  t_fs: 'Time (fs)',
  x_um: 'x (µm)',
  y_um: 'y (µm)',
  z_um: 'z (µm)',
  px_mev_c: 'px (MeV/c)',
  py_mev_c: 'py (MeV/c)',
  pz_mev_c: 'pz (MeV/c)',
  energy_mev: 'Energy (MeV)',
  chi: 'χ',
};

/** Each chart's views, by the labels of their buttons. */
const CHARTS: { title: string; views: Record<string, TrackColumn> }[] = [
  { title: 'Energy along the tracks', views: { energy: 'energy_mev' } },
  { title: 'χ along the tracks', views: { χ: 'chi' } },
  { title: 'Momentum along the tracks', views: { px: 'px_mev_c', py: 'py_mev_c', pz: 'pz_mev_c' } },
  { title: 'Position along the tracks', views: { x: 'x_um', y: 'y_um', z: 'z_um' } },
];

/** A track's columns, which the chart flattens into rows. Its dots lie on the path, just before each emission. */
function rowsOf({ primary, path }: TrackResult, columns: TrackColumn[]) {
  const every = Math.ceil(path.t_fs.length / MOST.points);
  const emits = (i: number): boolean => path.emitted[i + 1] > path.emitted[i];
  const kept = [...path.t_fs.keys()].filter((i) => i % every === 0 || emits(i) || i === path.t_fs.length - 1);
  const values = ['t_fs' as const, ...columns].map((key) => [
    key,
    kept.map((i) => rounded(path[key][i], key === 'chi' ? 4 : 7)),
  ]);
  return { primary, emits: kept.map((i) => Number(emits(i))), ...Object.fromEntries(values) };
}

function channel(tracks: TrackResult[], field: TrackColumn) {
  const values = tracks.flatMap(({ path }) => path[field]);
  const domain = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const scale = { zero: false, nice: field !== 't_fs' };
  return { field, type: 'quantitative', title: LABELS[field], scale, axis: ticks('linear', domain) };
}

function viewOf(tracks: TrackResult[], column: TrackColumn) {
  const legend = { title: 'Primary', orient: 'bottom', columns: MOST.tracks, symbolType: 'circle', symbolOpacity: 1 };
  const picked = { name: 'picked', select: { type: 'point', fields: ['primary'] }, bind: 'legend' };
  const opacity = (value: number) => ({ condition: { param: 'picked', value }, value: 0.04 });
  return {
    ...FRAME,
    transform: [{ flatten: ['t_fs', column, 'emits'] }],
    encoding: {
      x: channel(tracks, 't_fs'),
      y: channel(tracks, column),
      color: { field: 'primary', type: 'nominal', scale: { scheme: 'tableau10' }, legend },
    },
    layer: [
      { params: [picked], mark: { type: 'line', strokeWidth: 1 }, encoding: { opacity: opacity(0.85) } },
      {
        transform: [{ filter: 'datum.emits' }],
        mark: { type: 'circle', size: 26, stroke: 'white', strokeWidth: 0.5 },
        encoding: { opacity: opacity(1) },
      },
    ],
  };
}

function chartsOf(all: TrackResult[], prefix: string): Chart[] {
  const tracks = all.slice(0, MOST.tracks);
  const isThinned = tracks.some(({ thinned, path }) => thinned || path.t_fs.length > MOST.points);
  return CHARTS.map(({ title, views }, index) => ({
    title: `${prefix}${title}`,
    notes: [
      index === 0 && 'A dot marks each emission. Click a primary in the legend to see it alone.',
      index === 0 && all.length > tracks.length && `The first ${tracks.length} of ${all.length} tracks are drawn.`,
      index > 0 && isThinned && 'Long tracks are drawn with fewer points, and may miss cycles of the field.',
    ].filter((note) => note !== false),
    views: Object.fromEntries(Object.entries(views).map(([label, column]) => [label, viewOf(tracks, column)])),
    rows: tracks.map((track) => rowsOf(track, Object.values(views))),
  }));
}

/** Null where no run has tracks. Of many runs, the first, the middle and the last are drawn. */
export function trackSection(runs: NamedResult[]): { heading: string; charts: Chart[] } | null {
  const tracked = runs.filter(({ result }) => result.tracks?.length);
  if (tracked.length === 0) return null;
  const drawn =
    tracked.length > MOST.runs ? [0, tracked.length >> 1, tracked.length - 1].map((i) => tracked[i]) : tracked;
  const heading = drawn.length < tracked.length ? `Tracks, of ${drawn.length} runs` : 'Tracks';
  return {
    heading,
    charts: drawn.flatMap(({ name, result }) => chartsOf(result.tracks ?? [], runs.length > 1 ? `${name}: ` : '')),
  };
}
