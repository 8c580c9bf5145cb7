// What a whole beam is expected to meet. A generated beam and a file are reduced to the same facts, by the same rules.

import { massOf } from '../beam/sample.ts';
import type { Beam, Importance, Pulse, Repeats, Setup, Target } from '../setup.ts';
import { dot, type Vec3 } from '../vector.ts';
import { type Exposure, logSum, NOTHING } from './exposure.ts';
import type { Ellipsoid } from './moments.ts';

/** Where the beam is at t = 0, before its offset and delay, leaving out its outermost particles. */
export interface Body extends Ellipsoid {
  /** The nearest scores that lie within the body. */
  confine(scores: number[]): number[];
  /** Those of a file's rows, which need not fill the body; null for a generated beam. */
  rows: number[][] | null;
  direction: Vec3;
}

export interface Census {
  /** The energy at which χ is quoted, and that of the slower particles. */
  hardEnergy: number;
  slowEnergy: number;
  body: Body;
  /** Pairs per primary, and from a primary of the kind that makes them. */
  pairYield: number;
  typicalPairYield: number;
  weakShare: number;
  /** How to favour the primaries that matter, where that pays. */
  importance?: Importance;
  repeats?: Repeats;
}

/** The share of a beam that its body holds, and that lies below its slower particles. */
export const SHARE = { body: 0.99, slow: 1 / 8, hard: 0.995 };

/** A narrow beam is quoted at its mean and a broad one at its hard end, with no jump between the two. */
export function quotedEnergy(mean: number, hardEnd: number): number {
  const [narrow, broad] = [1.15, 1.4];
  return mean + (hardEnd - mean) * Math.max(0, Math.min((hardEnd / mean - narrow) / (broad - narrow), 1));
}

/** η = k·p of the beam's hard end. */
export const hardEta = ({ hardEnergy, body }: Census, { axes }: Pulse, comptonTime: number): number =>
  comptonTime * hardEnergy * (1 - dot(axes[2], body.direction));

/** The yields that primaries may be chosen for. */
export function targetsOf({ beam, physics }: Setup): Target[] {
  const emits = beam.species !== 'photon' && physics.emission !== 'none';
  const makesPairs = physics.pairs !== 'none' && (emits || beam.species === 'photon');
  return [...(emits ? ['photons' as const] : []), ...(makesPairs ? ['pairs' as const] : [])];
}

export const logYield = (exposure: Exposure, target: Target): number =>
  target === 'photons' ? exposure.logPhotons : exposure.logPairs;

/**
 * Primaries are best drawn in proportion to their yield where they are its only noise, and to its root where chance
 * decides which of them make a particle. Both matter.
 */
export const YIELD_POWER = 0.8;

/** A beam whose strongest local a0 is below this share of the laser's misses it. */
export const MISSING_SHARE = 0.01;

export function meetsFields({ fields }: Setup, logAmplitude: number): boolean {
  if (fields.uniform || fields.formulas) return true;
  return Math.exp(logAmplitude) > MISSING_SHARE * Math.min(...fields.pulses.map(({ a0 }) => a0));
}

export function placed(beam: Beam, position: readonly number[], p: Vec3): Vec3 {
  const drift = -beam.delay / Math.sqrt(massOf(beam.species) + p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
  const at = (i: number): number => position[i] + beam.offset[i] + drift * p[i];
  return [at(0), at(1), at(2)];
}

/** Weighted means over particles, taken one at a time. */
export class Yields {
  logAmplitude = NOTHING;
  private weight = 0;
  private logPhotons = NOTHING;
  private logPairs = NOTHING;
  private weakShare = 0;
  private meanLogPairs = 0;

  add(exposure: Exposure, weight: number): void {
    if (!(weight > 0)) return;
    const [photons, pairs] = [exposure.logPhotons + Math.log(weight), exposure.logPairs + Math.log(weight)];
    this.weight += weight;
    this.logAmplitude = Math.max(this.logAmplitude, exposure.logAmplitude);
    this.logPhotons = logSum(this.logPhotons, photons);
    this.logPairs = logSum(this.logPairs, pairs);
    this.weakShare += (exposure.weakShare - this.weakShare) * Math.exp(photons - this.logPhotons);
    const share = Math.exp(pairs - this.logPairs);
    this.meanLogPairs = (1 - share) * this.meanLogPairs + share * exposure.logPairs;
  }

  get facts(): Pick<Census, 'pairYield' | 'typicalPairYield' | 'weakShare'> {
    const { logPairs, weight, meanLogPairs, weakShare } = this;
    return { pairYield: Math.exp(logPairs) / weight, typicalPairYield: Math.exp(meanLogPairs), weakShare };
  }
}

export function withinRadius(scores: number[], radius: number): number[] {
  const size = Math.hypot(...scores);
  return size > radius ? scores.map((score) => (score * radius) / size) : scores;
}
