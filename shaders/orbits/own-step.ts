import type { PlannedFields } from '../../src/fields/field.ts';
import { type PlannedPulse, rayleighLength } from '../../src/fields/pulse.ts';
import { asRound, onsetOf, STEP } from '../../src/orbits/own-step.ts';
import { norm } from '../../src/vector.ts';
import { float, lines, wgsl } from '../wgsl.ts';

function pulseRateCode(pulse: PlannedPulse, i: number): string {
  const round = asRound(pulse);
  const waist = round.waist ?? Infinity;
  const perRayleigh = float(1 / rayleighLength(pulse, waist));
  return wgsl`
fn pulseRate2Of${i}(track: Track, p: vec3f, gamma: f32) -> f32 {
  const onset = ${float(onsetOf(pulse))};
  let phase = radiansOf(track.phase${i});
  let advance = ${float(pulse.frequency)} * lightFront(p, gamma, 1.0, PULSE_AXES${i}[2]);
  let drift = ${round.detuning !== null ? float(round.detuning) : `${float(2 * pulse.chirp)} * phase`};
  var rate2 = square(advance) * (square(1.0 + drift) + square(drift));
#if ${pulse.waist !== null}
  let r = pulsePosition${i}(track);
  let own = p * PULSE_AXES${i};
  let narrowness = 1.0 / (1.0 + square(r.z * ${perRayleigh}));
  let radius2 = min(narrowness * dot(r.xy, r.xy) * ${float(waist ** -2)}, ${float(round.radialEdge)});
  rate2 += ${float(4 / waist ** 2)} * dot(own.xy, own.xy) * (narrowness + radius2)
    + square(own.z * ${perRayleigh}) * (narrowness + radius2 * radius2);
#endif
  let near = select(rate2 * ${float(STEP.phase ** -2)}, square(advance / (${float(STEP.phase)} + onset - phase)), phase < onset);
  return select(near, 0.0, phase >= ${float(pulse.edge)});
}`;
}

/** The twin of src/orbits/own-step.ts. */
export const ownStepCode = ({ pulses, uniform }: PlannedFields): string => wgsl`
struct FourVector { p: vec3f, energy: f32, minus: f32 }

fn fourMomentum(p: vec3f) -> FourVector {
  let energy = energyOf(p, 1.0);
  return FourVector(p, energy, lightFront(p, energy, 1.0, AXIS));
}

fn applyField(field: Field, u: FourVector) -> FourVector {
  let lag = (u.p - dot(u.p, AXIS) * AXIS) - u.minus * AXIS;
  let change = cross(lag, field.magnetic) + field.slip * u.energy;
  let minusChange = dot(lag, field.slip);
  return FourVector(change, minusChange + dot(change, AXIS), minusChange);
}

// E² − B² and E·B
fn invariantsOf(field: Field) -> vec2f {
  let difference = dot(field.slip, field.slip - 2.0 * cross(AXIS, field.magnetic)) - square(dot(field.magnetic, AXIS));
  return vec2f(difference, dot(field.slip, field.magnetic));
}

// Step (1). The impulse is the charge times the proper time.
fn properKick(field: Field, p: vec3f, impulse: f32) -> vec3f {
  let scaled = Field(field.slip * (0.5 * impulse), field.magnetic * (0.5 * impulse));
  let invariants = invariantsOf(scaled);
  let first = applyField(scaled, fourMomentum(p));
  let second = applyField(scaled, first);
  let third = applyField(scaled, second);
  let small = second.p + third.p + square(invariants.y) * p;
  return ((1.0 - invariants.x) * first.p + small) * (2.0 / (1.0 - invariants.x - square(invariants.y)));
}

${lines(pulses, pulseRateCode)}

// Step (2), for a unit charge. The proper force is dp/dτ.
struct Forces { proper: vec3f, across: vec3f, gamma: f32 }

fn forcesAt(field: Field, p: vec3f) -> Forces {
  let u = fourMomentum(p);
  let proper = applyField(field, u).p;
  return Forces(proper, transverseForce(proper, p, u.energy) * (1.0 / u.energy), u.energy);
}

// The square of the steps per unit proper time that follow the force.
fn changeRate2(track: Track, p: vec3f, field: Field, forces: Forces) -> f32 {
  let invariants = abs(invariantsOf(field));
  var rate2 = dot(forces.proper, forces.proper) * square(${float(1 / STEP.kick)} * (1.0 / forces.gamma))
    + (invariants.x + invariants.y) * ${float(STEP.invariant ** -2)}
    + ${float(((uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0) / STEP.steadyTurn) ** 2)} + 1.0 / (NEVER * NEVER);
${lines(pulses, (_, i) => `  rate2 += pulseRate2Of${i}(track, p, forces.gamma);`)}
  return rate2;
}

fn leadingPart(span: f32, last: f32) -> f32 { return span * (1.0 / 3.0) + min(last, 2.0 * span) * (1.0 / 6.0); }

// Steps (3) and (4), from three equal steps of proper time.
fn formationTime(before: Forces, now: Forces, after: Forces, reach: f32) -> f32 {
  let unit = inverseSqrt(max(dot(now.across, now.across), 1e-36));
  let slope = (after.across - before.across) * (0.5 * unit);
  let stretch = (after.gamma - before.gamma) / (2.0 * now.gamma);
  let bend = dot(now.across * unit, ((after.across - now.across) + (before.across - now.across)) * unit - stretch * slope);
  return 2.0 * PI * reach * now.gamma * inverseSqrt(max(dot(slope, slope) + abs(bend), 1e-30));
}
`;
