// What a candidate makes of its lepton's spin, and gives its photon.

import { scaledBessels } from '../../physics/bessel.ts';
import { type Candidate, candidateFactor, type Emission } from '../../physics/emission.ts';
import { afterNoEvent, emissionAsymmetry, emissionOutcome, triadOf } from '../../physics/polarized.ts';
import { CLASSICAL_RATE } from '../../physics/rates.ts';
import { tiltOf, toStored } from '../../physics/stokes.ts';
import type { Problem } from '../../plan/problem.ts';
import { add, dot, fromAxes, scale, toAxes, type Vec3 } from '../../vector.ts';
import { UNPOLARIZED } from '../particle.ts';

/** The directions at a candidate. Their lengths do not count. */
export interface Bearings {
  /** F⊥ on the lepton, its charge included. */
  force: Vec3;
  /** The directions of the motion and of F⊥, in the frame that the spin is held in. */
  ahead: Vec3;
  across: Vec3;
  /** The precession that is left to this candidate. */
  turn: Vec3;
}

export const bearingsOf = (p: Vec3, force: Vec3): Bearings => ({ force, ahead: p, across: force, turn: [0, 0, 0] });

interface PolarizedCandidate {
  /** Its chance over that of an unpolarized lepton. */
  favour: number;
  /** In the stored basis of a photon of momentum `p`. */
  stokes(emission: Emission, p: Vec3): Vec3;
  spinAfter(emission: Emission | null): Vec3;
}

export function polarizedCandidate(
  { physics, frame }: Problem,
  spin: Vec3,
  site: { chi: number; dilution: number; bearings(): Bearings },
  { u, threshold, kept, constantRate }: Candidate,
): PolarizedCandidate {
  const { chi, dilution } = site;
  const bearings = site.bearings();
  const triad = triadOf(bearings.ahead, bearings.across);
  const bessels = scaledBessels(u / (1.5 * chi));
  const bias = scale(triad[1], emissionAsymmetry(u, bessels));
  const { stokes, change } = emissionOutcome(u, bessels, toAxes(triad, spin));
  return {
    favour: 1 - dot(bias, spin),
    stokes({ flat }, p) {
      if (flat || !physics.polarization) return UNPOLARIZED;
      // Below the improved LCFA's threshold, photons lose their linear polarization.
      const fading = Math.min(u / ((1 + u) * threshold), 1) ** 2;
      return toStored(tiltOf(frame.beamAxes, p, bearings.force), [fading * stokes[0], fading * stokes[1], stokes[2]]);
    },
    spinAfter(emission) {
      if (emission) return emission.flat ? spin : add(spin, fromAxes(triad, change));
      const share = 1 / (candidateFactor(physics) * dilution);
      return afterNoEvent(
        spin,
        share * (kept + constantRate / CLASSICAL_RATE),
        scale(bias, share * kept),
        bearings.turn,
      );
    },
  };
}
