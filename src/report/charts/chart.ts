// What the report's charts share. A chart is a Vega-Lite specification, which the page draws.

import { roundTo } from '../../input/numbers.ts';
import { isTooNoisy } from '../../results/reliability.ts';
import type { HistogramResult, Result } from '../../results/result.ts';
import type { Quantity } from '../../setup.ts';
import { isWhole } from '../../tally/quantities.ts';
import { deckValue, type HistogramUnits } from './deck-units.ts';

export interface NamedResult {
  name: string;
  result: Result;
}

export interface Chart {
  title: string;
  notes: string[];
  /** Alternative drawings of the same rows, by the label of their button; the first is shown. Empty without data. */
  views: Record<string, object>;
  /** The specifications' data source `rows`. */
  rows: object[];
  /** A map's pixels in base64, top row first: 0 is empty, and 1 to 255 span the colour scale. */
  image?: {
    width: number;
    height: number;
    levels: string;
    /** A bit for each pixel, set where it is unreliable. */
    faint?: string;
    /** Vega's name for the colours; viridis if absent. */
    scheme?: string;
  };
  /** The page computes these into the data source `exact`, and then adds the notes. */
  exact?: { curves: ExactCurve[]; notes: string[] };
  /** The name of the histogram that is drawn. */
  histogram?: string;
}

/** Its height at `x` is `factor` times the exact dP/ds at `s`. */
export interface ExactCurve {
  run: string;
  /** JSON, in which `{ f64: [...] }` stands for a Float64Array. */
  collision: string;
  points: { s: number; x: number; factor: number }[];
}

/** One run's histogram. */
export interface Series {
  run: string;
  name: string;
  result: Result;
  units: HistogramUnits;
  /** In those units. */
  histogram: HistogramResult;
}

type Axis = HistogramResult['axes'][number];

export const FRAME = { width: 440, height: 280, data: { name: 'rows' } };

const LABELS: Record<Quantity, string> = {
  energy: 'Energy',
  light_front_fraction: 'Light-front fraction',
  theta: 'θ',
  theta_x: 'θx',
  theta_y: 'θy',
  phi: 'Azimuth',
  px: 'px',
  py: 'py',
  pz: 'pz',
  chi: 'χ at creation',
  photons_per_primary: 'Photons emitted',
  kinetic_energy: 'Kinetic energy',
  x: 'x on the screen',
  y: 'y on the screen',
  r: 'Radius on the screen',
  birth_a0: 'Local a0 at creation',
  birth_x: 'x at creation',
  birth_y: 'y at creation',
  birth_z: 'z at creation',
  birth_t: 'Time of creation',
  stokes_1: 'Stokes S₁',
  stokes_2: 'Stokes S₂',
  stokes_3: 'Stokes S₃',
  pol_x: 'Share polarized along x',
  pol_y: 'Share polarized along y',
  spin_x: 'Spin along x',
  spin_y: 'Spin along y',
  spin_z: 'Spin along z',
  helicity: 'Helicity',
};

export const labelOf = ({ of, unit }: Pick<Axis, 'of' | 'unit'>): string =>
  unit ? `${LABELS[of]} (${unit})` : LABELS[of];

export const meanLabel = ({ mean_of, species, weight }: HistogramResult): string =>
  mean_of ? `${labelOf(mean_of)}: ${weight === 'energy' ? 'energy-weighted ' : ''}mean of ${species}s` : '';

export function axisChannel(field: string, { of, unit, scale }: Axis, domain: number[]) {
  return {
    field,
    type: 'quantitative',
    title: labelOf({ of, unit }),
    scale: { type: scale, domain, nice: false },
    axis: { ...ticks(scale, domain), ...(isWhole(of) && scale === 'linear' && { tickMinStep: 1 }) },
  };
}

/** Writes a tick's 2e-7 as 2×10⁻⁷, and 1e5 as 10⁵. */
function asPowers(): { labelExpr: string } {
  const power = 'floor(log(abs(datum.value)) / LN10 + 1e-9)';
  const factor = `replace(format(datum.value / pow(10, ${power}), '.7~g') + '×', regexp('^1×'), '')`;
  const digit = (value: string) => `'⁰¹²³⁴⁵⁶⁷⁸⁹'[floor(${value})]`;
  const tens = `(abs(${power}) < 10 ? '' : ${digit(`abs(${power}) / 10`)})`;
  const raised = `(${power} < 0 ? '⁻' : '') + ${tens} + ${digit(`abs(${power}) % 10`)}`;
  return { labelExpr: `indexof([0, 1, 10], datum.value) >= 0 ? '' + datum.value : ${factor} + '10' + ${raised}` };
}

/** Over two decades or more, a log scale is ticked at powers of ten alone. */
export function ticks(scale: 'linear' | 'log', [min, max]: number[]) {
  const [first, last] = [Math.ceil(Math.log10(min) - 1e-9), Math.floor(Math.log10(max) + 1e-9)];
  if (scale === 'linear' || last - first < 2) {
    const largest = Math.max(Math.abs(min), Math.abs(max));
    return { format: '.9~g', tickCount: 6, ...((largest < 1e-3 || largest >= 1e6) && asPowers()) };
  }
  const step = Math.ceil((last - first) / 8);
  const values = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, at) =>
    Number(`1e${first + at * step}`),
  );
  return { format: '.9~g', values, ...((first < -3 || last > 4) && asPowers()) };
}

