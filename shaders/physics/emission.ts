import {
  candidateFactor,
  candidateRate,
  type EmissionModel,
  MAX_THRESHOLD,
  MIN_PHOTON_ENERGY,
} from '../../src/physics/emission.ts';
import { CLASSICAL_RATE } from '../../src/physics/rates.ts';
import { MIN_EMITTING_MOMENTUM } from '../../src/physics/recoil.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/emission.ts and recoil.ts. Bessel functions are looked up at w = z^⅓. */
export const emissionCode = (model: EmissionModel): string => wgsl`
// Per unit of |F⊥|dt.
const CANDIDATE_RATE = ${float(candidateRate(model))};
const MIN_EMITTING_MOMENTUM = ${float(MIN_EMITTING_MOMENTUM)};

// The photon takes the share u/(1 + u); u is 0 where there is none. Its angle is drawn with G and w.
// A flat one is from the earlier model's constant part.
struct Emission { u: f32, G: f32, w: f32, flat: bool }

// w² e^z [G K_2/3 − ∫K_1/3]
fn bracket(w: f32, G: f32) -> f32 { return G * k23Table(w) - w * w * k13TailTable(w); }

// The model's spectrum is wanted, if it is allowed, where the classical one is bracket(w, 2)(1 + u)².
// G and wLevel are taken at the threshold, or above it at u.
struct Candidate { u: f32, w: f32, G: f32, wLevel: f32, wanted: f32, allowed: bool, threshold: f32, constantRate: f32 }

fn plateauOf(threshold: f32) -> f32 { return threshold / max(1.0 - threshold, 1e-7); }

// Step (5) for one candidate, from the hardest e^−depth of the spectrum.
fn drawCandidate(chi: f32, impulse: f32, random: vec4u, depth: f32) -> Candidate {
  let variate = depth + longExponential(random.x, random.y);
  let w = variate * classicalDrawTable(sqrt(variate));
  let u = max(1.5 * chi * w * w * w, 1e-30);
#if ${model.emission === 'lcfa'}
  let G = 1.0 + u + 1.0 / (1.0 + u);
  return Candidate(u, w, G, w, bracket(w, G), true, 0.0, 0.0);
#else
  let threshold = ${float(model.emission === 'improved-lcfa' ? model.rho : 1)} * lcfaThreshold(chi, impulse);
  let plateau = plateauOf(threshold);
  let wLevel = max(w, min(cubeRoot(plateau / (1.5 * chi)), 1e3));
  let uLevel = max(u, plateau);
  let G = 1.0 + uLevel + 1.0 / (1.0 + uLevel);
  let wanted = bracket(min(wLevel, BESSEL_END), G) * square(w / wLevel) * exp(w * w * w - wLevel * wLevel * wLevel);
#if ${model.emission === 'improved-lcfa'}
  return Candidate(u, w, G, wLevel, wanted, threshold < ${float(MAX_THRESHOLD)}, threshold, 0.0);
#else
  // Below the threshold dP/(ds dφ) = αξ′²/2η.
  let constantRate = square(impulse / (2.0 * PI)) * threshold / (2.0 * chi);
  return Candidate(u, w, G, wLevel, wanted, u > plateau, threshold, constantRate);
#endif
#endif
}

// Step (6). Where candidates come dilution times as often as they need to, as many fewer are kept.
// A spin makes one favour times as likely.
fn thinCandidate(candidate: Candidate, chi: f32, random: vec4u, dilution: f32, favour: f32) -> Emission {
  let level = uniform01(random.z) * ${float(candidateFactor(model))} * dilution;
  let kept = level * bracket(candidate.w, 2.0) * square(1.0 + candidate.u) < candidate.wanted * favour;
#if ${model.emission === 'plane-wave-lcfa'}
  if (level >= 1.0) {
    let plateau = plateauOf(candidate.threshold);
    let s = candidate.threshold * uniform01(random.y);
    let u = select(0.0, max(s / (1.0 - s), 1e-30), (level - 1.0) * ${float(CLASSICAL_RATE)} < candidate.constantRate);
    return Emission(u, 1.0 + plateau + 1.0 / (1.0 + plateau), cubeRoot(plateau / (1.5 * chi)), true);
  }
#endif
  return Emission(select(0.0, candidate.u, kept && candidate.allowed), candidate.G, candidate.wLevel, false);
}

// Steps (5) and (6) for an unpolarized lepton.
fn sampleEmission(chi: f32, impulse: f32, random: vec4u, depth: f32, dilution: f32) -> Emission {
  return thinCandidate(drawCandidate(chi, impulse, random, depth), chi, random, dilution, 1.0);
}

fn photonEnergy(p: vec3f, emission: Emission) -> f32 {
  return max(length(p) * emission.u / (1.0 + emission.u), ${float(MIN_PHOTON_ENERGY)});
}

// The lepton's direction at step n, without the corner that a mean of two momenta cuts.
fn emissionAxis(p: vec3f, forces: ForceHistory, dt: f32) -> vec3f {
  return normalize(p - (forces.now - forces.last) * (dt / 12.0));
}
`;
