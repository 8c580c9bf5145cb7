// How the LCFA's emission and pairs depend on spin and polarization; docs/polarization.md has the formulas. Spins are
// components in a lepton's triad (e₁, e₂, n), and Stokes vectors are local. Only ratios are taken, so the Bessel
// functions may share any factor.

import { type Axes, addScaled, cross, dot, norm, scale, type Vec3 } from '../vector.ts';
import type { Bessels } from './bessel.ts';

/** e₁ is along the part of `force` across `p`. Where there is none, e₁ and e₂ are 0. */
export function triadOf(p: Vec3, force: Vec3): Axes {
  const n = scale(p, 1 / (norm(p) || 1));
  const across = cross(n, force);
  const second = scale(across, 1 / (norm(across) || 1));
  return [cross(second, n), second, n];
}

/** The rate of emission at u is the unpolarized one times 1 − asymmetry·ζ₂. */
export const emissionAsymmetry = (u: number, { k13, k23, k13Tail }: Bessels): number =>
  (u * k13) / ((1 + u) * (2 * k23 - k13Tail) + u * u * k23);

/** The photon's Stokes vector, and what its emission adds to the spin. */
export function emissionOutcome(u: number, { k13, k23, k13Tail }: Bessels, spin: Vec3): { stokes: Vec3; change: Vec3 } {
  const s = u / (1 + u);
  const excess = s * (u * k23 - k13 * spin[1]);
  const perRate = 1 / (2 * k23 - k13Tail + excess);
  return {
    stokes: scale([k23 - u * k13 * spin[1], u * k13 * spin[0], ((s + u) * k23 - s * k13Tail) * spin[2]], perRate),
    change: scale(addScaled([0, -u * k13, s * u * (k23 - k13Tail) * spin[2]], spin, -excess), perRate),
  };
}

/** Of the lepton of a pair that takes the share x, and leaves y. */
export function pairSpin(x: number, y: number, { k13, k23, k13Tail }: Bessels, stokes: Vec3): Vec3 {
  const rate = (1 - x * y * (2 + stokes[0])) * k23 + x * y * k13Tail;
  return scale([-x * stokes[1] * k13, (x * stokes[0] - y) * k13, stokes[2] * (y * k13Tail + (x - y) * k23)], 1 / rate);
}

/**
 * A spin or Stokes vector v after a candidate that came to nothing, though its chance was `unpolarized` − `bias`·v.
 * It is turned by `turn` to first order only: a true rotation at random points would depolarize.
 */
export function afterNoEvent(v: Vec3, unpolarized: number, bias: Vec3, turn: Vec3): Vec3 {
  const along = dot(bias, v);
  const change = addScaled(addScaled(cross(turn, v), bias, 1), v, -along);
  return addScaled(v, change, 1 / Math.max(1 - unpolarized + along, Number.MIN_VALUE ** 0.5));
}