export function colourByRun(runs: string[]) {
  const columns = runs.some((run) => run.length > 28) && { columns: 1, labelLimit: FRAME.width - 140 };
  const legend = {
    title: null,
    orient: 'bottom',
    symbolOpacity: 1,
    symbolType: 'stroke',
    symbolStrokeWidth: 2.5,
    ...columns,
  };
  const scale = { domain: runs, scheme: runs.length > 10 ? 'tableau20' : 'tableau10' };
  return { field: 'run', type: 'nominal', scale, legend: runs.length > 1 ? legend : null };
}

export const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** `mean_stokes_1` is "Stokes S1", and `mean_spin_x` "spin x". */
export const polarizationLabel = (key: string): string =>
  key.replace('mean_stokes_', 'Stokes S').replace('mean_spin_', 'spin ');

export function contentLabel({ histogram: { weight, species }, units }: Pick<Series, 'histogram' | 'units'>): string {
  if (weight === 'energy') return `${units.energy.text} in ${species}s`;
  if (weight === 'helicity') return `Net ${species} helicity`;
  return weight === 'count' ? `${capitalised(species)}s` : `${weight.at(-1)}-polarized ${species}s`;
}

/** Whether its bins may be negative. */
export const isSigned = ({ weight }: HistogramResult): boolean => weight === 'helicity';

export function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Where `count` bins are cut so that at most `limit` groups are left. */
export function groupEdges(count: number, limit: number): number[] {
  const groups = Math.min(count, limit);
  return Array.from({ length: groups + 1 }, (_, index) => Math.round((index * count) / groups));
}

/** Keeps the page small. */
export const rounded = (value: number, digits = 5): number => roundTo(value, digits);

/** The threshold applies to the energy of emitted photons. */
export function thresholdOn({ histogram, result, units }: Series, axis: number): number | null {
  const mev = result.derived.lcfa_threshold_mev;
  const applies = histogram.species === 'photon' && histogram.axes[axis].of === 'energy';
  return applies && mev !== null ? mev / units.axes[axis].size : null;
}

export const thresholdNote = 'The dashed line is the photon energy below which the LCFA fails.';

export const TOO_FEW = 'rest on too few primaries to have an error bar, and may be far off.';

/** Whether the sum of these bins is to be distrusted. Joining sparse bins can mend them, but not bins that lack weight. */
export function isUnreliable(histogram: HistogramResult, bins: number[]): boolean {
  const { values, errors, unreliable } = histogram;
  if (unreliable && isSigned(histogram)) return bins.every((bin) => unreliable[bin]);
  if (unreliable && bins.length === 1) return unreliable[bins[0]];
  let [value, variance, doubted] = [0, 0, 0];
  for (const bin of bins) {
    value += values[bin];
    variance += errors[bin] ** 2;
    if (unreliable?.[bin] && !isTooNoisy(values[bin], errors[bin])) doubted += values[bin];
  }
  return isTooNoisy(value, Math.sqrt(variance)) || doubted > value / 2;
}

/** The mean of `mean_of` over these bins; null where they are empty. */
export function meanOver(histogram: HistogramResult, bins: number[]) {
  const { values, mean_of: means } = histogram;
  const total = bins.reduce((sum, bin) => sum + values[bin], 0);
  if (!means || total === 0) return null;
  const value = bins.reduce((sum, bin) => sum + values[bin] * means.values[bin], 0) / total;
  const error = Math.sqrt(bins.reduce((sum, bin) => sum + (values[bin] * means.errors[bin]) ** 2, 0)) / total;
  return { value, error, unreliable: bins.length === 1 ? means.unreliable[bins[0]] : isUnreliable(histogram, bins) };
}

/** Its cuts and screen, as the deck gives them. */
function cutNote({ histogram: { screen_m }, result, name }: Series): string | null {
  const where = deckValue(result.deck, 'histograms', name, 'where') ?? {};
  const cuts = Object.entries(where).map(([of, { min, max }]) =>
    [of, ...(min === undefined ? [] : ['from', min]), ...(max === undefined ? [] : ['up to', max])].join(' '),
  );
  const parts = [
    ...(cuts.length > 0 ? [`Only ${cuts.join(', and ')}.`] : []),
    ...(screen_m === undefined ? [] : [`The screen is at ${screen_m} m.`]),
  ];
  return parts.join(' ') || null;
}

function outsideShare({ histogram }: Series): number {
  const outside = histogram.underflow + histogram.overflow;
  return isSigned(histogram) ? 0 : outside / histogram.values.reduce((sum, value) => sum + value, outside) || 0;
}

/** What the chart leaves out. A cut names its run, unless it holds for all. */
export function selectionNotes(series: Series[], runs: string[]): string[] {
  const cuts = series.map(cutNote);
  const isShared = series.length === runs.length && cuts.every((cut) => cut === cuts[0]);
  const named = isShared ? cuts.slice(0, 1) : cuts.map((cut, index) => cut && `${series[index].run}: ${cut}`);
  const outside = Math.max(...series.map(outsideShare));
  const share = outside > 0.99 ? 'Over 99' : `${series.length > 1 ? 'Up to ' : ''}${rounded(100 * outside, 2)}`;
  const beyond = `${share}% lies outside the axes.`;
  return [...named.filter((note) => note !== null), ...(outside >= 1e-3 ? [beyond] : [])];
}
