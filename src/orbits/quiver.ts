// What the averaged orbit leaves out, put back at one phase: the force, the quiver, and the force's derivatives.
// In a plane wave all but the place are exact. In a focus the force and the quiver hold to second order in s.

import { rampRate2 } from '../fields/envelope.ts';
import { limitAt } from '../fields/envelope-table.ts';
import { inner, outer, type Pair, plus, scaled, series, size, times, timesI } from '../planar.ts';
import { add, addScaled, dot, fromAxes, scale, type Vec3 } from '../vector.ts';
import { amplitudeCeiling, type Ceiling, type Motion, type Orbit } from './averaged.ts';
import type { FrontMomentum } from './head-on.ts';
import { shapedForceCeiling, shapedQuiver } from './shaped.ts';
import type { Surroundings } from './surroundings.ts';

/** Keeps 1/(the carrier's rate) finite where a strong chirp stops the carrier. */
export const LEAST_CARRIER2 = 0.05;

const inverseOf = (z: Pair): Pair => scaled([z[0], -z[1]], 1 / Math.max(inner(z, z), LEAST_CARRIER2));

/** A complex amplitude along each of the pulse's two axes; the real vector is their imaginary parts. */
export type Amplitudes = [Pair, Pair];

const real = ([x, y]: Amplitudes): Pair => [x[1], y[1]];

export interface Quiver {
  /** The force per unit phase, across the momentum, and its first two derivatives. */
  force: [Amplitudes, Amplitudes, Amplitudes];
  /** What the quiver adds to p⊥ at a fixed p⊥/p₋, and to p₋. */
  across: Pair;
  minus: number;
  /** p₋ times what `across` gains at second order: the potential where the lepton is, and the ripple of ∇a². */
  skew: Pair;
  /** How much those three jump on the way into a joint of the envelope. */
  joint: FrontMomentum;
  jointSkew: Pair;
  /** p₋ times its displacement across the pulse. */
  swing: Pair;
}

/** The force is −charge·(own·c′ − stray·c), for c = g·wave along the path. */
function polarizationOf({ pulse, s2 }: Orbit, here: Surroundings, motion: Motion) {
  const h = pulse.helicity;
  const [x, y] = here.r;
  const [tx, ty] = motion.across;
  const curved = times(times(here.f, here.f), series(here.X, 2 * s2, 8 * s2, 0));
  const [electric, magnetic] = [times(curved, [x, h * y]), times(curved, [y, -h * x])];
  const slip = [plus(scaled(electric, x), magnetic, -y), plus(scaled(electric, y), magnetic, x)];
  const slipAlong = plus(scaled(slip[0], tx), slip[1], ty);
  const main = series(here.X, 1, 1, 2);
  const own = [main, scaled(timesI(main), h)].map((part, i) =>
    plus(plus(plus(part, electric, here.r[i]), slip[i], (tx * tx + ty * ty - 1) / 2), slipAlong, -motion.across[i]),
  ) as Amplitudes;
  const twist = scaled(here.radial, outer(motion.across, here.r));
  const stray: Amplitudes = [plus(motion.climb, timesI(twist), -h), plus(twist, timesI(motion.climb), h)];
  return { own, stray };
}

export function quiverAt(orbit: Orbit, here: Surroundings, motion: Motion, charge: number): Quiver {
  if (here.shaped) return shapedQuiver(here.shaped, motion, charge);
  const { pulse } = orbit;
  const [g, g1, g2, g3] = here.envelope;
  // The first and second derivatives of ln(wave) along the path.
  const D = plus(plus([0, 1 + 2 * pulse.chirp * here.phase], motion.sweep), motion.climb);
  const bend = plus([0, 2 * pulse.chirp], here.radial, orbit.s * inner(motion.across, motion.across));
  const D2 = plus(times(D, D), bend);
  const D3 = times(D, plus(D2, bend, 2));
  const ramp2 = rampRate2(pulse.envelope);
  const perCarrier = inverseOf(D);
  const perBend = times(perCarrier, inverseOf(plus(times(D, D), [ramp2, 0])));
  const wave = scaled(here.wave, -charge);
  // ∫c dφ by parts, then c and three derivatives.
  const factors = [
    plus(scaled(perCarrier, g), times(perBend, plus(plus([g2, 0], bend, g), D, -g1))),
    [g, 0] as Pair,
    plus([g1, 0], D, g),
    plus(plus([g2, 0], D, 2 * g1), D2, g),
    plus(plus(plus([g3, 0], D, 3 * g2), D2, 3 * g1), D3, g),
  ];
  if (here.turning) {
    const [, t1, t2, t3] = here.turning;
    const turned: Pair[] = [
      times(perBend, plus([t2, 0], D, -t1)),
      [0, 0],
      [t1, 0],
      plus([t2, 0], D, 2 * t1),
      plus(plus([t3, 0], D, 3 * t2), D2, 3 * t1),
    ];
    for (const [k, part] of turned.entries()) factors[k] = plus(factors[k], timesI(part));
  }
  const c = factors.map((factor) => times(factor, wave));

  const { own, stray } = polarizationOf(orbit, here, motion);
  const level = (k: number) =>
    [0, 1].map((i) => plus(times(own[i], c[k + 1]), times(stray[i], c[k]), -1)) as Amplitudes;
  const minusOf = (integral: Pair): number => {
    const divergence = times(here.radial, integral);
    return -(here.r[0] * divergence[1] + pulse.helicity * here.r[1] * divergence[0]);
  };
  const jump = scaled(times(perBend, wave), ramp2 / 2);
  const swing: Pair = [c[0][1], pulse.helicity * c[0][0]];
  const slanted = times(c[1], here.radial);
  const ripple = pulse.helicity ? 0 : times(slanted, c[0])[0] / 4;
  return {
    force: [level(1), level(2), level(3)],
    across: real(level(0)),
    minus: minusOf(c[0]),
    joint: { across: scaled(real([times(stray[0], jump), times(stray[1], jump)]), -1), minus: minusOf(jump) },
    jointSkew: scaled(here.r, pulse.helicity ? 0 : times(slanted, jump)[0] / 8),
    swing,
    skew: plus(scaled([slanted[1], pulse.helicity * slanted[0]], inner(here.r, swing)), here.r, ripple),
  };
}

