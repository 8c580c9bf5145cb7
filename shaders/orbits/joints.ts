import type { Orbit } from '../../src/orbits/averaged.ts';
import { jointMargin, jointsOf } from '../../src/orbits/joints.ts';
import { float, lines, wgsl } from '../wgsl.ts';

/** The twin of src/orbits/joints.ts. */
export function jointsCode({ pulse }: Orbit): string {
  const joints = jointsOf(pulse);
  return wgsl`
const JOINT_MARGIN = ${float(jointMargin(pulse))};

fn toJoint(phase: f32) -> f32 {
  var nearest = NEVER;
${lines(
  [...joints, ...joints.toReversed().map((joint) => -joint)],
  (joint) => `  nearest = select(nearest, ${float(joint)} - phase, phase + JOINT_MARGIN < ${float(joint)});`,
)}
  return nearest;
}

fn jointDepth(phase: f32) -> f32 {
  return 0.0${joints.map((joint) => ` + f32(abs(phase + JOINT_MARGIN) < ${float(joint)})`).join('')};
}

fn acrossJoints(slow: FrontMomentum, quiver: Quiver, before: f32, now: f32) -> FrontMomentum {
  let left = jointDepth(before) - jointDepth(now);
  let gain = left * quiver.joint.minus;
  let kick = left * (quiver.joint.across + quiver.jointSkew / slow.minus);
  return FrontMomentum(slow.across * (1.0 + gain / slow.minus) + kick, slow.minus + gain);
}
`;
}
