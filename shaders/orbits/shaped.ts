import { type Orbit, STRIDE } from '../../src/orbits/averaged.ts';
import { LEAST_SQUARE, LOG_RATE, PACE, SPREADING_GROWTH } from '../../src/orbits/shaped.ts';
import type { Shape } from '../../src/shape.ts';
import { float, vec3, wgsl } from '../wgsl.ts';

/** The twin of src/orbits/shaped.ts. It takes the place of the round pulse's functions of the same names. */
export const shapedOrbitCode = (
  { pulse, s, perRayleigh }: Orbit,
  { time, space, sharpness, curvedFront }: Shape,
): string => wgsl`
const PER_WAIST = ${float(s)};
const PER_RAYLEIGH = ${float(perRayleigh)};
const HELICITY = ${float(pulse.helicity)};
const SHARPNESS = ${float(sharpness)};

// The envelope is (1, the rise, 0, 0). r and f are those of the round beam that holds the pulse.
struct Surroundings { phase: f32, envelope: vec4f, amplitude: f32, r: vec2f, f: vec2f, frequency: f32, local: ShapedWave }

fn timesI(a: vec2f) -> vec2f { return vec2f(-a.y, a.x); }

fn over(a: vec2f, c: vec2f) -> vec2f { return times(a, vec2f(c.x, -c.y)) * (1.0 / (dot(c, c) + ${float(LEAST_SQUARE)})); }

fn within(z: vec2f, most: f32) -> vec2f { return z * (most / max(max(length(z), most), 1e-30)); }

fn surroundingsAt(track: Track) -> Surroundings {
  let local = waveOn0(track);
  let r = pulsePosition0(track) * vec3f(PER_WAIST, PER_WAIST, PER_RAYLEIGH);
  let rate = over(local.value[1], local.value[0]);
  return Surroundings(
    radiansOf(track.phase0), vec4f(1.0, rate.x, 0.0, 0.0), length(local.value[0]), r.xy, vec2f(1.0, r.z) * (1.0 / (1.0 + r.z * r.z)),
    clamp(rate.y, ${float(time.slowest)}, ${float(time.fastest)}), local);
}

fn logRateLimits(across: vec2f, along: f32) -> vec2f {
  return vec2f(${float(LOG_RATE.across * sharpness)} * length(across), ${float(LOG_RATE.along * sharpness ** 2)} * abs(along));
}

fn shapedMotion(here: Surroundings, across: vec2f, along: f32) -> Motion {
  let limits = logRateLimits(across, along);
  let sweep = over(here.local.gradient * vec3f(across, 0.0), here.local.value[0]);
  let climb = over(here.local.gradient[2] * along, here.local.value[0]);
  return Motion(across, along, within(sweep, limits.x), within(climb, limits.y));
}

fn halfKick(here: Surroundings, slow: FrontMomentum, step: f32) -> HalfKick {
  let motion = motionOf(here, slow);
  let c = here.local.value[0];
  let x = here.local.gradient[0];
  let y = here.local.gradient[1];
  let slopes = c * here.local.gradient;
  let mixed = dot(x, y) + dot(c, here.local.xy);
  let bends = mat2x2f(dot(x, x) + dot(c, here.local.xx), mixed, mixed, dot(y, y) + dot(c, here.local.yy));
  let gradient = slopes.xy * MEAN_SQUARE + bends * timesI(motion.across) * HELICITY;

  let perMinus = 1.0 / slow.minus;
  let correction = step * abs(step) * (1.0 / 12.0);
  let weight = 0.5 * abs(step) + 2.0 * correction * (here.envelope.y + motion.climb.x);
  let whole = MEAN_SQUARE * (weight + 2.0 * correction * motion.sweep.x) * perMinus;
  let gain = whole * slopes.z;
  let kick = (gradient * weight + bends * motion.across * (correction * MEAN_SQUARE)) * perMinus + TILT * gain;
  return HalfKick(FrontMomentum(slow.across - kick, slow.minus + gain), 0.5 * whole * dot(c, c) * perMinus);
}

// Of ξ, η, z and time.
fn pathRates(here: Surroundings, motion: Motion) -> vec4f {
  let rates = toShape(vec3f(motion.across, motion.along), SHAPE_TURN0) * here.local.at.slopes;
  let time = ${curvedFront ? `clamp(1.0 - rates.z, ${float(PACE.slowest)}, ${float(PACE.fastest)})` : '1.0'};
  return vec4f(rates.xy, here.local.at.widening * abs(motion.along), time);
}

fn strideOf(here: Surroundings, minus: f32, motion: Motion, haste: f32) -> f32 {
  let rates = pathRates(here, motion) * vec4f(${vec3(space.reach.map((reach) => 1 / reach))}, ${float(1 / time.stride)});
  let bending = ${float(sharpness / STRIDE.swing)} * square(here.local.at.spreading) * here.amplitude / minus;
  return inverseSqrt(dot(rates, rates) + bending * bending + haste * haste);
}

fn spaceCeiling(here: Surroundings, motion: Motion, stride: f32) -> vec2f {
  let spreading = here.local.at.spreading * (1.0 + ${float(SPREADING_GROWTH)} * pathRates(here, motion).z * stride);
  return modeLimits0(here.local.at.place) * (${float(pulse.a0)} * min(spreading, 1.0));
}

fn forceCeiling(here: Surroundings, motion: Motion, stride: f32) -> Ceiling {
  let slope = length(motion.across);
  let axial = ${float(Math.SQRT2)} * slope + 2.0 * SHARPNESS * (1.0 + slope * slope);
  let inTime = timeLimits0(here.local.time, 0);
  return Ceiling(inTime.x * dot(spaceCeiling(here, motion, stride), vec2f(1.0, axial)), inTime.y * pathRates(here, motion).w);
}

// Of the amplitude, its slope, the frequency, and the rate of ln c from the motion.
fn waveCeiling(here: Surroundings, motion: Motion, stride: f32) -> vec4f {
  let most = timeLimits0(here.local.time, 0).zw * spaceCeiling(here, motion, stride).x;
  let focus = logRateLimits(motion.across, motion.along);
  return vec4f(min(most.x, ${float(pulse.a0)}), most.y, ${float(time.fastest)}, focus.x + focus.y);
}

fn alongBothAxes(amplitude: vec2f) -> vec4f { return vec4f(amplitude, timesI(amplitude) * HELICITY); }

fn quiverAt(here: Surroundings, motion: Motion, charge: f32) -> Quiver {
  let T = motion.across;
  let c = here.local.value;
  let x = here.local.gradient[0];
  let y = here.local.gradient[1];
  let twist = y * T.x - x * T.y;
  let slip = slipAcross(here.local, HELICITY);
  let slipAlong = slip.xy * T.x + slip.zw * T.y;
  let climbed = here.local.gradient[2] * motion.along;
  let rest = vec4f(timesI(twist) * HELICITY, -twist) - alongBothAxes(climbed) + slip * (0.5 * (1.0 - dot(T, T))) + slipAlong.xyxy * T.xxyy;

  let drift = motion.sweep + motion.climb;
  let D = vec2f(clamp(here.envelope.y + drift.x, ${float(-PACE.rise)}, ${float(PACE.rise)}), max(here.frequency + drift.y, ${float(PACE.slowest)}));
  let perCarrier = over(vec2f(1.0, 0.0), D);
  let first = c[1] + x * T.x + y * T.y + climbed;
  let second = c[2] + times(drift, c[1] + first);
  let third = c[3] + times(drift, 3.0 * c[2] + times(drift, first + 2.0 * c[1]));

  let integral = times(c[0], perCarrier) * -charge;
  let swing = alongBothAxes(integral).yw;
  let ripple = vec2f(times(x, integral).x, times(y, integral).x) * (0.25 * (1.0 - HELICITY * HELICITY));
  return Quiver(
    (alongBothAxes(first) + rest) * -charge,
    (alongBothAxes(second) + timesBoth(rest, D)) * -charge,
    (alongBothAxes(third) + timesBoth(rest, times(D, D))) * -charge,
    (alongBothAxes(c[0]) + timesBoth(rest, perCarrier)).yw * -charge,
    charge * times(x + timesI(y) * HELICITY, perCarrier).y,
    FrontMomentum(),
    swing,
    (alongBothAxes(x * swing.x + y * swing.y).yw + ripple) * -charge,
    vec2f());
}
`;
