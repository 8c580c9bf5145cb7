// Photon polarization in a monochromatic wave. One vector Q serves both processes: where an event has the weight W, an
// emitted photon has the Stokes vector Q/W, and a photon with the Stokes vector S decays with the weight W − S·Q.
//
// Stokes vectors here are in the wave's basis: the two linear parameters refer to the laser's two axes, carried over to
// the photon as eᵢ + k k′ᵢ/(k·k′), and the third is +1 for the helicity of the laser's own photons.

import { scale, type Vec3 } from '../../vector.ts';
import { scaledBessels } from '../bessel.ts';
import { SPECTRUM_NORM } from '../rates.ts';
import { harmonicStokes, harmonicTerms } from './amplitudes.ts';
import type { HarmonicEvent, Transverse } from './angles.ts';
import { excess, highSums, lcfaArgument, weightOf } from './sums.ts';
import { scaledPolarization, scaledSums, tableEnd } from './table.ts';

/** Q/W. The tables' own errors could take its length a little beyond 1. */
const over = (Q: Vec3, weight: number): Vec3 => scale(Q, 1 / Math.max(weight, Math.hypot(...Q), Number.MIN_VALUE));

/** Linear polarization of this degree, along the direction `turns` from the laser's first axis. */
const linearAlong = (turns: number, degree: number): Transverse => [
  degree * Math.cos(4 * Math.PI * turns),
  degree * Math.sin(4 * Math.PI * turns),
];

function highStokes(sign: 1 | -1, { wave, nu, cycle, G }: HarmonicEvent): Vec3 {
  const bessels = scaledBessels(lcfaArgument(wave, nu, cycle));
  const sums = highSums(wave, nu, bessels);
  const [weight, factor, delta] = [weightOf(sign, G, sums), SPECTRUM_NORM * wave.scalarFactor, excess(wave, nu)];
  if (wave.polarization === 'linear')
    return over([factor * bessels.k23 - (sums.C * delta) / (1 - delta), 0, 0], weight);
  const { amplitude: a, height: y } = wave;
  const P = -2 * factor * a * a * (Math.cosh(y) - Math.sinh(y) / y) * Math.sinh(y) * bessels.k13;
  // As in the LCFA, the linear part lies along the field, which is across the potential.
  return over([...linearAlong(cycle, -(1 - delta) * factor * bessels.k23), (G / 2) * P], weight);
}

/** Q/W over all directions, and for the high harmonics at the event's point of the cycle. */
export function meanStokes(sign: 1 | -1, event: HarmonicEvent): Vec3 {
  const { wave, nu, G } = event;
  if (nu >= tableEnd(sign, wave)) return highStokes(sign, event);
  const P = scaledPolarization(wave, nu);
  return over(
    wave.polarization === 'linear' ? [P, 0, 0] : [0, 0, (G / 2) * P],
    weightOf(sign, G, scaledSums(wave, nu)),
  );
}

/** Of the photon that was emitted with the transverse momentum r. */
export function emittedStokes(event: HarmonicEvent, [x, y]: Transverse): Vec3 {
  const { wave, nu, G } = event;
  if (nu >= tableEnd(1, wave)) return highStokes(1, event);
  const n = Math.round(nu * (1 + (x * x + y * y) / wave.mass2));
  const azimuth = Math.atan2(y, x) / (2 * Math.PI);
  const terms = harmonicTerms(wave, nu, n, azimuth);
  return over(harmonicStokes(wave, G, terms, azimuth), weightOf(1, G, terms));
}

/** The envelope pushes a lepton along the laser, so its photons are polarized along r. Those that flip a spin are not. */
export const envelopeStokes = (u: number, [x, y]: Transverse): Vec3 => [
  ...linearAlong(Math.atan2(y, x) / (2 * Math.PI), 2 / (1 + u + 1 / (1 + u))),
  0,
];
