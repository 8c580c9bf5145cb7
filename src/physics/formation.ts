import { add, addScaled, dot, scale, subtract, type Vec3 } from '../vector.ts';

/** F⊥ at steps n, n−1 and n−2. */
export type ForceHistory = [Vec3, Vec3, Vec3];

/** Step (2): the part of the force `force` across the momentum `p`. */
export const transverseForce = (force: Vec3, p: Vec3, gamma: number): Vec3 =>
  addScaled(force, p, -dot(force, p) / (gamma * gamma));

/** Adds step n to a history. A new particle has none, and is taken to have always felt this force. */
export const remember = (history: ForceHistory | null, force: Vec3): ForceHistory =>
  history ? [force, history[0], history[1]] : [force, force, force];

/**
 * Steps (3) and (4): the time over which the transverse force changes, in 1/ω₀; Infinity in a constant field.
 *
 * Ḟ² + |F·F̈| is nearly constant along a wave, so it is taken at step n−1, where both differences are centred.
 * What they lose of a sinusoid follows from `curvature`, 4 sin²(half the phase step), and is put back.
 * Both refinements vanish with dt, which leaves the paper's τ.
 */
export function variationTime([now, last, beforeLast]: ForceHistory, dt: number): number {
  const slope = scale(subtract(now, beforeLast), 0.5);
  const bend = dot(last, addScaled(add(now, beforeLast), last, -2));
  const curvature = Math.min(Math.max(-bend / (dot(last, last) + Number.MIN_VALUE), 0), 1);
  const change = (dot(slope, slope) / (1 - curvature / 4) + Math.abs(bend)) * (1 + curvature / 12);
  return change > 0 ? 2 * Math.PI * dt * Math.sqrt(dot(now, now) / change) : Infinity;
}
