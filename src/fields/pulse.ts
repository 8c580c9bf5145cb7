// A plane-wave or focused pulse, in its own axes.
//
// The focused pulse is the fifth-order Gaussian beam of Barton and Alexander, J. Appl. Phys. 66, 2800 (1989).
// With s = 1/(k w₀), f = 1/(1 − iz/z_R) and X = (sfρ)², the terms that grow far from the focus are summed into the
// exponent, which leaves short series in X.

import { isShaped, type Pulse } from '../setup.ts';
import { Complex } from './complex.ts';
import { envelopeAt, envelopeTurning } from './envelope.ts';
import { fieldsOf, waveAt } from './shaped/wave.ts';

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

/** In wavelengths. Below it no paraxial expansion is a solution of Maxwell's equations. */
export const LEAST_WAIST = 0.7;

/** (r/w(z))² beyond which the field is set to zero: it is negligible there, or its series diverges, at |X| = ¼. */
export const radialLimit = (s: number): number => Math.min(20, 0.25 / (s * s));

const [rate, f, P, X, exponent, wave, transverse, curved, axial] = Array.from({ length: 9 }, () => new Complex());

export const rayleighLength = (pulse: Pulse, waist: number): number => (pulse.frequency * waist * waist) / 2;

/** Evaluates one pulse, and holds the values until it is asked again. */
export class PulseField {
  /** E + ẑ×B */
  readonly slip = new Float64Array(3);
  readonly magnetic = new Float64Array(3);
  /** The transverse potential, to lowest order. */
  readonly potential = new Float64Array(3);
  private readonly pulse: PlannedPulse;

  constructor(pulse: PlannedPulse) {
    this.pulse = pulse;
  }

  /** `position` is measured from the focus. */
  evaluate(position: Float64Array, time: number): void {
    const { pulse, slip, magnetic, potential } = this;
    const { helicity: h, frequency } = pulse;
    const phase = frequency * (time - pulse.delay - position[2]);
    if (isShaped(pulse)) {
      fieldsOf(
        waveAt(
          pulse,
          position.map((part) => part * frequency),
          phase,
        ),
        pulse,
        this,
      );
      return;
    }
    const envelope = envelopeAt(pulse.envelope, phase);
    const g = envelope[0];
    // The potential is Im(g·wave) along x and h·Re(g·wave) along y; E = −∂A/∂t is Re and −h·Im of rate·wave.
    rate.set(-frequency * g * (1 + 2 * pulse.chirp * phase), frequency * envelope[1]);
    const turning = envelopeTurning(pulse.envelope, phase);
    if (turning) rate.re -= frequency * turning[1];

    // A plane wave is the limit of an infinite waist.
    const waist = pulse.waist ?? Infinity;
    const s = 1 / (frequency * waist);
    const s2 = pulse.higherOrders ? s * s : 0;
    const x = position[0] / waist;
    const y = position[1] / waist;
    const u = position[2] / rayleighLength(pulse, waist);
    f.set(1 / (1 + u * u), u / (1 + u * u));
    const inside = f.re * (x * x + y * y) <= radialLimit(s);
    P.set(inside ? x * x + y * y : 0, 0).times(f);
    X.set(s2, 0).times(f).times(P);
    exponent.series(X, 1, 1, 2).times(P);
    const amplitude = inside ? pulse.a0 * Math.exp(-exponent.re) : 0;
    const angle = phase + pulse.chirp * phase * phase + pulse.carrierPhase - exponent.im + (turning?.[0] ?? 0);
    wave.set(amplitude * Math.cos(angle), amplitude * Math.sin(angle)).times(f);

    transverse.series(X, 1, 1, 2).times(rate).times(wave);
    curved
      .series(X, 2 * s2, 8 * s2, 0)
      .times(f)
      .times(f)
      .times(rate)
      .times(wave);
    axial
      .series(X, 2, 6, 20)
      .times(f)
      .times(wave)
      .times(rate.set(0, -frequency * g * s));
    // Projections on the radius, of the polarization and of its magnetic counterpart.
    const curvedE = x * curved.re - h * y * curved.im;
    const curvedB = y * curved.re + h * x * curved.im;
    slip[0] = x * curvedE - y * curvedB;
    slip[1] = y * curvedE + x * curvedB;
    slip[2] = x * axial.re - h * y * axial.im;
    magnetic[0] = h * transverse.im + x * curvedB;
    magnetic[1] = transverse.re + y * curvedB;
    magnetic[2] = y * axial.re + h * x * axial.im;
    potential[0] = g * wave.im;
    potential[1] = h * g * wave.re;
  }
}
