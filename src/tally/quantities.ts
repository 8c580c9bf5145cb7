// What a histogram may ask of a particle, and which particles have it.

import { ELECTRON_MASS_MEV } from '../constants.ts';
import type { Kind } from '../input/dimensions.ts';
import type { Histogram, Quantity } from '../setup.ts';

/** Values inside times `factor` are in the result's `unit`. */
interface Measure {
  kind: Kind;
  unit: string;
  factor: number;
}

const ENERGY: Measure = { kind: 'energy', unit: 'MeV', factor: ELECTRON_MASS_MEV };
const MOMENTUM: Measure = { kind: 'momentum', unit: 'MeV/c', factor: ELECTRON_MASS_MEV };
const ANGLE: Measure = { kind: 'angle', unit: 'mrad', factor: 1000 };
const NUMBER: Measure = { kind: 'number', unit: '', factor: 1 };
// These are measured in the result's units at once, so that an axis does not depend on the laser's wavelength.
export const ON_SCREEN = { kind: 'length', unit: 'mm', factor: 1, size: 1e-3 } as const;
export const PLACE = { kind: 'length', unit: 'um', factor: 1, size: 1e-6 } as const;
export const TIME = { kind: 'time', unit: 'fs', factor: 1, size: 1e-15 } as const;

export const MEASURES: Record<Quantity, Measure> = {
  energy: ENERGY,
  kinetic_energy: ENERGY,
  light_front_fraction: NUMBER,
  theta: ANGLE,
  theta_x: ANGLE,
  theta_y: ANGLE,
  phi: ANGLE,
  px: MOMENTUM,
  py: MOMENTUM,
  pz: MOMENTUM,
  x: ON_SCREEN,
  y: ON_SCREEN,
  r: ON_SCREEN,
  chi: NUMBER,
  birth_a0: NUMBER,
  birth_x: PLACE,
  birth_y: PLACE,
  birth_z: PLACE,
  birth_t: TIME,
  photons_per_primary: NUMBER,
  stokes_1: NUMBER,
  stokes_2: NUMBER,
  stokes_3: NUMBER,
  pol_x: NUMBER,
  pol_y: NUMBER,
  spin_x: NUMBER,
  spin_y: NUMBER,
  spin_z: NUMBER,
  helicity: NUMBER,
};

export const SCREEN_QUANTITIES: readonly Quantity[] = ['x', 'y', 'r'];
export const BIRTH_EVENT: readonly Quantity[] = ['birth_x', 'birth_y', 'birth_z', 'birth_t'];
export const OF_SECONDARIES: readonly Quantity[] = ['chi', 'birth_a0', ...BIRTH_EVENT];
export const STOKES: readonly Quantity[] = ['stokes_1', 'stokes_2', 'stokes_3'];
export const OF_PHOTONS: readonly Quantity[] = [...STOKES, 'pol_x', 'pol_y'];
export const SPIN: readonly Quantity[] = ['spin_x', 'spin_y', 'spin_z'];

export const isWhole = (quantity: Quantity): boolean => quantity === 'photons_per_primary';

/** The quantity that each particle adds in place of 1, unless that is its energy. It may be negative. */
export const signedWeightOf = ({ weight }: Pick<Histogram, 'weight'>): Quantity | undefined =>
  weight === 'count' || weight === 'energy' ? undefined : weight;

/** The quantity that is summed in each bin, beside the particles or their energy. */
export const summedIn = (histogram: Omit<Histogram, 'axes'>): Quantity | undefined =>
  histogram.meanOf ?? signedWeightOf(histogram);

type Asking = Omit<Histogram, 'axes'> & { axes: { of: Quantity }[] };

export function asksFor(histogram: Asking, quantities: readonly Quantity[]): boolean {
  const asked = [...histogram.axes, ...(histogram.where ?? [])].map(({ of }) => of);
  return quantities.some((quantity) => asked.includes(quantity) || quantity === summedIn(histogram));
}

/** Which particles have the histogram's quantities. */
export const membership = (histogram: Asking): { primaries: boolean; secondaries: boolean } => ({
  primaries: !asksFor(histogram, OF_SECONDARIES),
  secondaries: !asksFor(histogram, ['photons_per_primary']),
});

/** Whether it counts every particle of its species once, so that the species' own sums serve it too. */
export function countsAll(histogram: Histogram): boolean {
  const { primaries, secondaries } = membership(histogram);
  const { weight, where, screen } = histogram;
  return weight === 'count' && !where && screen === undefined && primaries && secondaries;
}

/** The quantities of its axes whose mean and rms need sums of their own. A weight of either sign gives neither. */
export function spreadsOf(histogram: Histogram): Quantity[] {
  if (histogram.weight === 'helicity') return [];
  const quantities = new Set(histogram.axes.map(({ of }) => of));
  if (countsAll(histogram)) quantities.delete('energy');
  return [...quantities];
}
