import { MAX_ANGLE_ATTEMPTS } from '../../src/physics/angles.ts';
import { K23_AT_ZERO } from '../../src/physics/tables.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/angles.ts. */
export const anglesCode = wgsl`
// The paper's π⊥, as its size and its azimuth in turns. The sign is 1 for emission and −1 for pairs.
fn sampleKick(sign: f32, G: f32, wanted: f32, id: vec2u, number: u32) -> vec2f {
  let w = min(wanted, BESSEL_END);
  let start = max(w * w * w - log(k23Table(w) / ${float(K23_AT_ZERO)}), 0.0);
  var kick: vec2f;
  var attempt = 0u;
  loop {
    let words = draw(id, STREAM_ANGLE, number, attempt);
    let root = sqrt(sqrt(start + exponential(words.x)));
    let y = max(square(root * angularDrawTable(root) / w), 1.0);
    kick = vec2f(sqrt(y - 1.0), uniform01(words.z));
    continuing {
      attempt++;
      break if uniform01(words.y) * (G + max(-sign, 0.0)) < G - sign / y || attempt == ${MAX_ANGLE_ATTEMPTS}u;
    }
  }
  return kick;
}

// What to add to a unit vector to turn it by θ, given tan(θ/2).
fn deflection(n: vec3f, halfTangent: f32, azimuth: f32) -> vec3f {
  let side = select(-1.0, 1.0, n.z >= 0.0);
  let a = -1.0 / (side + n.z);
  let first = vec3f(1.0 + side * n.x * n.x * a, side * n.x * n.y * a, -side * n.x);
  let second = vec3f(n.x * n.y * a, side + n.y * n.y * a, -n.y);
  let around = phasor(azimuth);
  return (around.x * first + around.y * second - halfTangent * n) * (2.0 * halfTangent / (1.0 + square(halfTangent)));
}
`;
