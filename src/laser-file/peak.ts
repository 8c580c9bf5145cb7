// Where and when a tabulated pulse is strongest, and how wide it is there.

import { squareSum } from '../fields/fourier-series.ts';
import { nodeWidth } from '../fields/shaped/modes.ts';
import { timeTerms } from '../fields/shaped/time-table.ts';
import { beamPlace, rayleighOf, sizeOfTerms } from '../fields/shaped/wave.ts';
import type { ModeTable, Shape } from '../shape.ts';
import type { Vec3 } from '../vector.ts';
import { anglesAt } from './expand.ts';
import { placesOf } from './mode-table.ts';

type Tables = Pick<Shape, 'axes' | 'pairs' | 'time'> & { modes: ModeTable };

/** The first search looks at this many nodes and times, and climbs from the best few. */
const SEARCH = { nodes: 2e4, times: 256, climbs: 6, faint: 0.1 };

export function spreadingAt({ axes }: Pick<Shape, 'axes'>, theta: number): number {
  const [x, y] = anglesAt(axes, theta);
  return Math.abs(theta) < Math.PI / 2 ? Math.sqrt(Math.cos(x) * Math.cos(y)) : 0;
}

/** The strongest nodes, each with its best time: [ξ, η, θ, time]. */
function brightNodes(tables: Tables): number[][] {
  const { modes, time, pairs } = tables;
  const [xs, ys, thetas] = placesOf(modes);
  const [width, points] = [nodeWidth(modes), xs.length * ys.length];
  const spreadings = thetas.map((theta) => spreadingAt(tables, theta));
  const termsOf = (node: number) => modes.cells.subarray(node * width, node * width + 4 * pairs);
  const bounds = new Float32Array(points * thetas.length).map(
    (_, node) => spreadings[Math.floor(node / points)] * Math.sqrt(squareSum(termsOf(node))),
  );
  const highest = bounds.reduce((most, bound) => Math.max(most, bound));
  const bright: number[] = [];
  for (let node = 0; node < bounds.length; node++) if (bounds[node] > SEARCH.faint * highest) bright.push(node);
  const every = Math.ceil(bright.length / SEARCH.nodes);
  const nodes = bright.filter((_, i) => i % every === 0).sort((a, b) => bounds[b] - bounds[a]);

  const all = Array.from({ length: time.count }, (_, i) => {
    const terms = new Float64Array(16 * pairs);
    timeTerms(time, time.start + i * time.step, terms);
    return { when: time.start + i * time.step, terms: terms.slice(0, 4 * pairs) };
  }).filter(({ terms }) => squareSum(terms) > SEARCH.faint ** 2);
  const times = all.filter((_, i) => i % Math.ceil(all.length / SEARCH.times) === 0);

  const found: { size: number; at: number[] }[] = [];
  let best = 0;
  for (const node of nodes) {
    if (bounds[node] < 0.9 * best) break;
    const [space, plane] = [termsOf(node), Math.floor(node / points)];
    let [most, then] = [0, 0];
    for (const { when, terms } of times) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < terms.length; i += 2) {
        re += terms[i] * space[i] - terms[i + 1] * space[i + 1];
        im += terms[i] * space[i + 1] + terms[i + 1] * space[i];
      }
      if (re * re + im * im > most) [most, then] = [re * re + im * im, when];
    }
    const at = [xs[node % xs.length], ys[Math.floor((node % points) / xs.length)], thetas[plane], then];
    found.push({ size: spreadings[plane] * Math.sqrt(most), at });
    best = Math.max(best, found[found.length - 1].size);
  }
  return found
    .sort((a, b) => b.size - a.size)
    .slice(0, SEARCH.climbs)
    .map(({ at }) => at);
}

function climb(tables: Tables, start: number[]) {
  const sizeAt = ([x, y, theta, time]: number[]): number =>
    spreadingAt(tables, theta) * sizeOfTerms(tables, [x, y, theta], time);
  const steps = [...tables.modes.steps, tables.time.stride / 4];
  let best = { size: sizeAt(start), at: start };
  for (let round = 0, stride = 1; round < 400 && stride > 1e-3; round++) {
    const from = best;
    for (let move = 0; move < 8; move++) {
      const at = best.at.with(move >> 1, best.at[move >> 1] + (move % 2 ? stride : -stride) * steps[move >> 1]);
      const size = sizeAt(at);
      if (size > best.size) best = { size, at };
    }
    if (best === from) stride /= 3;
  }
  return best;
}

/** The distance between the outermost places in a range at which `size`² is half of `peak`². */
export function fullWidth(size: (x: number) => number, peak: number, [from, to]: number[]): number {
  const count = 1000;
  const excess = Array.from(
    { length: count + 1 },
    (_, i) => size(from + ((to - from) * i) / count) - peak * Math.SQRT1_2,
  );
  const crossing = (inside: number, outward: number): number =>
    inside + (outward * excess[inside]) / (excess[inside] - (excess[inside + outward] ?? -Infinity));
  const [first, last] = [excess.findIndex((value) => value > 0), excess.findLastIndex((value) => value > 0)];
  return first < 0 ? (to - from) / count : ((crossing(last, 1) - crossing(first, -1)) * (to - from)) / count;
}

export interface Peak {
  size: number;
  /** Along the shape's axes, and the phase there. */
  position: Vec3;
  phase: number;
  /** The intensity's FWHM along x, y and time, through the peak. */
  widths: Vec3;
}

export function findPeak(tables: Tables): Peak {
  const { axes, modes, time } = tables;
  const { size, at } = brightNodes(tables)
    .map((start) => climb(tables, start))
    .reduce((best, one) => (one.size > best.size ? one : best));
  const angles = anglesAt(axes, at[2]);
  const [wx, wy] = axes.map(({ waist }, axis) => waist / Math.cos(angles[axis]));
  const position: Vec3 = [at[0] * wx, at[1] * wy, axes[0].focus + rayleighOf(axes[0]) * Math.tan(angles[0])];
  const along = (axis: number, range: number[]): number => {
    const sizeAt = (value: number): number => {
      const [x, y, theta, when] = at.with(axis, value);
      return sizeOfTerms(tables, [x, y, theta], when);
    };
    return fullWidth(sizeAt, sizeAt(at[axis]), range);
  };
  const [inX, inY] = placesOf(modes).map(([first]) => [first, -first]);
  const widths: Vec3 = [
    wx * along(0, inX),
    wy * along(1, inY),
    along(3, [time.start, time.start + time.count * time.step]),
  ];
  return { size, position, phase: at[3] + beamPlace(tables, position).lag, widths };
}
