import { NEVER } from '../../src/fields/encounter.ts';
import type { PlannedFields } from '../../src/fields/field.ts';
import { type PlannedPulse, rayleighLength } from '../../src/fields/pulse.ts';
import { float, lines, vec3, wgsl } from '../wgsl.ts';

function meetCode(pulse: PlannedPulse, i: number): string {
  const waist = pulse.waist ?? 1;
  const radius2 = pulse.radialEdge * waist ** 2;
  return wgsl`
fn meetPulse${i}(track: Track, p: vec3f, mass: f32) -> vec2f {
  let energy = energyOf(p, mass);
  let rate = max(${float(pulse.frequency)} * lightFront(p, energy, mass, PULSE_AXES${i}[2]) / energy, 1e-20);
  let times = (vec2f(-1.0, 1.0) * ${float(pulse.edge)} - radiansOf(track.phase${i})) / rate;
  let inPhase = vec2f(max(times.x, -NEVER), min(times.y, NEVER));
#if ${pulse.waist === null}
  return inPhase;
#else
  let cone = ${vec3([1, 1, -radius2 / rayleighLength(pulse, waist) ** 2])};
  return withinBeam(inPhase, pulsePosition${i}(track), p * PULSE_AXES${i} / energy, cone, ${float(radius2)});
#endif
}`;
}

/** The twin of src/fields/encounter.ts. An encounter is (enter, leave), in time from now. */
export const encounterCode = ({ pulses }: PlannedFields): string => wgsl`
const NEVER = ${float(NEVER)};

fn withinBeam(span: vec2f, r: vec3f, v: vec3f, cone: vec3f, radius2: f32) -> vec2f {
  let curvature = dot(v * cone, v);
  let A = select(curvature, 1e-20, abs(curvature) < 1e-20);
  let B = dot(r * cone, v);
  let C = dot(r * cone, r) - radius2;
  let discriminant = B * B - A * C;
  if (discriminant <= 0.0) { return select(span, vec2f(NEVER, -NEVER), A > 0.0); }
  let pivot = -B - select(1.0, -1.0, B < 0.0) * sqrt(discriminant);
  let early = min(pivot / A, C / pivot);
  let late = max(pivot / A, C / pivot);
  let enter = select(span.x, max(span.x, late), span.x > early);
  let leave = select(span.y, min(span.y, early), span.y < late);
  return select(vec2f(enter, leave), vec2f(max(span.x, early), min(span.y, late)), A > 0.0);
}

${lines(pulses, meetCode)}

fn joined(all: vec2f, one: vec2f) -> vec2f {
  return select(all, vec2f(min(all.x, one.x), max(all.y, one.y)), one.x < one.y);
}

fn encounter(track: Track, p: vec3f, mass: f32) -> vec2f {
  var span = vec2f(NEVER, -NEVER);
${lines(pulses, (_, i) => `  span = joined(span, meetPulse${i}(track, p, mass));`)}
  return span;
}

fn holdsNow(span: vec2f) -> bool { return span.x < 0.0 && span.y > 0.0; }

fn isInPulse(track: Track, p: vec3f, mass: f32) -> bool {
  return false${pulses.map((_, i) => ` | holdsNow(meetPulse${i}(track, p, mass))`).join('')};
}

fn soonerEntry(soonest: f32, span: vec2f) -> f32 {
  return select(soonest, min(soonest, max(span.x, 0.0)), (span.x < span.y) & (span.y > 0.0));
}

fn timeToPulse(track: Track, p: vec3f, mass: f32) -> f32 {
  var soonest = NEVER;
${lines(pulses, (_, i) => `  soonest = soonerEntry(soonest, meetPulse${i}(track, p, mass));`)}
  return soonest;
}

fn withQuiver(p: vec3f, quiver: vec3f, n: vec3f) -> vec3f {
  return p + quiver + n * (dot(p + 0.5 * quiver, quiver) / lightFront(p, energyOf(p, 1.0), 1.0, n));
}

fn acrossWing(track: Track, before: vec3f, charge: f32) -> vec3f {
  var p = before;
${lines(pulses, (_, i) => `  p = withQuiver(p, -charge * pulseField${i}(track).potential, PULSE_AXES${i}[2]);`)}
  return p;
}
`;
