// The units that decks, formulas and table headers may name, and their sizes in SI.

import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../constants.ts';

/** Powers of length, time, mass, charge and angle. */
export type Dimension = readonly number[];

export interface Unit {
  /** In SI. */
  size: number;
  dimension: Dimension;
}

/** J */
export const MEV = 1e6 * ELEMENTARY_CHARGE;
/** mc², in J. */
export const REST_ENERGY = ELECTRON_MASS_MEV * MEV;
/** kg */
export const ELECTRON_MASS = REST_ENERGY / SPEED_OF_LIGHT ** 2;

export const KINDS = {
  number: { dimension: [0, 0, 0, 0, 0], noun: 'a pure number', units: ['%'] },
  length: { dimension: [1, 0, 0, 0, 0], noun: 'a length', units: ['um', 'nm', 'mm', 'm'] },
  time: { dimension: [0, 1, 0, 0, 0], noun: 'a time', units: ['fs', 'ps', 'ns', 's'] },
  gdd: { dimension: [0, 2, 0, 0, 0], noun: 'a time squared', units: ['fs^2', 'ps^2'] },
  tod: { dimension: [0, 3, 0, 0, 0], noun: 'a time cubed', units: ['fs^3', 'ps^3'] },
  energy: { dimension: [2, -2, 1, 0, 0], noun: 'an energy', units: ['MeV', 'GeV', 'keV', 'eV', 'J'] },
  momentum: { dimension: [1, -1, 1, 0, 0], noun: 'a momentum', units: ['MeV/c', 'GeV/c', 'eV/c', 'mc'] },
  angle: { dimension: [0, 0, 0, 0, 1], noun: 'an angle', units: ['deg', 'mrad', 'urad', 'rad'] },
  charge: { dimension: [0, 0, 0, 1, 0], noun: 'a charge', units: ['pC', 'nC', 'C'] },
  intensity: { dimension: [0, -3, 1, 0, 0], noun: 'an intensity', units: ['W/cm^2', 'W/m^2'] },
  electric: { dimension: [1, -2, 1, -1, 0], noun: 'an electric field', units: ['V/m', 'GV/m', 'TV/m'] },
  magnetic: { dimension: [0, -1, 1, -1, 0], noun: 'a magnetic field', units: ['T', 'kT', 'mT'] },
  emittance: { dimension: [1, 0, 0, 0, 1], noun: 'an emittance', units: ['mm mrad', 'um', 'nm rad'] },
  gradient: { dimension: [1, -2, 1, 0, 0], noun: 'an energy per length', units: ['MeV/um', 'GeV/mm'] },
} as const;
export type Kind = keyof typeof KINDS;

export const sameDimension = (a: Dimension, b: Dimension): boolean => a.every((n, i) => Math.abs(n - b[i]) < 1e-9);
/** Of a·b^power. */
export const combine = (a: Dimension, b: Dimension, power: number): Dimension => a.map((n, i) => n + power * b[i]);

/** "a length", or failing a name, its SI base units. */
export function describeDimension(dimension: Dimension): string {
  const kind = Object.values(KINDS).find((known) => sameDimension(known.dimension, dimension));
  const powers = ['m', 's', 'kg', 'C', 'rad'].flatMap((base, i) =>
    dimension[i] === 0 ? [] : dimension[i] === 1 ? base : `${base}^${Number(dimension[i].toPrecision(3))}`,
  );
  return kind?.noun ?? `a value in ${powers.join(' ')}`;
}

const PREFIXES = { a: -18, f: -15, p: -12, n: -9, u: -6, m: -3, c: -2, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18 };

function family(name: string, prefixes: string, dimension: Dimension, size = 1): [string, Unit][] {
  const prefixed = [...prefixes].map((prefix): [string, Unit] => [
    prefix + name,
    { size: size * Number(`1e${PREFIXES[prefix as keyof typeof PREFIXES]}`), dimension },
  ]);
  return [[name, { size, dimension }], ...prefixed];
}

/** Only the prefixes met in this field, so that letter case rarely matters. */
export const UNITS: ReadonlyMap<string, Unit> = new Map([
  ...family('m', 'pnumck', KINDS.length.dimension),
  ...family('s', 'afpnum', KINDS.time.dimension),
  ...family('eV', 'kMGTP', KINDS.energy.dimension, ELEMENTARY_CHARGE),
  ...family('J', 'numk', KINDS.energy.dimension),
  ...family('W', 'kMGTPE', [2, -3, 1, 0, 0]),
  ...family('V', 'kMGTP', [2, -2, 1, -1, 0]),
  ...family('T', 'umkMG', KINDS.magnetic.dimension),
  ...family('G', 'kMG', KINDS.magnetic.dimension, 1e-4),
  ...family('C', 'afpnu', KINDS.charge.dimension),
  ...family('Hz', 'kMGTP', [0, -1, 0, 0, 0]),
  ...family('rad', 'num', KINDS.angle.dimension),
  ...family('deg', '', KINDS.angle.dimension, Math.PI / 180),
  ...family('kg', '', [0, 0, 1, 0, 0]),
  ...family('c', '', [1, -1, 0, 0, 0], SPEED_OF_LIGHT),
  ...family('mc', '', KINDS.momentum.dimension, ELECTRON_MASS * SPEED_OF_LIGHT),
]);

/** The SI size of the normalised unit of `dimension`: built from c/ω₀, c, and the electron's mass and charge. */
export function normalisedUnit([length, time, mass, charge]: Dimension, lengthUnit: number): number {
  return lengthUnit ** (length + time) * SPEED_OF_LIGHT ** -time * ELECTRON_MASS ** mass * ELEMENTARY_CHARGE ** charge;
}
