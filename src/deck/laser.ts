// A deck's laser as a pulse in normalised units.

import { SPEED_OF_LIGHT, VACUUM_PERMITTIVITY } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { envelopeEdge, makeEnvelope, RAMP_HALF_INTENSITY } from '../fields/envelope.ts';
import { LEAST_WAIST } from '../fields/pulse.ts';
import { ellipticalShape } from '../fields/shaped/elliptical.ts';
import { KINDS, normalisedUnit } from '../input/dimensions.ts';
import { atKey } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { formatNumber, roundTo } from '../input/numbers.ts';
import { parseQuantity, readQuantity } from '../input/units.ts';
import type { Pulse } from '../setup.ts';
import { type Axes, addScaled, scale, snap, type Vec3 } from '../vector.ts';
import { shapePulse } from './pulse-shape.ts';
import type { LaserDeck } from './schema.ts';

/** In periods. */
const DURATIONS = [0.05, 1e6];

/** c/ω, in m. */
export const reducedWavelength = (laser: LaserDeck): number =>
  parseQuantity(laser.wavelength, 'length') / (2 * Math.PI);

/** x, y and z after the least rotation that takes z to `direction` (about y for −z), then `angle` about it. */
export function pulseAxes(direction: Vec3, angle: number): Axes {
  const [across, length] = [Math.hypot(direction[0], direction[1]), Math.hypot(...direction)];
  const [cos, sin] = across > 0 ? [direction[0] / across, direction[1] / across] : [1, 0];
  const forward = direction.map((n) => n / length) as Vec3;
  const polar: Vec3 = [forward[2] * cos, forward[2] * sin, -across / length];
  const azimuthal: Vec3 = [-sin, cos, 0];
  const turn = angle - Math.atan2(sin, cos);
  const mix = (a: number, b: number) => snap(addScaled(scale(polar, a), azimuthal, b));
  return [mix(Math.cos(turn), Math.sin(turn)), mix(-Math.sin(turn), Math.cos(turn)), snap(forward)];
}

function pulseEnvelope(path: string, laser: LaserDeck) {
  if (typeof laser.envelope === 'object') {
    // Until its file is read, any pulse will do to check the rest of the deck with.
    return typeof laser.envelope.table === 'string' ? makeEnvelope('gaussian', 100) : laser.envelope.table;
  }
  const omega = SPEED_OF_LIGHT / reducedWavelength(laser);
  const fwhm = omega * parseQuantity(laser.duration, 'time');
  const ramp = laser.ramp ? omega * parseQuantity(laser.ramp, 'time') : 2 * Math.PI;
  for (const [key, phase] of Object.entries({ duration: fwhm, ramp })) {
    const periods = phase / (2 * Math.PI);
    if (periods < DURATIONS[0] || periods > DURATIONS[1]) {
      const range = DURATIONS.map(formatNumber).join(' to ');
      throw new KeyError(
        `${path}.${key}`,
        `is ${formatNumber(roundTo(periods, 3))} periods, outside ${range}. Check its unit.`,
      );
    }
  }
  if (laser.envelope === 'flattop' && fwhm < 2 * RAMP_HALF_INTENSITY * ramp) {
    const least = roundTo((2 * RAMP_HALF_INTENSITY * ramp * 1e15) / omega, 4);
    throw new KeyError(
      `${path}.duration`,
      `is less than the ${least} fs of the flattop's edges. Shorten ${path}.ramp.`,
    );
  }
  const envelope = makeEnvelope(laser.envelope, fwhm, ramp);
  const steepest = 1 / (2 * envelopeEdge(envelope, 0.1));
  if (Math.abs(laser.chirp) > steepest) {
    const cure = `Keep it within ±${roundTo(steepest, 3)}`;
    throw new KeyError(`${path}.chirp`, `takes the frequency through zero inside the pulse. ${cure}.`);
  }
  return envelope;
}

