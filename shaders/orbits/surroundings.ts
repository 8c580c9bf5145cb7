import { rampRate2 } from '../../src/fields/envelope.ts';
import { radialLimit } from '../../src/fields/pulse.ts';
import type { Orbit } from '../../src/orbits/averaged.ts';
import type { Envelope } from '../../src/setup.ts';
import { float, wgsl } from '../wgsl.ts';
import { shapedOrbitCode } from './shaped.ts';

function envelopeCode(envelope: Envelope): string {
  if (envelope.kind === 'table') return 'return tableAt0(phase).along;';
  if (envelope.kind === 'gaussian') {
    return `const rate = ${float(-2 * envelope.decay)};
  let g = exp2(${float(-envelope.decay * Math.LOG2E)} * phase * phase);
  let slope = rate * phase * g;
  let bend = rate * (g + phase * slope);
  return vec4f(g, slope, bend, rate * (2.0 * slope + phase * bend));`;
  }
  return `let depth = (abs(phase) - ${float(envelope.flat)}) * ${float(1 / envelope.ramp)};
  let half = phasor(0.25 * clamp(depth, 0.0, 1.0));
  let g = half.x * half.x;
  let slope = select(half.x, -half.x, phase > 0.0) * half.y * ${float(Math.PI / envelope.ramp)};
  let bends = vec2f(0.5 - g, -slope) * select(${float(rampRate2(envelope))}, 0.0, depth <= 0.0);
  return select(vec4f(g, slope, bends), vec4f(0.0), depth >= 1.0);`;
}

const turningOf = ({ kind }: Envelope): string => (kind === 'table' ? ', tabulated.across' : '');

const roundCode = ({ pulse, s, s2, perRayleigh }: Orbit): string => wgsl`
const PER_WAIST = ${float(s)};
const HIGHER_ORDERS = ${float(s2)};
const PER_RAYLEIGH = ${float(perRayleigh)};
const HELICITY = ${float(pulse.helicity)};
const CHIRP = ${float(pulse.chirp)};

struct Surroundings {
  phase: f32, envelope: vec4f, wave: vec2f, amplitude: f32, r: vec2f, f: vec2f, X: vec2f, radial: vec2f, axial: vec2f,
#if ${pulse.envelope.kind === 'table'}
  turning: vec4f,
#endif
}

fn timesI(a: vec2f) -> vec2f { return vec2f(-a.y, a.x); }

fn envelopeDerivatives(phase: f32) -> vec4f {
  ${envelopeCode(pulse.envelope)}
}

fn surroundingsAt(track: Track) -> Surroundings {
  let parts = track.phase0;
  let phase = radiansOf(parts);
#if ${pulse.envelope.kind === 'table'}
  let tabulated = tableAt0(phase);
  let turns = parts.y + ${float((pulse.carrierPhase / (2 * Math.PI)) % 1)} + parts.z + tabulated.across.x;
  let envelope = tabulated.along;
#else
  let turns = parts.y + ${float((pulse.carrierPhase / (2 * Math.PI)) % 1)} + parts.z + CHIRP * (0.5 / PI) * phase * phase;
  let envelope = envelopeDerivatives(phase);
#endif
#if ${pulse.waist === null}
  const a0 = ${float(pulse.a0)};
  return Surroundings(phase, envelope, a0 * phasor(turns), a0, vec2f(), vec2f(1.0, 0.0), vec2f(), vec2f(), vec2f()${turningOf(pulse.envelope)});
#else
  let r = pulsePosition0(track) * vec3f(PER_WAIST, PER_WAIST, PER_RAYLEIGH);
  let f = vec2f(1.0, r.z) * (1.0 / (1.0 + r.z * r.z));
  let inside = f.x * dot(r.xy, r.xy) <= ${float(radialLimit(s))};
  let P = f * select(0.0, dot(r.xy, r.xy), inside);
  let X = times(f, P) * HIGHER_ORDERS;
  let exponent = times(P, series(X, 1.0, 1.0, 2.0));
  let strength = select(0.0, ${float(pulse.a0)} * exp2(${float(-Math.LOG2E)} * exponent.x), inside);
  let wave = times(f * strength, phasor(turns - exponent.y * (0.5 / PI)));
  let radial = times(f, series(X, 1.0, 2.0, 6.0)) * (-2.0 * PER_WAIST);
  let axial = timesI(times(f, vec2f(1.0, 0.0) - P)) * PER_RAYLEIGH;
  return Surroundings(phase, envelope, wave, strength * sqrt(f.x), r.xy, f, X, radial, axial${turningOf(pulse.envelope)});
#endif
}
`;

/** The twin of src/orbits/surroundings.ts. */
export const surroundingsCode = (orbit: Orbit): string =>
  orbit.pulse.shape ? shapedOrbitCode(orbit, orbit.pulse.shape) : roundCode(orbit);
