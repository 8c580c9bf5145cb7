import { wgsl } from '../wgsl.ts';

/** The twin of src/physics/polarized.ts. */
export const polarizedCode = wgsl`
// K_1/3, K_2/3 and ∫K_1/3, each times w² e^z, where z = w³.
struct Bessels { k13: f32, k23: f32, tail: f32 }

fn besselsAt(w: f32) -> Bessels { return Bessels(w * k13Table(w), k23Table(w), w * w * k13TailTable(w)); }

fn unitOrZero(v: vec3f) -> vec3f { return v * inverseSqrt(max(dot(v, v), 1e-36)); }

fn triadOf(p: vec3f, force: vec3f) -> mat3x3f {
  let n = unitOrZero(p);
  let second = unitOrZero(cross(n, force));
  return mat3x3f(cross(second, n), second, n);
}

fn emissionAsymmetry(u: f32, K: Bessels) -> f32 {
  return u * K.k13 / ((1.0 + u) * (2.0 * K.k23 - K.tail) + u * u * K.k23);
}

// The change is kept apart from the spin, since what lasts of it is smaller still by a factor χ.
struct Outcome { stokes: vec3f, change: vec3f }

fn emissionOutcome(u: f32, K: Bessels, spin: vec3f) -> Outcome {
  let s = u / (1.0 + u);
  let excess = s * (u * K.k23 - K.k13 * spin.y);
  let perRate = 1.0 / (2.0 * K.k23 - K.tail + excess);
  return Outcome(
    vec3f(K.k23 - u * K.k13 * spin.y, u * K.k13 * spin.x, ((s + u) * K.k23 - s * K.tail) * spin.z) * perRate,
    (vec3f(0.0, -u * K.k13, s * u * (K.k23 - K.tail) * spin.z) - excess * spin) * perRate);
}

fn pairSpin(x: f32, y: f32, K: Bessels, stokes: vec3f) -> vec3f {
  let rate = (1.0 - x * y * (2.0 + stokes.x)) * K.k23 + x * y * K.tail;
  return vec3f(-x * stokes.y * K.k13, (x * stokes.x - y) * K.k13, stokes.z * (y * K.tail + (x - y) * K.k23)) / rate;
}

fn afterNoEvent(v: vec3f, unpolarized: f32, bias: vec3f, turn: vec3f) -> vec3f {
  let along = dot(bias, v);
  return v + (cross(turn, v) + bias - along * v) * (1.0 / max(1.0 - unpolarized + along, 1e-30));
}
`;
