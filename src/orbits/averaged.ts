// The cycle-averaged orbit, with the phase φ as the clock. Its state is the centre of the quiver, p₋ and the
// canonical momentum across the laser. In a plane wave the last two are constant; a focus gives
//   dP⊥/dφ = −∇⊥⟨a²⟩/2p₋,   dp₋/dφ = ∂z⟨a²⟩/2p₋.
// A step is half a kick, a drift and half a kick, and each kick carries the end correction of the trapezoidal rule.

import { limitAt } from '../fields/envelope-table.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { inner, outer, type Pair, plus, scaled, size, times, timesI } from '../planar.ts';
import type { Envelope } from '../setup.ts';
import { type FrontMomentum, type HeadOnFrame, headOnFrame } from './head-on.ts';
import { RANGE_CAUTION, shapedKick, shapedMotion, shapedStrideRate2 } from './shaped.ts';
import { type Focus, focusOf, type Surroundings } from './surroundings.ts';

/** The orbit holds while a radian of phase carries the lepton less than these parts of the waist. */
export const RANGE = { quiver: 0.02, drift: 0.1 };
/** The longest step, in the waist, in the Rayleigh length, and in radians of the swing across the focus. */
export const STRIDE = { across: 0.5, along: 0.4, swing: 0.3 };

export interface Orbit extends Focus {
  pulse: PlannedPulse;
  frame: HeadOnFrame;
}

export const orbitIn = (pulse: PlannedPulse): Orbit => ({ pulse, frame: headOnFrame(pulse.axes), ...focusOf(pulse) });

/** How the centre moves through the pulse, per unit phase. */
export interface Motion {
  across: Pair;
  along: number;
  /** Of ln(wave), without the carrier: from the motion across the pulse, and from that along it. */
  sweep: Pair;
  climb: Pair;
}

/** ⟨a²⟩ over a² */
export const meanSquareOf = ({ helicity }: PlannedPulse): number => (1 + helicity * helicity) / 2;

/** The 1/waist by which the orbit's range is judged. */
export const tightness = ({ pulse, s }: Orbit): number => (pulse.shape ? RANGE_CAUTION * pulse.shape.sharpness : s);

export function motionOf({ pulse, frame }: Orbit, here: Surroundings, { minus, across }: FrontMomentum): Motion {
  const slope = plus(frame.tilt, across, 1 / minus);
  const mass2 = 1 + meanSquareOf(pulse) * (here.amplitude * here.envelope[0]) ** 2;
  const along = (mass2 / minus ** 2 + inner(slope, slope) - 1) / 2;
  if (here.shaped) return shapedMotion(here.shaped, { across: slope, along });
  return { across: slope, along, sweep: scaled(here.radial, inner(here.r, slope)), climb: scaled(here.axial, along) };
}

/**
 * The a to judge the range by: the local one where that is falling, and otherwise the pulse's peak. A lepton that
 * would leave the range thus leaves it in the wing, where the hand-over is exact.
 */
export function amplitudeAhead({ pulse }: Orbit, here: Surroundings, motion: Motion): number {
  const [g, slope] = here.envelope;
  const isFalling = here.phase > -pulse.edge / 2 && slope + g * (motion.sweep[0] + motion.climb[0]) < 0;
  return isFalling ? here.amplitude * g : pulse.a0;
}

export function isInRange(orbit: Orbit, amplitude: number, { minus, across }: FrontMomentum): boolean {
  const [s, sideways] = [tightness(orbit), plus(across, orbit.frame.tilt, minus)];
  return s * amplitude <= RANGE.quiver * minus && s * s * (1 + inner(sideways, sideways)) <= (RANGE.drift * minus) ** 2;
}

/** ⟨a²⟩/g² and ∇⊥ ln a, for the quiver that this lepton really has. The terms beyond |wave|² are of order s or s². */
function ponderomotive({ pulse, s, s2 }: Orbit, here: Surroundings, motion: Motion) {
  const { r, f, radial } = here;
  const twist = radial[0] * outer(motion.across, r);
  const [fromTwist, perTwist] = pulse.helicity ? [pulse.helicity * twist, pulse.helicity] : [twist * twist, 2 * twist];
  const excess = s2 * f[0] * (1 - inner(motion.across, motion.across)) + here.X[0] + fromTwist;
  const gradient = scaled(r, radial[0] + 2 * s * s2 * times(f, f)[0]);
  return {
    strength: meanSquareOf(pulse) * here.amplitude ** 2 * (1 + 2 * excess * (1 + excess)),
    gradient: plus(gradient, timesI(motion.across), perTwist * radial[0] * s),
  };
}

