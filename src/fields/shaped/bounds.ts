// Where a shaped pulse ends, and what force it can put on a photon. All come from its tables, in its own units.

import type { Pulse } from '../../setup.ts';
import type { Shape } from '../../shape.ts';
import { addScaled, scale, type Vec3 } from '../../vector.ts';
import { logModeSize, RADIAL_NODES } from './modes.ts';
import { timeLimit } from './time-table.ts';
import { beamPlace, rayleighOf, toShape } from './wave.ts';

/** The largest field across the pulse, over a0. */
export const strongestField = ({ time, space }: Shape): number => space.strongest * timeLimit(time, -Infinity, 'after');

/** What stands for 1/waist in the limits of the axial fields. */
export const steepnessOf = ({ space, sharpness }: Shape): number =>
  Math.max(space.steepest / (Math.SQRT2 * space.strongest), sharpness);

/** The radius in (ξ, η) beyond which the pulse is below `level`. */
export function modeEdge({ space: { radial, radialStep } }: Shape, level: number): number {
  return ((radial.findLastIndex((value) => value > level) >> 1) + 1) * radialStep;
}

/** (r/w(z))² beyond which the pulse is below `level`, for the round beam of this `waist`. */
export function radialEdgeOf(shape: Shape, waist: number, level: number): number {
  const range = rayleighOf({ waist, focus: 0 });
  const ratios = Array.from({ length: 401 }, (_, i) => {
    const u = Math.tan((Math.PI * (i - 200)) / 400.01);
    return 1 / (Math.min(...beamPlace(shape, [0, 0, u * range]).perWidth) * waist * Math.hypot(1, u));
  });
  return (modeEdge(shape, level) * Math.max(...ratios)) ** 2;
}

/** By how much the curved pulse front is early or late at a place, if that is within `radius` in (ξ, η). */
export function frontLag(shape: Shape, r: Vec3, radius: number): number {
  const { lag, place } = beamPlace(shape, toShape(shape, r));
  return shape.curvedFront ? Math.abs(lag) * Math.min(radius ** 2 / (place[0] ** 2 + place[1] ** 2 + 1e-30), 1) : 0;
}

/** The largest share of the force's limit along r + v·t, for t up to `time`. The axial fields give `axial` of that limit. */
export function shareOnStretch(
  shape: Shape,
  r: Vec3,
  v: Vec3,
  time: number,
  [from, to]: number[],
  axial: number,
): number {
  const { axes, space } = shape;
  const [start, way] = [toShape(shape, r), toShape(shape, v)];
  const end = addScaled(start, way, time);
  let [spreading4, lag] = [1, 0];
  const [px, py] = axes.map((axis, i) => {
    const [near, far] = [start[2], end[2]].map((z) => (z - axis.focus) / rayleighOf(axis));
    const most2 = Math.max(near * near, far * far);
    const narrowness = 1 / (1 + (near * far > 0 ? Math.min(near * near, far * far) : 0));
    spreading4 *= narrowness;
    lag += (Math.max(start[i] ** 2, end[i] ** 2) * Math.sqrt(most2) * narrowness) / axis.waist ** 2;
    return 1 / (axis.waist * Math.sqrt(1 + most2));
  });
  const [x, y, dx, dy] = [start[0] * px, start[1] * py, way[0] * px, way[1] * py];
  const closest = Math.min(Math.max(-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-30), 0), time);
  const ring = Math.min(
    Math.floor(Math.hypot(x + dx * closest, y + dy * closest) / space.radialStep),
    RADIAL_NODES - 1,
  );
  const margin = shape.curvedFront ? lag : 0;
  const inTime = Math.min(timeLimit(shape.time, to + margin, 'before'), timeLimit(shape.time, from - margin, 'after'));
  const across =
    ((1 - axial) * space.radial[2 * ring] + axial * space.radial[2 * ring + 1]) * Math.sqrt(Math.sqrt(spreading4));
  return (across * inTime) / timeLimit(shape.time, -Infinity, 'after');
}

/** Of the norm of the M_k times the spreading. `r` is along the shape's axes. */
export function logSizeAt(shape: Pick<Shape, 'axes' | 'modes'>, r: Vec3): number {
  const { place, spreading } = beamPlace(shape, r);
  return logModeSize(shape, place) + Math.log(spreading);
}

/** The logarithm of the share of a0 that a place gets at its best time, roughly. `r` is in the run's units. */
export function logShareAt(shape: Shape, { frequency }: Pick<Pulse, 'frequency'>, r: Vec3): number {
  return Math.min(logSizeAt(shape, toShape(shape, scale(r, frequency))) - shape.logAtPeak, 0);
}
