// A shaped pulse's terms in space, and their upper limits.

import type { BeamAxes, ModeTable, Shape, SpaceLimits } from '../../shape.ts';
import type { Vec3 } from '../../vector.ts';
import { clamp, setQuadraticWeights } from './spline.ts';

/** The norm of the M_k, and its gradient in the pulse's lengths, within `reach` of a node; and the norm at it. */
const MODE_LIMIT = { size: 0, gradient: 1, here: 2 } as const;

/** What `modeTerms` gives: the value, its slopes along ξ, η and θ, and its second derivatives ξξ, ξη and ηη. */
export const MODE_PARTS = 7;

/** How far a step may go in a Gaussian mode, in each of ξ, η and θ. */
export const GAUSSIAN_REACH = 0.25;
export const RADIAL_NODES = 128;
const WEIGHTS = [0, 1, 2].map(() => new Float64Array(9));

const finestWaist = ([x, y]: BeamAxes): number => Math.min(x.waist, y.waist);

/** A place's nearest node along each axis, and the way from there. Null beyond the table. */
function locate({ counts, steps }: ModeTable, place: Vec3) {
  const at = place.map((value, axis) => value / steps[axis] + (counts[axis] - 1) / 2);
  const nodes = at.map((value, axis) => clamp(Math.round(value), 1, counts[axis] - 2));
  const offsets = at.map((value, axis) => value - nodes[axis]);
  return { nodes, offsets, isInside: Math.max(Math.abs(offsets[0]), Math.abs(offsets[1])) <= 0.5 };
}

const nodeIndex = ({ counts }: ModeTable, x: number, y: number, z: number): number =>
  (z * counts[1] + y) * counts[0] + x;

/** Floats for each node. */
export const nodeWidth = ({ counts, cells }: ModeTable): number => cells.length / (counts[0] * counts[1] * counts[2]);

/** The M_k and their derivatives at (ξ, η, θ): by part, by term, and then real and imaginary parts. */
export function modeTerms({ modes, pairs }: Pick<Shape, 'modes' | 'pairs'>, place: Vec3, into: Float64Array): void {
  const width = 4 * pairs;
  into.fill(0, 0, MODE_PARTS * width);
  if (!modes) {
    const [x, y] = place;
    const factors = [1, -2 * x, -2 * y, 0, 4 * x * x - 2, 4 * x * y, 4 * y * y - 2];
    const mode = Math.exp(-x * x - y * y);
    for (let part = 0; part < MODE_PARTS; part++) into[part * width] = mode * factors[part];
    return;
  }
  const { nodes, offsets, isInside } = locate(modes, place);
  if (!isInside) return;
  const { cells, steps } = modes;
  for (let axis = 0; axis < 3; axis++) setQuadraticWeights(WEIGHTS[axis], offsets[axis], steps[axis]);
  const [wx, wy, wz] = WEIGHTS;
  for (let k = 0; k < 3; k++) {
    for (let j = 0; j < 3; j++) {
      const from = nodeIndex(modes, nodes[0] - 1, nodes[1] + j - 1, nodes[2] + k - 1) * (width + 4);
      for (let i = 0; i < width; i++) {
        const before = cells[from + i];
        const middle = cells[from + i + width + 4];
        const after = cells[from + i + 2 * width + 8];
        const value = wx[0] * before + wx[1] * middle + wx[2] * after;
        const slope = wx[3] * before + wx[4] * middle + wx[5] * after;
        const bend = wx[6] * before + wx[7] * middle + wx[8] * after;
        into[i] += value * wy[j] * wz[k];
        into[width + i] += slope * wy[j] * wz[k];
        into[2 * width + i] += value * wy[3 + j] * wz[k];
        into[3 * width + i] += value * wy[j] * wz[3 + k];
        into[4 * width + i] += bend * wy[j] * wz[k];
        into[5 * width + i] += slope * wy[3 + j] * wz[k];
        into[6 * width + i] += value * wy[6 + j] * wz[k];
      }
    }
  }
}

/** Of the norm of the M_k, and of its gradient, within `space.reach` of a place. */
export function modeLimits({ modes, axes }: Shape, place: Vec3): [number, number] {
  if (!modes) {
    const [x, y] = [place[0], place[1]].map((value) => Math.max(Math.abs(value) - GAUSSIAN_REACH, 0));
    const size = Math.exp(-x * x - y * y);
    return [size, (2 * size * (Math.sqrt(x * x + y * y) + 3 * GAUSSIAN_REACH)) / finestWaist(axes)];
  }
  const [x, y, z] = locate(modes, place).nodes;
  const at = (nodeIndex(modes, x, y, z) + 1) * nodeWidth(modes) - 4;
  return [modes.cells[at + MODE_LIMIT.size], modes.cells[at + MODE_LIMIT.gradient]];
}

