// A shaped pulse at one place and phase. See src/shape.ts.

import { type Pair, timesI } from '../../planar.ts';
import type { Pulse } from '../../setup.ts';
import type { BeamAxis, Shape } from '../../shape.ts';
import type { Vec3 } from '../../vector.ts';
import { MODE_PARTS, modeTerms } from './modes.ts';
import { clamp } from './spline.ts';
import { timeTerms } from './time-table.ts';

export type ShapedPulse = Pick<Pulse, 'a0' | 'carrierPhase' | 'helicity'> & { shape: Shape };

export const MOST_TERMS = 24;
/** No beam reaches this ξ, and beyond it the phase would only lose its digits. */
export const FARTHEST = 16;

export const rayleighOf = ({ waist }: BeamAxis): number => (waist * waist) / 2;

/** From the pulse's axes to the shape's. */
export const toShape = ({ turn: [cos, sin] }: Shape, r: ArrayLike<number>): Vec3 => [
  cos * r[0] - sin * r[1],
  sin * r[0] + cos * r[1],
  r[2],
];

/** The coordinates that widen with the beam. Each pair holds the shape's x and y. */
export interface BeamPlace {
  /** ξ, η and θ. */
  place: Vec3;
  u: Pair;
  /** 1/(1 + u²), and 1/w(z). */
  narrowness: Pair;
  perWidth: Pair;
  /** S, and the factor by which the amplitude has spread. */
  lag: number;
  spreading: number;
}

/** `r` is along the shape's axes. */
export function beamPlace({ axes: [x, y] }: Pick<Shape, 'axes'>, r: Vec3): BeamPlace {
  const u: Pair = [(r[2] - x.focus) / rayleighOf(x), (r[2] - y.focus) / rayleighOf(y)];
  const narrowness: Pair = [1 / (1 + u[0] * u[0]), 1 / (1 + u[1] * u[1])];
  const perWidth: Pair = [Math.sqrt(narrowness[0]) / x.waist, Math.sqrt(narrowness[1]) / y.waist];
  const [xi, eta] = [clamp(r[0] * perWidth[0], -FARTHEST, FARTHEST), clamp(r[1] * perWidth[1], -FARTHEST, FARTHEST)];
  return {
    place: [xi, eta, (Math.atan(u[0]) + Math.atan(u[1])) / 2],
    u,
    narrowness,
    perWidth,
    lag: u[0] * xi * xi + u[1] * eta * eta,
    spreading: Math.sqrt(Math.sqrt(narrowness[0] * narrowness[1])),
  };
}

/** The gradients of ξ, η and S, and the derivatives of θ and ln(spreading) along z. All along the shape's axes. */
export function beamSlopes({ axes }: Shape, { place, u, narrowness, perWidth }: BeamPlace) {
  const [rx, ry] = [narrowness[0] / rayleighOf(axes[0]), narrowness[1] / rayleighOf(axes[1])];
  const [xi, eta] = place;
  const lagAlong = xi * xi * rx * (1 - u[0] * u[0]) + eta * eta * ry * (1 - u[1] * u[1]);
  return {
    xi: [perWidth[0], 0, -xi * u[0] * rx] as Vec3,
    eta: [0, perWidth[1], -eta * u[1] * ry] as Vec3,
    lag: [2 * u[0] * xi * perWidth[0], 2 * u[1] * eta * perWidth[1], lagAlong] as Vec3,
    theta: (rx + ry) / 2,
    fading: -(u[0] * rx + u[1] * ry) / 2,
  };
}

/** a0·c and its derivatives, along the pulse's axes and in its own units. Those in space are at a fixed phase. */
export interface ShapedWave {
  /** Of orders 0 to 3 in the phase. */
  value: Pair[];
  gradient: [Pair, Pair, Pair];
  /** xx, xy and yy. */
  curvature: [Pair, Pair, Pair];
  at: BeamPlace;
  /** What the T_k were taken at. */
  time: number;
}

const inTime = new Float64Array(4 * 2 * MOST_TERMS);
const inSpace = new Float64Array(MODE_PARTS * 2 * MOST_TERMS);

/** Σ T_k M_k, for one derivative of each. */
function product(width: number, order: number, part: number): Pair {
  let re = 0;
  let im = 0;
  for (let i = order * width, j = part * width; i < (order + 1) * width; i += 2, j += 2) {
    re += inTime[i] * inSpace[j] - inTime[i + 1] * inSpace[j + 1];
    im += inTime[i] * inSpace[j + 1] + inTime[i + 1] * inSpace[j];
  }
  return [re, im];
}

/** |Σ T_k M_k| */
export function sizeOfTerms(shape: Pick<Shape, 'modes' | 'pairs' | 'time'>, place: Vec3, time: number): number {
  timeTerms(shape.time, time, inTime);
  modeTerms(shape, place, inSpace);
  const [re, im] = product(4 * shape.pairs, 0, 0);
  return Math.sqrt(re * re + im * im);
}

