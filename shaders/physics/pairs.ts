import { MAX_NLO_CORRECTION, PAIR_THRESHOLD } from '../../src/physics/pairs.ts';
import { SPECTRUM_NORM } from '../../src/physics/rates.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/pairs.ts and nlo.ts. */
export const pairsCode = (nlo: boolean): string => wgsl`
const PAIR_THRESHOLD = ${float(PAIR_THRESHOLD)};

// The shares are the positron's and the electron's. A photon whose local Stokes vector is ξ has rate − dichroism·ξ₁.
struct PairTrial { shares: vec2f, rate: f32, G: f32, w: f32, fallback: bool, dichroism: f32 }

fn steepness(threshold: f32) -> f32 { return sqrt(1.5 + 3.0 * threshold); }

struct TrialShares { shares: vec2f, u: f32, density: f32 }

fn trialShares(threshold: f32, word: u32) -> TrialShares {
  let below = uniform01(word);
  let above = uniform01(~word);
  let odds = pow(below / above, 2.0 / steepness(threshold));
  let shares = vec2f(odds, 1.0) / (1.0 + odds);
  return TrialShares(shares, 1.0 / (shares.x * shares.y), steepness(threshold) * below * above);
}

// The variation is (Ḟ⊥², F⊥·F̈⊥)/F⊥⁴.
fn pairTrial(chi: f32, variation: vec2f, word: u32) -> PairTrial {
  let threshold = 8.0 / (3.0 * chi);
  let drawn = trialShares(threshold, word);
  let u = drawn.u;
  let G = u - 2.0;
  let z = 0.25 * threshold * u;
  let w = min(cubeRoot(z), BESSEL_END);
  let k23 = k23Table(w) / (w * w);
  var bracket = G * k23 + k13TailTable(w);
  var fallback = false;
#if ${nlo}
  let k13 = k13Table(w) / w;
  let b = 1.5 * w * w * w;
  let A = (variation.x + 3.0 * variation.y) / 45.0;
  let correction = -A * (b * k13 - 2.0 * k23) + G * A * (6.0 * k23 - (b + 4.0 / b) * k13)
    - G * variation.y / 3.0 * (k23 - k13 / b);
  fallback = !(abs(correction) <= ${float(MAX_NLO_CORRECTION)} * bracket);
  bracket += select(correction, 0.0, fallback);
#endif
  let density = ${float(2 * SPECTRUM_NORM)} * bracket / u * exp(-z);
  let dichroism = ${float(2 * SPECTRUM_NORM)} * k23 / u * exp(-z) / drawn.density;
  return PairTrial(drawn.shares, density / drawn.density, G, w, fallback, dichroism);
}

fn pairTrialBound(chi: f32) -> f32 {
  let z = 8.0 / (3.0 * chi);
  return ${float(6 * SPECTRUM_NORM)} / steepness(z) * exp(-z) * (1.1 / square(cubeRoot(z)) + 1.5 * inverseSqrt(z));
}

// The momentum of the lepton that takes this share. The kick is its π⊥, as from sampleKick.
fn pairMomentum(direction: vec3f, energy: f32, share: f32, kick: vec2f) -> vec3f {
  let kinetic = share * (energy - PAIR_THRESHOLD);
  let size = sqrt(kinetic * (kinetic + 2.0));
  return size * (direction + deflection(direction, kick.x / (1.0 + kinetic + size), kick.y));
}
`;
