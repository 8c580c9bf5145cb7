import { ALPHA } from '../../src/constants.ts';
import { envelopeStride } from '../../src/orbits/averaged.ts';
import { FRICTION, meanGauntTable } from '../../src/orbits/friction.ts';
import { isFriction } from '../../src/physics/friction.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { float, wgsl } from '../wgsl.ts';

const frictionless = wgsl`
fn frictionHaste(quiver: Quiver, minus: f32) -> f32 { return 0.0; }

fn slowedBy(quiver: Quiver, slow: FrontMomentum, step: f32) -> FrontMomentum { return slow; }
`;

/** The twin of src/orbits/friction.ts. */
export function meanFrictionCode({ physics, frame: { pulses } }: Problem): string {
  if (!isFriction(physics.recoil)) return frictionless;
  const [pulse] = pulses;
  return wgsl`
const FRICTION_POWER = ${float(ALPHA / 3)} * COMPTON_TIME;

fn meanGaunt(quiver: Quiver, minus: f32) -> f32 {
#if ${physics.recoil === 'gaunt'}
  let chi = COMPTON_TIME * minus * length(quiver.force) * ${float(pulse.helicity ? Math.SQRT1_2 : 1)};
  return exp(${meanGauntTable(pulse)}Table(log(1.0 + 10.0 * chi)));
#else
  return 1.0;
#endif
}

fn frictionHaste(quiver: Quiver, minus: f32) -> f32 {
  let loss = FRICTION_POWER * dot(quiver.force, quiver.force) * minus * meanGaunt(quiver, minus);
  return length(vec2f(loss * ${float(1 / FRICTION.step)}, ${float(FRICTION.refinement / envelopeStride(pulse.envelope))}));
}

fn slowedBy(quiver: Quiver, slow: FrontMomentum, step: f32) -> FrontMomentum {
  let power = FRICTION_POWER * dot(quiver.force, 0.5 * quiver.force + quiver.forceSlope * (step / 6.0));
  let classical = slow.minus * abs(step) * power;
  let halfway = slow.minus / (1.0 + 0.5 * classical * meanGaunt(quiver, slow.minus));
  let kept = 1.0 / (1.0 + classical * meanGaunt(quiver, halfway));
  return FrontMomentum(slow.across * kept, slow.minus * kept);
}
`;
}
