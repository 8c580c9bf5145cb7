// Photon emission by thinning. Candidates come at the classical rate, with the classical spectrum, which lies above
// every model's; each is kept with the ratio of the two. So there is no table in χ, and no limit on it.

import { ALPHA } from '../constants.ts';
import type { Physics } from '../setup.ts';
import { scaledBessels } from './bessel.ts';
import { exponential, uniform, type Words } from './random.ts';
import { CLASSICAL_RATE } from './rates.ts';
import { lookUp, table } from './tables.ts';
import { lcfaThreshold } from './threshold.ts';

export type EmissionModel = Pick<Physics, 'emission' | 'rho'> & Partial<Pick<Physics, 'spin'>>;

/** Step (5) allows no emission once ω* is this near the particle's energy. */
export const MAX_THRESHOLD = 0.999;
/** The softest photon, in mc²: its square must fit single precision. */
export const MIN_PHOTON_ENERGY = 1e-18;

function leastFactor({ emission, rho }: EmissionModel): number {
  if (emission === 'none') return 0;
  // The earlier model's constant part is at most √3/2π per α|F⊥|dt.
  if (emission === 'plane-wave-lcfa') return 1 + Math.sqrt(3) / (2 * Math.PI * CLASSICAL_RATE);
  // At large χ the spectrum rises again towards s = 1, so a late plateau can pass the classical curve, by up to 1.4.
  return emission === 'improved-lcfa' && rho > 0.99 ? 1.5 : 1;
}

/** How many times the classical rate the candidates need. With fewer, those that are thinned out would jolt a spin. */
export const candidateFactor = (model: EmissionModel): number => leastFactor(model) * (model.spin ? 2 : 1);

/** Candidates per unit of |F⊥|dt. */
export const candidateRate = (model: EmissionModel): number => ALPHA * CLASSICAL_RATE * candidateFactor(model);

/** A photon takes the share u/(1 + u). Its angle is drawn as for the share `angleU`, which is never below ω*. */
export interface Emission {
  u: number;
  angleU: number;
  /** It is from the earlier model's constant part. */
  flat?: true;
}

/** e^z [G K_2/3 − ∫K_1/3]; the classical spectrum has G = 2. */
function bracket(z: number, G: number): number {
  const { k23, k13Tail } = scaledBessels(z);
  return G * k23 - k13Tail;
}

/** The LCFA's spectrum at max(u, plateau) over the classical spectrum at u. */
export function acceptance(u: number, plateau: number, chi: number): number {
  const level = Math.max(u, plateau);
  const [z, zLevel] = [u / (1.5 * chi), level / (1.5 * chi)];
  const wanted = bracket(zLevel, 1 + level + 1 / (1 + level)) * Math.exp(z - zLevel);
  return wanted / (bracket(z, 2) * (1 + u) ** 2);
}

export interface Candidate {
  u: number;
  /** The share below which the LCFA is left; 0 in the plain LCFA. */
  threshold: number;
  /** The model's spectrum at u over the classical one. */
  kept: number;
  /** Of the earlier model's constant part, per α|F⊥|dt. */
  constantRate: number;
}

/**
 * Step (5) for one candidate. `impulse` is |F⊥|τ, or 2π|ξ′| for the earlier, plane-wave model.
 * With a `depth`, the candidate is from the hardest e^−depth of the spectrum.
 */
export function drawCandidate(
  model: EmissionModel,
  chi: number,
  impulse: number,
  random: Words,
  depth = 0,
): Candidate | null {
  const variate = depth + exponential(random[0], random[1]);
  const u = 1.5 * chi * (variate * lookUp(table('classicalDraw'), Math.sqrt(variate))) ** 3;
  if (!(u > 0)) return null;
  if (model.emission === 'lcfa') return { u, threshold: 0, kept: acceptance(u, 0, chi), constantRate: 0 };

  const threshold = (model.emission === 'improved-lcfa' ? model.rho : 1) * lcfaThreshold(chi, impulse);
  const plateau = threshold / (1 - threshold);
  if (model.emission === 'improved-lcfa') {
    return { u, threshold, kept: threshold < MAX_THRESHOLD ? acceptance(u, plateau, chi) : 0, constantRate: 0 };
  }
  // Below the threshold dP/(ds dφ) = αξ′²/2η.
  const constantRate = ((impulse / (2 * Math.PI)) ** 2 * threshold) / (2 * chi);
  return { u, threshold, kept: u > plateau ? acceptance(u, 0, chi) : 0, constantRate };
}

/**
 * Step (6); null if the candidate is thinned out. Where candidates come `dilution` times as often as `candidateRate`
 * asks, as many fewer are kept. A spin makes one `favour` times as likely.
 */
export function thinCandidate(
  model: EmissionModel,
  candidate: Candidate,
  random: Words,
  dilution = 1,
  favour = 1,
): Emission | null {
  const { u, threshold, kept, constantRate } = candidate;
  const level = uniform(random[2]) * candidateFactor(model) * dilution;
  const plateau = threshold / (1 - threshold);
  if (level < kept * favour) return { u, angleU: Math.max(u, plateau) };
  if (!(level >= 1 && (level - 1) * CLASSICAL_RATE < constantRate)) return null;
  const s = threshold * uniform(random[1]);
  return { u: s / (1 - s), angleU: Math.min(plateau, 1e30), flat: true };
}

/** Steps (5) and (6) for an unpolarized lepton. */
export function sampleEmission(model: EmissionModel, chi: number, impulse: number, random: Words): Emission | null {
  const candidate = drawCandidate(model, chi, impulse, random);
  return candidate && thinCandidate(model, candidate, random);
}
