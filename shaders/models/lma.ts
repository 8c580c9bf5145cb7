// What a program needs of the LMA, whether for emission or for pairs.

import { peakIntensity } from '../../src/orbits/monochromatic.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { carrierCode } from '../orbits/monochromatic.ts';
import { lmaAnglesCode } from '../physics/lma/angles.ts';
import { waveBasisCode } from '../physics/lma/basis.ts';
import { lmaPolarizationCode } from '../physics/lma/polarization.ts';
import { harmonicSumsCode, packHarmonics } from '../physics/lma/sums.ts';
import { float, wgsl } from '../wgsl.ts';

/**
 * llvmpipe allows 16 lanes one budget of loop iterations between them. So a lane whose samplers have taken this many
 * waits for the next dispatch, and the rounds themselves get only a part of the budget.
 */
export const SAMPLER_LOOPS = { most: 1500, leftForRounds: 1 / 4 };

/** `binding` is the texture's attributes. */
export function lmaParts({ frame, physics }: Problem, binding: string) {
  const [pulse] = frame.pulses;
  const pairs = physics.pairs === 'lma';
  const polarizedPairs = pairs && physics.polarization;
  const laser = { polarization: polarizationOf(pulse), peak: peakIntensity(pulse), pairs, polarizedPairs };
  const code = wgsl`
${harmonicSumsCode(laser, binding)}
${lmaAnglesCode(laser.polarization, polarizedPairs)}
#if ${physics.polarization}
${lmaPolarizationCode(laser.polarization, pairs)}
${waveBasisCode(pulse)}
#endif
${carrierCode(pulse)}

fn mustRest() -> bool { return loopsSpent > ${float(SAMPLER_LOOPS.most)}; }

// A share of a momentum, with a kick across the laser. See src/physics/lma/kinematics.ts.
fn shareOf(whole: FrontMomentum, share: f32, kick: vec2f) -> FrontMomentum {
  return FrontMomentum(share * whole.across + kick, share * whole.minus);
}
`;
  return { code, texture: packHarmonics(laser) };
}
