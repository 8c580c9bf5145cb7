// Pair creation by the LMA. The leptons are born on the averaged orbit, without their quiver.

import { ALPHA } from '../../constants.ts';
import { pulsePhase } from '../../fields/field.ts';
import { motionOf, orbitIn } from '../../orbits/averaged.ts';
import { fromFront, toFront } from '../../orbits/head-on.ts';
import { CURVATURE_GAIN, carrierAt, LEAST_ETA, peakIntensity } from '../../orbits/monochromatic.ts';
import { surroundingsAt } from '../../orbits/surroundings.ts';
import { sampleTransverse } from '../../physics/lma/angles.ts';
import { waveBasis } from '../../physics/lma/basis.ts';
import { splitPhoton } from '../../physics/lma/kinematics.ts';
import { POLARIZED_GAIN, pairCandidate, pairCandidateBound } from '../../physics/lma/pairs.ts';
import { meanStokes } from '../../physics/lma/polarization.ts';
import { polarizationOf } from '../../physics/lma/wave.ts';
import { plus } from '../../planar.ts';
import { norm, scale } from '../../vector.ts';
import type { Particle, World } from '../particle.ts';
import type { PairCreation } from './model.ts';

export function lmaPairs({ problem }: World, photon: Particle): PairCreation {
  const { comptonTime, frame, pairFrequency, physics } = problem;
  const orbit = orbitIn(frame.pulses[0]);
  const { pulse } = orbit;
  const polarization = polarizationOf(pulse);
  const energy = norm(photon.p);
  const k = toFront(orbit.frame, photon.p, 0);
  const perRate = ALPHA / (comptonTime * energy);
  const greatestEta = comptonTime * pairFrequency * (k.minus + CURVATURE_GAIN * orbit.s ** 2 * energy);
  const bound = perRate * pairCandidateBound(polarization, peakIntensity(pulse), Math.max(greatestEta, LEAST_ETA));
  const slope = plus(orbit.frame.tilt, k.across, 1 / Math.max(k.minus, LEAST_ETA));
  const basis = physics.polarization ? waveBasis(frame.beamAxes, pulse, photon.p, slope) : null;
  return {
    bound: basis ? POLARIZED_GAIN * bound : bound,
    tryPair(words, pace) {
      const here = surroundingsAt(pulse, orbit, photon.position, pulsePhase(pulse, photon.position, photon.time));
      const { intensity, frequency } = carrierAt(orbit, here, motionOf(orbit, here, k));
      const eta = comptonTime * k.minus * frequency;
      if (!(eta > LEAST_ETA)) return null;
      const pair = pairCandidate(polarization, intensity, eta, words[1], words[3]);
      const probability = (perRate * pair.rate) / pace;
      if (basis) pair.stokes = basis.toWave(photon.polarization);
      return {
        probability,
        dichroism: basis?.toStored(scale(meanStokes(-1, pair), probability)),
        chi: eta * Math.sqrt(intensity),
        fallback: false,
        momenta: (random) =>
          splitPhoton(k, [pair.positronShare, pair.electronShare], sampleTransverse(-1, pair, random)).map((slow) =>
            fromFront(orbit.frame, slow),
          ),
      };
    },
  };
}
