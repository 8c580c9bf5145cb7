import { envelopeStride, meanSquareOf, type Orbit, RANGE, STRIDE, tightness } from '../../src/orbits/averaged.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/orbits/averaged.ts. */
export function averagedCode(orbit: Orbit): string {
  const { pulse } = orbit;
  const s = pulse.shape ? float(tightness(orbit)) : 'PER_WAIST';
  const { envelope } = pulse;
  const { flat = 0, ramp = 1 } = envelope.kind === 'ramped' ? envelope : {};
  return wgsl`
const MEAN_SQUARE = ${float(meanSquareOf(pulse))};
const RADIAL_EDGE = ${float(pulse.radialEdge)};

struct Motion { across: vec2f, along: f32, sweep: vec2f, climb: vec2f }

fn outer(a: vec2f, b: vec2f) -> f32 { return a.x * b.y - a.y * b.x; }

fn localA(here: Surroundings) -> f32 { return here.amplitude * here.envelope.x; }

fn motionOf(here: Surroundings, slow: FrontMomentum) -> Motion {
  let perMinus = 1.0 / slow.minus;
  let slope = TILT + slow.across * perMinus;
  let along = 0.5 * ((1.0 + MEAN_SQUARE * square(localA(here))) * square(perMinus) + dot(slope, slope) - 1.0);
#if ${pulse.shape}
  return shapedMotion(here, slope, along);
#else
  return Motion(slope, along, here.radial * dot(here.r, slope), here.axial * along);
#endif
}

fn amplitudeAhead(here: Surroundings, motion: Motion) -> f32 {
  let growth = here.envelope.y + here.envelope.x * (motion.sweep.x + motion.climb.x);
  return select(${float(pulse.a0)}, localA(here), (here.phase > ${float(-pulse.edge / 2)}) & (growth < 0.0));
}

fn isInRange(amplitude: f32, slow: FrontMomentum) -> bool {
#if ${pulse.waist === null}
  return true;
#else
  let sideways = slow.across + TILT * slow.minus;
  return (${s} * amplitude <= ${float(RANGE.quiver)} * slow.minus)
    & (${s} * ${s} * (1.0 + dot(sideways, sideways)) <= square(${float(RANGE.drift)} * slow.minus));
#endif
}

struct HalfKick { slow: FrontMomentum, lead: f32 }

struct Ceiling { start: f32, growth: f32 }

#if ${!pulse.shape}
fn halfKick(here: Surroundings, slow: FrontMomentum, step: f32) -> HalfKick {
  let motion = motionOf(here, slow);
  let twist = here.radial.x * outer(motion.across, here.r);
  let perTwist = ${pulse.helicity ? 'HELICITY' : '2.0 * twist'};
  let excess = HIGHER_ORDERS * here.f.x * (1.0 - dot(motion.across, motion.across)) + here.X.x
    + twist * ${pulse.helicity ? 'HELICITY' : 'twist'};
  let gradient = here.r * (here.radial.x + 2.0 * PER_WAIST * HIGHER_ORDERS * times(here.f, here.f).x)
    + timesI(motion.across) * (perTwist * here.radial.x * PER_WAIST);
  let perMinus = 1.0 / slow.minus;
  let strength = MEAN_SQUARE * square(here.amplitude) * (1.0 + 2.0 * excess * (1.0 + excess)) * perMinus;

  let g = here.envelope.x;
  let correction = step * abs(step) * (1.0 / 12.0);
  let growth = 2.0 * g * (here.envelope.y + g * (motion.sweep.x + motion.climb.x));
  let push = strength * (0.5 * g * g * abs(step) + correction * growth);
  let spreading = times(here.radial, timesI(here.f)).x * motion.along * PER_RAYLEIGH;
  let turning = motion.across * (here.radial.x * PER_WAIST) + here.r * spreading;
  let gain = push * here.axial.x;
  let kick = gradient * push + turning * (correction * strength * g * g) + TILT * gain;
  return HalfKick(FrontMomentum(slow.across - kick, slow.minus + gain), 0.5 * push * perMinus);
}

fn spreadRate2(here: Surroundings, motion: Motion) -> f32 {
  return square(motion.along * PER_RAYLEIGH) * here.f.x * (1.0 + 4.0 * min(here.f.x * dot(here.r, here.r), RADIAL_EDGE));
}

fn strideOf(here: Surroundings, minus: f32, motion: Motion, haste: f32) -> f32 {
#if ${flat > 0}
  let plain = max(${float(envelopeStride(envelope))}, select(0.0, ${float(flat)} - here.phase, here.phase >= ${float(-flat)}));
#else
  const plain = ${float(envelopeStride(envelope))};
#endif
  let crossing = dot(motion.across, motion.across) * ${float(STRIDE.across ** -2)}
    + square(localA(here) * (1.0 / minus) * ${float(1 / STRIDE.swing)});
  return inverseSqrt(
    1.0 / (plain * plain) + PER_WAIST * PER_WAIST * here.f.x * crossing
      + spreadRate2(here, motion) * ${float(STRIDE.along ** -2)} + haste * haste);
}

fn amplitudeCeiling(here: Surroundings, motion: Motion, stride: f32) -> Ceiling {
  let bend = spreadRate2(here, motion) * stride * stride;
  let start = here.amplitude * (1.0 + bend * (1.0 + bend));
  let growth = motion.sweep.x + motion.climb.x;
#if ${envelope.kind === 'gaussian'}
  return Ceiling(start * here.envelope.x, growth - ${float(envelope.kind === 'gaussian' ? 2 * envelope.decay : 0)} * here.phase);
#elif ${envelope.kind === 'table'}
  return Ceiling(start * limitsAt0(here.phase).x, growth);
#else
  let rise = select(0.0, stride * ${float(Math.PI / (2 * ramp))}, here.phase < ${float(-flat)});
  return Ceiling(start * min(here.envelope.x + rise, 1.0), growth);
#endif
}
#endif

struct Leg { step: f32, ceiling: f32 }

fn nextCandidate(ceiling: Ceiling, depth: f32, stride: f32) -> Leg {
  let pace = ceiling.start + 0.5 * ceiling.growth * depth;
  let hits = depth < pace * stride;
  return Leg(select(stride, depth / pace, hits), select(0.0, pace * pace / max(ceiling.start, 1e-30), hits));
}

fn hasLeft(here: Surroundings, motion: Motion) -> bool {
  let outside = (here.f.x * dot(here.r, here.r) > RADIAL_EDGE) & (dot(here.r, motion.across) > 0.0);
  let steep = dot(motion.across, motion.across) > 4.0 * RADIAL_EDGE * square(PER_WAIST * motion.along);
  return (here.phase >= ${float(pulse.edge)}) | (outside & steep & (motion.sweep.x + motion.climb.x <= 0.0));
}
`;
}
