// Upper limits of the force on a photon, from which its candidate points are drawn.

import { energyOf, lightFront } from '../physics/push.ts';
import { norm, scale, toAxes, type Vec3 } from '../vector.ts';
import { meetPulse, type Ray } from './encounter.ts';
import { envelopeAt } from './envelope.ts';
import { limitAt } from './envelope-table.ts';
import { type PlannedFields, pulsePhase, pulsePosition } from './field.ts';
import { type PlannedPulse, rayleighLength } from './pulse.ts';
import { shareOnStretch, steepnessOf } from './shaped/bounds.ts';

/**
 * How closely the limit follows the path ahead: not at all, by leaving out the pulses that it has passed, or by how
 * near it comes to each one's peak. Rare pairs repay the last, as their rate falls steeply with the field.
 * `ahead` takes all the rest of the path as one stretch, which is cheap enough to repeat at every candidate point.
 */
export type BoundDetail = 'none' | 'passed' | 'path' | 'ahead';

export const PATH_BOUND = {
  /** Of a pulse's peak. What a path that has passed it still meets lies below this. */
  least: 0.03,
  stretches: 12,
  /** For the higher orders and the axial fields: on the axis, and more for each unit of (r/w)². */
  margin: 1.02,
  radialMargin: 0.25,
};

export const stretchesOf = (detail: BoundDetail): number => (detail === 'ahead' ? 1 : PATH_BOUND.stretches);

/** The largest field of a plane wave, over a0, between two phases. */
function envelopeBound({ envelope, chirp }: PlannedPulse, from: number, to: number): number {
  if (envelope.kind === 'table') return limitAt(envelope, Math.min(Math.max(envelope.peakPhase, from), to), 'hull');
  const nearest = Math.max(from, -to, 0);
  const carrier = Math.max(Math.abs(1 + 2 * chirp * from), Math.abs(1 + 2 * chirp * to));
  const [g] = envelopeAt(envelope, nearest);
  const slope =
    envelope.kind === 'gaussian' ? 2 * envelope.decay * Math.max(-from, to) * g : Math.PI / (2 * envelope.ramp);
  return Math.hypot(g * carrier, slope);
}

/** The largest share of the focus's amplitude along r + v·t, for t up to `time`. */
function focusBound(pulse: PlannedPulse, r: Vec3, v: Vec3, time: number): number {
  if (pulse.waist === null) return 1;
  const closest = Math.min(Math.max(-(r[0] * v[0] + r[1] * v[1]) / (v[0] ** 2 + v[1] ** 2 + 1e-30), 0), time);
  const [near, far] = [r[2], r[2] + v[2] * time].map((z) => z / rayleighLength(pulse, pulse.waist as number));
  const widest = 1 + Math.max(near * near, far * far);
  const narrowest = 1 + (near * far > 0 ? Math.min(near * near, far * far) : 0);
  const radius2 = ((r[0] + v[0] * closest) ** 2 + (r[1] + v[1] * closest) ** 2) / (pulse.waist ** 2 * widest);
  return (PATH_BOUND.margin * (1 + PATH_BOUND.radialMargin * radius2) * Math.exp(-radius2)) / Math.sqrt(narrowest);
}

/** 1/kw₀, or what stands for it in the limits of the axial fields. */
export function tightnessOf({ shape, waist, frequency }: PlannedPulse): number {
  if (shape) return steepnessOf(shape);
  return waist === null ? 0 : 1 / (frequency * waist);
}

/** The force on a photon over the field, at most. `lag` is 1 − cos of its angle to the pulse. */
const reachOf = (lag: number, s: number): number => lag + 2 * s * Math.sqrt(Math.max(lag * (2 - lag), 0)) + 4 * s * s;

function shareOfPeak(pulse: PlannedPulse, ray: Ray, detail: BoundDetail): number {
  if (detail === 'none') return 1;
  const { enter, leave } = meetPulse(pulse, ray, 0);
  const start = Math.max(enter, 0);
  if (leave <= start) return PATH_BOUND.least;
  if (detail === 'passed') return 1;

  const v = scale(toAxes(pulse.axes, ray.p), 1 / energyOf(ray.p, 0));
  const [here, phase] = [pulsePosition(pulse, ray.position), pulsePhase(pulse, ray.position, ray.time)];
  const rate = pulse.frequency * lightFront(v, 1, 0, [0, 0, 1]);
  const length = (leave - start) / stretchesOf(detail);
  const lag = rate / pulse.frequency;
  const axial = pulse.shape ? 1 - lag / reachOf(lag, tightnessOf(pulse)) : 0;
  let most = 0;
  for (let i = 0; i < stretchesOf(detail); i++) {
    const time = start + i * length;
    const r: Vec3 = [here[0] + v[0] * time, here[1] + v[1] * time, here[2] + v[2] * time];
    const [from, to] = [phase + rate * time, phase + rate * (time + length)];
    const share = pulse.shape
      ? shareOnStretch(pulse.shape, scale(r, pulse.frequency), v, length * pulse.frequency, [from, to], axial)
      : envelopeBound(pulse, from, to) * focusBound(pulse, r, v, length);
    most = Math.max(most, share);
  }
  const share = pulse.shape ? most : (most * pulse.a0 * pulse.frequency) / pulse.peakField;
  return Math.min(Math.max(share, PATH_BOUND.least), 1);
}

/** Of the transverse force on a photon from here on, leaving out the formulas. */
export function forceBound({ pulses, uniform }: PlannedFields, ray: Ray, detail: BoundDetail): number {
  const direction = scale(ray.p, 1 / norm(ray.p));
  let bound = uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0;
  for (const pulse of pulses) {
    const lag = lightFront(direction, 1, 0, pulse.axes[2]);
    bound += shareOfPeak(pulse, ray, detail) * pulse.peakField * reachOf(lag, tightnessOf(pulse));
  }
  return bound;
}
