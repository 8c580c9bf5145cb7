import { candidateFactor } from '../../src/physics/emission.ts';
import { CLASSICAL_RATE } from '../../src/physics/rates.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { tracksPolarization } from '../../src/setup.ts';
import { float, wgsl } from '../wgsl.ts';

const UNPOLARIZED = `
fn favourOf(lepton: Particle, site: Site, candidate: Candidate) -> f32 { return 1.0; }
fn stokesOf(lepton: Particle, site: Site, candidate: Candidate, emission: Emission, n: vec3f) -> vec3f { return vec3f(0.0); }
fn spinAfter(lepton: Particle, site: Site, candidate: Candidate, emission: Emission) -> vec3f { return vec3f(0.0); }`;

const polarized = ({ physics }: Problem): string => wgsl`
fn triadAt(site: Site) -> mat3x3f { return triadOf(site.bearings.ahead, site.bearings.across); }

fn outcomeOf(lepton: Particle, site: Site, candidate: Candidate) -> Outcome {
  return emissionOutcome(candidate.u, besselsAt(candidate.w), spinOf(lepton) * triadAt(site));
}

fn biasOf(site: Site, candidate: Candidate) -> vec3f {
  return emissionAsymmetry(candidate.u, besselsAt(candidate.w)) * triadAt(site)[1];
}

// The candidate's chance over that of an unpolarized lepton.
fn favourOf(lepton: Particle, site: Site, candidate: Candidate) -> f32 {
  return ${physics.spin ? '1.0 - dot(biasOf(site, candidate), spinOf(lepton))' : '1.0'};
}

// In the stored basis of a photon that moves along n.
fn stokesOf(lepton: Particle, site: Site, candidate: Candidate, emission: Emission, n: vec3f) -> vec3f {
  let local = outcomeOf(lepton, site, candidate).stokes;
  // Below the improved LCFA's threshold, photons lose their linear polarization.
  let fading = square(candidate.u / max((1.0 + candidate.u) * candidate.threshold, candidate.u));
  let stored = toStored(tiltOf(n, site.bearings.force), vec3f(local.xy * fading, local.z));
  return select(vec3f(0.0), stored, ${physics.polarization} & !emission.flat);
}

fn spinAfter(lepton: Particle, site: Site, candidate: Candidate, emission: Emission) -> vec3f {
  let spin = spinOf(lepton);
  let share = select(0.0, 1.0 / (${float(candidateFactor(physics))} * site.dilution), length(site.p) >= MIN_EMITTING_MOMENTUM);
  let chance = share * select(0.0, candidate.wanted / (bracket(candidate.w, 2.0) * square(1.0 + candidate.u)), candidate.allowed);
  let flat = share * candidate.constantRate * ${float(1 / CLASSICAL_RATE)};
  let without = afterNoEvent(spin, chance + flat, chance * biasOf(site, candidate), site.bearings.turn);
  let change = select(triadAt(site) * outcomeOf(lepton, site, candidate).change, vec3f(0.0), emission.flat);
  return select(without, spin + change, emission.u > 0.0);
}`;

/** What a candidate makes of the spin, and gives its photon. The twin of src/reference/models/polarized-emission.ts. */
export const polarizedEmissionModel = (problem: Problem): string =>
  tracksPolarization(problem.physics) ? polarized(problem) : UNPOLARIZED;
