// A leapfrog in the lepton's proper time, so that each has a step of its own. In a wave, equal steps of proper time
// are equal steps of phase: short in lab time where the lepton is slow, and long where it rides the wave.

import { FLIGHT } from '../fields/encounter.ts';
import type { PlannedFields } from '../fields/field.ts';
import { type PlannedPulse, rayleighLength } from '../fields/pulse.ts';
import { energyOf, type Field, lightFront } from '../physics/push.ts';
import { addScaled, cross, dot, norm, type Vec3 } from '../vector.ts';

/** The most that one step may do. The limits add in quadrature. */
export const STEP = {
  /** Radians of a pulse's phase. */
  phase: 0.17,
  /** |Δp|/γ */
  kick: 0.2,
  /** Radians of turn in a uniform field, whose errors add up. */
  steadyTurn: 0.02,
  /** Radians of gyration or rapidity along the field. */
  invariant: 0.5,
  candidates: 0.5,
  /** The share of the energy that friction takes. */
  friction: 0.05,
  /** The last step of a time window may be this much longer. */
  stretch: 1.25,
};

/** Steps between looks at whether the lepton is still in a pulse, at most. */
export const LOOK_INTERVAL = 24;

/** F⊥ is taken this part of a step before and after a candidate, for its derivatives. */
export const PROBE_SHARE = 0.25;

/** A four-vector, as its spatial part, its time part, and their difference along the axis. */
interface FourVector {
  p: Vec3;
  energy: number;
  minus: number;
}

export interface LocalField {
  slip: Vec3;
  magnetic: Vec3;
}

export const copyField = ({ slip: s, magnetic: b }: Field): LocalField => ({
  slip: [s[0], s[1], s[2]],
  magnetic: [b[0], b[1], b[2]],
});

function fourMomentum(p: Vec3, n: Vec3): FourVector {
  const energy = energyOf(p, 1);
  return { p, energy, minus: lightFront(p, energy, 1, n) };
}

/** F·u, with no difference of large numbers for a lepton that rides a wave along n. */
function applyField({ slip, magnetic }: LocalField, { p, energy, minus }: FourVector, n: Vec3): FourVector {
  const lag = addScaled(p, n, -dot(p, n) - minus);
  const change = addScaled(cross(lag, magnetic), slip, energy);
  const minusChange = dot(lag, slip);
  return { p: change, energy: minusChange + dot(change, n), minus: minusChange };
}

/** E² − B² and E·B */
function invariantsOf({ slip, magnetic }: LocalField, n: Vec3): [number, number] {
  const along = dot(magnetic, n);
  return [dot(slip, addScaled(slip, cross(n, magnetic), -2)) - along * along, dot(slip, magnetic)];
}

/** dp/dτ of a unit charge. */
export const properForce = (field: LocalField, p: Vec3, n: Vec3): Vec3 => applyField(field, fourMomentum(p, n), n).p;

/**
 * Step (1): the change of p in a frozen field. `impulse` is the charge times the proper time. This is the implicit
 * midpoint rule, solved in closed form. It keeps the mass shell, and is exact in a crossed field.
 */
export function properKick(field: LocalField, p: Vec3, impulse: number, n: Vec3): Vec3 {
  const h = impulse / 2;
  const [difference, product] = invariantsOf(field, n).map((invariant) => invariant * h * h);
  const first = applyField(field, fourMomentum(p, n), n);
  const second = applyField(field, first, n);
  const third = applyField(field, second, n);
  const factor = 2 / (1 - difference - product * product);
  const sum = (i: number): number =>
    factor * (h * ((1 - difference) * first.p[i] + h * (second.p[i] + h * third.p[i])) + product * product * p[i]);
  return [sum(0), sum(1), sum(2)];
}

/** The phase at which a pulse is switched on: a little before its edge, where a launch or a flight leaves a lepton. */
export const onsetOf = ({ edge, frequency }: PlannedPulse): number => -edge - 3 * FLIGHT.beyond * frequency;

/** The round pulse that changes at least as fast as this one, and how far its frequency may be from its carrier's. */
export function asRound({ shape, envelope, waist, frequency, radialEdge }: PlannedPulse) {
  if (!shape) return { waist, radialEdge, detuning: envelope.kind === 'table' ? envelope.detuning : null };
  return {
    waist: 1 / (frequency * shape.sharpness),
    radialEdge: Math.min(radialEdge, 9),
    detuning: shape.time.fastest - 1,
  };
}

/** How fast a pulse changes along the path, per unit proper time. `r` is from its focus, and `p` along its axes. */
export function pulseRate(pulse: PlannedPulse, phase: number, r: Vec3, p: Vec3): number {
  if (phase >= pulse.edge) return 0;
  const energy = energyOf(p, 1);
  const advance = pulse.frequency * lightFront(p, energy, 1, [0, 0, 1]);
  // Ahead of the pulse, a step need only stop short of it.
  if (phase < onsetOf(pulse)) return advance / (STEP.phase + onsetOf(pulse) - phase);
  const { waist, radialEdge, detuning } = asRound(pulse);
  const drift = detuning ?? 2 * pulse.chirp * phase;
  const carrier = advance * Math.hypot(1 + drift, drift);
  if (waist === null) return carrier / STEP.phase;
  const perRayleigh = 1 / rayleighLength(pulse, waist);
  const narrowness = 1 / (1 + (r[2] * perRayleigh) ** 2);
  const radius2 = Math.min((narrowness * (r[0] * r[0] + r[1] * r[1])) / waist ** 2, radialEdge);
  const across2 = (4 * (p[0] * p[0] + p[1] * p[1]) * (narrowness + radius2)) / waist ** 2;
  const along2 = (p[2] * perRayleigh) ** 2 * (narrowness + radius2 * radius2);
  return Math.sqrt(carrier * carrier + across2 + along2) / STEP.phase;
}

/** The square of the steps per unit proper time that the field's own strength asks for. */
export function bendingRate2({ uniform, axis }: PlannedFields, field: LocalField, force: Vec3, gamma: number): number {
  const steady = uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0;
  const [difference, product] = invariantsOf(field, axis);
  return (
    dot(force, force) / (gamma * STEP.kick) ** 2 +
    (Math.abs(difference) + Math.abs(product)) / STEP.invariant ** 2 +
    (steady / STEP.steadyTurn) ** 2
  );
}

/**
 * The part of a step whose radiation is counted at its start, after a step of length `last`. Half of each would
 * overcount, since steps are shortest where the force peaks.
 */
export const leadingPart = (span: number, last: number): number => span / 3 + Math.min(last, 2 * span) / 6;

/** Steps (3) and (4), from F⊥ and γ at three equal steps `reach` of proper time. */
export function formationTime(forces: Vec3[], gammas: number[], reach: number): number {
  const [before, now, after] = forces;
  const slope = addScaled(after, before, -1).map((part) => part / 2) as Vec3;
  const stretch = (gammas[2] - gammas[0]) / (2 * gammas[1]);
  const bend = dot(now, after) + dot(now, before) - 2 * dot(now, now) - stretch * dot(now, slope);
  return 2 * Math.PI * reach * gammas[1] * Math.sqrt(dot(now, now) / (dot(slope, slope) + Math.abs(bend)));
}
