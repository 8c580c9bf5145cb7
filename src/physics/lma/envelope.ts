// The cycle-averaged orbit radiates too, as the effective mass √M rises and falls. With b = u/2η and
// Φ = b∫(M + r²)dφ, it gives dN = (α/π)(1 − s)² V d(ln b) d(ln r²) photons, where V = r⁴|∫exp(iΦ) d[1/(M + r²)]|².
// They are soft, and owe nothing to the carrier, so neither polarization nor chirp matters.
//
// V belongs to the whole path. Its photons are shared out along the path as 1/(M + r²) changes, so a lepton emits each
// with the energy that it then has, and one that is born in the pulse emits only for the part that it crosses.

import { ALPHA } from '../../constants.ts';
import { uniform, type Words } from '../random.ts';
import type { Transverse } from './angles.ts';

/** The steps of the integral over the rise, the top and the fall. */
export const PIECE_STEPS = [48, 32, 48] as const;
/** The least b times M and the path's length, and the greatest b times the shortest step. */
export const B_RANGE = { least: 3e-3, greatest: 0.5 } as const;

type Joints = [number, number, number, number];

/** A straight path through a pulse. */
export interface EnvelopePath {
  /** The phases at which the rise, the top and the fall begin, and at which the fall ends. */
  joints: Joints;
  /** a_rms² = M − 1 at a phase. */
  intensity(phase: number): number;
}

/** Equal steps, unless the path holds both ends of a long `top`. */
export function jointsBetween(start: number, end: number, top: number): Joints {
  if (top > 0 && start < -1.01 * top - 1 && end > 1.01 * top + 1) return [start, -top, top, end];
  const ramp = ((end - start) * PIECE_STEPS[0]) / (2 * PIECE_STEPS[0] + PIECE_STEPS[1]);
  return [start, start + ramp, end - ramp, end];
}

export const greatestB = (joints: Joints): number =>
  (B_RANGE.greatest * PIECE_STEPS[0]) / Math.min(joints[1] - joints[0], joints[3] - joints[2]);

/** ln of the greatest b over the least, where a_rms² is at most `peak`. */
export const logRangeOfB = (joints: Joints, peak: number): number =>
  Math.log((greatestB(joints) * (1 + peak) * (joints[3] - joints[0])) / B_RANGE.least);

/** V, with 1/(M + r²) linear in Φ over each step; and how far r²/(M + r²) goes down and up, which is √V or more. */
export function envelopeStrength({ joints, intensity }: EnvelopePath, b: number, r2: number) {
  let [re, im, angle, variation] = [0, 0, 0, 0];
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
      variation += Math.abs(change);
      before = after;
    }
  }
  return { strength: re * re + im * im, variation };
}

/** What the candidates on all paths through one pulse have in common. */
export interface EnvelopeCandidates {
  /** Upper limits of a_rms² and of ∫a_rms² dφ. */
  peak: number;
  area: number;
  /** How many times a single hump's variation a path may have. */
  humps: number;
  logRange: number;
  /** No path's variation is above this. */
  variation: number;
  /** For each unit by which ln M rises or falls. */
  rate: number;
}

/** `joints` are those of a path through the whole pulse. */
export function envelopeCandidates(joints: Joints, peak: number, area: number, humps = 1): EnvelopeCandidates {
  const logRange = logRangeOfB(joints, peak);
  const variation = (2 * humps * peak) / (Math.sqrt(1 + peak) + 1) ** 2;
  return { peak, area, humps, logRange, variation, rate: (ALPHA / Math.PI) * variation * logRange };
}

/**
 * One candidate, where the lepton has the square mass `mass2`; null if it is thinned out by the uniform `level`.
 * `eta` is k·q at the pulse's central frequency.
 */
export function sampleEnvelopePhoton(
  candidates: EnvelopeCandidates,
  path: EnvelopePath,
  { mass2, eta }: { mass2: number; eta: number },
  [first, second]: Words,
  level: number,
): { u: number; r: Transverse } | null {
  const b = greatestB(path.joints) * Math.exp(-candidates.logRange * uniform(first));
  const u = 2 * eta * b;
  // With the density M/(M + r²)², which along the path adds up to the variation, in ln r².
  const r2 = (mass2 * uniform(second)) / uniform(~second >>> 0);
  const needed = level * (1 + u) ** 2 * candidates.variation;
  // Most fail against two limits of √V that need no integral: the greatest variation, and that of a short path.
  const { peak, area, humps } = candidates;
  if (!(needed < (r2 / (1 + r2)) * Math.min((2 * humps * peak) / (1 + peak + r2), b * area))) return null;
  const { strength, variation } = envelopeStrength(path, b, r2);
  if (!(needed * variation < strength)) return null;
  // The low halves of the two words, which b and r² hardly feel.
  const azimuth = 2 * Math.PI * uniform(((first << 16) | (second & 0xffff)) >>> 0);
  return { u, r: [Math.sqrt(r2) * Math.cos(azimuth), Math.sqrt(r2) * Math.sin(azimuth)] };
}
