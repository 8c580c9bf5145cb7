// The twin of src/orbits/spin.ts.

import { wgsl } from '../wgsl.ts';

export const forceDirectionCode = wgsl`
fn frontForce(quiver: Quiver) -> vec3f { return PULSE_AXES0 * vec3f(quiver.force.yw, 0.0); }

fn forceDirection(real: FrontMomentum, quiver: Quiver) -> vec3f {
  let p = real.across + TILT * real.minus;
  let gain = 2.0 * dot(quiver.force.yw, p) / (square(real.minus) + 1.0 + dot(p, p));
  return PULSE_AXES0 * vec3f(quiver.force.yw - gain * p, gain * real.minus);
}
`;

export const orbitSpinCode = wgsl`
fn stepAnomaly(quiver: Quiver, minus: f32) -> f32 {
  let chi = COMPTON_TIME * minus * sqrt(0.5 * dot(quiver.force, quiver.force));
  return SCHWINGER / (1.0 + 1.1 * chi * inverseSqrt(sqrt(1.0 + 0.4 * chi)));
}

// A negative anomaly takes the quiver off.
fn withSpinQuiver(spin: vec3f, quiver: Quiver, anomaly: f32) -> vec3f {
  return turnedByKick(spin, PULSE_AXES0 * vec3f(quiver.across, 0.0), AXIS, anomaly);
}

fn withSlowKick(spin: vec3f, before: FrontMomentum, after: FrontMomentum, anomaly: f32) -> vec3f {
  let kick = after.across - before.across * (after.minus / before.minus);
  return turnedByKick(spin, PULSE_AXES0 * vec3f(kick, 0.0), AXIS, anomaly);
}

fn missingTurn(quiver: Quiver, anomaly: f32, chi: f32) -> vec3f {
  let half = cross(PULSE_AXES0 * vec3f(quiver.across, 0.0), AXIS) * (0.5 * anomaly);
  let axis = cross(frontForce(quiver), AXIS);
  return axis * anomalyAt(chi) - (axis + cross(half, axis)) * (anomaly / (1.0 + dot(half, half)));
}
`;
