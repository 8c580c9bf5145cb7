// The LCFA and its kin on the averaged orbit: the real field and momentum at one phase.

import type { Orbit } from '../../orbits/averaged.ts';
import { fromFront, toFront } from '../../orbits/head-on.ts';
import { forceAndFormation, forceCeiling } from '../../orbits/quiver.ts';
import { candidateShare, forceDirection, frontForce } from '../../orbits/spin.ts';
import { toFrontSpin } from '../../physics/precession.ts';
import { candidatesPerImpulse, emit } from '../emit.ts';
import { type Particle, UNPOLARIZED, type World } from '../particle.ts';
import type { EmissionOnOrbit } from './model.ts';
import type { SpinOnOrbit } from './spin.ts';

export function localEmission(world: World, orbit: Orbit, lepton: Particle, spin: SpinOnOrbit | null): EmissionOnOrbit {
  const { physics, comptonTime } = world.problem;
  const share = candidateShare(physics, orbit.pulse);
  const rate = share * candidatesPerImpulse(world.problem);
  return {
    rate,
    ceiling: (here, motion, stride) => forceCeiling(orbit, here, motion, stride),
    tryCandidate({ here, quiver, real, ceiling, ...candidate }) {
      const { force, gamma, tau } = forceAndFormation(orbit, real, quiver);
      const p = fromFront(orbit.frame, real);
      const impulse =
        physics.emission === 'plane-wave-lcfa' ? 2 * Math.PI * force : ((force * real.minus) / gamma) * tau;
      const chi = comptonTime * real.minus * force;
      const amplitude = here.amplitude * here.envelope[0];
      const bearings = () => ({
        force: forceDirection(orbit, real, quiver),
        ahead: toFrontSpin(p, p, orbit.frame.n),
        across: frontForce(orbit, quiver),
        turn: spin?.turnAtCandidate(quiver, chi, ceiling * rate) ?? UNPOLARIZED,
      });
      const site = { p, aim: p, gamma, chi, impulse, dilution: (share * ceiling) / force, amplitude, bearings };
      const after = force > 0 ? emit(world, lepton, site, candidate) : null;
      if (after) spin?.slowDown(p, after);
      return after && toFront(orbit.frame, after);
    },
  };
}
