// The LCFA and its kin on the averaged orbit: the real field and momentum at one phase.

import type { Orbit } from '../../orbits/averaged.ts';
import { fromFront, toFront } from '../../orbits/head-on.ts';
import { forceAndFormation, forceCeiling } from '../../orbits/quiver.ts';
import { candidatesPerImpulse, emit } from '../emit.ts';
import type { Particle, World } from '../particle.ts';
import type { EmissionOnOrbit } from './model.ts';

export function localEmission(world: World, orbit: Orbit, lepton: Particle): EmissionOnOrbit {
  const { physics, comptonTime } = world.problem;
  return {
    rate: candidatesPerImpulse(world.problem),
    ceiling: (here, motion, stride) => forceCeiling(orbit, here, motion, stride),
    tryCandidate({ here, quiver, real, ceiling, ...candidate }) {
      const { force, gamma, tau } = forceAndFormation(orbit, real, quiver);
      const p = fromFront(orbit.frame, real);
      const impulse =
        physics.emission === 'plane-wave-lcfa' ? 2 * Math.PI * force : ((force * real.minus) / gamma) * tau;
      const chi = comptonTime * real.minus * force;
      const amplitude = here.amplitude * here.envelope[0];
      const site = { p, aim: p, gamma, chi, impulse, dilution: ceiling / force, amplitude };
      const after = force > 0 ? emit(world, lepton, site, candidate) : null;
      return after && toFront(orbit.frame, after);
    },
  };
}
