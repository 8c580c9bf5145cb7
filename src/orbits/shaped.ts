// The averaged orbit in a shaped pulse, to first order in wavelength over waist. The round pulse's formulas rest on
// the logarithm of its wave. A shaped one may have zeros, so these rest on the wave and its derivatives themselves,
// and their ceilings come from the pulse's tables.

import { modeLimits } from '../fields/shaped/modes.ts';
import { clamp } from '../fields/shaped/spline.ts';
import { timeLimit } from '../fields/shaped/time-table.ts';
import {
  beamSlopes,
  rayleighOf,
  type ShapedPulse,
  type ShapedWave,
  slipAcross,
  toShape,
  waveAt,
} from '../fields/shaped/wave.ts';
import { inner, type Pair, plus, scaled, size, times, timesI } from '../planar.ts';
import type { Shape } from '../shape.ts';
import { dot, type Vec3 } from '../vector.ts';
import type { FrontMomentum } from './head-on.ts';

/** The orbit's range is judged as for a round pulse this many times as sharp, since it lacks the second order. */
export const RANGE_CAUTION = 1.5;
/** The most that a path may change ln c in a radian, for each unit of its slope·sharpness and its advance·sharpness². */
export const LOG_RATE = { across: 6, along: 20 };
/** Keeps quotients by |c|² finite. */
export const LEAST_SQUARE = 1e-24;
/** Limits of the rate at which the T_k's time goes by, and of what divides an integral over the carrier. */
export const PACE = { slowest: 0.3, fastest: 3, rise: 0.5 };
/** The spreading grows by less than this times the step, in units of the distance over which the beam widens. */
export const SPREADING_GROWTH = 1.2;

export interface ShapedHere extends ShapedWave {
  pulse: ShapedPulse;
  /** The real and imaginary parts of ∂ ln c/∂φ. The frequency is kept within the pulse's range. */
  rise: number;
  frequency: number;
}

interface Course {
  across: Pair;
  along: number;
}

interface Motion extends Course {
  sweep: Pair;
  climb: Pair;
}

const over = (a: Pair, c: Pair): Pair => scaled(times(a, [c[0], -c[1]]), 1 / (inner(c, c) + LEAST_SQUARE));
const within = (z: Pair, most: number): Pair => scaled(z, most / Math.max(size(z), most, 1e-30));

export function shapedAt(pulse: ShapedPulse, position: Vec3, phase: number): ShapedHere {
  const wave = waveAt(pulse, position, phase);
  const [rise, turning] = over(wave.value[1], wave.value[0]);
  return { ...wave, pulse, rise, frequency: clamp(turning, pulse.shape.time.slowest, pulse.shape.time.fastest) };
}

/** Of the parts of ln c's rate that come from the motion across the pulse and along it. */
export const logRateLimits = ({ sharpness }: Shape, { across, along }: Course): Pair => [
  LOG_RATE.across * sharpness * size(across),
  LOG_RATE.along * sharpness * sharpness * Math.abs(along),
];

const swept = ({ gradient: [x, y] }: ShapedWave, [tx, ty]: Pair): Pair => plus(scaled(x, tx), y, ty);

export function shapedMotion(here: ShapedHere, course: Course): Motion {
  const [[c], limits] = [here.value, logRateLimits(here.pulse.shape, course)];
  return {
    ...course,
    sweep: within(over(swept(here, course.across), c), limits[0]),
    climb: within(over(scaled(here.gradient[2], course.along), c), limits[1]),
  };
}

/** The changes of the momentum across the pulse and of p₋ in half a step, and the integral of ⟨a²⟩/p₋. */
export function shapedKick(here: ShapedHere, { across: T, sweep, climb }: Motion, minus: number, step: number) {
  const h = here.pulse.helicity;
  const [meanSquare, [c], [x, y, z], [xx, xy, yy]] = [(1 + h * h) / 2, here.value, here.gradient, here.curvature];
  // Half the derivatives of |c|².
  const bendX: Pair = [inner(x, x) + inner(c, xx), inner(x, y) + inner(c, xy)];
  const bendY: Pair = [bendX[1], inner(y, y) + inner(c, yy)];
  const twisted = plus(scaled(bendY, T[0]), bendX, -T[1]);
  const gradient = plus(scaled([inner(c, x), inner(c, y)], meanSquare), twisted, h);
  const turning = plus(scaled(bendX, T[0]), bendY, T[1]);

  const correction = (step * Math.abs(step)) / 12;
  const weight = Math.abs(step) / 2 + 2 * correction * (here.rise + climb[0]);
  const whole = (meanSquare * (weight + 2 * correction * sweep[0])) / minus;
  return {
    sideways: plus(scaled(gradient, -weight / minus), turning, (-correction * meanSquare) / minus),
    gain: whole * inner(c, z),
    push: whole * inner(c, c),
  };
}

/** Per unit phase along the path: of ξ, of η, of the T_k's time, and of z in the distance over which the beam widens. */
function pathRates({ pulse: { shape }, at }: ShapedHere, { across, along }: Course) {
  const [way, slopes] = [toShape(shape, [...across, along]), beamSlopes(shape, at)];
  const widening = Math.max(...shape.axes.map((axis, i) => Math.sqrt(at.narrowness[i]) / rayleighOf(axis)));
  return {
    xi: dot(slopes.xi, way),
    eta: dot(slopes.eta, way),
    time: shape.curvedFront ? clamp(1 - dot(slopes.lag, way), PACE.slowest, PACE.fastest) : 1,
    z: widening * Math.abs(along),
  };
}

