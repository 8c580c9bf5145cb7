// The potential of a plane-wave pulse over its phase: on the real axis with its derivatives, and off it.

import { envelopeEdge } from '../fields/envelope.ts';
import { tableSpan } from '../fields/envelope-table.ts';
import type { Envelope, EnvelopeTable, Pulse } from '../setup.ts';
import { signChanges } from './quadrature.ts';
import { type Derivatives, offAxis, smoothDerivatives, smoothTable } from './smooth-table.ts';

export type Wave = Pick<Pulse, 'a0' | 'envelope' | 'helicity' | 'carrierPhase' | 'chirp'>;

export type Complex = [re: number, im: number];

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** Below this level a table is taken whole. */
const TABLE_FLOOR = 1e-6;

/** The phases that bound the pulse, at the envelope's `level`, and those between at which it changes formula. */
export function joints({ envelope }: Wave, level: number): number[] {
  if (envelope.kind === 'table') return level > TABLE_FLOOR ? tableSpan(envelope, level) : smoothTable(envelope).span;
  const edge = envelopeEdge(envelope, level);
  return envelope.kind === 'ramped' && envelope.flat > 0 ? [-edge, -envelope.flat, envelope.flat, edge] : [-edge, edge];
}

/** The fastest rate, per unit phase, at which carrier and envelope change near `phase`. */
export function localRate({ envelope, chirp }: Wave, phase: number): number {
  if (envelope.kind === 'table') return Math.hypot(1 + envelope.detuning, 1 / smoothTable(envelope).spacing);
  const fromEnvelope =
    envelope.kind === 'gaussian'
      ? 2 * envelope.decay * (1 + 2 * envelope.decay * phase * phase)
      : (Math.PI / envelope.ramp) ** 2;
  return Math.sqrt((1 + 2 * chirp * phase) ** 2 + 2 * Math.abs(chirp) + fromEnvelope);
}

/** g(x + iy), continued from the formula that holds at x. */
function complexEnvelope(envelope: Exclude<Envelope, EnvelopeTable>, x: number, y: number): Complex {
  if (envelope.kind === 'gaussian') {
    const size = Math.exp(-envelope.decay * (x * x - y * y));
    const turn = -2 * envelope.decay * x * y;
    return [size * Math.cos(turn), size * Math.sin(turn)];
  }
  const depth = (Math.abs(x) - envelope.flat) / envelope.ramp;
  if (depth >= 1) return [0, 0];
  if (depth <= 0 && envelope.flat > 0) return [1, 0];
  const along = Math.PI * depth;
  const across = (Math.PI * (x < 0 ? -y : y)) / envelope.ramp;
  return [(1 + Math.cos(along) * Math.cosh(across)) / 2, (-Math.sin(along) * Math.sinh(across)) / 2];
}

/** The square of the largest Im ξ/a0 at x + iy that any carrier phase gives. */
export function imaginaryReach2({ envelope, chirp }: Wave, x: number, y: number): number {
  if (envelope.kind === 'table') {
    const [above, below] = offAxis(envelope, x, y);
    const rise = Math.exp(y);
    return ((above[0] / rise - below[0] * rise) ** 2 + (above[1] / rise - below[1] * rise) ** 2) / 4;
  }
  const [re, im] = complexEnvelope(envelope, x, y);
  return im * im + (re * re + im * im) * Math.sinh(y * (1 + 2 * chirp * x)) ** 2;
}

/** Im and Re of G·exp(iψ) are continued as sums of it and its mirror image. */
function tabulatedPotential(
  { a0, helicity, carrierPhase }: Wave,
  table: EnvelopeTable,
  x: number,
  y: number,
): [Complex, Complex] {
  const carrier: Complex = [(a0 / 2) * Math.cos(x + carrierPhase), (a0 / 2) * Math.sin(x + carrierPhase)];
  const [above, below] = offAxis(table, x, y).map((G, side) => times(times(G, carrier), [Math.exp(side ? y : -y), 0]));
  return [
    [above[1] + below[1], below[0] - above[0]],
    [helicity * (above[0] + below[0]), helicity * (above[1] - below[1])],
  ];
}

/** Both components of the potential at x + iy. */
export function complexPotential(wave: Wave, x: number, y: number): [Complex, Complex] {
  if (wave.envelope.kind === 'table') return tabulatedPotential(wave, wave.envelope, x, y);
  const [re, im] = complexEnvelope(wave.envelope, x, y);
  const size: Complex = [wave.a0 * re, wave.a0 * im];
  const along = x + wave.chirp * (x * x - y * y) + wave.carrierPhase;
  const across = y * (1 + 2 * wave.chirp * x);
  const [sin, cos, sinh, cosh] = [Math.sin(along), Math.cos(along), Math.sinh(across), Math.cosh(across)];
  return [
    times(size, [sin * cosh, cos * sinh]),
    times(size, [wave.helicity * cos * cosh, -wave.helicity * sin * sinh]),
  ];
}

