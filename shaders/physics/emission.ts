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
struct Emission { u: f32, G: f32, w: f32 }

// w² e^z [G K_2/3 − ∫K_1/3]
fn bracket(w: f32, G: f32) -> f32 { return G * k23Table(w) - w * w * k13TailTable(w); }

// Steps (5) and (6) for one candidate, from the hardest e^−depth of the spectrum.
// Where candidates come dilution times as often as they need to, as many fewer are kept.
fn sampleEmission(chi: f32, impulse: f32, random: vec4u, depth: f32, dilution: f32) -> Emission {
  let variate = depth + longExponential(random.x, random.y);
  let w = variate * classicalDrawTable(sqrt(variate));
  let u = max(1.5 * chi * w * w * w, 1e-30);
  let level = uniform01(random.z) * ${float(candidateFactor(model))} * dilution;
#if ${model.emission === 'lcfa'}
  let G = 1.0 + u + 1.0 / (1.0 + u);
  return Emission(select(0.0, u, level * bracket(w, 2.0) * square(1.0 + u) < bracket(w, G)), G, w);
#else
  let threshold = ${float(model.emission === 'improved-lcfa' ? model.rho : 1)} * lcfaThreshold(chi, impulse);
  let plateau = threshold / max(1.0 - threshold, 1e-7);
  let wLevel = max(w, min(cubeRoot(plateau / (1.5 * chi)), 1e3));
  let uLevel = max(u, plateau);
  let G = 1.0 + uLevel + 1.0 / (1.0 + uLevel);
  let wanted = bracket(min(wLevel, BESSEL_END), G) * square(w / wLevel) * exp(w * w * w - wLevel * wLevel * wLevel);
  let kept = level * bracket(w, 2.0) * square(1.0 + u) < wanted;
#if ${model.emission === 'improved-lcfa'}
  return Emission(select(0.0, u, kept && threshold < ${float(MAX_THRESHOLD)}), G, wLevel);
#else
  if (level < 1.0) { return Emission(select(0.0, u, kept && u > plateau), G, wLevel); }
  // Below the threshold dP/(ds dφ) = αξ′²/2η.
  let constantRate = square(impulse / (2.0 * PI)) * threshold / (2.0 * chi);
  let s = threshold * uniform01(random.y);
  let flat = select(0.0, max(s / (1.0 - s), 1e-30), (level - 1.0) * ${float(CLASSICAL_RATE)} < constantRate);
  return Emission(flat, 1.0 + plateau + 1.0 / (1.0 + plateau), cubeRoot(plateau / (1.5 * chi)));
#endif
#endif
}

fn photonEnergy(p: vec3f, emission: Emission) -> f32 {
  return max(length(p) * emission.u / (1.0 + emission.u), ${float(MIN_PHOTON_ENERGY)});
}

// The lepton's direction at step n, without the corner that a mean of two momenta cuts.
fn emissionAxis(p: vec3f, forces: ForceHistory, dt: f32) -> vec3f {
  return normalize(p - (forces.now - forces.last) * (dt / 12.0));
}
`;
