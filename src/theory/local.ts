// The models that add up a rate in the local field over the pulse's phase.

import { ALPHA } from '../constants.ts';
import { nloBracket } from '../physics/nlo.ts';
import { SPECTRUM_NORM } from '../physics/rates.ts';
import { lcfaThreshold } from '../physics/threshold.ts';
import { fastBessels } from './fast-bessel.ts';
import { type Collision, kinematics } from './process.ts';
import { integrate, signChanges } from './quadrature.ts';
import { joints, type LocalField, localField, panels } from './wave.ts';

/** `improved-lcfa` and `plane-wave-lcfa` are models of Compton scattering alone. */
export type LocalModel = 'lcfa' | 'improved-lcfa' | 'plane-wave-lcfa' | 'nlo';

interface LocalTheory {
  /** dP/ds */
  spectrum(model: LocalModel, s: number): number;
  /** ∫ s^power dP over a band of s. The NLO spectrum of Compton scattering has no integral down to 0. */
  total(model: LocalModel, from?: number, to?: number, power?: number): number;
  /** ∫|NLO correction| dφ, to about a percent. */
  nloSize(s: number): number;
}

type Point = Pick<LocalField, 'strength' | 'slope' | 'bend'>;

const TOLERANCE = 1e-6;
/** Spectra are followed down by this many e-folds. */
const DECAY = 40;
/** Step (5): nothing is emitted where the improved model's threshold is above this. */
const HIGHEST_THRESHOLD = 1 - 1e-3;

/** dP/(ds dφ) within the LCFA. */
export function lcfaDensity({ process, eta }: Pick<Collision, 'process' | 'eta'>, s: number, chi: number): number {
  const { sign, u, G } = kinematics(process, s);
  const { k23, k13Tail } = fastBessels((2 * u) / (3 * chi));
  return ((ALPHA * SPECTRUM_NORM) / eta) * (G * k23 - sign * k13Tail);
}

/** What the next-to-leading order adds to dP/(ds dφ). */
export function nloCorrection({ process, eta }: Pick<Collision, 'process' | 'eta'>, s: number, field: Point): number {
  const { sign, u, G } = kinematics(process, s);
  const b = u / (eta * field.strength);
  const values = fastBessels((2 * b) / 3);
  if (values.k23 === 0) return 0;
  const fourth = (field.strength * field.strength) ** 2;
  const variation = { slope: field.slope / fourth, bend: field.bend / fourth };
  return ((ALPHA * SPECTRUM_NORM) / eta) * nloBracket(sign, G, b, values, variation);
}

/** Eq. (omegaLCFA), as a share of the energy. */
export function localThreshold(eta: number, { strength, slope, bend }: Point): number {
  const impulse = (2 * Math.PI * strength * strength) / Math.sqrt(slope + Math.abs(bend));
  return lcfaThreshold(eta * strength, impulse);
}

/** Eq. (k_-_LCFA), as a share of p₋. */
export const planeWaveThreshold = (eta: number, { strength }: Point): number =>
  lcfaThreshold(eta * strength, 2 * Math.PI * strength);

/** `rho` is the improved model's constant. */
export function localTheory(collision: Collision, rho = 0.7): LocalTheory {
  const { process, wave, eta } = collision;
  const cuts = panels(wave);

  /** The s below which the model's density is flat. */
  function threshold(model: LocalModel, field: Point): number {
    if (model === 'improved-lcfa') return rho * localThreshold(eta, field);
    return model === 'plane-wave-lcfa' ? planeWaveThreshold(eta, field) : 0;
  }

  function density(model: LocalModel, s: number, field: Point, flatBelow: number): number {
    if (model === 'plane-wave-lcfa' && s <= flatBelow) return (ALPHA * field.strength ** 2) / (2 * eta);
    if (model === 'improved-lcfa' && flatBelow > HIGHEST_THRESHOLD) return 0;
    const leading = lcfaDensity(collision, Math.max(s, flatBelow), eta * field.strength);
    return model === 'nlo' ? leading + nloCorrection(collision, s, field) : leading;
  }

  /** ∫ f ds over the part of a band in which a spectrum at this χ has not yet decayed. */
  function overBand(f: (s: number) => number, chi: number, from: number, to: number): number {
    const nearest = process === 'compton' ? from : Math.min(to, Math.max(from, 0.5));
    const u = kinematics(process, nearest).u + 1.5 * DECAY * chi;
    if (process === 'compton') {
      // In the cube root of s the LCFA's s^(−2/3) is smooth.
      const [low, high] = [Math.cbrt(from), Math.cbrt(Math.min(to, u / (1 + u)))];
      return high > low ? integrate((t) => 3 * t * t * f(t * t * t), [low, (low + high) / 2, high], TOLERANCE) : 0;
    }
    const reach = Math.sqrt(0.25 - 1 / u);
    const [low, high] = [Math.max(from, 0.5 - reach), Math.min(to, 0.5 + reach)];
    return high > low ? integrate(f, [low, nearest, high], TOLERANCE) : 0;
  }

  function overPulse(f: (field: Point) => number, where = cuts, tolerance = TOLERANCE): number {
    const atPhase = (phase: number): number => {
      const field = localField(wave, phase);
      return field.strength > 1e-40 ? f(field) : 0;
    };
    return integrate(atPhase, where, tolerance);
  }

  /** At a flattop's corners ξ″ jumps, so ξ‴ holds a δ function, in which the NLO correction is linear. */
  const corners = joints(wave, 0.5)
    .slice(1, -1)
    .map((phase): Point => {
      const [before, after] = [localField(wave, phase - 1e-9), localField(wave, phase + 1e-9)];
      return { strength: after.strength, slope: 0, bend: after.growth - before.growth };
    });
  const overCorners = (f: (field: Point) => number): number => corners.reduce((sum, field) => sum + f(field), 0);

  /** The cuts, and the phases between them at which the model's threshold passes `s`: its density breaks there. */
  function cutsFor(model: LocalModel, ...shares: number[]): number[] {
    if (model === 'lcfa' || model === 'nlo') return cuts;
    const crossings = shares.flatMap((s) =>
      signChanges((phase) => threshold(model, localField(wave, phase)) > s, cuts),
    );
    return [...cuts, ...crossings].sort((a, b) => a - b);
  }

  function spectrum(model: LocalModel, s: number): number {
    const smooth = overPulse((field) => density(model, s, field, threshold(model, field)), cutsFor(model, s));
    return model === 'nlo' ? smooth + overCorners((field) => nloCorrection(collision, s, field)) : smooth;
  }

  function total(model: LocalModel, from = 0, to = 1, power = 0): number {
    const rate = (field: Point): number => {
      const flatBelow = threshold(model, field);
      const split = Math.min(to, Math.max(from, flatBelow));
      const width = (split ** (power + 1) - from ** (power + 1)) / (power + 1);
      const flat = width > 0 ? width * density(model, from, field, flatBelow) : 0;
      return flat + overBand((s) => s ** power * density(model, s, field, flatBelow), eta * field.strength, split, to);
    };
    const cornerRate = (field: Point): number =>
      overBand((s) => s ** power * nloCorrection(collision, s, field), eta * field.strength, from, to);
    const smooth = overPulse(rate, cutsFor(model, from, to));
    return model === 'nlo' ? smooth + overCorners(cornerRate) : smooth;
  }

  function nloSize(s: number): number {
    const size = (field: Point): number => Math.abs(nloCorrection(collision, s, field));
    return overPulse(size, cuts, 1e-2) + overCorners(size);
  }

  return { spectrum, total, nloSize };
}