function roundKick(orbit: Orbit, here: Surroundings, motion: Motion, minus: number, step: number) {
  const { strength, gradient } = ponderomotive(orbit, here, motion);
  const [g, slope] = here.envelope;
  const correction = (step * Math.abs(step)) / 12;
  const growth = 2 * g * (slope + g * (motion.sweep[0] + motion.climb[0]));
  const push = (strength * ((g * g * Math.abs(step)) / 2 + correction * growth)) / minus;
  const spreading = times(here.radial, timesI(here.f))[0] * motion.along * orbit.perRayleigh;
  const turning = plus(scaled(motion.across, here.radial[0] * orbit.s), here.r, spreading);
  const sideways = plus(scaled(gradient, -push), turning, (-correction * strength * g * g) / minus);
  return { sideways, gain: push * here.axial[0], push };
}

/**
 * The kick of half a step at its start, or with a negative `step` at its end. `lead` is how far the quiver's mean
 * momentum carries the centre along the laser meanwhile.
 */
export function halfKick(orbit: Orbit, here: Surroundings, slow: FrontMomentum, step: number) {
  const motion = motionOf(orbit, here, slow);
  const { sideways, gain, push } = here.shaped
    ? shapedKick(here.shaped, motion, slow.minus, step)
    : roundKick(orbit, here, motion, slow.minus, step);
  return {
    slow: { minus: slow.minus + gain, across: plus(plus(slow.across, sideways), orbit.frame.tilt, -gain) },
    lead: push / (2 * slow.minus),
  };
}

/** The longest step that follows the envelope where it changes. */
export function envelopeStride(envelope: Envelope): number {
  if (envelope.kind === 'table') return envelope.stride;
  return envelope.kind === 'gaussian' ? 0.5 / Math.sqrt(envelope.decay) : envelope.ramp / 4;
}

/** The next step's greatest length. `haste` is the inverse of any other limit on it. */
export function strideOf(orbit: Orbit, here: Surroundings, minus: number, motion: Motion, haste: number): number {
  if (here.shaped) return 1 / Math.sqrt(shapedStrideRate2(here.shaped, minus, motion, STRIDE.swing) + haste * haste);
  const { envelope } = orbit.pulse;
  const plateau = envelope.kind === 'ramped' && here.phase >= -envelope.flat ? envelope.flat - here.phase : 0;
  const narrowness = orbit.s ** 2 * here.f[0];
  const inverse2 =
    1 / Math.max(envelopeStride(envelope), plateau) ** 2 +
    (narrowness * inner(motion.across, motion.across)) / STRIDE.across ** 2 +
    spreadRate2(orbit, here, motion) / STRIDE.along ** 2 +
    narrowness * ((here.amplitude * here.envelope[0]) / (minus * STRIDE.swing)) ** 2;
  return 1 / Math.sqrt(inverse2 + haste * haste);
}

/** How fast ln|wave| can bend upwards along the path, per phase squared, as the beam widens or narrows. */
function spreadRate2({ perRayleigh, pulse }: Orbit, { f, r }: Surroundings, { along }: Motion): number {
  return (along * perRayleigh) ** 2 * f[0] * (1 + 4 * Math.min(f[0] * inner(r, r), pulse.radialEdge));
}

/** An upper limit over the coming step: start·exp(growth·x), a phase x from here. */
export interface Ceiling {
  start: number;
  growth: number;
}

/** Of |wave|, and of g. A logarithm that bends downwards stays below its tangent. */
export function amplitudeCeiling(orbit: Orbit, here: Surroundings, motion: Motion, stride: number): Ceiling {
  const { envelope } = orbit.pulse;
  const bend = spreadRate2(orbit, here, motion) * stride * stride;
  const start = here.amplitude * (1 + bend * (1 + bend));
  const growth = motion.sweep[0] + motion.climb[0];
  if (envelope.kind === 'gaussian') {
    return { start: start * here.envelope[0], growth: growth - 2 * envelope.decay * here.phase };
  }
  if (envelope.kind === 'table') return { start: start * limitAt(envelope, here.phase, 'mostValue'), growth };
  const rise = here.phase < -envelope.flat ? (stride * Math.PI) / (2 * envelope.ramp) : 0;
  return { start: start * Math.min(here.envelope[0] + rise, 1), growth };
}

/**
 * The phase to the next candidate, where the optical depth runs out, and the ceiling there. It is raised to
 * start/(1 − growth·x/2)², whose integral is inverted with no logarithm.
 */
export function nextCandidate({ start, growth }: Ceiling, depth: number, stride: number) {
  const pace = start + (growth * depth) / 2;
  return depth < pace * stride ? { step: depth / pace, ceiling: (pace * pace) / start } : { step: stride, ceiling: 0 };
}

/** Past the pulse, or beside it on a line that never comes back. */
export function hasLeft({ pulse, s }: Orbit, here: Surroundings, motion: Motion): boolean {
  const outside = here.f[0] * inner(here.r, here.r) > pulse.radialEdge && inner(here.r, motion.across) > 0;
  const steep = size(motion.across) > 2 * s * Math.sqrt(pulse.radialEdge) * Math.abs(motion.along);
  return here.phase >= pulse.edge || (outside && steep && motion.sweep[0] + motion.climb[0] <= 0);
}
