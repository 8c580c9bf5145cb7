// Spin on the averaged orbit. It is held in the light-front frame, where only the anomaly turns it: at a(χ) f×n per
// unit phase, with f the force. Like the momentum it is split in two. Its quiver is a rotation that follows the
// potential, as it would with one anomaly for the whole step. The slow part takes what that leaves out, which does not
// cancel in short or circular pulses, from the candidates: they come at a known rate, so their sum has the right mean.

import { anomalyAt, turnedByKick } from '../physics/precession.ts';
import { addScaled, cross, dot, fromAxes, scale, type Vec3 } from '../vector.ts';
import type { Orbit } from './averaged.ts';
import type { FrontMomentum } from './head-on.ts';
import { inner, type Pair, plus } from './planar.ts';
import type { Quiver } from './quiver.ts';

const inBeamFrame = ({ pulse }: Orbit, [x, y]: Pair): Vec3 => fromAxes(pulse.axes, [x, y, 0]);

/** The force per unit phase, as the light-front frame has it. */
export const frontForce = (orbit: Orbit, { force: [[x, y]] }: Quiver): Vec3 => inBeamFrame(orbit, [x[1], y[1]]);

/** The direction of F⊥ in the beam frame. */
export function forceDirection(
  { pulse, frame }: Orbit,
  { minus, across }: FrontMomentum,
  { force: [[x, y]] }: Quiver,
): Vec3 {
  const p = plus(across, frame.tilt, minus);
  const gain = (2 * inner([x[1], y[1]], p)) / (minus * minus + 1 + inner(p, p));
  return fromAxes(pulse.axes, [x[1] - gain * p[0], y[1] - gain * p[1], gain * minus]);
}

/** At the cycle's rms χ. Any value would give the same means; a close one gives less noise. */
export function stepAnomaly({ force: [[x, y]] }: Quiver, minus: number, comptonTime: number): number {
  return anomalyAt(comptonTime * minus * Math.sqrt((inner(x, x) + inner(y, y)) / 2));
}

/** A negative `anomaly` takes the quiver off. */
export const withSpinQuiver = (orbit: Orbit, spin: Vec3, quiver: Quiver, anomaly: number): Vec3 =>
  turnedByKick(spin, inBeamFrame(orbit, quiver.across), orbit.frame.n, anomaly);

/** After a ponderomotive kick. */
export function withSlowKick(orbit: Orbit, spin: Vec3, before: FrontMomentum, after: FrontMomentum, anomaly: number) {
  const kick = plus(after.across, before.across, -after.minus / before.minus);
  return turnedByKick(spin, inBeamFrame(orbit, kick), orbit.frame.n, anomaly);
}

/** The true rotation per unit phase, less that of the quiver. */
export function missingTurn(orbit: Orbit, quiver: Quiver, anomaly: number, chi: number): Vec3 {
  const { n } = orbit.frame;
  const half = scale(cross(inBeamFrame(orbit, quiver.across), n), anomaly / 2);
  const axis = cross(frontForce(orbit, quiver), n);
  return addScaled(
    scale(axis, anomalyAt(chi)),
    addScaled(axis, cross(half, axis), 1),
    -anomaly / (1 + dot(half, half)),
  );
}
