// A shaped pulse's terms in time, and their upper limits.

import type { TimeTable } from '../../shape.ts';
import { clamp, cubicWeights, toCoefficients } from './spline.ts';

/** "Size" is the norm of the T_k, "slope" that of their derivatives, and "force" the larger of size and field. */
export const TIME_LIMIT = {
  /** The force stays below start·exp(growth·x) for a stride, a phase x on from anywhere nearest to this node. */
  start: 0,
  growth: 1,
  /** The greatest over that stride. */
  size: 2,
  slope: 3,
  /** The greatest force up to here, and from here on. */
  before: 4,
  after: 5,
  /** The greatest size around this node. */
  here: 6,
  length: 8,
} as const;
export const LIMITS_PER_STRIDE = 16;

/** The table ends where the size stays below this share of its peak, with this many nodes of zeros. */
const END = { level: 1e-6, zeros: 5 };
/** For what lies between the points that are looked at. */
const MARGIN = 1.005;
/** Frequencies count down to this share of the peak size. */
const FAINT = 0.02;

type Spline = Pick<TimeTable, 'start' | 'step' | 'count' | 'cells'>;

/** The T_k and their three derivatives: by order, by term, and then real and imaginary parts. */
export function timeTerms({ start, step, count, cells }: Spline, phase: number, into: Float64Array): void {
  const width = cells.length / count;
  const place = (phase - start) / step;
  into.fill(0, 0, 4 * width);
  if (!(place >= 1 && place < count - 2)) return;
  const node = Math.floor(place);
  const weights = cubicWeights(place - node);
  for (let order = 0, scale = 1; order < 4; order++, scale /= step) {
    for (let i = 0; i < 4; i++) {
      const [weight, from] = [scale * weights[order][i], (node - 1 + i) * width];
      for (let part = 0; part < width; part++) into[order * width + part] += weight * cells[from + part];
    }
  }
}

/** At each node and halfway to the next. `turning` is size² times the local frequency less the carrier's. */
function survey(spline: Spline) {
  const width = spline.cells.length / spline.count;
  const terms = new Float64Array(4 * width);
  const [size, slope, force, turning] = [0, 1, 2, 3].map(() => new Float64Array(2 * spline.count));
  for (let i = 0; i < size.length; i++) {
    timeTerms(spline, spline.start + (i * spline.step) / 2, terms);
    let [size2, slope2] = [0, 0];
    for (let part = 0; part < width; part += 2) {
      size2 += terms[part] ** 2 + terms[part + 1] ** 2;
      slope2 += terms[width + part] ** 2 + terms[width + part + 1] ** 2;
      turning[i] += terms[part] * terms[width + part + 1] - terms[part + 1] * terms[width + part];
    }
    size[i] = Math.sqrt(size2);
    slope[i] = Math.sqrt(slope2);
    force[i] = Math.sqrt(size2 + Math.max(slope2 + 2 * turning[i], 0));
  }
  return { size, slope, force, turning };
}

type Survey = ReturnType<typeof survey>;

function ratesOf({ size, slope, turning }: Survey) {
  let [slowest, fastest, steepest, change2, area, variation] = [1, 1, 0, 0, 0, 0];
  for (let i = 1; i < size.length; i++) {
    const detuning = turning[i] / (size[i] ** 2 + 1e-30);
    const faded = (detuning * size[i] ** 2) / (size[i] ** 2 + FAINT ** 2);
    [slowest, fastest] = [Math.min(slowest, 1 + faded), Math.max(fastest, 1 + faded)];
    // What is left of the slope once the local frequency is taken out.
    const left2 = Math.max(slope[i] ** 2 - detuning * turning[i], 0);
    steepest = Math.max(steepest, Math.sqrt(left2));
    change2 += left2;
    area += size[i] ** 2;
    variation += Math.abs(size[i] - size[i - 1]);
  }
  const bandwidth = Math.sqrt(change2 / area);
  return {
    stride: 1 / Math.max(2 * bandwidth, 2.3 * steepest),
    pace: Math.max(3.5 * bandwidth, 2 * steepest),
    slowest: Math.max(slowest, 0.1),
    fastest,
    bandwidth,
    humps: Math.max(variation / 2, 1),
  };
}

