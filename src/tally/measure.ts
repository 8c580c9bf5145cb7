// A final particle's quantities, and whether it enters a histogram.

import { SPEED_OF_LIGHT } from '../constants.ts';
import { lightFront } from '../physics/push.ts';
import { tiltOf } from '../physics/stokes.ts';
import type { Histogram, Quantity } from '../setup.ts';
import { type Axes, cross, dot, fromAxes, norm, toAxes, type Vec3 } from '../vector.ts';
import { boundsOf } from './binning.ts';
import { ON_SCREEN, PLACE, TIME } from './quantities.ts';

/** Where a secondary was made, in the beam frame, and the lasers' local a0 there. */
export interface Birth {
  position: Vec3;
  time: number;
  amplitude: number;
}

/** In the beam frame, but for a spin. `position` is any point of its final line. */
export interface Final {
  p: Vec3;
  mass: number;
  energy: number;
  position: Vec3;
  birthChi: number;
  birth?: Birth;
  primaryMinus: number;
  photons: number;
  polarization: Vec3;
}

interface Geometry {
  lengthUnit: number;
  frame: { beamAxes: Axes; axis: Vec3 };
}

/** A path nearer than this angle to a screen's plane misses it, which keeps positions finite. */
export const GRAZING = 1e-6;

const NO_BIRTH: Birth = { position: [0, 0, 0], time: 0, amplitude: 0 };

export const reachesScreen = ([x, y, z]: Vec3): boolean => -z > GRAZING * Math.hypot(x, y);

const onScreen = ({ p, position }: Final, screen: number, i: number): number =>
  position[i] - (p[i] / p[2]) * (screen + position[2]);

/** The mean square of the polarization vector's component along an axis of the lab. */
function polarizedAlong(beamAxes: Axes, { p, energy, polarization }: Final, lab: Vec3): number {
  const axis = toAxes(beamAxes, lab);
  const [cos, sin] = tiltOf(beamAxes, p, axis);
  return ((norm(cross(p, axis)) / energy) ** 2 * (1 + cos * polarization[0] + sin * polarization[1])) / 2;
}

const componentOf = (quantity: Quantity): number => 'xyz123'.indexOf(quantity[quantity.length - 1]) % 3;

export function measure({ lengthUnit, frame }: Geometry, it: Final, quantity: Quantity, screen = 0): number {
  const { p, energy, mass, birth = NO_BIRTH } = it;
  const [x, y, z] = p;
  switch (quantity) {
    case 'energy':
      return energy;
    case 'kinetic_energy':
      return mass ? dot(p, p) / (energy + mass) : energy;
    case 'light_front_fraction':
      return lightFront(p, energy, mass, frame.axis) / it.primaryMinus;
    case 'theta':
      return Math.atan2(Math.hypot(x, y), 0 - z);
    case 'theta_x':
      return Math.atan2(x + 0, 0 - z);
    case 'theta_y':
      return Math.atan2(y + 0, 0 - z);
    case 'phi':
      return Math.atan2(y + 0, x + 0);
    case 'px':
    case 'py':
    case 'pz':
      return fromAxes(frame.beamAxes, p)[componentOf(quantity)];
    case 'x':
    case 'y':
      return (onScreen(it, screen, componentOf(quantity)) * lengthUnit) / ON_SCREEN.size;
    case 'r':
      return (Math.hypot(onScreen(it, screen, 0), onScreen(it, screen, 1)) * lengthUnit) / ON_SCREEN.size;
    case 'chi':
      return it.birthChi;
    case 'birth_a0':
      return birth.amplitude;
    case 'birth_x':
    case 'birth_y':
    case 'birth_z':
      return (fromAxes(frame.beamAxes, birth.position)[componentOf(quantity)] * lengthUnit) / PLACE.size;
    case 'birth_t':
      return (birth.time * lengthUnit) / SPEED_OF_LIGHT / TIME.size;
    case 'photons_per_primary':
      return it.photons;
    case 'stokes_1':
    case 'stokes_2':
    case 'stokes_3':
    case 'spin_x':
    case 'spin_y':
    case 'spin_z':
      return it.polarization[componentOf(quantity)];
    case 'pol_x':
      return polarizedAlong(frame.beamAxes, it, [1, 0, 0]);
    case 'pol_y':
      return polarizedAlong(frame.beamAxes, it, [0, 1, 0]);
    case 'helicity':
      return mass ? dot(it.polarization, fromAxes(frame.beamAxes, p)) / (norm(p) || 1) : it.polarization[2];
  }
}

export function passes(geometry: Geometry, { where, screen }: Histogram, it: Final): boolean {
  if (screen !== undefined && !reachesScreen(it.p)) return false;
  return (where ?? []).every((cut) => {
    const [value, [min, max]] = [measure(geometry, it, cut.of, screen), boundsOf(cut)];
    return value >= min && value <= max;
  });
}
