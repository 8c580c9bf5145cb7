// An elliptical Gaussian spot as a shape: one mode, times the pulse's own envelope.

import { InputError } from '../../errors.ts';
import type { Envelope, Pulse } from '../../setup.ts';
import type { BeamAxes, Shape } from '../../shape.ts';
import { envelopeAt, envelopeEdge, envelopeTurning } from '../envelope.ts';
import { gaussianLimits } from './modes.ts';
import { tabulateTime } from './time-table.ts';

const MOST_NODES = 2 ** 17;
/** The radians by which chirp may turn the envelope from node to node. */
const TURN_PER_STEP = 0.25;

function stepFor(envelope: Envelope): number {
  if (envelope.kind === 'table') return envelope.step;
  return envelope.kind === 'gaussian' ? 1 / (16 * Math.sqrt(envelope.decay)) : envelope.ramp / 32;
}

/** `waists` are in the pulse's own c/ω, and `angle` turns its polarization from the first towards the second. */
export function ellipticalShape(
  { envelope, chirp }: Pick<Pulse, 'envelope' | 'chirp'>,
  waists: number[],
  angle: number,
): Shape {
  const step = Math.min(stepFor(envelope), TURN_PER_STEP / Math.abs(2 * chirp * envelopeEdge(envelope, 1e-2)));
  const side = Math.ceil(envelopeEdge(envelope, 1e-6) / step);
  if (2 * side > MOST_NODES) {
    throw new InputError(
      'cannot be elliptical in a pulse that is this long beside its ramps or the turning of its chirp. ' +
        'Shorten the pulse, lengthen its ramp, or give one waist.',
    );
  }
  const values = new Float64Array(2 * (2 * side + 1));
  for (let i = -side; i <= side; i++) {
    const [g] = envelopeAt(envelope, i * step);
    const turn = chirp * (i * step) ** 2 + (envelopeTurning(envelope, i * step)?.[0] ?? 0);
    values.set([g * Math.cos(turn), g * Math.sin(turn)], 2 * (i + side));
  }
  const axes = waists.map((waist) => ({ waist, focus: 0 })) as BeamAxes;
  return {
    axes,
    turn: [Math.cos(angle), Math.sin(angle)],
    curvedFront: false,
    pairs: 1,
    time: tabulateTime([values], -side * step, step),
    modes: null,
    space: gaussianLimits(axes),
    logAtPeak: 0,
    sharpness: 1 / Math.min(...waists),
  };
}
