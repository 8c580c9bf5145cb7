// A generated particle as a function of four standard normal scores: two across the beam, one along it and one for
// the energy. Every kind of beam is then the same distribution, and importance sampling has only to shift and narrow it.

import type { GeneratedBeam, PhasePlane } from '../setup.ts';
import { scale, type Vec3 } from '../vector.ts';
import { normalTail } from './normal.ts';
import { mirrorSpectrum, normaliseSpectrum, spectrumQuantile } from './spectrum.ts';

export type Scores = readonly number[];
type Pair = readonly [number, number];

/** The share of a spectrum beyond this score, 2e-28, nears the end of single precision. */
export const MAX_ENERGY_SCORE = 11;

const angleIn = ({ divergence, correlation }: PhasePlane, place: number, free: number): number =>
  divergence * (correlation * place + Math.sqrt(1 - correlation ** 2) * free);

/** `place` and `free` are the scores that make up the angles. */
export function aimedParticle(
  source: GeneratedBeam,
  mass: number,
  { across, head, energy, place, free }: { across: Pair; head: number; energy: number; place: Pair; free: Pair },
): { position: Vec3; p: Vec3 } {
  const [angleX, angleY] = [angleIn(source.x, place[0], free[0]), angleIn(source.y, place[1], free[1])];
  const angle = Math.hypot(angleX, angleY);
  const sinc = angle > 0 ? Math.sin(angle) / angle : 1;
  const direction: Vec3 = [angleX * sinc, angleY * sinc, -Math.cos(angle)];
  // The sizes hold in the focal plane, so the head and tail of the bunch are wider.
  return {
    position: [across[0] + direction[0] * head, across[1] + direction[1] * head, -head],
    p: scale(direction, Math.sqrt(Math.max((energy - mass) * (energy + mass), 0))),
  };
}

/** A Gaussian's energy may come out below the rest mass. */
export function energyAtScores({ energy, length }: GeneratedBeam): (scores: Scores) => number {
  if (energy.kind === 'gaussian') return (z) => energy.mean + energy.spread * z[3] + energy.chirp * length * z[2];
  const rising = normaliseSpectrum(energy.energies, energy.densities);
  const falling = mirrorSpectrum(rising);
  return (z) => {
    const tail = normalTail(Math.min(Math.abs(z[3]), MAX_ENERGY_SCORE));
    return Math.abs(spectrumQuantile(z[3] > 0 ? falling : rising, tail));
  };
}

export function particleAtScores(source: GeneratedBeam, mass: number, z: Scores, energy: number, free: Pair) {
  let across: Pair = [source.x.size * z[0], source.y.size * z[1]];
  if (source.discRadius !== null) {
    const square = Math.max(z[0] * z[0] + z[1] * z[1], 1e-300);
    const stretch = source.discRadius * Math.sqrt(-Math.expm1(-square / 2) / square);
    across = [stretch * z[0], stretch * z[1]];
  }
  return aimedParticle(source, mass, { across, head: source.length * z[2], energy, place: [z[0], z[1]], free });
}
