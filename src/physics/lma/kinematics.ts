// Recoil in the laser's light-front components. The component that is left out follows from the mass shell, q² = M for
// a lepton, and takes up the laser's photons: so q + nk = q′ + k′ holds without n.

import type { Transverse } from './angles.ts';

/** Of the softest photon, in mc: its square must fit single precision. */
export const LEAST_PHOTON_MINUS = 1e-17;

interface LightFront {
  /** The energy less the momentum along the laser. */
  minus: number;
  across: Transverse;
}

const shareOf = ({ minus, across }: LightFront, share: number, kick: number, r: Transverse): LightFront => ({
  minus: share * minus,
  across: [share * across[0] + kick * r[0], share * across[1] + kick * r[1]],
});

/** The photon takes the share u/(1 + u) of the quasi-momentum `q`. */
export function splitLepton(q: LightFront, u: number, r: Transverse): { photon: LightFront; lepton: LightFront } {
  const s = u / (1 + u);
  return { photon: shareOf(q, s, s, r), lepton: shareOf(q, 1 / (1 + u), -s, r) };
}

/** The quasi-momenta of the positron and of the electron. */
export const splitPhoton = (k: LightFront, shares: [number, number], r: Transverse): [LightFront, LightFront] => [
  shareOf(k, shares[0], 1, r),
  shareOf(k, shares[1], -1, r),
];
