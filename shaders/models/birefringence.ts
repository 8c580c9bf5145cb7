import { ALPHA } from '../../src/constants.ts';
import { RETARDANCE_BOUND } from '../../src/physics/birefringence.ts';
import { formulaForce } from '../../src/plan/polarization.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { float, wgsl } from '../wgsl.ts';

/** Q/χ, of src/physics/birefringence.ts. */
export const retardanceCode = `
fn retardancePerChi(chi: f32) -> f32 { return retardanceTable(log(1.0 + 10.0 * chi)) * chi / (1.0 + 10.0 * chi); }`;

/** The twin of src/reference/models/birefringence.ts. */
export const birefringenceModel = (problem: Problem): string => wgsl`
${retardanceCode}

fn birefringencePace(photon: Particle, generation: u32) -> f32 {
  let energy = length(photon.p);
  let force = forceBound(photon.track, photon.p / energy) + ${float(formulaForce(problem))};
  let bound = min(${float(RETARDANCE_BOUND.weak)} * COMPTON_TIME * energy * force, ${float(RETARDANCE_BOUND.most)});
  return max(${float(problem.retardancePoints.perRadian * ALPHA)} * force * bound, select(0.0, ${float(problem.retardancePoints.primaryPace)}, generation == 0u));
}

fn birefringentTurn(photon: Particle, pace: f32) -> vec3f {
  let energy = length(photon.p);
  let direction = photon.p / energy;
  let force = forceOn(photon.track, direction);
  let angle = ${float(ALPHA)} * length(force) * retardancePerChi(COMPTON_TIME * energy * length(force)) / pace;
  return vec3f(tiltOf(direction, force) * angle, 0.0);
}
`;