const mix = (a: Pair, f: number, b: Pair, g: number, c: Pair = a, h = 0): Pair => [
  f * a[0] + g * b[0] + h * c[0],
  f * a[1] + g * b[1] + h * c[1],
];
/** `position` is from the pulse's origin, along its axes and in its own units. */
export function waveAt(
  { shape, a0, carrierPhase }: ShapedPulse,
  position: ArrayLike<number>,
  phase: number,
): ShapedWave {
  const at = beamPlace(shape, toShape(shape, position));
  const slopes = beamSlopes(shape, at);
  const time = shape.curvedFront ? phase - at.lag : phase;
  timeTerms(shape.time, time, inTime);
  modeTerms(shape, at.place, inSpace);
  const angle = phase + carrierPhase - at.lag + at.place[2];
  const [cos, sin] = [a0 * at.spreading * Math.cos(angle), a0 * at.spreading * Math.sin(angle)];
  const term = (order: number, part: number): Pair => {
    const [re, im] = product(4 * shape.pairs, order, part);
    return [cos * re - sin * im, sin * re + cos * im];
  };
  const [c, t1, t2, t3] = [term(0, 0), term(1, 0), term(2, 0), term(3, 0)];
  const [byXi, byEta, ic] = [term(0, 1), term(0, 2), timesI(c)];
  const c1 = mix(t1, 1, ic, 1);
  const c2 = mix(t2, 1, timesI(t1), 2, c, -1);
  const c3 = mix(mix(t3, 1, timesI(t2), 3), 1, t1, -3, ic, -1);

  const lagged = shape.curvedFront ? c1 : ic;
  const [px, py] = at.perWidth;
  const [sx, sy, sz] = slopes.lag;
  const [x, y] = [mix(byXi, px, lagged, -sx), mix(byEta, py, lagged, -sy)];
  const widening = mix(byXi, slopes.xi[2], byEta, slopes.eta[2], lagged, -sz);
  const z = mix(mix(term(0, 3), 1, ic, 1), slopes.theta, c, slopes.fading, widening, 1);
  const xx = mix(mix(term(0, 4), px * px, timesI(byXi), -2 * sx * px, c, -sx * sx), 1, lagged, -2 * at.u[0] * px * px);
  const yy = mix(mix(term(0, 6), py * py, timesI(byEta), -2 * sy * py, c, -sy * sy), 1, lagged, -2 * at.u[1] * py * py);
  const xy = mix(term(0, 5), px * py, timesI(mix(byEta, sx * py, byXi, sy * px)), -1, c, -sx * sy);

  const [a, b] = shape.turn;
  return {
    value: [c, c1, c2, c3],
    gradient: [mix(x, a, y, b), mix(x, -b, y, a), z],
    curvature: [
      mix(xx, a * a, xy, 2 * a * b, yy, b * b),
      mix(xx, -a * b, xy, a * a - b * b, yy, a * b),
      mix(xx, b * b, xy, -2 * a * b, yy, a * a),
    ],
    at,
    time,
  };
}

/** E + ẑ×B across the pulse is the imaginary parts of these. */
export function slipAcross({ curvature: [xx, xy, yy] }: ShapedWave, helicity: number): [Pair, Pair] {
  const half = mix(xx, 0.5, yy, -0.5);
  return [mix(timesI(half), -1, xy, helicity), mix(timesI(xy), -1, half, -helicity)];
}

/**
 * E across the pulse is −∂A/∂t, as a laser file gives it. E_z follows from Gauss's law and B from Faraday's, to second
 * order in wavelength over waist. `frequency` takes the fields to the run's units.
 */
export function fieldsOf(
  wave: ShapedWave,
  { helicity: h, frequency }: Pick<Pulse, 'helicity' | 'frequency'>,
  into: Record<'slip' | 'magnetic' | 'potential', Float64Array>,
): void {
  const [[c, rate], [x, y]] = [wave.value, wave.gradient];
  const [[, slipX], [, slipY]] = slipAcross(wave, h);
  into.slip[0] = frequency * slipX;
  into.slip[1] = frequency * slipY;
  into.slip[2] = -frequency * (x[1] + h * y[0]);
  into.magnetic[0] = frequency * (slipY + h * rate[0]);
  into.magnetic[1] = -frequency * (slipX + rate[1]);
  into.magnetic[2] = frequency * (h * x[0] - y[1]);
  into.potential[0] = c[1];
  into.potential[1] = h * c[0];
}

/** a0·|c| */
export function amplitudeAt({ shape, a0 }: ShapedPulse, position: ArrayLike<number>, phase: number): number {
  const { place, lag, spreading } = beamPlace(shape, toShape(shape, position));
  return a0 * spreading * sizeOfTerms(shape, place, shape.curvedFront ? phase - lag : phase);
}
