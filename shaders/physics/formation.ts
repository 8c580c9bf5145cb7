import { wgsl } from '../wgsl.ts';

/** The twin of src/physics/formation.ts and threshold.ts. */
export const formationCode = wgsl`
// F⊥ at steps n, n−1 and n−2.
struct ForceHistory { now: vec3f, last: vec3f, beforeLast: vec3f }

// The paper's ζ for single precision: a second difference below this part of the force is rounding noise.
const FORCE_NOISE = 1e-5;

// Step (2).
fn transverseForce(force: vec3f, p: vec3f, gamma: f32) -> vec3f {
  return force - p * (dot(force, p) * square(1.0 / gamma));
}

// Steps (3) and (4): the time over which the transverse force changes; vast in a constant field.
// Where the second difference is lost in noise, the laser's phase step, or 0 without one, stands in for it.
fn variationTime(forces: ForceHistory, dt: f32, phaseStep: f32) -> f32 {
  let unit = inverseSqrt(max(dot(forces.now, forces.now), 1e-36));
  let last = forces.last * unit;
  let strength = dot(last, last) + 1e-30;
  let slope = (forces.now - forces.beforeLast) * (0.5 * unit);
  let measured = dot(last, (forces.now + forces.beforeLast) * unit - 2.0 * last);
  let assumed = -min(phaseStep * phaseStep, FORCE_NOISE) * strength;
  let bend = select(measured, assumed, abs(measured) < FORCE_NOISE * strength);
  let curvature = clamp(-bend / strength, 0.0, 1.0);
  let change = (dot(slope, slope) / (1.0 - 0.25 * curvature) + abs(bend)) * (1.0 + curvature / 12.0);
  return 2.0 * PI * dt * inverseSqrt(max(change, 1e-30));
}

// Step (5), as a share of the energy. The impulse is |F⊥|τ.
fn lcfaThreshold(chi: f32, impulse: f32) -> f32 {
  let q = min(impulse / 8.0, 1e9);
  return chi / (chi + (4.0 / (3.0 * PI)) * q * (3.0 + 4.0 * q * q));
}
`;