/** The inverse square of the longest step, within which the tables' limits hold. `swing` limits the quiver's. */
export function shapedStrideRate2(here: ShapedHere, minus: number, course: Course, swing: number): number {
  const { time, space, sharpness } = here.pulse.shape;
  const rates = pathRates(here, course);
  const bending = (sharpness * here.at.spreading ** 2 * size(here.value[0])) / (minus * swing);
  return (
    (rates.time / time.stride) ** 2 +
    (rates.xi / space.reach[0]) ** 2 +
    (rates.eta / space.reach[1]) ** 2 +
    (rates.z / space.reach[2]) ** 2 +
    bending ** 2
  );
}

/** What the T_k's norm is multiplied by over the coming step, at most: for a0·|c|, and for its gradient. */
function spaceCeiling(here: ShapedHere, course: Course, stride: number): Pair {
  const spreading = here.at.spreading * (1 + SPREADING_GROWTH * pathRates(here, course).z * stride);
  return scaled(modeLimits(here.pulse.shape, here.at.place), here.pulse.a0 * Math.min(spreading, 1));
}

export function shapedForceCeiling(here: ShapedHere, course: Course, stride: number) {
  const { time, sharpness } = here.pulse.shape;
  const [amplitude, gradient] = spaceCeiling(here, course, stride);
  const slope = size(course.across);
  const axial = gradient * (Math.SQRT2 * slope + 2 * sharpness * (1 + slope * slope));
  return {
    start: timeLimit(time, here.time, 'start') * (amplitude + axial),
    growth: timeLimit(time, here.time, 'growth') * pathRates(here, course).time,
  };
}

/** What `carrierCeiling` needs. */
export function shapedWaveCeiling(here: ShapedHere, course: Course, stride: number) {
  const { shape, a0, helicity } = here.pulse;
  const toRms = Math.sqrt((1 + helicity * helicity) / 2);
  const [space] = spaceCeiling(here, course, stride);
  const [sweep, climb] = logRateLimits(shape, course);
  return {
    rms: toRms * Math.min(space * timeLimit(shape.time, here.time, 'size'), a0),
    absolute: toRms * space * timeLimit(shape.time, here.time, 'slope'),
    carrier: shape.time.fastest,
    focus: sweep + climb,
    relative: sweep + climb,
  };
}

type Amplitudes = [Pair, Pair];

/** As `quiverAt`. The envelope has no joints. */
export function shapedQuiver(here: ShapedHere, motion: Motion, charge: number) {
  const h = here.pulse.helicity;
  const [tx, ty] = motion.across;
  const [[c, c1, c2, c3], [x, y, z]] = [here.value, here.gradient];
  const polarized = (amplitude: Pair, rest: Amplitudes, factor: Pair): Amplitudes => [
    scaled(plus(amplitude, times(rest[0], factor)), -charge),
    scaled(plus(scaled(timesI(amplitude), h), times(rest[1], factor)), -charge),
  ];
  // The force is the derivative of the potential along the path, and a rest from the axial fields and the slip.
  const twist = plus(scaled(y, tx), x, -ty);
  const slip = slipAcross(here, h);
  const slipAlong = plus(scaled(slip[0], tx), slip[1], ty);
  const climbed = scaled(z, motion.along);
  const rest = [plus(scaled(timesI(twist), h), climbed, -1), plus(scaled(twist, -1), timesI(climbed), -h)].map(
    (part, i) => plus(plus(part, slip[i], (1 - tx * tx - ty * ty) / 2), slipAlong, motion.across[i]),
  ) as Amplitudes;

  const drift = plus(motion.sweep, motion.climb);
  const D: Pair = [
    clamp(here.rise + drift[0], -PACE.rise, PACE.rise),
    Math.max(here.frequency + drift[1], PACE.slowest),
  ];
  const perCarrier = over([1, 0], D);
  const first = plus(plus(c1, swept(here, motion.across)), climbed);
  const second = plus(c2, times(drift, plus(c1, first)));
  const third = plus(c3, times(drift, plus(scaled(c2, 3), times(drift, plus(first, c1, 2)))));

  const integral = scaled(times(c, perCarrier), -charge);
  const swing: Pair = [integral[1], h * integral[0]];
  const displaced = scaled(swept(here, swing), -charge);
  const ripple: Pair = [times(x, integral)[0], times(y, integral)[0]];
  const [[, acrossX], [, acrossY]] = polarized(c, rest, perCarrier);
  const none: FrontMomentum = { across: [0, 0], minus: 0 };
  return {
    force: [polarized(first, rest, [1, 0]), polarized(second, rest, D), polarized(third, rest, times(D, D))] as [
      Amplitudes,
      Amplitudes,
      Amplitudes,
    ],
    across: [acrossX, acrossY] as Pair,
    minus: charge * times(plus(x, timesI(y), h), perCarrier)[1],
    joint: none,
    jointSkew: none.across,
    swing,
    skew: plus([displaced[1], h * displaced[0]], ripple, (-charge * (1 - h * h)) / 4),
  };
}
