// A monochromatic wave as the LMA sees it. Its harmonics fall as exp(−κν), which a saddle point of the phase integral
// decides; the same saddle point corrects the LCFA for the high harmonics. All depend on w = asinh(1/a_rms) alone.

import { fitSeries, seriesAt } from './chebyshev.ts';

export type Polarization = 'linear' | 'circular';

export const polarizationOf = ({ helicity }: { helicity: number }): Polarization =>
  helicity === 0 ? 'linear' : 'circular';

/** a² over its cycle average. */
export const PEAK_OVER_MEAN = { linear: 2, circular: 1 } as const;

/** The largest w that is tabulated. In weaker waves harmonic n only scales, as a²ⁿ. */
export const LAST_W = 6;
export const LEAST_INTENSITY = 1 / Math.sinh(LAST_W) ** 2;
export const SADDLE_TERMS = 24;

interface Saddle {
  kappa: number;
  /** The saddle point's distance from the real axis of the phase. */
  height: number;
  /** What multiplies the LCFA's ∫K_1/3 and its K_2/3. */
  scalarFactor: number;
  spinFactor: number;
  /** What multiplies the quiver and the LCFA's π⊥ in a high harmonic's transverse momentum. */
  quiverFactor: number;
  kickFactor: number;
}

export interface LocalWave extends Saddle {
  polarization: Polarization;
  /** M = 1 + a_rms², the square of a lepton's effective mass. */
  mass2: number;
  /** These two, and all of the saddle, are those of a wave no weaker than LEAST_INTENSITY... */
  amplitude: number;
  w: number;
  /** ...and this is the whole exponent: κ, plus ln of how much weaker the wave is. */
  decay: number;
}

function linearSaddle(a: number): Saddle {
  const y = Math.asinh(1 / a);
  const root = Math.hypot(1, a);
  const exponent = (2 + a * a) * y - root;
  const factor = (exponent / (4 * y)) * Math.sqrt(3 / (root * root - root / y));
  return {
    kappa: exponent / (1 + (a * a) / 2),
    height: y,
    scalarFactor: factor,
    spinFactor: factor,
    quiverFactor: Math.sqrt(exponent / (4 * root - 4 / y)) / (a * y),
    kickFactor: Math.sqrt((3 * exponent) / (4 * y)),
  };
}

function circularSaddle(a: number): Saddle {
  let [low, y, high] = [0, 0, 30];
  for (let halving = 0; halving < 64; halving++) {
    y = (low + high) / 2;
    if (Math.sinh(2 * y) / y - (Math.sinh(y) / y) ** 2 < 1 + 1 / (a * a)) low = y;
    else high = y;
  }
  const sinh = Math.sinh(y);
  const exponent = 2 * (1 + a * a) * y - (2 * (a * sinh) ** 2) / y;
  const factor = Math.sqrt((3 * exponent) / (4 * a * a * y * ((Math.cosh(y) - sinh / y) ** 2 + sinh * sinh)));
  return {
    kappa: exponent / (1 + a * a),
    height: y,
    scalarFactor: factor,
    spinFactor: factor * (a * sinh) ** 2,
    quiverFactor: sinh / y,
    kickFactor: Math.sqrt((3 * exponent) / (4 * y)),
  };
}

export const amplitudeAt = (polarization: Polarization, w: number): number =>
  Math.sqrt(PEAK_OVER_MEAN[polarization]) / Math.sinh(w);

/** From the closed forms, which cancel: κ loses a² times the rounding. */
export const exactSaddle = (polarization: Polarization, a: number): Saddle =>
  polarization === 'linear' ? linearSaddle(a) : circularSaddle(a);

const fitted: Partial<Record<Polarization, Float64Array>> = {};

/** Series in w/LAST_W of κ/tanh³w, height/w, and the logarithms of the four factors. */
export function saddleSeries(polarization: Polarization): Float64Array {
  fitted[polarization] ??= fitSeries(SADDLE_TERMS, (t) => {
    const w = LAST_W * t;
    const saddle = exactSaddle(polarization, amplitudeAt(polarization, w));
    const factors = [saddle.scalarFactor, saddle.spinFactor, saddle.quiverFactor, saddle.kickFactor];
    return [saddle.kappa / Math.tanh(w) ** 3, saddle.height / w, ...factors.map(Math.log)];
  });
  return fitted[polarization];
}

/** `intensity` is a_rms², the cycle average of the potential's square, and is above 0. */
export function localWave(polarization: Polarization, intensity: number): LocalWave {
  const tabulated = Math.max(intensity, LEAST_INTENSITY);
  const w = Math.asinh(1 / Math.sqrt(tabulated));
  const coefficients = saddleSeries(polarization);
  const series = (index: number): number => seriesAt(coefficients, index, SADDLE_TERMS, w / LAST_W);
  const kappa = series(0) / (1 + tabulated) ** 1.5;
  return {
    polarization,
    mass2: 1 + intensity,
    amplitude: Math.sqrt(PEAK_OVER_MEAN[polarization] * tabulated),
    w,
    decay: kappa + Math.log(tabulated / intensity),
    kappa,
    height: w * series(1),
    scalarFactor: Math.exp(series(2)),
    spinFactor: Math.exp(series(3)),
    quiverFactor: Math.exp(series(4)),
    kickFactor: Math.exp(series(5)),
  };
}

/**
 * The frequency of the wave that stands for a pulse at one phase, given the carrier's, and d(a_rms)/dφ. In a strong
 * pulse the envelope's slope adds to the field, and without it one of two cycles would radiate 1% too little.
 */
export const effectiveFrequency = (carrier: number, intensity: number, slope: number): number =>
  Math.sqrt(carrier * carrier + (slope * slope) / (1 + intensity));
