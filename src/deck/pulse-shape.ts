// What dispersion or a measured table makes of a laser's pulse in time.

import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError, KeyError } from '../errors.ts';
import { envelopeSquareIntegral } from '../fields/envelope.ts';
import {
  type Compressed,
  compressedFrom,
  type Dispersed,
  disperse,
  FIELD_BAND,
  stretchGaussian,
} from '../fields/envelope-dispersion.ts';
import { atKey } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { parseQuantity } from '../input/units.ts';
import type { Envelope, EnvelopeTable } from '../setup.ts';
import type { LaserDeck } from './schema.ts';

export type EnvelopeRow = [time: string, intensity: number, phase?: string];

interface PulseShape extends Dispersed {
  /** ∫g² dφ before dispersion, where g has a peak of 1. */
  squareIntegral: number;
}

/** Of the peak intensity: the most at a table's ends. */
const CLIPPED = 0.01;
/** Of the peak field: the most by which the complex envelope may change from row to row. */
const COARSE = 0.5;
/** Beyond its ends, a table fades out over this phase. */
const FADE = 4 * Math.PI;
/** In periods, as for a duration. */
const LONGEST = 1e6;

/** The slopes of the cubic spline through the values that is level at both ends. */
function splineSlopes(phases: number[], values: number[]): number[] {
  const [slopes, uppers] = [phases.map(() => 0), phases.map(() => 0)];
  for (let i = 1; i < phases.length - 1; i++) {
    const [before, after] = [1 / (phases[i] - phases[i - 1]), 1 / (phases[i + 1] - phases[i])];
    const rises = 3 * ((values[i] - values[i - 1]) * before ** 2 + (values[i + 1] - values[i]) * after ** 2);
    const pivot = 2 * (before + after) - before * uppers[i - 1];
    uppers[i] = after / pivot;
    slopes[i] = (rises - before * slopes[i - 1]) / pivot;
  }
  for (let i = phases.length - 2; i > 0; i--) slopes[i] -= uppers[i] * slopes[i + 1];
  return slopes;
}

function splineThrough(phases: number[], values: number[]): (phase: number) => number {
  const slopes = splineSlopes(phases, values);
  return (phase) => {
    let [low, high] = [0, phases.length - 1];
    const beyond = Math.max(phases[low] - phase, phase - phases[high]) / FADE;
    if (beyond >= 0)
      return values[phase <= phases[low] ? low : high] * (beyond < 1 ? Math.cos((Math.PI * beyond) / 2) ** 2 : 0);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = phases[middle] > phase ? [low, middle] : [middle, high];
    }
    const width = phases[high] - phases[low];
    const [t, rise] = [(phase - phases[low]) / width, values[high] - values[low]];
    const bends = (1 - t) * (width * slopes[low] - rise) - t * (width * slopes[high] - rise);
    return values[low] + t * (rise + (1 - t) * bends);
  };
}

/** The field's envelope, with the brightest row at φ = 0. `omega` is the carrier's, in rad/s. */
function measuredPulse(key: string, rows: EnvelopeRow[], omega: number): Compressed {
  if (rows.length < 5 || rows.length > LIMITS.envelopeRows) {
    throw new KeyError(key, `has ${rows.length} rows, but needs from 5 up to the limit of ${LIMITS.envelopeRows}.`);
  }
  const brightest = rows.reduce((best, row) => (row[1] > best[1] ? row : best));
  if (!(brightest[1] > 0)) throw new KeyError(key, 'is zero at every time.');
  const phases = rows.map(([time]) => omega * (parseQuantity(time, 'time') - parseQuantity(brightest[0], 'time')));
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    rows.map(([, intensity, phase = 0]) => Math.sqrt(intensity / brightest[1]) * part(parseQuantity(phase, 'angle'))),
  );
  const last = rows.length - 1;
  for (let i = 1; i <= last; i++) {
    if (phases[i] > phases[i - 1]) continue;
    throw new KeyError(key, `${rows[i][0]} follows ${rows[i - 1][0]}. Sort the rows, and give each time once.`);
  }
  for (const [time, intensity] of [rows[0], rows[last]]) {
    if (intensity <= CLIPPED * brightest[1]) continue;
    throw new KeyError(key, `cuts the pulse off at ${time}. Extend it until the intensity is below 1% of its peak.`);
  }
  for (let i = 1; i <= last; i++) {
    if (Math.hypot(re[i] - re[i - 1], im[i] - im[i - 1]) <= COARSE) continue;
    const where = `from ${rows[i - 1][0]} to ${rows[i][0]}`;
    throw new KeyError(key, `the intensity or the phase changes too much ${where} to say what lies between. Add rows.`);
  }
  const length = phases[last] - phases[0];
  if (length > 2 * Math.PI * LONGEST) throw new KeyError(key, `lasts over ${LONGEST} periods. Check the times' unit.`);
  const [real, imaginary] = [re, im].map((values) => splineThrough(phases, values));
  const closest = phases.reduce((least, phase, i) => (i > 0 ? Math.min(least, phase - phases[i - 1]) : least), length);
  const span: [number, number] = [phases[0] - FADE, phases[last] + FADE];
  const band = Math.min((2 * Math.PI) / closest, FIELD_BAND);
  return { at: (phase) => [real(phase), imaginary(phase)], span, band, ofField: true };
}

/** A deck is built several times over, and the points of a scan mostly share their pulses. */
const latest = new Map<string, PulseShape>();

function remembered(inputs: unknown[], make: () => PulseShape): PulseShape {
  const key = JSON.stringify(inputs);
  const shape = latest.get(key) ?? make();
  latest.set(key, shape);
  for (const old of [...latest.keys()].slice(0, -LIMITS.lasers)) latest.delete(old);
  return shape;
}

/** `source` is the compressed pulse's envelope, or the rows of a measured one. `reduced` is c/ω, in m. */
export function shapePulse(
  path: string,
  laser: Pick<LaserDeck, 'gdd' | 'tod' | 'chirp'>,
  source: Exclude<Envelope, EnvelopeTable> | EnvelopeRow[],
  reduced: number,
): PulseShape {
  const omega = SPEED_OF_LIGHT / reduced;
  const gdd = omega ** 2 * parseQuantity(laser.gdd ?? 0, 'gdd');
  const tod = omega ** 3 * parseQuantity(laser.tod ?? 0, 'tod');
  const key = `${path}.${tod ? 'tod' : gdd ? 'gdd' : 'envelope.table'}`;
  const make = (pulse: Compressed): PulseShape => atKey(key, () => disperse(pulse, { gdd, tod }));
  if (Array.isArray(source)) {
    return remembered([source, omega, gdd, tod], () => make(measuredPulse(`${path}.envelope.table`, source, omega)));
  }
  const squareIntegral = envelopeSquareIntegral(source);
  if (!gdd && !tod) return { envelope: source, peak: 1, chirp: laser.chirp, carrierPhase: 0, squareIntegral };
  return atKey(key, () => {
    // The spectrum of a shorter pulse reaches frequency 0, and dispersion would change its energy.
    if (squareIntegral < 2 * Math.PI) throw new InputError('needs a pulse of at least one period. Lengthen it.');
    if (source.kind !== 'gaussian' || tod) {
      return { ...remembered([source, gdd, tod], () => make(compressedFrom(source))), squareIntegral };
    }
    const stretched = stretchGaussian(source.decay, gdd);
    if (envelopeSquareIntegral(stretched.envelope) <= 2 * Math.PI * LONGEST) return { ...stretched, squareIntegral };
    throw new InputError(`stretches the pulse to over ${LONGEST} periods. Check its unit.`);
  });
}
