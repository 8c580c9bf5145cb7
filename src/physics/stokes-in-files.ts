// A Stokes vector from one basis to another, for particle files.

import { type Axes, cross, toAxes, type Vec3 } from '../vector.ts';
import { tiltOf, toLocal, toStored } from './stokes.ts';

const SAME: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Ptarmigan's first axis is across the photon and across `normal`, which is the laboratory's y. */
function ptarmiganTilt(frame: Axes, normal: Vec3, p: Vec3) {
  const first = cross(normal, p);
  return tiltOf(frame, p, first.some((part) => part !== 0) ? first : [1, 0, 0]);
}

/** `p` is in a frame whose axes in the laboratory are `frame`, and which shares its y. */
export const toPtarmiganBasis = (frame: Axes, p: Vec3, stored: Vec3): Vec3 =>
  toLocal(ptarmiganTilt(frame, SAME[1], p), stored);

/** To the basis about the x of the frame that `normal` and `p` are in. */
export const fromPtarmiganBasis = (normal: Vec3, p: Vec3, stokes: Vec3): Vec3 =>
  toStored(ptarmiganTilt(SAME, normal, p), stokes);

/**
 * The stored Stokes vector of a photon that has `p` and `stokes` in a file, about that file's x, and is carried to the
 * beam frame. That frame's axes are `inFile` in the file, and `beamAxes` in the laboratory.
 */
export function placedStokes(inFile: Axes, beamAxes: Axes, p: Vec3, stokes: Vec3): Vec3 {
  const mark = cross(p, Math.abs(p[0]) < Math.abs(p[1]) ? SAME[0] : SAME[1]);
  return toStored(tiltOf(beamAxes, toAxes(inFile, p), toAxes(inFile, mark)), toLocal(tiltOf(SAME, p, mark), stokes));
}