function limitsOf(spline: Spline, { size, slope, force }: Survey, stride: number): Float32Array {
  const spacing = stride / LIMITS_PER_STRIDE;
  const count = Math.ceil((spline.count * spline.step) / spacing) + 1;
  const around = (values: Float64Array): Float64Array =>
    new Float64Array(count).map((_, node) => {
      const [from, to] = [node - 0.5, node + 0.5].map((edge) => (2 * edge * spacing) / spline.step);
      const near = values.subarray(Math.max(Math.floor(from), 0), Math.ceil(to) + 1);
      return MARGIN * near.reduce((most, value) => Math.max(most, value), 0);
    });
  const [sizes, slopes, forces] = [size, slope, force].map(around);
  const limits = new Float32Array(count * TIME_LIMIT.length);
  for (let node = 0, before = 0; node < count; node++) {
    const ahead = (values: Float64Array) => values.subarray(node, node + LIMITS_PER_STRIDE + 2);
    const [first, last] = [node, node + LIMITS_PER_STRIDE].map((at) => (forces[at] ?? 0) + END.level);
    const growth = clamp(Math.log(last / first), -1.5, 1.5) / LIMITS_PER_STRIDE;
    const starts = ahead(forces).map((most, i) => most * Math.exp(-growth * (growth > 0 ? Math.max(i - 1, 0) : i + 1)));
    before = Math.max(before, forces[node]);
    const row = [Math.max(...starts), growth / spacing, Math.max(...ahead(sizes)), Math.max(...ahead(slopes)), before];
    limits.set([...row, 0, sizes[node]], node * TIME_LIMIT.length);
  }
  for (let node = count - 1, after = 0; node >= 0; node--) {
    after = Math.max(after, forces[node]);
    limits[node * TIME_LIMIT.length + TIME_LIMIT.after] = after;
  }
  return limits;
}

export const sizesOf = (terms: Float64Array[]): Float64Array =>
  new Float64Array(terms[0].length / 2).map((_, i) =>
    Math.sqrt(terms.reduce((sum, term) => sum + term[2 * i] ** 2 + term[2 * i + 1] ** 2, 0)),
  );

/** From each term's values, real and imaginary parts in turn. Their norm must have a peak of about 1. */
export function tabulateTime(terms: Float64Array[], start: number, step: number): TimeTable {
  const sizes = sizesOf(terms);
  const [first, last] = [sizes.findIndex((size) => size > END.level), sizes.findLastIndex((size) => size > END.level)];
  const [count, width] = [last - first + 1 + 2 * END.zeros, 4 * Math.ceil(terms.length / 2)];
  const cells = new Float32Array(count * width);
  for (const [k, term] of terms.entries()) {
    for (let i = first; i <= last; i++)
      cells.set(term.subarray(2 * i, 2 * i + 2), (i - first + END.zeros) * width + 2 * k);
  }
  toCoefficients(cells, count, width, 3);
  const spline = { start: start + (first - END.zeros) * step, step, count, cells };
  const surveyed = survey(spline);
  const rates = ratesOf(surveyed);
  return { ...spline, ...rates, limits: limitsOf(spline, surveyed, rates.stride) };
}

export const limitCount = ({ limits }: TimeTable): number => limits.length / TIME_LIMIT.length;

export function timeLimit(time: TimeTable, phase: number, which: keyof typeof TIME_LIMIT): number {
  const node = clamp(Math.round(((phase - time.start) * LIMITS_PER_STRIDE) / time.stride), 0, limitCount(time) - 1);
  return time.limits[node * TIME_LIMIT.length + TIME_LIMIT[which]];
}

/** The greatest size around each node of the limits. */
export const limitSizes = (time: TimeTable): Float64Array =>
  new Float64Array(limitCount(time)).map((_, node) => time.limits[node * TIME_LIMIT.length + TIME_LIMIT.here]);

/** The |φ| beyond which the size is below `level`. */
export const timeEdge = (time: TimeTable, level: number): number =>
  limitSizes(time).reduce(
    (edge, size, node) =>
      size > level ? Math.max(edge, Math.abs(time.start + (node * time.stride) / LIMITS_PER_STRIDE)) : edge,
    0,
  );
