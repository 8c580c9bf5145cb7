// A photon's Stokes vector, and the bases that it is given in. docs/polarization.md has the signs.

import { type Axes, cross, dot, norm, scale, toAxes, type Vec3 } from '../vector.ts';

/** Within this angle of lab x, a photon's basis is built on lab y. */
export const LEAST_BASIS_ANGLE = 1e-6;

/** (cos 2ψ, sin 2ψ), where ψ is the angle from a photon's b₁ to a local e₁. */
type Tilt = [number, number];

/** `p` and `first` are in the beam frame. Only the direction of the part of `first` across `p` counts. */
export function tiltOf(beamAxes: Axes, p: Vec3, first: Vec3): Tilt {
  const n = scale(p, 1 / norm(p));
  const fromX = cross(n, toAxes(beamAxes, [1, 0, 0]));
  const second = norm(fromX) < LEAST_BASIS_ANGLE ? cross(n, [0, 1, 0]) : fromX;
  const [cos, sin] = [dot(first, cross(second, n)), dot(first, second)];
  const size = cos * cos + sin * sin;
  return size > 0 ? [(cos * cos - sin * sin) / size, (2 * cos * sin) / size] : [0, 0];
}

export const toStored = ([cos, sin]: Tilt, [a, b, c]: Vec3): Vec3 => [a * cos - b * sin, b * cos + a * sin, c];
export const toLocal = ([cos, sin]: Tilt, stored: Vec3): Vec3 => toStored([cos, -sin], stored);
