// A momentum as p₋ and the part across the laser that is left once the beam's own tilt is taken out. This is a
// Lorentz transformation that leaves a plane wave as it is and makes the collision head-on, so small angles to the
// beam keep their precision at any crossing angle.

import { energyOf, lightFront } from '../physics/push.ts';
import { inner, type Pair } from '../planar.ts';
import { type Axes, addScaled, dot, scale, snap, type Vec3 } from '../vector.ts';

/** Below this 1 − cos of the angle between beam and laser, the laser's own axis serves the beam better. */
const LEAST_LAG = 1e-3;
const BEAM: Vec3 = [0, 0, -1];

export interface HeadOnFrame {
  /** The laser's direction. Vectors are in the beam frame. */
  n: Vec3;
  /** p⊥/p₋ of the beam's axis, along the pulse's axes. */
  tilt: Pair;
  /** The momentum that each unit of `minus` and of `across` stands for. */
  perMinus: Vec3;
  perAcross: [Vec3, Vec3];
  /** across = p·projector − tilt·(γ + p_z) */
  projectors: [Vec3, Vec3];
}

export interface FrontMomentum {
  minus: number;
  /** p⊥ − tilt·p₋ */
  across: Pair;
}

export function headOnFrame([first, second, n]: Axes): HeadOnFrame {
  const lag = 1 - dot(BEAM, n);
  const tilted = lag > LEAST_LAG;
  const tilt: Pair = tilted ? [dot(BEAM, first) / lag, dot(BEAM, second) / lag] : [0, 0];
  const perAcross = [first, second].map((axis, i) => snap(addScaled(axis, n, tilt[i]))) as [Vec3, Vec3];
  const projectors = perAcross.map(([x, y, z]): Vec3 => [x, y, tilted ? 0 : z]) as [Vec3, Vec3];
  return { n, tilt, perMinus: tilted ? scale(BEAM, 1 / lag) : scale(n, -0.5), perAcross, projectors };
}

/** `mass2` is 1 for a lepton, and 1 + ⟨a²⟩ for its mean momentum in the wave. */
export function fromFront(frame: HeadOnFrame, { minus, across }: FrontMomentum, mass2 = 1): Vec3 {
  const forward = addScaled(scale(frame.perMinus, minus), frame.n, (mass2 + inner(across, across)) / (2 * minus));
  return addScaled(addScaled(forward, frame.perAcross[0], across[0]), frame.perAcross[1], across[1]);
}

export function toFront({ n, tilt, projectors }: HeadOnFrame, p: Vec3, mass = 1): FrontMomentum {
  const energy = energyOf(p, mass);
  const behind = lightFront(p, energy, mass, BEAM);
  return {
    minus: lightFront(p, energy, mass, n),
    across: [dot(p, projectors[0]) - tilt[0] * behind, dot(p, projectors[1]) - tilt[1] * behind],
  };
}
