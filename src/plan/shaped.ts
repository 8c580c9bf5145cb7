// The edges and the peak field of a shaped pulse, from its tables.

import { massOf } from '../beam/sample.ts';
import { meetPulse, moveRay } from '../fields/encounter.ts';
import { pulsePosition } from '../fields/field.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { frontLag, modeEdge, radialEdgeOf, strongestField } from '../fields/shaped/bounds.ts';
import { timeEdge } from '../fields/shaped/time-table.ts';
import type { Beam } from '../setup.ts';
import type { Shape } from '../shape.ts';
import { scale } from '../vector.ts';
import { surveyParticles } from './paths.ts';

const PATHS = 64;
/** The pulse front's lag is followed out to where the beam has this share of its field. */
const LAGGING_LEVEL = 0.01;

/** `level` is the share of a0 below which the wings are skipped. */
export function withShapeBounds(pulse: PlannedPulse, shape: Shape, level: number, beam: Beam): PlannedPulse {
  const { a0, frequency, waist } = pulse;
  const bounded = {
    ...pulse,
    edge: shape.modes ? timeEdge(shape.time, level / shape.space.strongest) : pulse.edge,
    radialEdge: radialEdgeOf(shape, frequency * (waist ?? 1), level / 10 / shape.space.strongest),
    peakField: a0 * frequency * strongestField(shape),
  };
  // Far from the focus the pulse front is curved, and so comes early or late for a beam that meets it there.
  const [mass, radius] = [massOf(beam.species), modeEdge(shape, LAGGING_LEVEL)];
  const lags = surveyParticles(beam, PATHS).flatMap(({ position, p }) => {
    const { enter, leave } = meetPulse(bounded, { position, time: 0, p }, mass);
    return (enter < leave ? [enter, leave] : []).map((time) => {
      const ray = { position, time: 0, p };
      moveRay(ray, mass, time);
      return frontLag(shape, scale(pulsePosition(bounded, ray.position), frequency), radius);
    });
  });
  // A beam that rides with the pulse would reach any lag, far out where the field is nothing.
  return { ...bounded, edge: bounded.edge + Math.min(Math.max(0, ...lags), radius ** 2 / level) };
}
