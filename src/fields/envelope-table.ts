// An envelope of any shape: a complex G(φ) in place of g, cubic between the nodes of an even grid.

import type { EnvelopeTable } from '../setup.ts';
import { detuningAt, filtered, type Samples, samplesOf, sizeAt, squareSum } from './fourier-series.ts';

/** What a node holds. The limits hold from it to one stride beyond the next node. */
export const NODE = {
  /** G, and dG/dφ times the grid's step. */
  value: 0,
  slope: 2,
  /** Upper limits of |G|, of the field |G′ + iG|, and of |d|G|/dφ|. */
  mostValue: 4,
  mostField: 5,
  mostSlope: 6,
  /** A limit of the field in the cells on both sides, which rises up to `peakPhase` and falls beyond it. */
  hull: 7,
  length: 8,
} as const;

/** The table ends where |G| stays below one of these: the least that does not double its length. */
const ENDS = [1e-7, 1e-6, 1e-5, 1e-4];
/** The share of the energy that may lie beyond `detuning`. */
const STRAY_ENERGY = 1e-4;
/** The limits come from this many points of each cell, and are raised by the margin for what lies between them. */
const LIMIT = { points: 4, margin: 1.004 };

export const nodeCount = ({ nodes }: EnvelopeTable): number => nodes.length / NODE.length;

/** G and its first three derivatives, over G/|G|: their real parts, and the angle of G with their imaginary parts. */
export interface EnvelopeParts {
  along: [number, number, number, number];
  across: [number, number, number, number];
}

export function tableAt(table: EnvelopeTable, phase: number): EnvelopeParts {
  const { nodes, step } = table;
  const place = (phase - table.start) / step;
  if (!(place > 0 && place < nodeCount(table) - 1)) return { along: [0, 0, 0, 0], across: [0, 0, 0, 0] };
  const t = place % 1;
  const derivatives = (at: number): number[] => {
    const [value, slope] = [nodes[at + NODE.value], nodes[at + NODE.slope]];
    const rise = nodes[at + NODE.length + NODE.value] - value;
    const cubic = slope + nodes[at + NODE.length + NODE.slope] - 2 * rise;
    const square = rise - slope - cubic;
    return [
      value + t * (slope + t * (square + t * cubic)),
      (slope + t * (2 * square + 3 * t * cubic)) / step,
      (2 * square + 6 * t * cubic) / (step * step),
      (6 * cubic) / (step * step * step),
    ];
  };
  const first = NODE.length * Math.floor(place);
  const [re, im] = [derivatives(first), derivatives(first + 1)];
  const g = Math.sqrt(re[0] * re[0] + im[0] * im[0]);
  const [cos, sin] = g > 0 ? [re[0] / g, im[0] / g] : [1, 0];
  return {
    along: [g, cos * re[1] + sin * im[1], cos * re[2] + sin * im[2], cos * re[3] + sin * im[3]],
    across: [Math.atan2(sin, cos), cos * im[1] - sin * re[1], cos * im[2] - sin * re[2], cos * im[3] - sin * re[3]],
  };
}

/** A limit that holds at `phase`. Beyond the table it is that of the nearest end. */
export function limitAt(
  table: EnvelopeTable,
  phase: number,
  limit: `most${'Value' | 'Field' | 'Slope'}` | 'hull',
): number {
  const node = Math.min(Math.max(Math.floor((phase - table.start) / table.step), 0), nodeCount(table) - 1);
  return table.nodes[NODE.length * node + NODE[limit]];
}

/** The local frequency less the carrier's. It is kept within the spectrum, which it leaves near a zero of G. */
export const localDetuning = ({ detuning }: EnvelopeTable, g: number, turning: number): number =>
  Math.min(Math.max(turning / Math.max(g, 1e-30), -detuning), detuning);

/** |G| at each node. */
export const nodeSizes = (table: EnvelopeTable): Float64Array =>
  new Float64Array(nodeCount(table)).map((_, node) => sizeAt(table.nodes, (NODE.length / 2) * node));