export function withQuiver({ minus, across }: FrontMomentum, quiver: Quiver): FrontMomentum {
  const added = plus(quiver.across, quiver.skew, 1 / minus);
  return { minus: minus + quiver.minus, across: plus(scaled(across, 1 + quiver.minus / minus), added) };
}

export function withoutQuiver({ minus, across }: FrontMomentum, quiver: Quiver): FrontMomentum {
  const added = plus(quiver.across, quiver.skew, 1 / minus);
  return { minus: minus - quiver.minus, across: scaled(plus(across, added, -1), 1 - quiver.minus / minus) };
}

/** From the centre to the lepton, in the beam frame. The phase is the same at both. */
export function displacementOf({ pulse, frame }: Orbit, { minus, across }: FrontMomentum, quiver: Quiver): Vec3 {
  const slope = plus(frame.tilt, across, 1 / minus);
  const along = inner(slope, quiver.swing) - inner(quiver.across, real(quiver.force[0])) / (4 * minus);
  return scale(fromAxes(pulse.axes, [quiver.swing[0], quiver.swing[1], along]), 1 / minus);
}

/**
 * Steps (2) to (4), in closed form: γ|F⊥|/p₋, and the time τ over which F⊥ changes.
 * With primes for d/dφ, F⊥ = p₋v′, and the derivatives of v follow from those of p = γv.
 */
export function forceAndFormation({ frame }: Orbit, { minus, across }: FrontMomentum, quiver: Quiver) {
  const p = plus(across, frame.tilt, minus);
  const gamma = (minus + (1 + inner(p, p)) / minus) / 2;
  const [f0, f1, f2] = quiver.force.map(real);
  // The derivatives of γ, over γ.
  const w1 = inner(f0, p) / (minus * gamma);
  const w2 = (inner(f1, p) + inner(f0, f0)) / (minus * gamma);
  const w3 = (inner(f2, p) + 3 * inner(f0, f1)) / (minus * gamma);
  const lag: Vec3 = [-p[0], -p[1], minus];
  // The derivatives of v, times γ.
  const v1 = addScaled([...f0, 0], lag, w1);
  const v2 = addScaled(addScaled([...f1, 0], lag, w2), v1, -2 * w1);
  const v3 = add(addScaled([...f2, 0], lag, w3), addScaled(scale(v2, -3 * w1), v1, -3 * w2));
  const change = dot(v2, v2) + Math.abs(dot(v1, addScaled(v3, v2, -w1)));
  const force = Math.sqrt(dot(v1, v1));
  return { force, gamma, tau: (2 * Math.PI * force * gamma) / (minus * Math.sqrt(change)) };
}

/** An upper limit of the force per unit phase over the coming step. */
export function forceCeiling(orbit: Orbit, here: Surroundings, motion: Motion, stride: number): Ceiling {
  if (here.shaped) return shapedForceCeiling(here.shaped, motion, stride);
  const { envelope, chirp } = orbit.pulse;
  const { start, growth } = amplitudeCeiling(orbit, here, motion, stride);
  const farthest = Math.max(Math.abs(here.phase), Math.abs(here.phase + stride));
  const carrier = Math.abs(1 + chirp * (2 * here.phase + stride)) + Math.abs(chirp) * stride;
  // The axial fields act on a lepton that crosses the pulse, and the higher orders add to the rest.
  const slope = size(motion.across);
  const reach = Math.sqrt(here.f[0]) * (size(here.r) + orbit.s * slope * stride);
  const axial = 3 * orbit.s * slope * reach;
  const higher = 1 + 1.5 * orbit.s2 * reach * reach * (4 + slope * slope);
  if (envelope.kind === 'gaussian') {
    return { start: start * higher * (Math.hypot(carrier, 2 * envelope.decay * farthest) + axial), growth };
  }
  if (envelope.kind === 'table') {
    const rate =
      limitAt(envelope, here.phase, 'mostField') / Math.max(limitAt(envelope, here.phase, 'mostValue'), 1e-30);
    return { start: start * higher * (rate + axial), growth };
  }
  const steepest = farthest > envelope.flat ? (here.amplitude * Math.PI) / (2 * envelope.ramp) : 0;
  return { start: higher * (Math.hypot(start * carrier, steepest) + start * axial), growth };
}
