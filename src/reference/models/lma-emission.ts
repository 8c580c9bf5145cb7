// The LMA on the averaged orbit. A candidate is a photon of the harmonics, one of the envelope, or neither.

import { motionOf, type Orbit } from '../../orbits/averaged.ts';
import { fromFront } from '../../orbits/head-on.ts';
import { carrierAt, carrierCeiling, envelopeCandidatesIn, pathThrough } from '../../orbits/monochromatic.ts';
import { withoutQuiver, withQuiver } from '../../orbits/quiver.ts';
import { sampleTransverse } from '../../physics/lma/angles.ts';
import { waveBasis } from '../../physics/lma/basis.ts';
import { photonCandidate } from '../../physics/lma/emission.ts';
import { sampleEnvelopePhoton } from '../../physics/lma/envelope.ts';
import { LEAST_PHOTON_MINUS, splitLepton } from '../../physics/lma/kinematics.ts';
import { emittedStokes, envelopeStokes } from '../../physics/lma/polarization.ts';
import { polarizationOf } from '../../physics/lma/wave.ts';
import { randomWords, STREAM, uniform, type Words } from '../../physics/random.ts';
import { NEVER_PROBED } from '../../plan/problem.ts';
import { plus } from '../../planar.ts';
import type { Vec3 } from '../../vector.ts';
import { isProbe, release } from '../emit.ts';
import type { Particle, World } from '../particle.ts';
import type { EmissionOnOrbit, Stop } from './model.ts';

export function lmaEmission(world: World, orbit: Orbit, lepton: Particle): EmissionOnOrbit {
  const { problem } = world;
  const envelope = envelopeCandidatesIn(orbit.pulse);
  const repeats = problem.probes ? 2 : 1;

  function tryCandidate({ here, quiver, real, ceiling, draw, words }: Stop) {
    const slow = withoutQuiver(real, quiver);
    const { intensity, frequency, massRate } = carrierAt(orbit, here, motionOf(orbit, here, slow));
    const eta = problem.comptonTime * slow.minus;
    const recoil = (u: number, r: [number, number], drawn: Words, inWave: () => Vec3) => {
      const after = splitLepton(slow, Math.max(u, LEAST_PHOTON_MINUS / slow.minus), r);
      const chi = eta * frequency * Math.sqrt(intensity);
      const p = fromFront(orbit.frame, after.photon, 0);
      const basis = () =>
        waveBasis(
          problem.frame.beamAxes,
          orbit.pulse,
          p,
          plus(orbit.frame.tilt, after.photon.across, 1 / after.photon.minus),
        );
      const stokes = problem.physics.polarization ? basis().toStored(inWave()) : undefined;
      // The LMA holds at any γ and any amplitude, so none of its photons is counted as slow or weak.
      const photon = { p, chi, gamma: Infinity, amplitude: Infinity, stokes };
      release(world, lepton, photon, { draw, words: drawn });
      return problem.physics.recoil === 'quantum' && !isProbe(problem, drawn) ? withQuiver(after.lepton, quiver) : null;
    };

    // The two kinds take the two ends of one random number, each with all its digits.
    const fromTop = (uniform(~words[2] >>> 0) * ceiling) / (envelope.rate * massRate);
    if (fromTop < 1) {
      const path = pathThrough(problem.frame, orbit, here, lepton, slow);
      const photon = sampleEnvelopePhoton(envelope, path, { mass2: 1 + intensity, eta }, words, fromTop);
      return photon && recoil(photon.u, photon.r, NEVER_PROBED, () => envelopeStokes(photon.u, photon.r));
    }
    const probe = isProbe(problem, words);
    if (probe && lepton.generation > 0) return null;
    const photon = photonCandidate(
      polarizationOf(orbit.pulse),
      intensity,
      eta * frequency,
      words,
      probe ? problem.probeDepth : 0,
    );
    if (!(uniform(words[2]) * ceiling < repeats * frequency * photon.rate)) return null;
    const random = (attempt: number): Words =>
      randomWords(problem.numerics.seed, lepton.id, STREAM.angle, draw, attempt);
    const r = sampleTransverse(1, photon, random);
    return recoil(photon.u, r, words, () => emittedStokes(photon, r));
  }

  return {
    rate: 1,
    ceiling(here, motion, stride) {
      const { harmonics, massRate } = carrierCeiling(orbit, here, motion, stride);
      return { start: repeats * harmonics + envelope.rate * massRate, growth: 0 };
    },
    tryCandidate,
  };
}
