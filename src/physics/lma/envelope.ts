// The cycle-averaged orbit radiates too, as the effective mass √M rises and falls. With b = u/2η and
// Φ = b∫(M + r²)dφ, it gives dN = (α/π)(1 − s)² V d(ln b) d(ln r²) photons, where V = r⁴|∫exp(iΦ) d[1/(M + r²)]|².
// They are soft, and owe nothing to the carrier, so neither polarization nor chirp matters.

import { ALPHA } from '../../constants.ts';
import { uniform, type Words } from '../random.ts';
import type { Transverse } from './angles.ts';

/** The steps of the integral over the rise, the top and the fall. */
export const PIECE_STEPS = [48, 32, 48] as const;
/** The least b times M and the path's length, and the greatest b times the shortest step. */
export const B_RANGE = { least: 3e-3, greatest: 0.5 } as const;

export type Joints = [number, number, number, number];

/** A straight path through a pulse. */
export interface EnvelopePath {
  /** The phases at which the rise, the top and the fall begin, and at which the fall ends. */
  joints: Joints;
  /** a_rms² = M − 1 at a phase. */
  intensity(phase: number): number;
  /** No intensity on the path is above this. */
  peak: number;
}

/** Equal steps, unless the path holds both ends of a long `top`. */
export function jointsBetween(start: number, end: number, top: number): Joints {
  if (top > 0 && start < -1.01 * top - 1 && end > 1.01 * top + 1) return [start, -top, top, end];
  const ramp = ((end - start) * PIECE_STEPS[0]) / (2 * PIECE_STEPS[0] + PIECE_STEPS[1]);
  return [start, start + ramp, end - ramp, end];
}

/** The ends of the range of b that the path radiates. */
export function rangeOfB({ joints, peak }: EnvelopePath): [number, number] {
  const step = Math.min(joints[1] - joints[0], joints[3] - joints[2]) / PIECE_STEPS[0];
  return [B_RANGE.least / ((1 + peak) * (joints[3] - joints[0])), B_RANGE.greatest / step];
}

/** V, with 1/(M + r²) linear in Φ over each step. */
export function envelopeStrength({ joints, intensity }: EnvelopePath, b: number, r2: number): number {
  let [re, im, angle] = [0, 0, 0];
  let before = intensity(joints[0]);
  for (const [piece, steps] of PIECE_STEPS.entries()) {
    const step = (joints[piece + 1] - joints[piece]) / steps;
    for (let index = 1; index <= steps; index++) {
      const after = intensity(joints[piece] + index * step);
      const half = (b * step * (1 + r2 + (before + after) / 2)) / 2;
      const change = ((r2 / (1 + r2 + before)) * (after - before)) / (1 + r2 + after);
      const size = (change * Math.sin(half)) / half;
      re += size * Math.cos(angle + half);
      im += size * Math.sin(angle + half);
      angle += 2 * half;
      before = after;
    }
  }
  return re * re + im * im;
}

/**
 * V is at most 4D², where D = r²/(1 + r²) − r²/(M + r²) at the peak, and D is at most this. So candidates have the
 * density 4D times this in ln r², which has the integral ln M.
 */
export const deepestDip = (peak: number): number => peak / (Math.sqrt(1 + peak) + 1) ** 2;

/** Candidates for each unit of ln b. */
export const envelopeCandidateDensity = (peak: number): number =>
  ((4 * ALPHA) / Math.PI) * deepestDip(peak) * Math.log1p(peak);

/** The mean number of candidates on the whole path. */
export function envelopeCandidates(path: EnvelopePath): number {
  const [least, greatest] = rangeOfB(path);
  return envelopeCandidateDensity(path.peak) * Math.log(greatest / least);
}

/** A candidate's r², from a uniform `quantile`, and the probability with which it is kept, before recoil. */
export function envelopeTrial(path: EnvelopePath, b: number, quantile: number): { r2: number; kept: number } {
  const { peak } = path;
  const r2 = -Math.expm1(quantile * Math.log1p(peak)) / Math.expm1((quantile - 1) * Math.log1p(peak));
  const dip = (peak * r2) / ((1 + r2) * (1 + peak + r2));
  return { r2, kept: envelopeStrength(path, b, r2) / (4 * deepestDip(peak) * dip) };
}

/** One candidate; null if it is thinned out. `eta` is k·q at the pulse's central frequency. */
export function sampleEnvelopePhoton(
  path: EnvelopePath,
  eta: number,
  words: Words,
): { u: number; r: Transverse } | null {
  const [least, greatest] = rangeOfB(path);
  const b = least * (greatest / least) ** uniform(words[0]);
  const u = 2 * eta * b;
  const { r2, kept } = envelopeTrial(path, b, uniform(words[1]));
  if (!(uniform(words[2]) * (1 + u) ** 2 < kept)) return null;
  // The low halves of two words, which b and r² hardly feel.
  const azimuth = 2 * Math.PI * uniform(((words[0] << 16) | (words[1] & 0xffff)) >>> 0);
  return { u, r: [Math.sqrt(r2) * Math.cos(azimuth), Math.sqrt(r2) * Math.sin(azimuth)] };
}
