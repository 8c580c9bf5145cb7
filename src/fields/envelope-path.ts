// The paths along which the envelope's own photons are summed.

import { type EnvelopePath, jointsBetween } from '../physics/lma/envelope.ts';
import type { Envelope } from '../setup.ts';
import { envelopeAt, envelopeEdge } from './envelope.ts';
import { tableSpan } from './envelope-table.ts';

/** The g below which the envelope radiates nothing. */
const radiatingLevel = (peak: number): number => Math.sqrt(1e-3 / (1 + peak));

/** The |φ| within which the pulse's top is too long to take the same steps as its ramps, or else 0. */
export const longTop = (envelope: Envelope): number =>
  envelope.kind === 'ramped' && 3 * envelope.flat > envelope.ramp ? envelope.flat : 0;

/** `peak` is a_rms² at the pulse's centre. */
export function planeWavePath(envelope: Envelope, peak: number): EnvelopePath {
  const edge = envelopeEdge(envelope, radiatingLevel(peak));
  const [start, end] = envelope.kind === 'table' ? tableSpan(envelope, radiatingLevel(peak)) : [-edge, edge];
  const intensity = (phase: number): number => peak * envelopeAt(envelope, phase)[0] ** 2;
  return { joints: jointsBetween(start, end, longTop(envelope)), intensity };
}
