import { SCHWINGER } from '../../src/physics/precession.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/precession.ts. It needs the constants AXIS and COMPTON_TIME. */
export const precessionCode = wgsl`
const SCHWINGER = ${float(SCHWINGER)};

fn anomalyAt(chi: f32) -> f32 { return SCHWINGER * exp(anomalyTable(log(1.0 + 100.0 * chi))); }

// By the quaternion (real, axis), of any length.
fn rotated(v: vec3f, real: f32, axis: vec3f) -> vec3f {
  let side = cross(axis, v);
  return v + (cross(axis, side) + real * side) * (2.0 / (real * real + dot(axis, axis)));
}

// The impulse is the charge times the proper time.
fn precessed(spin: vec3f, field: Field, p: vec3f, impulse: f32) -> vec3f {
  let gamma = energyOf(p, 1.0);
  let along = dot(p, field.magnetic);
  // γB − p×E
  let boosted = cross(field.slip, p) + field.magnetic * lightFront(p, gamma, 1.0, AXIS) + AXIS * along;
  let atRest = boosted - p * (along / (gamma + 1.0));
  let strength = length(atRest);
  let half = phasor(impulse * anomalyAt(COMPTON_TIME * strength) * strength * (-0.25 / PI));
  let ahead = rotated(spin, half.x, atRest * (half.y / max(strength, 1e-18)));
  let work = impulse * dot(p, field.slip - cross(AXIS, field.magnetic));
  let axis = boosted + field.magnetic + p * (0.5 * impulse * dot(field.slip, field.magnetic));
  return rotated(ahead, gamma + 1.0 + 0.5 * work, axis * (-0.5 * impulse));
}

fn toFrontSpin(spin: vec3f, p: vec3f, n: vec3f) -> vec3f {
  return rotated(spin, 1.0 + lightFront(p, energyOf(p, 1.0), 1.0, n), cross(n, p));
}

fn fromFrontSpin(spin: vec3f, p: vec3f, n: vec3f) -> vec3f {
  return rotated(spin, 1.0 + lightFront(p, energyOf(p, 1.0), 1.0, n), cross(p, n));
}

fn turnedByKick(spin: vec3f, kick: vec3f, n: vec3f, anomaly: f32) -> vec3f {
  return rotated(spin, 1.0, cross(kick, n) * (0.5 * anomaly));
}
`;
