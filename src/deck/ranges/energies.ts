// The energies that a histogram's particles may end with.

import { chargeOf, massOf } from '../../beam/sample.ts';
import { isFriction } from '../../physics/friction.ts';
import { type Histogram, isMade, type Quantity } from '../../setup.ts';
import type { Exposure } from './field-effects.ts';

export type Interval = [number, number];
/** With whether it takes the beam's own particles, and those that are made. */
export type Selection = Omit<Histogram, 'axes'> & { primaries: boolean; secondaries: boolean };

/** The spectrum falls as exp(−2u/3χ), where u is the photon's energy over what its lepton keeps. */
const HARDEST = 15;

export const hull = (values: number[]): Interval => [
  values.reduce((a, b) => Math.min(a, b), Infinity),
  values.reduce((a, b) => Math.max(a, b), -Infinity),
];

export const clamped = (value: number, [low, high]: Interval): number => Math.min(Math.max(value, low), high);
export const within = ([low, high]: Interval, limits: Interval): Interval => [
  clamped(low, limits),
  clamped(high, limits),
];

export function cutOn({ where }: Selection, quantity: Quantity): Interval {
  const cut = where?.find(({ of }) => of === quantity);
  return [cut?.min ?? -Infinity, cut?.max ?? Infinity];
}

export function allowedEnergies(selection: Selection): Interval {
  const [total, kinetic] = [cutOn(selection, 'energy'), cutOn(selection, 'kinetic_energy')];
  const mass = massOf(selection.species);
  return [Math.max(total[0], kinetic[0] + mass), Math.min(total[1], kinetic[1] + mass)];
}

/** The most of its lepton's energy that a photon takes. */
export const hardestShare = ({ chi }: Exposure): number => (HARDEST * chi) / (1 + HARDEST * chi);

export const recoils = ({ setup: { physics } }: Exposure): boolean =>
  isFriction(physics.recoil) || (physics.recoil === 'quantum' && physics.emission !== 'none');

/** A lepton that is slower than the quiver may be carried off by the wave. */
const gainOf = ({ quiver, highest }: Exposure): number => (highest < 3 * quiver ? (quiver * quiver) / 2 : 0);

/** What a lepton may gain or lose without radiating, in a focus or between two pulses. */
const exchangeOf = ({ frame, quiver, ponderomotive, highest }: Exposure): number =>
  frame.pulses.length > 1 ? quiver : Math.min(ponderomotive / highest, quiver);

export function sourcesOf({ setup }: Exposure, { species, primaries, secondaries }: Selection) {
  const isBeam = primaries && species === setup.beam.species;
  // A species that cannot occur still needs a range.
  return { isBeam, isNew: !isBeam || (secondaries && isMade(setup, species)) };
}

/** Whatever the cuts. */
export function energyExtent(exposure: Exposure, selection: Selection): Interval {
  const { lowest, highest, loss, chi, work, setup } = exposure;
  const { isBeam, isNew } = sourcesOf(exposure, selection);
  const mass = massOf(selection.species);
  const top = highest + Math.max(-work[0], work[1]) + gainOf(exposure);
  if (!mass) return [isNew ? 0 : lowest, isBeam ? highest : top * hardestShare(exposure)];
  if (isNew) return [mass, top];
  const [least, most] = hull(work.map((part) => part * chargeOf(setup.beam.species)));
  const straggling = setup.physics.recoil === 'quantum' ? HARDEST * chi + 5 * Math.sqrt(loss * chi) : 0;
  const kept = recoils(exposure) ? 1 / (1 + 1.3 * loss + straggling) : 1;
  const [exchange, gain] = [exchangeOf(exposure), gainOf(exposure)];
  return [Math.max(gain ? 0 : (lowest + least - exchange) * kept, mass), highest + most + exchange + gain];
}
