// The one pulse, around the centre of a lepton's quiver. It is the pulse of src/fields/pulse.ts, as a complex mode.

import { envelopeDerivatives, envelopeTurning } from '../fields/envelope.ts';
import { pulsePosition } from '../fields/field.ts';
import { type PlannedPulse, radialLimit, rayleighLength } from '../fields/pulse.ts';
import { inner, type Pair, plus, scaled, series, size, times, timesI } from '../planar.ts';
import { isShaped } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import { type ShapedHere, shapedAt } from './shaped.ts';

/** A plane wave is the limit s = 0. The pulse is the first, so its frequency is 1. */
export interface Focus {
  /** 1/waist */
  s: number;
  /** s², or 0 where the pulse has no higher orders. */
  s2: number;
  perRayleigh: number;
}

export function focusOf(pulse: PlannedPulse): Focus {
  const waist = pulse.waist ?? Infinity;
  return { s: 1 / waist, s2: pulse.higherOrders ? waist ** -2 : 0, perRayleigh: 1 / rayleighLength(pulse, waist) };
}

export interface Surroundings {
  phase: number;
  /** g and its first three derivatives. */
  envelope: [number, number, number, number];
  /** Of a complex envelope: its angle, which `wave` holds too, and the imaginary parts of those derivatives. */
  turning: [number, number, number, number] | null;
  /** The potential is Im(g·wave) along the pulse's first axis, and helicity·Re(g·wave) along its second. */
  wave: Pair;
  /** |wave| */
  amplitude: number;
  /** Across the pulse, in waists. */
  r: Pair;
  /** 1/(1 − iz/z_R) */
  f: Pair;
  X: Pair;
  /** The gradient of ln(wave) at a fixed phase is radial·r across the pulse, and `axial` along it. */
  radial: Pair;
  axial: Pair;
  /** A shaped pulse's wave. Its envelope is then (1, rise, 0, 0), and `r` and `f` are of the round beam that holds it. */
  shaped?: ShapedHere;
}

export function surroundingsAt(pulse: PlannedPulse, focus: Focus, position: Vec3, phase: number): Surroundings {
  const [x, y, z] = pulsePosition(pulse, position);
  const r: Pair = [x * focus.s, y * focus.s];
  const u = z * focus.perRayleigh;
  const f = scaled([1, u], 1 / (1 + u * u));
  if (isShaped(pulse)) {
    const shaped = shapedAt(pulse, [x, y, z], phase);
    const [[wave], none] = [shaped.value, [0, 0] as Pair];
    const unused = { turning: null, X: none, radial: none, axial: none };
    return { phase, envelope: [1, shaped.rise, 0, 0], wave, amplitude: size(wave), r, f, shaped, ...unused };
  }
  const inside = f[0] * inner(r, r) <= radialLimit(focus.s);
  const P = scaled(f, inside ? inner(r, r) : 0);
  const X = scaled(times(f, P), focus.s2);
  const exponent = times(P, series(X, 1, 1, 2));
  const strength = inside ? pulse.a0 * Math.exp(-exponent[0]) : 0;
  const turning = envelopeTurning(pulse.envelope, phase);
  const angle = phase + pulse.chirp * phase * phase + pulse.carrierPhase - exponent[1] + (turning?.[0] ?? 0);
  return {
    phase,
    envelope: envelopeDerivatives(pulse.envelope, phase),
    turning,
    wave: times(f, [strength * Math.cos(angle), strength * Math.sin(angle)]),
    amplitude: strength * Math.sqrt(f[0]),
    r,
    f,
    X,
    radial: scaled(times(f, series(X, 1, 2, 6)), -2 * focus.s),
    axial: scaled(timesI(times(f, plus([1, 0], P, -1))), focus.perRayleigh),
  };
}
