// The locally monochromatic approximation in a plane-wave pulse: the model that the engines sample, by quadrature.

import { ALPHA } from '../constants.ts';
import { envelopeAt, frequencyAt } from '../fields/envelope.ts';
import { planeWavePath } from '../fields/envelope-path.ts';
import { envelopeStrength, greatestB, logRangeOfB } from '../physics/lma/envelope.ts';
import { FOR_PAIRS, HARMONICS } from '../physics/lma/table.ts';
import { effectiveFrequency, type LocalWave, localWave, PEAK_OVER_MEAN, polarizationOf } from '../physics/lma/wave.ts';
import { monochromaticRate, monochromaticSpectrum } from './monochromatic.ts';
import { type Collision, kinematics } from './process.ts';
import { integrate, signChanges } from './quadrature.ts';
import { joints } from './wave.ts';

interface Spectrum {
  /** dP/ds */
  spectrum(s: number): number;
  /** ∫ s^power dP over a band of s. */
  total(from?: number, to?: number, power?: number): number;
}

const TOLERANCE = 1e-4;
const PANELS = 16;
/** Points over r² for one share, and over r² and b for a band. */
const ENVELOPE_POINTS = { share: 300, band: 6000 };
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const peakIntensity = ({ wave }: Collision): number => wave.a0 ** 2 / PEAK_OVER_MEAN[polarizationOf(wave)];

/** The monochromatic rate, at the local amplitude and frequency. */
export function harmonicTheory(collision: Collision): Spectrum {
  const { process, wave, eta } = collision;
  const peak = peakIntensity(collision);
  const intensity = (phase: number): number => peak * envelopeAt(wave.envelope, phase)[0] ** 2;
  const frequency = (phase: number): number =>
    effectiveFrequency(
      frequencyAt(wave, phase),
      intensity(phase),
      Math.sqrt(peak) * envelopeAt(wave.envelope, phase)[1],
    );
  const ends = joints(wave, 1e-4 / (1 + wave.a0));
  const { envelope } = wave;
  const panels = envelope.kind === 'table' ? Math.ceil((2 * (ends[1] - ends[0])) / envelope.stride) : PANELS;
  const cuts = ends.flatMap((end, index) => {
    const start = ends[index - 1];
    return index === 0 ? end : Array.from({ length: panels }, (_, i) => start + ((end - start) * (i + 1)) / panels);
  });

  /** `f` is per radian of the carrier. */
  function overPulse(f: (local: LocalWave, eta: number) => number, where: number[]): number {
    const atPhase = (phase: number): number => {
      const [here, rate] = [intensity(phase), frequency(phase)];
      return here > 0 && rate > 0 ? rate * f(localWave(polarizationOf(wave), here), eta * rate) : 0;
    };
    return integrate(atPhase, where, TOLERANCE);
  }

  /** The cuts, and the phases at which a harmonic's edge passes one of the shares. */
  function cutsFor(...shares: number[]): number[] {
    const crossings = shares.flatMap((s) => {
      const nu = (phase: number): number =>
        (kinematics(process, s).u * (1 + intensity(phase))) / (2 * eta * frequency(phase));
      return Array.from({ length: process === 'compton' ? HARMONICS : FOR_PAIRS.harmonics }, (_, below) =>
        signChanges((phase) => nu(phase) > below + 1, cuts),
      ).flat();
    });
    return [...cuts, ...crossings].sort((a, b) => a - b);
  }

  return {
    spectrum: (s) => overPulse((local, localEta) => monochromaticSpectrum(process, local, localEta, s), cutsFor(s)),
    total: (from = 0, to = 1, power = 0) =>
      overPulse(
        (local, localEta) => monochromaticRate(process, local, localEta, from, to, power),
        process === 'compton' ? cutsFor(from, to) : cutsFor(from, 0.5, to),
      ),
  };
}

/** The photons that the cycle-averaged orbit radiates. */
export function envelopeTheory(collision: Collision): Spectrum {
  const { wave, eta } = collision;
  const peak = peakIntensity(collision);
  const path = planeWavePath(wave.envelope, peak);
  const greatest = greatestB(path.joints);
  const least = greatest * Math.exp(-logRangeOfB(path.joints, peak));
  const logMass2 = Math.log1p(peak);
  const bOf = (s: number): number => s / (2 * eta * (1 - s));

  /** Its mean over a uniform quantile is dN/d(ln b). In ln r² the quantile has the density `dip` over ln M. */
  function density(b: number, quantile: number): number {
    const r2 = -Math.expm1(quantile * logMass2) / Math.expm1((quantile - 1) * logMass2);
    const dip = (peak * r2) / ((1 + r2) * (1 + peak + r2));
    return ((ALPHA / Math.PI) * envelopeStrength(path, b, r2).strength * logMass2) / (dip * (1 + 2 * eta * b) ** 2);
  }

  function mean(points: number, f: (t: number, index: number) => number): number {
    let sum = 0;
    for (let index = 0; index < points; index++) sum += f((index + 0.5) / points, index);
    return sum / points;
  }

  function spectrum(s: number): number {
    const b = bOf(s);
    return b < least || b > greatest ? 0 : mean(ENVELOPE_POINTS.share, (t) => density(b, t)) / (s * (1 - s));
  }

  // A lattice, because V has fringes that no rule could follow in a long or strong pulse.
  function total(from = 0, to = 1, power = 0): number {
    const low = Math.max(bOf(from), least);
    const width = Math.log(Math.min(bOf(to), greatest) / low);
    const atPoint = (t: number, index: number): number => {
      const b = low * Math.exp(width * t);
      return (1 - 1 / (1 + 2 * eta * b)) ** power * density(b, ((index + 0.5) * GOLDEN_RATIO) % 1);
    };
    return width > 0 ? width * mean(ENVELOPE_POINTS.band, atPoint) : 0;
  }

  return { spectrum, total };
}

export function lmaTheory(collision: Collision): Spectrum {
  const harmonics = harmonicTheory(collision);
  if (collision.process !== 'compton') return harmonics;
  const envelope = envelopeTheory(collision);
  return {
    spectrum: (s) => harmonics.spectrum(s) + envelope.spectrum(s),
    total: (...band) => harmonics.total(...band) + envelope.total(...band),
  };
}
