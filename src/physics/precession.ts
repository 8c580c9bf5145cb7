// The precession of a spin. With g = 2 it is carried along by the Lorentz transformation that moves the momentum;
// the anomaly turns it further, about the magnetic field in its rest frame.

import { ALPHA } from '../constants.ts';
import { addScaled, cross, dot, norm, scale, type Vec3 } from '../vector.ts';
import { energyOf, type Field, lightFront } from './push.ts';
import { lookUp, table } from './tables.ts';

/** (g − 2)/2 in a weak field, to first order in α. */
export const SCHWINGER = ALPHA / (2 * Math.PI);

export const anomalyAt = (chi: number): number => SCHWINGER * Math.exp(lookUp(table('anomaly'), Math.log1p(100 * chi)));

/** By the quaternion (real, axis), of any length. */
export function rotated(v: Vec3, real: number, axis: Vec3): Vec3 {
  const side = cross(axis, v);
  return addScaled(v, addScaled(cross(axis, side), side, real), 2 / (real * real + dot(axis, axis)));
}

/**
 * After a kick that starts from `p`, in a frozen field. `impulse` is the charge times the proper time. The two
 * rotations commute, so the anomalous one is exact however large; the other follows the pushers' own kick.
 */
export function precessed(
  spin: Vec3,
  field: Record<keyof Field, ArrayLike<number>>,
  p: Vec3,
  impulse: number,
  n: Vec3,
  comptonTime: number,
): Vec3 {
  const [slip, magnetic] = [field.slip, field.magnetic].map((v): Vec3 => [v[0], v[1], v[2]]);
  const gamma = energyOf(p, 1);
  const along = dot(p, magnetic);
  // γB − p×E
  const boosted = addScaled(addScaled(cross(slip, p), magnetic, lightFront(p, gamma, 1, n)), n, along);
  const atRest = addScaled(boosted, p, -along / (gamma + 1));
  const strength = norm(atRest);
  const half = (-impulse * anomalyAt(comptonTime * strength) * strength) / 2;
  const ahead = rotated(spin, Math.cos(half), scale(atRest, Math.sin(half) / (strength || 1)));
  const work = impulse * dot(p, addScaled(slip, cross(n, magnetic), -1));
  const axis = addScaled(addScaled(boosted, magnetic, 1), p, (impulse * dot(slip, magnetic)) / 2);
  return rotated(ahead, gamma + 1 + work / 2, scale(axis, -impulse / 2));
}

/**
 * A spin in the light-front frame of a wave along n, where with g = 2 a plane wave leaves it as it is. This is
 * Melosh's rotation.
 */
export const toFrontSpin = (spin: Vec3, p: Vec3, n: Vec3): Vec3 =>
  rotated(spin, 1 + lightFront(p, energyOf(p, 1), 1, n), cross(n, p));

export const fromFrontSpin = (spin: Vec3, p: Vec3, n: Vec3): Vec3 =>
  rotated(spin, 1 + lightFront(p, energyOf(p, 1), 1, n), cross(p, n));

/** The anomaly's turn of a light-front spin, while a wave along n gives the lepton a small kick across it. */
export const turnedByKick = (spin: Vec3, kick: Vec3, n: Vec3, anomaly: number): Vec3 =>
  rotated(spin, 1, scale(cross(kick, n), anomaly / 2));

/** Where the weak wing of a wave along n is skipped, and takes the momentum from `before` to `after`. */
export const spinAcrossWing = (spin: Vec3, before: Vec3, after: Vec3, n: Vec3): Vec3 =>
  fromFrontSpin(turnedByKick(toFrontSpin(spin, before, n), addScaled(after, before, -1), n, SCHWINGER), after, n);
