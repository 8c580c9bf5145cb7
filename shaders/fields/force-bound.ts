import type { PlannedFields } from '../../src/fields/field.ts';
import { type BoundDetail, PATH_BOUND, stretchesOf, tightnessOf } from '../../src/fields/force-bound.ts';
import { type PlannedPulse, rayleighLength } from '../../src/fields/pulse.ts';
import { norm } from '../../src/vector.ts';
import { float, lines, wgsl } from '../wgsl.ts';

/** Sets `g` and `slope`, each at its largest between the two `phases`. */
function envelopeCode({ envelope }: PlannedPulse, i: number): string {
  if (envelope.kind === 'table') {
    return `let g = limitsAt${i}(min(max(${float(envelope.peakPhase)}, phases.x), phases.y)).w;
    let slope = 0.0;`;
  }
  const nearest = 'max(max(phases.x, -phases.y), 0.0)';
  if (envelope.kind === 'gaussian') {
    return `let g = exp(${float(-envelope.decay)} * square(${nearest}));
    let slope = ${float(2 * envelope.decay)} * max(-phases.x, phases.y) * g;`;
  }
  return `let g = square(phasor(0.25 * clamp((${nearest} - ${float(envelope.flat)}) * ${float(1 / envelope.ramp)}, 0.0, 1.0)).x);
    let slope = ${float(Math.PI / (2 * envelope.ramp))};`;
}

function pathCode(pulse: PlannedPulse, i: number, stretches: number): string {
  const waist = pulse.waist ?? Infinity;
  return wgsl`
  let v = direction * PULSE_AXES${i};
  let rate = ${float(pulse.frequency)} * lightFront(direction, 1.0, 0.0, PULSE_AXES${i}[2]);
  let stretch = (span.y - start) / ${stretches}.0;
  var most = 0.0;
  // The job's count is never 0; it keeps the compiler from unrolling.
  for (var k = 0u; k < ${stretches}u${stretches > 1 ? ' * min(job.count, 1u)' : ''}; k++) {
    let time = start + f32(k) * stretch;
    let phases = radiansOf(track.phase${i}) + rate * vec2f(time, time + stretch);
#if ${pulse.shape}
    let r = (pulsePosition${i}(track) + v * time) * ${float(pulse.frequency)};
    let lag = rate * ${float(1 / pulse.frequency)};
    let axial = 1.0 - lag / pulseReach(lag, ${float(tightnessOf(pulse))});
    let field = shareOnStretch${i}(r, v, stretch * ${float(pulse.frequency)}, phases, axial);
#else
    ${envelopeCode(pulse, i)}
    let carriers = abs(1.0 + ${float(2 * pulse.chirp)} * phases);
    var field = length(vec2f(g * max(carriers.x, carriers.y), slope));
#if ${pulse.waist !== null}
    let r = pulsePosition${i}(track) + v * time;
    let closest = r.xy + v.xy * clamp(-dot(r.xy, v.xy) / (dot(v.xy, v.xy) + 1e-30), 0.0, stretch);
    let u = vec2f(r.z, r.z + v.z * stretch) * ${float(1 / rayleighLength(pulse, waist))};
    let radius2 = dot(closest, closest) * ${float(waist ** -2)} / (1.0 + max(u.x * u.x, u.y * u.y));
    let narrowest = 1.0 + select(0.0, min(u.x * u.x, u.y * u.y), u.x * u.y > 0.0);
    field *= ${float(PATH_BOUND.margin)} * (1.0 + ${float(PATH_BOUND.radialMargin)} * radius2) * exp(-radius2) * inverseSqrt(narrowest);
#endif
#endif
    most = max(most, field);
  }
  share = clamp(most * ${float(pulse.shape ? 1 : (pulse.a0 * pulse.frequency) / pulse.peakField)}, ${float(PATH_BOUND.least)}, 1.0);`;
}

const shareCode = (pulse: PlannedPulse, i: number, detail: BoundDetail): string => wgsl`
fn shareOfPeak${i}(track: Track, direction: vec3f) -> f32 {
  var share = 1.0;
#if ${detail !== 'none'}
  let span = meetPulse${i}(track, direction, 0.0);
  let start = max(span.x, 0.0);
${detail === 'path' || detail === 'ahead' ? pathCode(pulse, i, stretchesOf(detail)) : ''}
  share = select(share, ${float(PATH_BOUND.least)}, span.y <= start);
#endif
  return share;
}`;

function boundTerm(pulse: PlannedPulse, i: number): string {
  const reach = `pulseReach(lightFront(direction, 1.0, 0.0, PULSE_AXES${i}[2]), ${float(tightnessOf(pulse))})`;
  return `  bound += shareOfPeak${i}(track, direction) * ${float(pulse.peakField)} * ${reach};`;
}

/** The twin of src/fields/force-bound.ts. */
export const forceBoundCode = ({ pulses, uniform }: PlannedFields, detail: BoundDetail): string => wgsl`
${lines(pulses, (pulse, i) => shareCode(pulse, i, detail))}

fn pulseReach(lag: f32, s: f32) -> f32 { return lag + 2.0 * s * sqrt(max(lag * (2.0 - lag), 0.0)) + 4.0 * s * s; }

fn forceBound(track: Track, direction: vec3f) -> f32 {
  var bound = ${float(uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0)};
${lines(pulses, boundTerm)}
  return bound;
}
`;
