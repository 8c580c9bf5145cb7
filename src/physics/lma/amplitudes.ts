// One harmonic's amplitudes, as means over a cycle of the phase. On the line through the saddle point the integrand is
// no larger than the result, so this needs no Bessel functions and survives single precision.

import type { Vec3 } from '../../vector.ts';
import type { Sums } from './harmonics.ts';
import { firstHarmonic } from './table.ts';
import { type LocalWave, PEAK_OVER_MEAN } from './wave.ts';

/** The shaders take this many nodes at once. */
export const NODE_GROUP = 4;

/** r², the square of the transverse momentum with which harmonic n gives ν. */
export const harmonicSquare = (mass2: number, nu: number, n: number): number => (mass2 * (n - nu)) / nu;

interface HarmonicTerms extends Sums {
  /** In a linear wave, Dx and −Dy. In a circular one, D along r, and the imaginary part of D across it. */
  along: number;
  across: number;
}

/**
 * |A₀|² and |D|² of harmonic n, scaled like `scaledSums`. The azimuth is in turns from the laser's field, and only
 * linear polarization depends on it.
 */
export function harmonicTerms(wave: LocalWave, nu: number, n: number, azimuth: number): HarmonicTerms {
  const { polarization, amplitude: a, height, kappa } = wave;
  const linear = polarization === 'linear';
  const mass2 = 1 + (a * a) / PEAK_OVER_MEAN[polarization];
  const r = Math.sqrt(harmonicSquare(mass2, nu, n));
  const along = linear ? r * Math.cos(2 * Math.PI * azimuth) : r;
  // The phase is nτ − first·sin τ + second·sin 2τ, at τ = t + i·height.
  const first = (2 * nu * a * along) / mass2;
  const second = linear ? (nu * a * a) / (4 * mass2) : 0;
  const [sinh, cosh] = [Math.sinh(height), Math.cosh(height)];
  const [sinh2, cosh2] = [2 * sinh * cosh, 1 + 2 * sinh * sinh];
  const lift = (kappa * firstHarmonic(nu)) / 2 - n * height;

  const nodes = NODE_GROUP * Math.ceil((1.5 * n + 5) / NODE_GROUP);
  let [meanCos, meanSin, meanCos2] = [0, 0, 0];
  for (let node = 0; node < nodes; node++) {
    const t = (Math.PI * (node + 0.5)) / nodes;
    const [cos, sin] = [Math.cos(t), Math.sin(t)];
    const [cos2, sin2] = [cos * cos - sin * sin, 2 * sin * cos];
    const size = Math.exp(lift + first * sinh * cos - second * sinh2 * cos2) / nodes;
    const angle = n * t - first * cosh * sin + second * cosh2 * sin2;
    const [re, im] = [size * Math.cos(angle), size * Math.sin(angle)];
    meanCos += cosh * cos * re + sinh * sin * im;
    meanSin += sinh * cos * re + cosh * sin * im;
    meanCos2 += cosh2 * cos2 * re + sinh2 * sin2 * im;
  }
  // The phase's derivative has no mean. Taken from that, A₀ keeps its digits however small ν is.
  const scalar = (first * meanCos - 2 * second * meanCos2) / n;
  const across = linear ? r * Math.sin(2 * Math.PI * azimuth) * scalar : a * meanSin;
  const main = a * meanCos - along * scalar;
  return { A: scalar ** 2, C: main ** 2 + across ** 2, along: main, across };
}

/** The harmonic's Q; see polarization.ts. */
export function harmonicStokes(wave: LocalWave, G: number, { along, across }: HarmonicTerms, azimuth: number): Vec3 {
  const linear = along ** 2 - across ** 2;
  if (wave.polarization === 'linear') return [linear, -2 * along * across, 0];
  return [linear * Math.cos(4 * Math.PI * azimuth), linear * Math.sin(4 * Math.PI * azimuth), -G * along * across];
}
