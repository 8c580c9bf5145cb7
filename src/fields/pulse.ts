// A plane-wave or focused pulse, in its own axes.
//
// The focused pulse is the fifth-order Gaussian beam of Barton and Alexander, J. Appl. Phys. 66, 2800 (1989).
// With s = 1/(k w₀), f = 1/(1 − iz/z_R) and X = (sfρ)², the terms that grow far from the focus are summed into the
// exponent, which leaves short series in X.

import type { Pulse } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import { envelopeAt } from './envelope.ts';

/** A pulse in the beam frame, with the bounds that the engines need. */
export interface PlannedPulse extends Pulse {
  /** Particles are followed where |φ| is below this... */
  edge: number;
  /** ...and (r/w(z))² below this. */
  radialEdge: number;
  /** Whether the terms beyond first order in s are kept. */
  higherOrders: boolean;
  /** The largest transverse field. */
  peakField: number;
}

/** (r/w(z))² beyond which the field is set to zero, before its series can diverge. */
export const RADIAL_LIMIT = 20;

export interface PulseField {
  /** E + ẑ×B */
  slip: Vec3;
  magnetic: Vec3;
  /** The transverse potential, to lowest order. */
  potential: Vec3;
}

type Complex = { re: number; im: number };
const complex = (re: number, im: number): Complex => ({ re, im });
const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
/** a + bX + cX² */
function series(X: Complex, a: number, b: number, c: number): Complex {
  const rest = times(X, complex(b + c * X.re, c * X.im));
  return complex(a + rest.re, rest.im);
}

export const rayleighLength = (pulse: Pulse, waist: number): number => (pulse.frequency * waist * waist) / 2;

/** `position` is measured from the focus. */
export function pulseField(pulse: PlannedPulse, phase: number, position: Vec3): PulseField {
  const { waist, helicity: h, frequency } = pulse;
  const [g, slope] = envelopeAt(pulse.envelope, phase);
  const carrier = phase + pulse.chirp * phase * phase + pulse.carrierPhase;
  // The potential is Im(g·wave) along x and h·Re(g·wave) along y; E = −∂A/∂t is Re and −h·Im of `rate`·wave.
  const rate = complex(-frequency * g * (1 + 2 * pulse.chirp * phase), frequency * slope);
  if (waist === null) {
    const wave = complex(pulse.a0 * Math.cos(carrier), pulse.a0 * Math.sin(carrier));
    const e = times(rate, wave);
    return { slip: [0, 0, 0], magnetic: [h * e.im, e.re, 0], potential: [g * wave.im, h * g * wave.re, 0] };
  }

  const [x, y, u] = [position[0] / waist, position[1] / waist, position[2] / rayleighLength(pulse, waist)];
  const f = complex(1 / (1 + u * u), u / (1 + u * u));
  const P = complex(f.re * (x * x + y * y), f.im * (x * x + y * y));
  if (P.re > RADIAL_LIMIT) return { slip: [0, 0, 0], magnetic: [0, 0, 0], potential: [0, 0, 0] };
  const s = 1 / (frequency * waist);
  const s2 = pulse.higherOrders ? s * s : 0;
  const X = times(complex(s2 * f.re, s2 * f.im), P);
  const exponent = times(P, series(X, 1, 1, 2));
  const amplitude = pulse.a0 * Math.exp(-exponent.re);
  const angle = carrier - exponent.im;
  const wave = times(f, complex(amplitude * Math.cos(angle), amplitude * Math.sin(angle)));

  const e = times(rate, wave);
  const main = times(e, series(X, 1, 1, 2));
  const curved = times(times(e, times(f, f)), series(X, 2 * s2, 8 * s2, 0));
  const axial = times(times(wave, times(f, complex(0, -frequency * g * s))), series(X, 2, 6, 20));
  // Projections on the radius, of the polarization and of its magnetic counterpart.
  const electricPart = (c: Complex): number => x * c.re - h * y * c.im;
  const magneticPart = (c: Complex): number => y * c.re + h * x * c.im;
  const [de, db] = [electricPart(curved), magneticPart(curved)];
  return {
    slip: [x * de - y * db, y * de + x * db, electricPart(axial)],
    magnetic: [h * main.im + x * db, main.re + y * db, magneticPart(axial)],
    potential: [g * wave.im, h * g * wave.re, 0],
  };
}
