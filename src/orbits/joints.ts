// Where a cos² ramp begins or ends, g″ jumps, and in a focus so does the quiver. The real momentum does not, so the
// averaged orbit stops at each such joint and takes up the difference.

import { NEVER } from '../fields/encounter.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { plus, scaled } from '../planar.ts';
import type { FrontMomentum } from './head-on.ts';
import type { Quiver } from './quiver.ts';

/** The |φ| of the joints. g″ is (π/ramp)²/2 higher just inside each than just outside. */
export function jointsOf({ envelope, waist, shape }: PlannedPulse): number[] {
  if (envelope.kind !== 'ramped' || waist === null || shape) return [];
  return [envelope.flat + envelope.ramp, envelope.flat].filter((joint) => joint > 0);
}

/** A step that ends this far before a joint has reached it. */
export const jointMargin = ({ edge }: PlannedPulse): number => 1e-3 + 1e-6 * edge;

/** The phase from here to the next joint. */
export function toJoint(pulse: PlannedPulse, phase: number): number {
  const ahead = jointsOf(pulse).flatMap((joint) => [-joint - phase, joint - phase]);
  return Math.min(NEVER, ...ahead.filter((distance) => distance > jointMargin(pulse)));
}

export function acrossJoints(pulse: PlannedPulse, slow: FrontMomentum, quiver: Quiver, from: number, to: number) {
  const depth = (phase: number): number =>
    jointsOf(pulse).filter((joint) => Math.abs(phase + jointMargin(pulse)) < joint).length;
  const left = depth(from) - depth(to);
  const minus = slow.minus + left * quiver.joint.minus;
  return {
    minus,
    across: plus(scaled(slow.across, minus / slow.minus), plus(quiver.joint.across, quiver.jointSkew, 1 / minus), left),
  };
}