/** g and its first three derivatives; of a table, G's real part. */
function envelopeDerivatives({ envelope }: Wave, phase: number): Derivatives {
  if (envelope.kind === 'table') return smoothDerivatives(envelope, phase, 0);
  if (envelope.kind === 'gaussian') {
    const g0 = Math.exp(-envelope.decay * phase * phase);
    const curve = -2 * envelope.decay;
    const slope = curve * phase;
    return { g0, g1: slope * g0, g2: (slope * slope + curve) * g0, g3: slope * (slope * slope + 3 * curve) * g0 };
  }
  const depth = (Math.abs(phase) - envelope.flat) / envelope.ramp;
  if (depth >= 1) return { g0: 0, g1: 0, g2: 0, g3: 0 };
  if (depth <= 0 && envelope.flat > 0) return { g0: 1, g1: 0, g2: 0, g3: 0 };
  const rate = (phase < 0 ? -Math.PI : Math.PI) / envelope.ramp;
  const sin = Math.sin((Math.PI * depth) / 2);
  const cos = Math.cos((Math.PI * depth) / 2);
  const g1 = -rate * sin * cos;
  return { g0: cos * cos, g1, g2: rate * rate * (0.5 - cos * cos), g3: -rate * rate * g1 };
}

/** With ξ the potential and primes for d/dφ. */
export interface LocalField {
  potential: [number, number];
  /** |ξ′| */
  strength: number;
  /** ξ′·ξ″ */
  growth: number;
  /** ξ″² */
  slope: number;
  /** ξ′·ξ‴ */
  bend: number;
}

const REAL: Derivatives = { g0: 0, g1: 0, g2: 0, g3: 0 };

export function localField(wave: Wave, phase: number): LocalField {
  const { g0, g1, g2, g3 } = envelopeDerivatives(wave, phase);
  const imaginary = wave.envelope.kind === 'table' ? smoothDerivatives(wave.envelope, phase, 1) : REAL;
  const { g0: h0, g1: h1, g2: h2, g3: h3 } = imaginary;
  const carrier = phase + wave.chirp * phase * phase + wave.carrierPhase;
  const sin = wave.a0 * Math.sin(carrier);
  const cos = wave.a0 * Math.cos(carrier);
  const sweep = 2 * wave.chirp;
  const rate = 1 + sweep * phase;
  // The nth derivative of (g + ih)·exp(iψ) is (re + i·im)·exp(iψ). Where there is an h, the rate is 1.
  const re1 = g1 - h0;
  const im1 = g0 * rate + h1;
  const re2 = g2 - g0 * rate * rate - 2 * h1;
  const im2 = 2 * g1 * rate + g0 * sweep + (h2 - h0);
  const re3 = g3 - 3 * rate * (g1 * rate + g0 * sweep) + (h0 - 3 * h2);
  const im3 = 3 * (g2 * rate + g1 * sweep) - g0 * rate * rate * rate + (h3 - 3 * h1);
  const x1 = re1 * sin + im1 * cos;
  const x2 = re2 * sin + im2 * cos;
  const x3 = re3 * sin + im3 * cos;
  const y1 = wave.helicity * (re1 * cos - im1 * sin);
  const y2 = wave.helicity * (re2 * cos - im2 * sin);
  const y3 = wave.helicity * (re3 * cos - im3 * sin);
  return {
    potential: [g0 * sin + h0 * cos, wave.helicity * (g0 * cos - h0 * sin)],
    strength: Math.sqrt(x1 * x1 + y1 * y1),
    growth: x1 * x2 + y1 * y2,
    slope: x2 * x2 + y2 * y2,
    bend: x1 * x3 + y1 * y3,
  };
}

/** Weak enough that even a photon with s = 10⁻¹² is out of reach. */
const NO_FIELD = 1e-18;

export const fieldEdge = (wave: Wave): number => Math.max(...joints(wave, NO_FIELD).map(Math.abs));

/** Increasing phases that cut the pulse at its joints, at the field's zeros and peaks, and at least every period. */
export function panels(wave: Wave): number[] {
  const [start, ...ends] = joints(wave, NO_FIELD);
  const scan = [start];
  for (const end of ends) {
    for (let phase = scan[scan.length - 1]; phase < end; scan.push(phase)) {
      phase = Math.min(end, phase + 0.4 / localRate(wave, phase));
    }
  }
  const extremes = signChanges((phase) => localField(wave, phase).growth > 0, scan);
  return [...scan.filter((_, index) => index % 12 === 0), ...ends, ...extremes].sort((a, b) => a - b);
}

/** Where the field is strongest; of equal peaks, the one nearest the pulse's centre. */
export function peakPhase(wave: Wave): number {
  const merit = (phase: number): number => localField(wave, phase).strength * (1 - 1e-12 * Math.abs(phase));
  return panels(wave).reduce((best, phase) => (merit(phase) > merit(best) ? phase : best), 0);
}
