// The LMA's spectra and rates in a monochromatic wave, per radian of its carrier.

import { ALPHA } from '../constants.ts';
import type { Sums } from '../physics/lma/harmonics.ts';
import { highSums, lcfaArgument, sumsAt, weightOf } from '../physics/lma/sums.ts';
import { tableEnd } from '../physics/lma/table.ts';
import type { LocalWave } from '../physics/lma/wave.ts';
import { fastBessels } from './fast-bessel.ts';
import { kinematics, type Process } from './process.ts';
import { gaussLegendre } from './quadrature.ts';

/** Spectra are followed down by this many e-folds. */
const DECAY = 40;
const PANEL = gaussLegendre(8);
const CYCLE = gaussLegendre(28);

/** A and C, averaged over the cycle. */
export function meanSums(sign: 1 | -1, wave: LocalWave, nu: number): Sums {
  if (nu < tableEnd(sign, wave)) return sumsAt(sign, wave, nu, 0);
  if (wave.polarization === 'circular') return highSums(wave, nu, fastBessels(lcfaArgument(wave, nu, 0)));
  const mean = { k23: 0, k13Tail: 0 };
  // In the cube root of the phase, the field's zero is smooth.
  for (const [index, t] of CYCLE.nodes.entries()) {
    const { k23, k13Tail } = fastBessels(lcfaArgument(wave, nu, t ** 3 / 4));
    mean.k23 += 3 * t * t * CYCLE.weights[index] * k23;
    mean.k13Tail += 3 * t * t * CYCLE.weights[index] * k13Tail;
  }
  return highSums(wave, nu, mean);
}

/** dP/(ds dφ) */
export function monochromaticSpectrum(process: Process, wave: LocalWave, eta: number, s: number): number {
  const { sign, u, G } = kinematics(process, s);
  return (ALPHA / eta) * weightOf(sign, G, meanSums(sign, wave, (u * wave.mass2) / (2 * eta)));
}

/** ∫f over the part of the span of `cuts` that lies between `from` and `to`. */
function overPanels(f: (x: number) => number, cuts: number[], from: number, to: number): number {
  const sorted = cuts.map((cut) => Math.min(Math.max(cut, from), to)).sort((a, b) => a - b);
  let sum = 0;
  for (let panel = 1; panel < sorted.length; panel++) {
    const width = sorted[panel] - sorted[panel - 1];
    if (!(width > 0)) continue;
    for (const [index, t] of PANEL.nodes.entries())
      sum += width * PANEL.weights[index] * f(sorted[panel - 1] + width * t);
  }
  return sum;
}

/** The values of ν that cut a spectrum into smooth panels: each edge, and distances from `least` that grow from `finest`. */
function cutsFrom(sign: 1 | -1, wave: LocalWave, least: number, finest: number): number[] {
  const reach = 2 + DECAY / wave.decay;
  const cuts = [least, least + reach];
  for (let distance = finest; distance < reach; distance *= 3) cuts.push(least + distance);
  for (let edge = Math.floor(least) + 1; edge <= tableEnd(sign, wave); edge++) cuts.push(edge);
  return cuts;
}

/** ∫ s^power dP/dφ over a band of s. */
export function monochromaticRate(process: Process, wave: LocalWave, eta: number, from = 0, to = 1, power = 0): number {
  const perU = wave.mass2 / (2 * eta);
  const term = (sign: 1 | -1, G: number, u: number, s: number): number =>
    s ** power * (ALPHA / eta) * weightOf(sign, G, meanSums(sign, wave, perU * u));
  if (process === 'compton') {
    const inU = (u: number): number => term(1, 1 + u + 1 / (1 + u), u, u / (1 + u)) / (1 + u) ** 2;
    const cuts = cutsFrom(1, wave, 0, Math.min(0.3, perU)).map((nu) => nu / perU);
    return overPanels(inU, cuts, from / (1 - from), to / (1 - to));
  }
  // With s = (1 + tanh t)/2, u is 4 cosh²t.
  const inT = (t: number): number => {
    const u = 4 * Math.cosh(t) ** 2;
    return (2 / u) * term(-1, u - 2, u, 1 / (1 + Math.exp(-2 * t)));
  };
  const cuts = cutsFrom(-1, wave, 4 * perU, Math.min(2 / wave.decay, 4 * perU))
    .map((nu) => Math.acosh(Math.sqrt(nu / (4 * perU))))
    .flatMap((t) => [-t, t]);
  return overPanels(inT, cuts, Math.atanh(2 * from - 1), Math.atanh(2 * to - 1));
}
