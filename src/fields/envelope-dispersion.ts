// Dispersion at a fixed spectrum: the part exp(i(1 + δ)φ) of a pulse is delayed by gdd·δ + tod·δ²/2.

import { InputError } from '../errors.ts';
import type { Envelope, EnvelopeTable } from '../setup.ts';
import { envelopeAt, envelopeEdge } from './envelope.ts';
import { tabulate } from './envelope-table.ts';
import { filtered, lowPass, powerOfTwoAbove, spectrumOf, squareSum } from './fourier-series.ts';

/** In radians of the carrier, squared and cubed. */
interface Dispersion {
  gdd: number;
  tod: number;
}

/** A pulse before it is dispersed. */
export interface Compressed {
  /** Its complex envelope, which is 0 beyond the phases `span`. */
  at(phase: number): [re: number, im: number];
  span: [number, number];
  /** No |δ| above this matters. */
  band: number;
  /** Whether the envelope is the field's, and not the potential's. */
  ofField: boolean;
}

/** What dispersion makes of a pulse. */
export interface Dispersed {
  envelope: Envelope;
  /** The new peak of the potential, for a peak of 1 before. */
  peak: number;
  chirp: number;
  carrierPhase: number;
}

const MAX_SAMPLES = 2 ** 18;
/** The radians that the band's edge gains from one node to the next. */
const BAND_STEP = 0.7;
/** Of the energy, which the band's edge may cut off. */
const LOST_ENERGY = { potential: 1e-4, field: 1e-3 };
/** A field's frequencies end short of 0, where its potential would not. */
export const FIELD_BAND = 0.85;
/** Room for what the band's edge rings, in radians of it. */
const RINGING = 150;

/** exp(−decay·φ²) becomes exp(−decay·φ²/q)/√q, with q = 1 + 2i·decay·gdd. */
export function stretchGaussian(decay: number, gdd: number): Dispersed {
  const stretch = 2 * decay * gdd;
  const growth = 1 + stretch * stretch;
  return {
    envelope: { kind: 'gaussian', decay: decay / growth },
    peak: growth ** -0.25,
    chirp: (decay * stretch) / growth,
    carrierPhase: -Math.atan(stretch) / 2,
  };
}

export function compressedFrom(envelope: Exclude<Envelope, EnvelopeTable>): Compressed {
  const edge = envelopeEdge(envelope, 1e-12);
  return {
    at: (phase) => [envelopeAt(envelope, phase)[0], 0],
    span: [-edge, edge],
    // A ramp's spectrum falls only as δ⁻³.
    band: envelope.kind === 'gaussian' ? 11 * Math.sqrt(envelope.decay) : Math.min((24 * Math.PI) / envelope.ramp, 3),
    ofField: false,
  };
}

function gridFor({ span }: Compressed, { gdd, tod }: Dispersion, band: number) {
  const reach = 1.2 * band;
  const turning = Math.min(Math.max(-gdd / tod || 0, -reach), reach);
  const delays = [-reach, turning, 0, reach].map((detuning) => detuning * (gdd + (tod * detuning) / 2));
  // Ahead of its first peak, an Airy pulse fades over several times ∛tod.
  const margin = RINGING / band + 10 * Math.cbrt(Math.abs(tod));
  const [start, end] = [span[0] + Math.min(...delays) - margin, span[1] + Math.max(...delays) + margin];
  const step = BAND_STEP / band;
  return { band, step, start: step * Math.floor(start / step), count: powerOfTwoAbove((end - start) / step + 2) };
}

/** `squareIntegral` is that of the compressed envelope, over the phase. Throws InputError. */
export function disperse(pulse: Compressed, dispersion: Dispersion): Dispersed & { squareIntegral: number } {
  let grid = gridFor(pulse, dispersion, pulse.band);
  while (grid.count > MAX_SAMPLES) grid = gridFor(pulse, dispersion, 0.8 * grid.band);
  const { band, step, start, count } = grid;
  const samples = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) samples.set(pulse.at(start + i * step), 2 * i);
  const whole = spectrumOf(samples);
  const kept = filtered(whole, step, (detuning) => [lowPass(detuning, band), 0]);
  if (!(squareSum(kept) >= (1 - LOST_ENERGY[pulse.ofField ? 'field' : 'potential']) * squareSum(whole))) {
    throw new InputError(
      band < pulse.band
        ? `makes a pulse too long for its finest detail: it would need over ${MAX_SAMPLES} points. Check its unit.`
        : 'needs an envelope that changes little within a period of the carrier. Check its times and the wavelength.',
    );
  }
  const spectrum = filtered(kept, step, (detuning) => [
    pulse.ofField ? 1 / Math.max(1 + detuning, 0.05) : 1,
    -detuning * detuning * (dispersion.gdd / 2 + (dispersion.tod * detuning) / 6),
  ]);
  const { table, peak } = tabulate(spectrum, start, step);
  return { envelope: table, peak, chirp: 0, carrierPhase: 0, squareIntegral: step * squareSum(samples) };
}