/** The phases before and after which |G| is below `level`. */
export function tableSpan(table: EnvelopeTable, level: number): [number, number] {
  const sizes = nodeSizes(table);
  const crossing = (inside: number, outward: number): number => {
    const outside = sizes[inside + outward] ?? level;
    return table.start + table.step * (inside + (outward * (sizes[inside] - level)) / (sizes[inside] - outside || 1));
  };
  const isAbove = (size: number): boolean => size > level;
  return [crossing(sizes.findIndex(isAbove), -1), crossing(sizes.findLastIndex(isAbove), 1)];
}

/** The phase from the first to the last time that |G| is at `level`, which the cubics give more exactly than the nodes. */
export function tableWidth(table: EnvelopeTable, level: number): number {
  const [first, last] = tableSpan(table, level).map((near) => {
    let low = table.start + table.step * Math.floor((near - table.start) / table.step);
    const isAbove = (phase: number): boolean => tableAt(table, phase).along[0] > level;
    const side = isAbove(low);
    for (let part = table.step / 2; part > 1e-7 * table.step; part /= 2) if (isAbove(low + part) === side) low += part;
    return low;
  });
  return last - first;
}

/** The greatest of each value and the `reach` after it. */
function greatestAhead(values: Float64Array, reach: number): Float64Array {
  let [most, covered] = [values, 0];
  while (covered < reach) {
    const [before, shift] = [most, Math.min(covered + 1, reach - covered)];
    most = before.map((value, i) => Math.max(value, before[i + shift] ?? 0));
    covered += shift;
  }
  return most;
}

/** Fills in the nodes' limits, and returns the phase of the strongest field. */
function setLimits(table: EnvelopeTable): number {
  const { nodes, start, step } = table;
  const count = nodeCount(table);
  const [values, fields, slopes] = [0, 1, 2].map(() => new Float64Array(count));
  for (let point = 0; point <= LIMIT.points * (count - 1); point++) {
    const { along, across } = tableAt(table, start + (step * point) / LIMIT.points);
    for (const cell of [Math.floor(point / LIMIT.points), Math.max(Math.ceil(point / LIMIT.points) - 1, 0)]) {
      values[cell] = Math.max(values[cell], along[0]);
      fields[cell] = Math.max(fields[cell], Math.sqrt((along[0] + across[1]) ** 2 + along[1] ** 2));
      // Near a zero, a turning G gives |G| a corner between the points.
      const isNearZero = along[0] < step * Math.abs(across[1]);
      slopes[cell] = Math.max(slopes[cell], Math.hypot(along[1], isNearZero ? across[1] : 0));
    }
  }
  const peak = fields.reduce((best, field, cell) => (field > fields[best] ? cell : best), 0);
  const hull = fields.map((field, cell) => Math.max(field, fields[cell - 1] ?? 0));
  for (let cell = 1; cell < peak; cell++) hull[cell] = Math.max(hull[cell], hull[cell - 1]);
  for (let cell = count - 2; cell > peak; cell--) hull[cell] = Math.max(hull[cell], hull[cell + 1]);
  const ahead = [values, fields, slopes].map((most) => greatestAhead(most, Math.ceil(table.stride / step) + 1));
  for (const [index, limits] of [...ahead, hull].entries()) {
    for (let node = 0; node < count; node++) {
      nodes[NODE.length * node + NODE.mostValue + index] = LIMIT.margin * limits[node];
    }
  }
  return start + step * (peak + 0.5);
}

/** Of a Gaussian, this is 0.5/√decay. The fourth derivative of |G|² notices weak fringes too. */
function strideOf(sizes: Float64Array, step: number): number {
  let most = 0;
  for (let i = 2; i < sizes.length - 2; i++) {
    const [centre, near, far] = [0, 1, 2].map((k) => sizes[i - k] ** 2 + sizes[i + k] ** 2);
    most = Math.max(most, Math.abs(3 * centre - 4 * near + far));
  }
  return 0.5 * step * (48 / most) ** 0.25;
}

