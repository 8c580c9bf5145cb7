import { wgsl } from '../wgsl.ts';

/** The twin of src/physics/push.ts. It needs the constant AXIS. */
export const pushCode = wgsl`
// slip = E + AXIS×B, which vanishes for a plane wave along the axis.
struct Field { slip: vec3f, magnetic: vec3f }

struct Push { kick: vec3f, gamma: f32 }

fn energyOf(p: vec3f, mass: f32) -> f32 { return sqrt(mass + dot(p, p)); }

// energy − p·n, without cancellation.
fn lightFront(p: vec3f, energy: f32, mass: f32, n: vec3f) -> f32 {
  let along = dot(p, n);
  let across = p - along * n;
  let sum = energy + abs(along);
  return select(sum, (mass + dot(across, across)) / sum, along > 0.0);
}

// (E + v×B)·energy
fn lorentzForce(field: Field, p: vec3f, energy: f32, minus: f32) -> vec3f {
  let across = p - dot(p, AXIS) * AXIS;
  return energy * field.slip + cross(across - minus * AXIS, field.magnetic);
}

// Step (1): the leapfrog kick. The impulse is the charge times dt.
fn push(field: Field, p: vec3f, impulse: f32) -> Push {
  let before = energyOf(p, 1.0);
  let electric = field.slip - cross(AXIS, field.magnetic);
  let work = max(dot(electric, p * (0.5 * impulse / before)), -0.5 * before);
  let gamma = before + work;
  // Boris's rotation, multiplied through by γ so that one division serves.
  let force = lorentzForce(field, p, gamma, lightFront(p, before, 1.0, AXIS) + work);
  let turn = (0.5 * impulse) * field.magnetic;
  let turned = gamma * force + cross(force, turn) + dot(force, turn) * (turn * (1.0 / gamma));
  return Push(turned * (impulse / (gamma * gamma + dot(turn, turn))), gamma);
}

// The kick with its part along the axis set so that p₋ stays exactly as it is, as it must in a plane wave.
fn keepingLightFront(p: vec3f, kick: vec3f) -> vec3f {
  let across = kick - dot(kick, AXIS) * AXIS;
  let growth = dot(p - dot(p, AXIS) * AXIS + 0.5 * across, across);
  return across + growth * (AXIS / lightFront(p, energyOf(p, 1.0), 1.0, AXIS));
}
`;
