// The transverse momentum r of an event: k⊥/s − q⊥ for a photon, and q⊥ − s k⊥ for a positron.

import { dot, norm, type Vec3 } from '../../vector.ts';
import { sampleKick } from '../angles.ts';
import { exponential, uniform, type Words } from '../random.ts';
import { harmonicSquare, harmonicStokes, harmonicTerms } from './amplitudes.ts';
import { lcfaArgument, weightOf } from './sums.ts';
import { firstHarmonic, scaledSums, tableEnd } from './table.ts';
import type { LocalWave } from './wave.ts';

/** Along the laser's polarization, and across it. */
export type Transverse = [number, number];

export interface HarmonicEvent {
  wave: LocalWave;
  nu: number;
  /** For the high harmonics, the point of the cycle at which it happens, in turns from a peak of the potential. */
  cycle: number;
  /** The process's spin factor. */
  G: number;
  /** Of a polarized photon that decays, in the wave's basis; see polarization.ts. */
  stokes?: Vec3;
}

/**
 * The mean number of attempts must be above every harmonic's weight over its chance of being tried. It is
 * least + ν(perNu + ifWeak·√κ), with κ up to 1, and more where the first harmonic fades out towards its edge.
 */
export const ATTEMPTS = {
  linear: { least: 3.4, perNu: 0.42, ifWeak: 0.64, nearEdge: 3.5 },
  circular: { least: 2.1, perNu: 0.1, ifWeak: 0.18, nearEdge: 1.8 },
} as const;
/** The fraction of ν from which an edge is near. */
export const NEAR_EDGE = 0.8;
/** Over 12 times the largest mean. */
export const MAX_HARMONIC_ATTEMPTS = 500;

export function meanAttempts({ polarization, kappa }: LocalWave, nu: number): number {
  const { least, perNu, ifWeak, nearEdge } = ATTEMPTS[polarization];
  return least + nu * (perNu + ifWeak * Math.sqrt(Math.min(kappa, 1))) + (nu > 1 && nu % 1 > NEAR_EDGE ? nearEdge : 0);
}

/** Harmonics are tried by a geometric law, this far above the first on average... */
export const meanOvertone = ({ kappa }: LocalWave, nu: number): number => 0.5 + nu / (1 + kappa);
/** ...and less far than this, beyond which lies 10⁻⁴ of the weight at most. */
export const OVERTONE_LIMIT = { least: 14, perNu: 3 } as const;

const polar = (size: number, radians: number): Transverse => [size * Math.cos(radians), size * Math.sin(radians)];

/** Draws a harmonic and an azimuth, by rejection. */
function tabulatedTransverse(sign: 1 | -1, event: HarmonicEvent, random: (attempt: number) => Words) {
  const { wave, nu, G, stokes } = event;
  const mean = meanOvertone(wave, nu);
  const fall = Math.log(1 + 1 / mean);
  const attempts = meanAttempts(wave, nu) * (stokes ? 1 + norm(stokes) : 1);
  const weightAt = (n: number, azimuth: number): number => {
    const terms = harmonicTerms(wave, nu, n, azimuth);
    return weightOf(sign, G, terms) - (stokes ? dot(stokes, harmonicStokes(wave, G, terms, azimuth)) : 0);
  };
  const ceiling = (attempts * weightOf(sign, G, scaledSums(wave, nu))) / (1 + mean);
  for (let attempt = 1; ; attempt++) {
    const words = random(attempt - 1);
    const overtone = Math.floor(exponential(words[0]) / fall);
    const possible = overtone < OVERTONE_LIMIT.least + OVERTONE_LIMIT.perNu * nu;
    const n = firstHarmonic(nu) + (possible ? overtone : 0);
    const azimuth = uniform(words[2]);
    const level = uniform(words[1]) * ceiling * Math.exp(-fall * overtone);
    const accepted = possible && level < weightAt(n, azimuth);
    if (accepted || attempt === MAX_HARMONIC_ATTEMPTS) {
      return polar(Math.sqrt(harmonicSquare(wave.mass2, nu, n)), 2 * Math.PI * azimuth);
    }
  }
}

/** `sign` is 1 for emission and −1 for pair creation. */
export function sampleTransverse(sign: 1 | -1, event: HarmonicEvent, random: (attempt: number) => Words): Transverse {
  const { wave, nu, cycle, G } = event;
  if (nu < tableEnd(sign, wave)) return tabulatedTransverse(sign, event, random);
  const kick = sampleKick(sign, G, lcfaArgument(wave, nu, cycle), random);
  const [kickX, kickY] = polar(wave.kickFactor * kick.size, kick.azimuth);
  const [quiverX, quiverY] = polar(wave.quiverFactor * wave.amplitude, 2 * Math.PI * cycle);
  return [kickX + quiverX, kickY + (wave.polarization === 'circular' ? quiverY : 0)];
}
