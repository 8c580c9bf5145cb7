import type { HeadOnFrame } from '../../src/orbits/head-on.ts';
import { float, vec3, wgsl } from '../wgsl.ts';

/** The twin of src/orbits/head-on.ts. */
export const headOnCode = ({ tilt, perMinus, perAcross, projectors }: HeadOnFrame): string => wgsl`
const TILT = vec2f(${tilt.map(float).join(', ')});

struct FrontMomentum { across: vec2f, minus: f32 }

fn fromFront(front: FrontMomentum, mass2: f32) -> vec3f {
  return ${vec3(perMinus)} * front.minus + AXIS * ((mass2 + dot(front.across, front.across)) * (0.5 * (1.0 / front.minus)))
    + ${vec3(perAcross[0])} * front.across.x + ${vec3(perAcross[1])} * front.across.y;
}

fn toFront(p: vec3f, mass: f32) -> FrontMomentum {
  let energy = energyOf(p, mass);
  let behind = lightFront(p, energy, mass, vec3f(0.0, 0.0, -1.0));
  let across = vec2f(dot(p, ${vec3(projectors[0])}), dot(p, ${vec3(projectors[1])})) - TILT * behind;
  return FrontMomentum(across, lightFront(p, energy, mass, AXIS));
}
`;