function spectralWidths(spectrum: Samples, step: number): Pick<EnvelopeTable, 'bandwidth' | 'detuning'> {
  const [count, total] = [spectrum.length / 2, squareSum(spectrum)];
  let variance = 0;
  for (let i = 0; i < count; i++) variance += (detuningAt(spectrum, step, i) * sizeAt(spectrum, i)) ** 2 / total;
  let outermost = count / 2 - 1;
  for (let stray = 0; outermost > 0; outermost--) {
    stray += sizeAt(spectrum, outermost) ** 2 + sizeAt(spectrum, count - outermost) ** 2;
    if (stray > STRAY_ENERGY * total) break;
  }
  return { bandwidth: Math.sqrt(variance), detuning: Math.abs(detuningAt(spectrum, step, outermost)) };
}

/** The peak of |G|, which may lie between nodes. */
function peakOf(table: EnvelopeTable): number {
  const sizes = nodeSizes(table);
  const highest = sizes.reduce((best, size, node) => (size > sizes[best] ? node : best), 0);
  const near = Array.from({ length: 257 }, (_, i) => table.start + table.step * (highest + i / 128 - 1));
  return Math.max(...near.map((phase) => tableAt(table, phase).along[0]));
}

function keptSamples(sizes: Float64Array): number[] {
  const highest = sizes.reduce((most, size) => Math.max(most, size));
  const spans = ENDS.map((end) => {
    const counts = (size: number): boolean => size > end * highest;
    return [sizes.findIndex(counts), sizes.findLastIndex(counts)];
  });
  const lengths = spans.map(([first, last]) => last - first);
  return spans[lengths.findIndex((length) => length <= 2 * lengths[ENDS.length - 1])];
}

/**
 * From the spectrum of samples that begin at the phase `start` and lie `step` apart. They must fade out at both ends,
 * and hold no frequency above about 0.7/step. `peak` is the greatest |G|, by which the table has been divided.
 */
export function tabulate(spectrum: Samples, start: number, step: number): { table: EnvelopeTable; peak: number } {
  const values = samplesOf(spectrum);
  const slopes = samplesOf(filtered(spectrum, step, (detuning) => [detuning * step, Math.PI / 2]));
  const sizes = new Float64Array(values.length / 2).map((_, i) => sizeAt(values, i));
  const [first, last] = keptSamples(sizes);
  // With a node of zeros at each end.
  const nodes = new Float64Array(NODE.length * (last - first + 3));
  for (let i = first; i <= last; i++) {
    nodes.set([values[2 * i], values[2 * i + 1], slopes[2 * i], slopes[2 * i + 1]], NODE.length * (i - first + 1));
  }
  const table: EnvelopeTable = {
    kind: 'table',
    start: start + (first - 1) * step,
    step,
    nodes,
    stride: 0,
    peakPhase: 0,
    ...spectralWidths(spectrum, step),
  };
  const peak = peakOf(table);
  for (let i = 0; i < nodes.length; i++) nodes[i] /= peak;
  table.stride = strideOf(nodeSizes(table), step);
  table.peakPhase = setLimits(table);
  return { table, peak };
}

/** The same envelope, with φ counted from `origin`. */
export const countedFrom = (table: EnvelopeTable, origin: number): EnvelopeTable => ({
  ...table,
  start: table.start - origin,
  peakPhase: table.peakPhase - origin,
});

/**
 * How many times farther 1/(1 + κ|G|²) goes down and up than it does for a single hump, at most, for κ up to `most`.
 */
export function humpsOf(table: EnvelopeTable, most: number): number {
  const sizes = nodeSizes(table);
  const ratio = (kappa: number): number => {
    const depth = (size: number): number => (size * size * (1 + kappa)) / (1 + kappa * size * size);
    return sizes.reduce((sum, size, i) => sum + Math.abs(depth(size) - depth(sizes[i - 1] ?? 0)), 0) / 2;
  };
  return Math.max(1, ...Array.from({ length: 16 }, (_, i) => ratio(most / 3 ** i)));
}
