import { rampRate2 } from '../../src/fields/envelope.ts';
import type { Orbit } from '../../src/orbits/averaged.ts';
import { LEAST_CARRIER2 } from '../../src/orbits/quiver.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/orbits/quiver.ts. A vec4f holds a complex amplitude for each of the pulse's two axes. */
export const quiverCode = ({ pulse: { envelope, shape } }: Orbit): string => wgsl`
struct Quiver {
  force: vec4f, forceSlope: vec4f, forceBend: vec4f, across: vec2f, minus: f32, joint: FrontMomentum, swing: vec2f,
  skew: vec2f, jointSkew: vec2f,
}

fn inverseOf(z: vec2f) -> vec2f { return vec2f(z.x, -z.y) * (1.0 / max(dot(z, z), ${float(LEAST_CARRIER2)})); }

fn timesBoth(pair: vec4f, z: vec2f) -> vec4f { return vec4f(times(pair.xy, z), times(pair.zw, z)); }

#if ${!shape}
fn ownPolarization(here: Surroundings, T: vec2f) -> vec4f {
  let r = here.r;
  let curved = times(times(here.f, here.f), series(here.X, 2.0, 8.0, 0.0)) * HIGHER_ORDERS;
  let electric = times(curved, vec2f(r.x, HELICITY * r.y));
  let magnetic = times(curved, vec2f(r.y, -HELICITY * r.x));
  let slip = vec4f(electric * r.x - magnetic * r.y, electric * r.y + magnetic * r.x);
  let slipAlong = slip.xy * T.x + slip.zw * T.y;
  let plain = series(here.X, 1.0, 1.0, 2.0);
  return vec4f(plain, timesI(plain) * HELICITY) + electric.xyxy * r.xxyy + slip * (0.5 * (dot(T, T) - 1.0))
    - slipAlong.xyxy * T.xxyy;
}

fn minusQuiver(here: Surroundings, integral: vec2f) -> f32 {
  let divergence = times(here.radial, integral);
  return -(here.r.x * divergence.y + HELICITY * here.r.y * divergence.x);
}

fn quiverAt(here: Surroundings, motion: Motion, charge: f32) -> Quiver {
  const one = vec2f(1.0, 0.0);
  const ramp2 = ${float(rampRate2(envelope))};
  let g = here.envelope;
  let D = vec2f(0.0, 1.0 + 2.0 * CHIRP * here.phase) + motion.sweep + motion.climb;
  let bend = vec2f(0.0, 2.0 * CHIRP) + here.radial * (PER_WAIST * dot(motion.across, motion.across));
  let D2 = times(D, D) + bend;
  let D3 = times(D, D2 + 2.0 * bend);
  let perCarrier = inverseOf(D);
#if ${envelope.kind !== 'ramped'}
  let perBend = times(perCarrier, times(perCarrier, perCarrier));
#else
  let perBend = times(perCarrier, inverseOf(times(D, D) + one * ramp2));
#endif
  let wave = here.wave * -charge;
#if ${envelope.kind === 'table'}
  let G1 = vec2f(g.y, here.turning.y);
  let G2 = vec2f(g.z, here.turning.z);
  let integral = times(perCarrier * g.x + times(perBend, G2 + bend * g.x - times(D, G1)), wave);
  let c0 = wave * g.x;
  let c1 = times(G1 + D * g.x, wave);
  let c2 = times(G2 + 2.0 * times(D, G1) + D2 * g.x, wave);
  let c3 = times(vec2f(g.w, here.turning.w) + 3.0 * (times(D, G2) + times(D2, G1)) + D3 * g.x, wave);
#else
  let integral = times(perCarrier * g.x + times(perBend, one * g.z + bend * g.x - D * g.y), wave);
  let c0 = wave * g.x;
  let c1 = times(one * g.y + D * g.x, wave);
  let c2 = times(one * g.z + D * (2.0 * g.y) + D2 * g.x, wave);
  let c3 = times(one * g.w + D * (3.0 * g.z) + D2 * (3.0 * g.y) + D3 * g.x, wave);
#endif

  let own = ownPolarization(here, motion.across);
  let twist = here.radial * outer(motion.across, here.r);
  let stray = vec4f(motion.climb - timesI(twist) * HELICITY, twist + timesI(motion.climb) * HELICITY);
  let jump = times(perBend, wave) * (0.5 * ramp2);
  let swing = vec2f(integral.y, HELICITY * integral.x);
  let slanted = times(c0, here.radial);
  let ripple = 0.25 * (1.0 - abs(HELICITY)) * vec2f(times(slanted, integral).x, 0.5 * times(slanted, jump).x);
  return Quiver(
    timesBoth(own, c1) - timesBoth(stray, c0),
    timesBoth(own, c2) - timesBoth(stray, c1),
    timesBoth(own, c3) - timesBoth(stray, c2),
    (timesBoth(own, c0) - timesBoth(stray, integral)).yw,
    minusQuiver(here, integral),
    FrontMomentum(-timesBoth(stray, jump).yw, minusQuiver(here, jump)),
    swing,
    vec2f(slanted.y, HELICITY * slanted.x) * dot(here.r, swing) + here.r * ripple.x,
    here.r * ripple.y);
}
#endif

fn addQuiver(slow: FrontMomentum, quiver: Quiver) -> FrontMomentum {
  let perMinus = 1.0 / slow.minus;
  let across = slow.across * (1.0 + quiver.minus * perMinus) + (quiver.across + quiver.skew * perMinus);
  return FrontMomentum(across, slow.minus + quiver.minus);
}

fn removeQuiver(real: FrontMomentum, quiver: Quiver) -> FrontMomentum {
  let perMinus = 1.0 / real.minus;
  let across = (real.across - (quiver.across + quiver.skew * perMinus)) * (1.0 - quiver.minus * perMinus);
  return FrontMomentum(across, real.minus - quiver.minus);
}

fn displacementOf(slow: FrontMomentum, quiver: Quiver) -> vec3f {
  let perMinus = 1.0 / slow.minus;
  let along = dot(TILT + slow.across * perMinus, quiver.swing) - 0.25 * dot(quiver.across, quiver.force.yw) * perMinus;
  return PULSE_AXES0 * vec3f(quiver.swing, along) * perMinus;
}

// The force is γ|F⊥|/p₋, and the impulse |F⊥|τ.
struct Formation { force: f32, impulse: f32, gamma: f32 }

// Steps (2) to (4), in closed form.
fn forceAndFormation(real: FrontMomentum, quiver: Quiver) -> Formation {
  let p = real.across + TILT * real.minus;
  let product = 0.5 * (square(real.minus) + 1.0 + dot(p, p));
  let f0 = quiver.force.yw;
  let f1 = quiver.forceSlope.yw;
  let f2 = quiver.forceBend.yw;
  let w = vec3f(dot(f0, p), dot(f1, p) + dot(f0, f0), dot(f2, p) + 3.0 * dot(f0, f1)) * (1.0 / product);
  let lag = vec3f(-p, real.minus);
  let v1 = vec3f(f0, 0.0) + lag * w.x;
  let v2 = vec3f(f1, 0.0) + lag * w.y - v1 * (2.0 * w.x);
  let v3 = vec3f(f2, 0.0) + lag * w.z - v2 * (3.0 * w.x) - v1 * (3.0 * w.y);
  let change = dot(v2, v2) + abs(dot(v1, v3 - v2 * w.x));
  let force2 = dot(v1, v1);
  return Formation(sqrt(force2), 2.0 * PI * force2 * inverseSqrt(max(change, 1e-36)), product * (1.0 / real.minus));
}

#if ${!shape}
fn forceCeiling(here: Surroundings, motion: Motion, stride: f32) -> Ceiling {
  let ceiling = amplitudeCeiling(here, motion, stride);
  let farthest = max(abs(here.phase), abs(here.phase + stride));
  let carrier = abs(1.0 + CHIRP * (2.0 * here.phase + stride)) + abs(CHIRP) * stride;
  let slope = length(motion.across);
  let reach = sqrt(here.f.x) * (length(here.r) + PER_WAIST * slope * stride);
  let axial = 3.0 * PER_WAIST * slope * reach;
  let higher = 1.0 + 1.5 * HIGHER_ORDERS * reach * reach * (4.0 + slope * slope);
#if ${envelope.kind === 'gaussian'}
  let rate = length(vec2f(carrier, ${float(envelope.kind === 'gaussian' ? 2 * envelope.decay : 0)} * farthest));
  return Ceiling(ceiling.start * higher * (rate + axial), ceiling.growth);
#elif ${envelope.kind === 'table'}
  let limits = limitsAt0(here.phase);
  return Ceiling(ceiling.start * higher * (limits.y / max(limits.x, 1e-30) + axial), ceiling.growth);
#else
  let onRamp = farthest > ${float(envelope.kind === 'ramped' ? envelope.flat : 0)};
  let steepest = select(0.0, here.amplitude * ${float(Math.sqrt(rampRate2(envelope)) / 2)}, onRamp);
  return Ceiling(higher * (length(vec2f(ceiling.start * carrier, steepest)) + ceiling.start * axial), ceiling.growth);
#endif
}
#endif
`;
