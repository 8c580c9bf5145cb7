import type { Envelope, EnvelopeTable } from '../setup.ts';
import { type EnvelopeParts, localDetuning, nodeSizes, tableAt, tableSpan, tableWidth } from './envelope-table.ts';

export type EnvelopeShape = 'gaussian' | 'cos2' | 'flattop';

/** The part of a cos² ramp over which the intensity is above half its peak. */
export const RAMP_HALF_INTENSITY = (2 / Math.PI) * Math.acos(2 ** -0.25);

/** `fwhm` is of the intensity and `ramp` is a flattop's edge, both in phase; fwhm ≥ 2·RAMP_HALF_INTENSITY·ramp. */
export function makeEnvelope(shape: EnvelopeShape, fwhm: number, ramp = 2 * Math.PI): Exclude<Envelope, EnvelopeTable> {
  if (shape === 'gaussian') return { kind: 'gaussian', decay: (2 * Math.LN2) / fwhm ** 2 };
  if (shape === 'cos2') return { kind: 'ramped', flat: 0, ramp: fwhm / (2 * RAMP_HALF_INTENSITY) };
  return { kind: 'ramped', flat: fwhm / 2 - RAMP_HALF_INTENSITY * ramp, ramp };
}

/** g and dg/dφ. */
export function envelopeAt(envelope: Envelope, phase: number): [number, number] {
  if (envelope.kind === 'gaussian') {
    const g = Math.exp(-envelope.decay * phase * phase);
    return [g, -2 * envelope.decay * phase * g];
  }
  if (envelope.kind === 'table') return tableAt(envelope, phase).along.slice(0, 2) as [number, number];
  const depth = (Math.abs(phase) - envelope.flat) / envelope.ramp;
  if (depth <= 0) return [1, 0];
  if (depth >= 1) return [0, 0];
  const slope = (-Math.sign(phase) * Math.PI * Math.sin(Math.PI * depth)) / (2 * envelope.ramp);
  return [(1 + Math.cos(Math.PI * depth)) / 2, slope];
}

/** What only a complex envelope has: its angle θ, and the parts of its derivatives across it, from g·θ′ up. */
export const envelopeTurning = (envelope: Envelope, phase: number): EnvelopeParts['across'] | null =>
  envelope.kind === 'table' ? tableAt(envelope, phase).across : null;

/** The local frequency over the carrier's. */
export function frequencyAt({ envelope, chirp }: { envelope: Envelope; chirp: number }, phase: number): number {
  if (envelope.kind !== 'table') return 1 + 2 * chirp * phase;
  const { along, across } = tableAt(envelope, phase);
  return 1 + localDetuning(envelope, along[0], across[1]);
}

/** −g‴/g′ on a cos² ramp; otherwise 0. */
export const rampRate2 = (envelope: Envelope): number =>
  envelope.kind === 'ramped' ? (Math.PI / envelope.ramp) ** 2 : 0;

/** g and its first three derivatives. */
export function envelopeDerivatives(envelope: Envelope, phase: number): [number, number, number, number] {
  if (envelope.kind === 'table') return tableAt(envelope, phase).along;
  const [g, slope] = envelopeAt(envelope, phase);
  if (envelope.kind === 'gaussian') {
    const bend = -2 * envelope.decay * (g + phase * slope);
    return [g, slope, bend, -2 * envelope.decay * (2 * slope + phase * bend)];
  }
  const rate2 = slope === 0 ? 0 : rampRate2(envelope);
  return [g, slope, rate2 * (0.5 - g), -rate2 * slope];
}

/** The |φ| beyond which g is below `level`. */
export function envelopeEdge(envelope: Envelope, level: number): number {
  if (envelope.kind === 'table') return Math.max(...tableSpan(envelope, level).map(Math.abs));
  return envelope.kind === 'gaussian' ? Math.sqrt(-Math.log(level) / envelope.decay) : envelope.flat + envelope.ramp;
}

/** The phase between the first and the last time that the intensity is half its peak. */
export function envelopeWidth(envelope: Envelope): number {
  if (envelope.kind === 'ramped') return 2 * (envelope.flat + RAMP_HALF_INTENSITY * envelope.ramp);
  if (envelope.kind === 'gaussian') return 2 * envelopeEdge(envelope, Math.SQRT1_2);
  return tableWidth(envelope, Math.SQRT1_2);
}

/** ∫ g² dφ */
export function envelopeSquareIntegral(envelope: Envelope): number {
  if (envelope.kind === 'table') return envelope.step * nodeSizes(envelope).reduce((sum, g) => sum + g * g, 0);
  return envelope.kind === 'gaussian'
    ? Math.sqrt(Math.PI / (2 * envelope.decay))
    : 2 * envelope.flat + 0.75 * envelope.ramp;
}
