import { type PlannedPulse, radialLimit, rayleighLength } from '../../src/fields/pulse.ts';
import { float, matrix, vec3, wgsl } from '../wgsl.ts';

export const pulseCommonCode = wgsl`
struct PulseField { slip: vec3f, magnetic: vec3f, potential: vec3f, amplitude: f32 }

// a + bX + cX², for complex X.
fn series(X: vec2f, a: f32, b: f32, c: f32) -> vec2f { return vec2f(a, 0.0) + times(X, vec2f(b, 0.0) + c * X); }
`;

/** The envelope is 2^logarithm·g, which lets one exponential serve it and the focus. */
function envelopeCode({ envelope }: PlannedPulse, index: number): string {
  if (envelope.kind === 'table') {
    return `let tabulated = tableAt${index}(phase);
  let logarithm = 0.0;
  let g = tabulated.along.x;
  let slope = tabulated.along.y;`;
  }
  if (envelope.kind === 'gaussian') {
    return `let logarithm = ${float(-envelope.decay * Math.LOG2E)} * phase * phase;
  let g = 1.0;
  let slope = ${float(-2 * envelope.decay)} * phase;`;
  }
  return `let depth = (abs(phase) - ${float(envelope.flat)}) * ${float(1 / envelope.ramp)};
  let ramp = select(phasor(0.5 * max(depth, 0.0)), vec2f(-1.0, 0.0), depth >= 1.0);
  let logarithm = 0.0;
  let g = 0.5 + 0.5 * ramp.x;
  let slope = select(ramp.y, -ramp.y, phase > 0.0) * ${float(Math.PI / (2 * envelope.ramp))};`;
}

/** `pulseField0` and so on: the twin of src/fields/pulse.ts, for one pulse, in the beam frame. A shaped pulse has its own. */
export function pulseCode(pulse: PlannedPulse, index: number): string {
  const { frequency, chirp } = pulse;
  const waist = pulse.waist ?? 1;
  const s = 1 / (frequency * waist);
  const s2 = pulse.higherOrders ? s * s : 0;
  const frame = `
const PULSE_AXES${index} = ${matrix(pulse.axes)};

fn pulsePosition${index}(track: Track) -> vec3f {
  return (eventOf(track).xyz - ${vec3(pulse.focus)}) * PULSE_AXES${index};
}
`;
  if (pulse.shape) return frame;
  return wgsl`${frame}
fn pulseField${index}(track: Track) -> PulseField {
  const h = ${float(pulse.helicity)};
  let parts = track.phase${index};
  let phase = radiansOf(parts);
  ${envelopeCode(pulse, index)}
#if ${pulse.envelope.kind === 'table'}
  let turns = parts.y + ${float((pulse.carrierPhase / (2 * Math.PI)) % 1)} + parts.z + tabulated.across.x;
  let rate = ${float(frequency)} * vec2f(-g - tabulated.across.y, slope);
#else
  let turns = parts.y + ${float((pulse.carrierPhase / (2 * Math.PI)) % 1)} + parts.z
    + ${float(chirp / (2 * Math.PI))} * phase * phase;
  let rate = ${float(frequency)} * vec2f(-g * (1.0 + ${float(2 * chirp)} * phase), slope);
#endif
#if ${pulse.waist === null}
  let amplitude = ${float(pulse.a0)} * exp2(logarithm);
  let wave = amplitude * phasor(turns);
  let e = amplitude * times(rate, phasor(turns));
  let slip = vec3f(0.0);
  let magnetic = vec3f(h * e.y, e.x, 0.0);
#else
  let r = pulsePosition${index}(track) * ${vec3([1 / waist, 1 / waist, 1 / rayleighLength(pulse, waist)])};
  let f = vec2f(1.0, r.z) * (1.0 / (1.0 + r.z * r.z));
#if ${pulse.higherOrders}
  let outside = f.x * dot(r.xy, r.xy) > ${float(radialLimit(s))};
  let radius2 = select(dot(r.xy, r.xy), 0.0, outside);
  let X = times(f, f) * (${float(s2)} * radius2);
  let a0 = select(${float(pulse.a0)}, 0.0, outside);
#else
  let radius2 = dot(r.xy, r.xy);
  const X = vec2f(0.0);
  const a0 = ${float(pulse.a0)};
#endif
  // The carrier and the exponential take longest, so they are the last factors of every product.
  let exponent = times(f, series(X, 1.0, 1.0, 2.0)) * (radius2 * vec2f(${float(Math.LOG2E)}, 0.5 / PI));
  let carrier = phasor(turns - exponent.y);
  let decay = exp2(logarithm - exponent.x);
  let mode = a0 * f;
  let e = times(rate, mode);
  let wave = times(mode, carrier) * decay;
  let transverse = times(times(e, series(X, 1.0, 1.0, 2.0)), carrier) * decay;
  let curved = times(times(times(e, times(f, f)), series(X, ${float(2 * s2)}, ${float(8 * s2)}, 0.0)), carrier) * decay;
  let axialMode = times(times(mode, f), vec2f(0.0, ${float(-frequency * s)} * g));
  let axial = times(times(axialMode, series(X, 2.0, 6.0, 20.0)), carrier) * decay;
  let electricPart = vec2f(r.x, -h * r.y);
  let amplitude = a0 * sqrt(f.x) * decay;
  let magneticPart = vec2f(r.y, h * r.x);
  let de = dot(electricPart, curved);
  let db = dot(magneticPart, curved);
  let slip = vec3f(r.x * de - r.y * db, r.y * de + r.x * db, dot(electricPart, axial));
  let magnetic = vec3f(h * transverse.y + r.x * db, transverse.x + r.y * db, dot(magneticPart, axial));
#endif
  let potential = g * vec3f(wave.y, h * wave.x, 0.0);
  return PulseField(PULSE_AXES${index} * slip, PULSE_AXES${index} * magnetic, PULSE_AXES${index} * potential, g * amplitude);
}
`;
}
