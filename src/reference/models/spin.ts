// What the pushers do with a spin.

import { acrossWing, type Ray } from '../../fields/encounter.ts';
import type { Orbit } from '../../orbits/averaged.ts';
import type { FrontMomentum } from '../../orbits/head-on.ts';
import type { LocalField } from '../../orbits/own-step.ts';
import type { Quiver } from '../../orbits/quiver.ts';
import { missingTurn, stepAnomaly, withMomentumChanged, withSlowKick, withSpinQuiver } from '../../orbits/spin.ts';
import { fromFrontSpin, precessed, SCHWINGER, spinAcrossWing, toFrontSpin } from '../../physics/precession.ts';
import type { Field } from '../../physics/push.ts';
import { scale, type Vec3 } from '../../vector.ts';
import type { Particle, World } from '../particle.ts';

/** Through a kick that starts from `p`. `impulse` is the charge times the proper time. */
export function precess(
  { problem }: World,
  lepton: Particle,
  field: Field | LocalField,
  p: Vec3,
  impulse: number,
): void {
  lepton.polarization = precessed(lepton.polarization, field, p, impulse, problem.frame.axis, problem.comptonTime);
}

/** `acrossWing` for a lepton that is at `ray`, which also turns its spin. */
export function crossWing({ problem }: World, lepton: Particle, ray: Ray, charge: number, switches?: number[]): Vec3 {
  const { frame, physics } = problem;
  if (!physics.spin) return acrossWing(frame, ray, charge, switches);
  return frame.pulses.reduce((p, { axes }, i) => {
    if (switches?.[i] === 0) return p;
    const only = frame.pulses.map((_, other) => (other === i ? (switches?.[i] ?? 1) : 0));
    const after = acrossWing(frame, { ...ray, p }, charge, only);
    lepton.polarization = spinAcrossWing(lepton.polarization, p, after, axes[2]);
    return after;
  }, ray.p);
}

/** While a lepton glides, it holds the slow part of its light-front spin. */
export interface SpinOnOrbit {
  addQuiver(quiver: Quiver): void;
  removeQuiver(quiver: Quiver, minus: number): void;
  precessSlowly(before: FrontMomentum, after: FrontMomentum): void;
  /** For a recoil or friction. */
  slowDown(before: Vec3, after: Vec3): void;
  /** A candidate's share of the turn that the quiver leaves out, where `rate` come in a radian. Probes take none. */
  turnAtCandidate(quiver: Quiver, chi: number, rate: number): Vec3;
  /** Once the lepton has its momentum back. */
  leave(): void;
}

/** Null without spin. */
export function spinOnOrbit({ problem }: World, orbit: Orbit, lepton: Particle): SpinOnOrbit | null {
  if (!problem.physics.spin) return null;
  lepton.polarization = toFrontSpin(lepton.polarization, lepton.p, orbit.frame.n);
  // One that is born in the pulse has its quiver already.
  let anomaly = lepton.generation > 0 ? 0 : SCHWINGER;
  return {
    addQuiver(quiver) {
      lepton.polarization = withSpinQuiver(orbit, lepton.polarization, quiver, anomaly);
    },
    removeQuiver(quiver, minus) {
      anomaly = stepAnomaly(quiver, minus, problem.comptonTime);
      lepton.polarization = withSpinQuiver(orbit, lepton.polarization, quiver, -anomaly);
    },
    precessSlowly(before, after) {
      lepton.polarization = withSlowKick(orbit, lepton.polarization, before, after, anomaly);
    },
    slowDown(before, after) {
      lepton.polarization = withMomentumChanged(orbit, lepton.polarization, before, after);
    },
    turnAtCandidate: (quiver, chi, rate) =>
      scale(missingTurn(orbit, quiver, anomaly, chi), (problem.probes ? 2 : 1) / rate),
    leave() {
      lepton.polarization = fromFrontSpin(lepton.polarization, lepton.p, orbit.frame.n);
    },
  };
}