/** The 1/e² radii along x and y, in m. A FWHM is read as its rms, which is half the radius. */
function waistsOf({ waist }: LaserDeck): number[] | null {
  if (waist === undefined) return null;
  const texts = typeof waist === 'string' ? [waist, waist] : [waist.x, waist.y];
  return texts.map((text) => parseQuantity(text, 'length') * (readQuantity(text, 'length').measure ? 2 : 1));
}

function checkWaist(key: string, wavelengths: number): void {
  if (wavelengths >= LEAST_WAIST * (1 - 1e-12)) return;
  const reason = `the focused pulse's fields hold only from ${LEAST_WAIST}`;
  throw new KeyError(key, `is ${roundTo(wavelengths, 3)} wavelengths, but ${reason}. Widen it.`);
}

/** `meanSquare` is the cycle average of a² over a0², and `reduced` is c/ω in m. */
export const a0OfIntensity = (intensity: number, meanSquare: number, reduced: number): number =>
  Math.sqrt(intensity / (VACUUM_PERMITTIVITY * SPEED_OF_LIGHT * meanSquare)) /
  normalisedUnit(KINDS.electric.dimension, reduced);

export function limitedA0(key: string, a0: number): number {
  if (a0 <= LIMITS.a0) return a0;
  throw new KeyError(key, `gives a0 = ${roundTo(a0, 3)}, over the limit of ${LIMITS.a0}. Check its unit.`);
}

function amplitude(path: string, laser: LaserDeck, squareIntegral: number): number {
  if (laser.a0 !== undefined) return laser.a0;
  const reduced = reducedWavelength(laser);
  const waists = waistsOf(laser);
  const area = waists ? (Math.PI * (waists[0] * waists[1])) / 2 : Infinity;
  const time = (squareIntegral * reduced) / SPEED_OF_LIGHT;
  const intensity = laser.intensity
    ? parseQuantity(laser.intensity, 'intensity')
    : parseQuantity(laser.energy, 'energy') / (area * time);
  const a0 = a0OfIntensity(intensity, laser.polarization === 'circular' ? 1 : 0.5, reduced);
  return limitedA0(`${path}.${laser.intensity ? 'intensity' : 'energy'}`, a0);
}

export function buildPulse(path: string, laser: LaserDeck, lengthUnit: number): Pulse {
  const length = (text: string) => parseQuantity(text, 'length') / lengthUnit;
  const waists = waistsOf(laser);
  for (const [axis, waist] of waists?.entries() ?? []) {
    const key = typeof laser.waist === 'string' ? `${path}.waist` : `${path}.waist.${'xy'[axis]}`;
    checkWaist(key, waist / lengthUnit / length(laser.wavelength));
  }
  const isRound = !waists || Math.abs(waists[0] / waists[1] - 1) < 1e-12;
  const angle = parseQuantity(laser.polarization_angle, 'angle');
  const source = pulseEnvelope(path, laser);
  const shape = shapePulse(path, laser, source, reducedWavelength(laser));
  const a0 = amplitude(path, laser, shape.squareIntegral);
  return {
    a0: a0 * shape.peak,
    ...((laser.gdd || laser.tod) && { compressedA0: a0 }),
    ...(Array.isArray(source) && { envelopeRows: source.join(';') }),
    frequency: lengthUnit / reducedWavelength(laser),
    envelope: shape.envelope,
    waist: waists && (isRound ? waists[0] : Math.sqrt(waists[0] * waists[1])) / lengthUnit,
    ...(!isRound && {
      shape: atKey(`${path}.waist`, () =>
        ellipticalShape(
          shape,
          waists.map((waist) => waist / reducedWavelength(laser)),
          angle,
        ),
      ),
    }),
    helicity: laser.polarization === 'linear' ? 0 : laser.helicity === -1 ? -1 : 1,
    carrierPhase: parseQuantity(laser.carrier_phase, 'angle') + shape.carrierPhase,
    chirp: shape.chirp,
    axes: pulseAxes(laser.direction, angle),
    focus: laser.focus.map(length) as Vec3,
    delay: (parseQuantity(laser.delay, 'time') * SPEED_OF_LIGHT) / lengthUnit,
  };
}
