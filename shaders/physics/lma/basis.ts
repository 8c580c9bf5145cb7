import type { Pulse } from '../../../src/setup.ts';
import { float, matrix, wgsl } from '../../wgsl.ts';

/** The twin of src/physics/lma/basis.ts. */
export const waveBasisCode = ({ axes, helicity }: Pulse): string => wgsl`
const MIRRORED = vec3f(1.0, -1.0, ${float(-helicity)});

fn waveTilt(p: vec3f, slope: vec2f) -> vec2f {
  let part = 2.0 * slope.x / (1.0 + dot(slope, slope));
  return tiltOf(normalize(p), ${matrix(axes)} * vec3f(1.0 - part * slope.x, -part * slope.y, part));
}

fn fromWave(tilt: vec2f, stokes: vec3f) -> vec3f { return toStored(tilt, MIRRORED * stokes); }
fn toWave(tilt: vec2f, stokes: vec3f) -> vec3f { return MIRRORED * toLocal(tilt, stokes); }
`;
