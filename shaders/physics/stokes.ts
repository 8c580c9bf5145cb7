import { LEAST_BASIS_ANGLE } from '../../src/physics/stokes.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/stokes.ts. It needs the constant BEAM_AXES. */
export const stokesCode = wgsl`
// (cos 2ψ, sin 2ψ), where ψ is the angle from b₁ of a photon that moves along n to the part of first across n.
fn tiltOf(n: vec3f, first: vec3f) -> vec2f {
  let fromX = cross(n, vec3f(1.0, 0.0, 0.0) * BEAM_AXES);
  let second = select(fromX, cross(n, vec3f(0.0, 1.0, 0.0)), dot(fromX, fromX) < ${float(LEAST_BASIS_ANGLE ** 2)});
  let parts = vec2f(dot(first, cross(second, n)), dot(first, second));
  let scaled = parts / max(abs(parts.x) + abs(parts.y), 1e-36);
  return times(scaled, scaled) / max(dot(scaled, scaled), 1e-30);
}

fn toStored(tilt: vec2f, local: vec3f) -> vec3f { return vec3f(times(tilt, local.xy), local.z); }
fn toLocal(tilt: vec2f, stored: vec3f) -> vec3f { return toStored(vec2f(tilt.x, -tilt.y), stored); }
`;