/** The logarithm of the norm of the M_k, roughly and quickly. Far from the beam it still points the way there. */
export function logModeSize({ modes }: Pick<Shape, 'modes'>, place: Vec3): number {
  const tail = -(place[0] ** 2) - place[1] ** 2;
  if (!modes) return tail;
  const { nodes, offsets, isInside } = locate(modes, place);
  const [wx, wy] = WEIGHTS;
  setQuadraticWeights(wx, offsets[0], 1);
  setQuadraticWeights(wy, offsets[1], 1);
  const width = nodeWidth(modes);
  let size = 0;
  for (let i = 0; isInside && i < 9; i++) {
    const [x, y] = [i % 3, Math.floor(i / 3)];
    const node = nodeIndex(modes, nodes[0] + x - 1, nodes[1] + y - 1, nodes[2]);
    size += wx[x] * wy[y] * modes.cells[(node + 1) * width - 4 + MODE_LIMIT.here];
  }
  return Math.max(Math.log(size), tail - 5);
}

export function gaussianLimits(axes: BeamAxes): SpaceLimits {
  const radialStep = 5 / RADIAL_NODES;
  const steepest = Math.sqrt(2 / Math.E);
  const radial = new Float32Array(2 * RADIAL_NODES).map((_, i) => {
    const radius = Math.max((i >> 1) * radialStep, i % 2 ? Math.SQRT1_2 : 0);
    return Math.exp(-radius * radius) * (i % 2 ? (2 * radius) / steepest : 1);
  });
  const reach = GAUSSIAN_REACH;
  return { reach: [reach, reach, reach], strongest: 1, steepest: steepest / finestWaist(axes), radial, radialStep };
}

/** Each value becomes the greatest within `radius` nodes along an axis of `count` nodes, `stride` apart. */
function widened(values: Float32Array, count: number, stride: number, radius: number): Float32Array {
  const most = values.slice();
  for (let first = 0; first < values.length; first += count * stride) {
    for (let shift = stride; shift <= radius * stride; shift += stride) {
      for (let i = first + shift; i < first + count * stride; i++) {
        if (values[i - shift] > most[i]) most[i] = values[i - shift];
        if (values[i] > most[i - shift]) most[i - shift] = values[i];
      }
    }
  }
  return most;
}

/** A spline is an average of its coefficients, and its slope one of their differences, so these bound both. */
function nodeSizes(modes: ModeTable, axes: BeamAxes) {
  const { counts, steps, cells } = modes;
  const width = nodeWidth(modes);
  const [sizes, gradients, radii] = [0, 1, 2].map(() => new Float32Array(cells.length / width));
  const distance2 = (a: number, b: number): number => {
    let sum = 0;
    for (let i = 0; i < width - 4; i++) sum += (cells[a * width + i] - (b < 0 ? 0 : cells[b * width + i])) ** 2;
    return sum;
  };
  for (let node = 0; node < sizes.length; node++) {
    const size2 = distance2(node, -1);
    let [gradient2, radius2] = [0, 0];
    for (let axis = 0, stride = 1; axis < 2; stride = counts[axis++]) {
      const index = Math.floor(node / stride) % counts[axis];
      const place = (index - (counts[axis] - 1) / 2) * steps[axis];
      const slope2 = index > 0 ? distance2(node, node - stride) / steps[axis] ** 2 : 0;
      // The second term is that of the curved wave fronts.
      gradient2 += (slope2 + 4 * place * place * size2) / axes[axis].waist ** 2;
      radius2 += place * place;
    }
    sizes[node] = Math.sqrt(size2);
    gradients[node] = Math.sqrt(gradient2);
    radii[node] = Math.sqrt(radius2);
  }
  return { sizes, gradients, radii };
}

/** Fills in the table's MODE_LIMIT cells. `spreading` is at most that near each θ, and `reach` is what a step should keep to. */
export function limitModes(modes: ModeTable, axes: BeamAxes, spreading: number[], reach: number): SpaceLimits {
  const { counts, steps, cells } = modes;
  const { sizes, gradients, radii } = nodeSizes(modes, axes);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const moves = steps.map((step) => Math.max(Math.floor(reach / step), 1));
  const [mostSize, mostGradient] = [sizes, gradients].map((values) =>
    counts.reduce<Float32Array>((most, count, axis) => widened(most, count, strides[axis], moves[axis] + 1), values),
  );
  const width = nodeWidth(modes);
  let [strongest, steepest] = [0, 0];
  for (let node = 0; node < sizes.length; node++) {
    const at = (node + 1) * width - 4;
    cells[at + MODE_LIMIT.size] = mostSize[node];
    cells[at + MODE_LIMIT.gradient] = mostGradient[node];
    cells[at + MODE_LIMIT.here] = sizes[node];
    const spread = spreading[Math.floor(node / strides[2])];
    strongest = Math.max(strongest, spread * sizes[node]);
    steepest = Math.max(steepest, spread * gradients[node]);
  }

  const support = 1.5 * Math.hypot(steps[0], steps[1]);
  const radialStep = (radii[0] + support) / (RADIAL_NODES - 1);
  const radial = new Float32Array(2 * RADIAL_NODES);
  for (let node = 0; node < sizes.length; node++) {
    const ring = Math.min(Math.floor((radii[node] + support) / radialStep), RADIAL_NODES - 1);
    radial[2 * ring] = Math.max(radial[2 * ring], sizes[node] / strongest);
    radial[2 * ring + 1] = Math.max(radial[2 * ring + 1], gradients[node] / steepest);
  }
  for (let i = radial.length - 3; i >= 0; i--) radial[i] = Math.max(radial[i], radial[i + 2]);
  return { reach: moves.map((count, axis) => count * steps[axis]) as Vec3, strongest, steepest, radial, radialStep };
}
