// Fills in what an axis leaves out.

import { formatNumber, roundTo } from '../../input/numbers.ts';
import { parseUnit, readQuantity } from '../../input/units.ts';
import type { Setup } from '../../setup.ts';
import { isWhole, MEASURES, membership } from '../../tally/quantities.ts';
import { buildSelection, DEFAULT_BINS, edgeOf, type Histograms, mapAxes, unitSizeOf } from '../histograms.ts';
import type { AxisDeck, HistogramDeck } from '../schema.ts';
import { type Given, linearEdges, logEdges, wholeEdges } from './edges.ts';
import type { Interval, Selection } from './energies.ts';
import { extentOf } from './extent.ts';
import { type Exposure, exposureOf } from './field-effects.ts';

/** Of each axis of a map. */
const MAP_BINS = 60;
/** Beyond these, in one and in two dimensions, a bin holds several whole numbers. */
const UNIT_BINS = [1000, 100];
/** Of a log axis whose values reach down to 0. */
const DEPTH = { energy: 1e6, other: 1e3 };
/** Well within what a deck may give: the least edge in the unit that is tallied, and the largest in SI. */
const TINY = 1e-14;
const HUGE: Record<string, number> = { length: 4e4, time: 0.4 };

/** From the smallest. */
const UNITS: Record<string, string[]> = {
  energy: ['eV', 'keV', 'MeV', 'GeV'],
  momentum: ['eV/c', 'keV/c', 'MeV/c', 'GeV/c'],
  angle: ['urad', 'mrad'],
  length: ['nm', 'um', 'mm', 'm'],
  time: ['fs', 'ps', 'ns'],
};

/** The unit to write edges in, and its size in the unit that is tallied. */
function unitFor({ of, min, max }: AxisDeck, largest: number): { text: string; size: number } {
  const { kind } = MEASURES[of];
  if (kind === 'number') return { text: '', size: 1 };
  const given = [max, min].find((edge) => edge !== undefined && edgeOf(of, edge) !== 0);
  const names = given ? [readQuantity(given, kind).unit.text] : of === 'phi' ? ['deg'] : UNITS[kind];
  const units = names.map((text) => ({ text, size: parseUnit(text, kind) / unitSizeOf(of) }));
  return units.findLast(({ size }) => size <= largest * (1 + 1e-9)) ?? units[0];
}

/** `extent` is asked for only where an edge is left out. */
export function chooseAxis(axis: AxisDeck, isMap: boolean, extent: () => Interval): AxisDeck {
  const { of, scale, min, max, bins } = axis;
  const isClosed = min !== undefined && max !== undefined;
  if (isClosed && bins !== undefined) return axis;
  const given = [min, max].map((edge) => (edge === undefined ? edge : edgeOf(of, edge)));
  const huge = (HUGE[MEASURES[of].kind] ?? Infinity) / unitSizeOf(of);
  const found = (isClosed ? (given as Interval) : extent()).map((end) =>
    Math.abs(end) > TINY ? Math.min(Math.max(end, -huge), huge) : 0,
  );
  const unit = unitFor(axis, Math.max(...found.map((end, i) => Math.abs(given[i] ?? end))));
  const inUnit = found.map((end) => end / unit.size) as Interval;
  const edges = given.map((edge) => edge && edge / unit.size) as Given;
  const written = (edge: number) => (unit.text ? `${formatNumber(roundTo(edge, 12))} ${unit.text}` : roundTo(edge, 12));

  const most = bins ?? UNIT_BINS[Number(isMap)];
  const whole = isWhole(of) && scale === 'linear' && wholeEdges(inUnit, edges, most);
  if (whole && bins === undefined) return { of, scale, min: whole[0], max: whole[1], bins: whole[2] };
  if (whole && min === undefined && max === undefined) {
    return { of, scale, min: whole[0], max: whole[0] + (most * (whole[1] - whole[0])) / whole[2], bins };
  }
  if (isClosed) return { ...axis, bins: DEFAULT_BINS };
  const wanted = isMap ? MAP_BINS : DEFAULT_BINS;
  const depth = isWhole(of) ? Math.max(inUnit[1], 10) : DEPTH[MEASURES[of].kind === 'energy' ? 'energy' : 'other'];
  const [low, high, count] =
    scale === 'log' ? logEdges(inUnit, edges, wanted, depth) : linearEdges(inUnit, edges, wanted);
  return { of, scale, min: min ?? written(low), max: max ?? written(high), bins: bins ?? count };
}

export function selectionOf(name: string, histogram: HistogramDeck, { lengthUnit }: Setup): Selection {
  const selection = buildSelection(name, histogram, lengthUnit);
  return { ...selection, ...membership({ ...selection, axes: [histogram.x, histogram.y ?? histogram.x] }) };
}

/** The histograms with every edge and number of bins. */
export function withRanges(histograms: Histograms, setup: Setup): Histograms {
  let exposure: Exposure | undefined;
  return mapAxes(histograms, (axis, name) =>
    chooseAxis(axis, histograms[name].y !== undefined, () => {
      exposure ??= exposureOf(setup);
      return extentOf(exposure, selectionOf(name, histograms[name], setup), axis.of);
    }),
  );
}
