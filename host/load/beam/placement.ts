// From a file's frame and units to the beam frame at t = 0.

import { InputError } from '../../../src/errors.ts';
import { placedStokes } from '../../../src/physics/stokes-in-files.ts';
import { BEAM_ROW } from '../../../src/setup.ts';
import { type Axes, addScaled, cross, dot, fromAxes, norm, scale, toAxes, type Vec3 } from '../../../src/vector.ts';
import { type BeamRequest, FILE_ROW } from './source.ts';
import type { Survey } from './statistics.ts';

/** The beam frame's axes, origin and zero of c·time, in the file's frame. */
interface Frame {
  axes: Axes;
  origin: Vec3;
  ct: number;
}

const X: Vec3 = [1, 0, 0];
const Y: Vec3 = [0, 1, 0];

/**
 * Gives the function that turns rows of FILE_ROW into rows of BEAM_ROW. `mass` is 0 or 1; `axis` is the beam line's, if
 * known. With `polarized`, both kinds of row go on with a polarization.
 */
export function placeRows(
  survey: Survey,
  request: BeamRequest,
  mass: number,
  axis?: Vec3,
): (rows: Float64Array, polarized?: boolean) => Float64Array {
  const { axes, origin, ct } = frameOf(survey, request, axis);
  const position: Vec3 = [0, 0, 0];
  const momentum: Vec3 = [0, 0, 0];
  const inLab = labFrame(request).axes;
  return (rows, polarized = false) => {
    const [fileLength, beamLength] = [FILE_ROW, BEAM_ROW].map(({ length }) => length + (polarized ? 3 : 0));
    const placed = new Float64Array((rows.length / fileLength) * beamLength);
    for (let from = 0, to = 0; from < rows.length; from += fileLength, to += beamLength) {
      for (let axis = 0; axis < 3; axis++) momentum[axis] = rows[from + FILE_ROW.px + axis];
      const drift = (ct - rows[from + FILE_ROW.ct]) / Math.sqrt(mass + dot(momentum, momentum));
      for (let axis = 0; axis < 3; axis++) position[axis] = rows[from + axis] - origin[axis] + drift * momentum[axis];
      for (let axis = 0; axis < 3; axis++) {
        placed[to + BEAM_ROW.x + axis] = dot(axes[axis], position) / request.lengthUnit;
        placed[to + BEAM_ROW.px + axis] = dot(axes[axis], momentum);
      }
      placed[to + BEAM_ROW.weight] = rows[from + FILE_ROW.weight] / survey.meanWeight;
      if (!polarized) continue;
      const start = from + FILE_ROW.length;
      const vector: Vec3 = [rows[start], rows[start + 1], rows[start + 2]];
      const turned = mass ? fromAxes(inLab, toAxes(axes, vector)) : placedStokes(axes, inLab, momentum, vector);
      placed.set(turned, to + BEAM_ROW.length);
    }
    return placed;
  };
}

function frameOf(survey: Survey, request: BeamRequest, statedAxis?: Vec3): Frame {
  const { placement, path, distance = 0 } = request;
  if (placement === 'as-is') return labFrame(request);
  if (placement === 'centred')
    return { axes: axesAlong(meanDirection(survey, path)), origin: survey.centroid, ct: survey.ct };
  const axis = statedAxis ?? meanDirection(survey, path);
  return { axes: axesAlong(axis), origin: scale(axis, distance), ct: distance };
}

/** The direction in which the deck supposes an `as-is` beam to move. */
export const labAxis = (request: BeamRequest): Vec3 => scale(labFrame(request).axes[2], -1);

function labFrame({ collisionAngle = 0 }: BeamRequest): Frame {
  const [sin, cos] = [Math.sin(collisionAngle), Math.cos(collisionAngle)];
  return { axes: [[cos, 0, -sin], Y, [sin, 0, cos]], origin: [0, 0, 0], ct: 0 };
}

/** A beam left as it is may point elsewhere than its deck supposes. */
export function aimWarnings({ meanMomentum }: Survey, request: BeamRequest): string[] {
  const cosine = -dot(labFrame(request).axes[2], meanMomentum) / norm(meanMomentum);
  const degrees = (Math.acos(Math.max(-1, cosine)) * 180) / Math.PI;
  if (request.placement !== 'as-is' || !(degrees > 1)) return [];
  return [
    `${request.path}: the beam moves at ${degrees.toFixed(1)} deg to the axis that beam.collision_angle gives, from which ` +
      'angles are measured. With placement: as-is, that key does not turn the beam; with centred, it does.',
  ];
}

export function meanDirection({ meanMomentum, meanMomentumSize }: Survey, path: string): Vec3 {
  const size = norm(meanMomentum);
  if (!(size > 0.1 * meanMomentumSize)) {
    throw new InputError(
      `The particles of ${path} have no common direction to aim at the laser. Select a bunch with beam.where, or use placement: as-is.`,
    );
  }
  return meanMomentum.map((component) => component / size) as Vec3;
}

/** `direction` becomes −z. The file's y stays y, as nearly as it can; for a beam along y, x stays x. */
function axesAlong(direction: Vec3): Axes {
  const z = scale(direction, -1);
  const across = (axis: Vec3) => {
    const rest = addScaled(axis, z, -dot(axis, z));
    return scale(rest, 1 / norm(rest));
  };
  const y = Math.abs(z[1]) < Math.SQRT1_2 ? across(Y) : cross(z, across(X));
  return [cross(y, z), y, z];
}
