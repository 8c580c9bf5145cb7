// Between the wave's basis of polarization.ts and a photon's stored one.

import { type Axes, fromAxes, type Vec3 } from '../../vector.ts';
import { tiltOf, toLocal, toStored } from '../stokes.ts';
import type { Transverse } from './angles.ts';

interface WaveBasis {
  toStored(stokes: Vec3): Vec3;
  toWave(stokes: Vec3): Vec3;
}

/**
 * For a photon of momentum `p`, whose k⊥/k₋ along the pulse's axes is `slope`. Carried over to the photon, those axes
 * are mirrored, which turns the sign of S₂; and a potential (sin, helicity·cos) has photons of the opposite helicity.
 */
export function waveBasis(
  beamAxes: Axes,
  pulse: { axes: Axes; helicity: number },
  p: Vec3,
  [x, y]: Transverse,
): WaveBasis {
  const part = (2 * x) / (1 + x * x + y * y);
  const tilt = tiltOf(beamAxes, p, fromAxes(pulse.axes, [1 - part * x, -part * y, part]));
  const mirrored = ([first, second, third]: Vec3): Vec3 => [first, -second, -pulse.helicity * third];
  return {
    toStored: (stokes) => toStored(tilt, mirrored(stokes)),
    toWave: (stokes) => mirrored(toLocal(tilt, stokes)),
  };
}
