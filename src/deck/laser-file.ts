// A laser that a file gives, as a pulse in normalised units.

import { SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { makeEnvelope } from '../fields/envelope.ts';
import { roundTo } from '../input/numbers.ts';
import { parseQuantity } from '../input/units.ts';
import type { LaserFile } from '../laser-file/propagate.ts';
import { usesLma } from '../physics/lma/choice.ts';
import type { Pulse } from '../setup.ts';
import type { LoadedLaser } from '../shape.ts';
import { addScaled, fromAxes, type Vec3 } from '../vector.ts';
import { isMapping, type Mapping } from './keys.ts';
import { a0OfIntensity, limitedA0, pulseAxes } from './laser.ts';
import type { Deck, LaserDeck } from './schema.ts';

export interface NamedLaserFile extends LaserFile {
  digest: string;
}

/** By path. */
export type LaserFiles = ReadonlyMap<string, NamedLaserFile>;

/** What a file settles. */
export const SHAPE_KEYS = [
  'wavelength',
  'duration',
  'waist',
  'polarization',
  'helicity',
  'envelope',
  'ramp',
  'chirp',
  'gdd',
  'tod',
] as const;

/** Takes back the defaults of those keys, so that the deck holds only the ones that were written. */
export function dropShapeDefaults(deck: Deck, input: Mapping): void {
  for (const [index, laser] of [deck.laser ?? []].flat().entries()) {
    const written = [input.laser].flat()[index];
    if (laser.file === undefined || !isMapping(written)) continue;
    for (const key of SHAPE_KEYS) if (!(key in written)) Reflect.deleteProperty(laser, key);
  }
}

/** Until its file is read, any pulse will do to check the rest of the deck with. */
export const standInFor = ({ file: _, ...laser }: LaserDeck): LaserDeck => ({
  ...laser,
  a0: 1,
  wavelength: '0.8 um',
  duration: '30 fs',
  polarization: 'linear',
  envelope: 'gaussian',
  chirp: 0,
});

function peakAmplitude(path: string, laser: LaserDeck, file: LaserFile): number {
  if (laser.a0 !== undefined) return laser.a0;
  if (laser.intensity) {
    const intensity = parseQuantity(laser.intensity, 'intensity');
    return limitedA0(
      `${path}.intensity`,
      a0OfIntensity(intensity, (1 + file.helicity ** 2) / 2, file.reducedWavelength),
    );
  }
  if (!laser.energy) return limitedA0(`${path}.file`, file.a0);
  return limitedA0(`${path}.energy`, file.a0 * Math.sqrt(parseQuantity(laser.energy, 'energy') / file.energy));
}

function checkModels(path: string, { physics, numerics }: Deck, { helicity }: LaserFile): void {
  if (Number.isInteger(helicity)) return;
  const elliptical = `${path}.file, whose polarization is elliptical, with axes of 1 to ${roundTo(Math.abs(helicity), 3)}`;
  if (usesLma(physics)) {
    const [key, other] = physics.emission === 'lma' ? ['emission', 'improved-lcfa'] : ['pairs', 'lcfa or nlo'];
    throw new KeyError(
      `physics.${key}`,
      `lma has the harmonics of linear and circular waves only, so it cannot go with ${elliptical}. Use ${other}.`,
    );
  }
  if (physics.recoil === 'gaunt' && numerics.pusher === 'averaged') {
    throw new KeyError('numerics.pusher', `averaged cannot go with recoil: gaunt in ${elliptical}. Use pusher: auto.`);
  }
}

export function buildFilePulse(
  path: string,
  laser: LaserDeck,
  file: NamedLaserFile,
  deck: Deck,
  lengthUnit: number,
): Pulse {
  const { shape, peak, reducedWavelength } = file;
  checkModels(path, deck, file);
  const frequency = lengthUnit / reducedWavelength;
  const angle = parseQuantity(laser.polarization_angle, 'angle');
  const toLab = (from: Vec3, own: Vec3): Vec3 =>
    addScaled(from, fromAxes(pulseAxes(laser.direction, angle), own), 1 / frequency);
  const focus = toLab(laser.focus.map((text) => parseQuantity(text, 'length') / lengthUnit) as Vec3, file.origin);
  const delay = (parseQuantity(laser.delay, 'time') * SPEED_OF_LIGHT) / lengthUnit + file.delay / frequency;
  const a0 = peakAmplitude(path, laser, file);

  const [micrometres, femtoseconds] = [1e6 * lengthUnit, (1e15 * lengthUnit) / SPEED_OF_LIGHT];
  const loaded: LoadedLaser = {
    key: path,
    wavelength_um: 2e6 * Math.PI * reducedWavelength,
    energy_j: file.energy * (a0 / file.a0) ** 2,
    a0,
    helicity: file.helicity,
    duration_fs: (femtoseconds * peak.widths[2]) / frequency,
    spot_fwhm_um: peak.widths.slice(0, 2).map((width) => (micrometres * width) / frequency),
    waist_um: file.spots.map((spot) => (micrometres * spot) / frequency),
    peak_um: toLab(focus, peak.position).map((place) => micrometres * place),
    peak_fs: femtoseconds * (delay + (peak.phase + peak.position[2]) / frequency),
    terms: 2 * shape.pairs,
    misfit: file.misfit,
  };
  return {
    a0,
    frequency,
    envelope: makeEnvelope('gaussian', file.length),
    waist: Math.sqrt(shape.axes[0].waist * shape.axes[1].waist) / frequency,
    helicity: file.helicity,
    carrierPhase: parseQuantity(laser.carrier_phase, 'angle') + file.carrierPhase,
    chirp: 0,
    axes: pulseAxes(laser.direction, angle + Math.atan2(shape.turn[1], shape.turn[0])),
    focus,
    delay,
    shape,
    file: { digest: file.digest, loaded, warnings: file.warnings.map((warning) => `${path}.file: ${warning}`) },
  };
}
