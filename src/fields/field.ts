// The sum of all fields, in the beam frame.

import { compileWithLimits, singularVariables } from '../formula/singular.ts';
import type { Field } from '../physics/push.ts';
import { type Fields, isShaped } from '../setup.ts';
import { type Axes, cross, dot, fromAxes, scale, subtract, toAxes, type Vec3 } from '../vector.ts';
import { envelopeAt } from './envelope.ts';
import { type PlannedPulse, PulseField, rayleighLength } from './pulse.ts';
import { amplitudeAt } from './shaped/wave.ts';

export interface PlannedFields extends Fields {
  /** In the beam frame, as is `uniform`. The formulas stay in the lab frame. */
  pulses: PlannedPulse[];
  /** The beam frame's axes in the lab frame. */
  beamAxes: Axes;
  /** The light-front axis: the first laser's direction, or the lab's z without one. */
  axis: Vec3;
  /** The field is one plane wave and nothing else, so it conserves p₋. */
  planeWave: boolean;
}

/** The field it returns is overwritten by the next call. `on` says which pulses count; by default, all. */
export type FieldFunction = (position: ArrayLike<number>, time: number, on?: boolean[]) => Field;
type Source = (position: ArrayLike<number>, time: number, sum: Field) => void;

export const pulsePosition = (pulse: PlannedPulse, position: Vec3): Vec3 =>
  toAxes(pulse.axes, subtract(position, pulse.focus));

export const pulsePhase = (pulse: PlannedPulse, position: Vec3, time: number): number =>
  pulse.frequency * (time - pulse.delay - dot(pulse.axes[2], position) + dot(pulse.axes[2], pulse.focus));

/** The sum of the pulses' local a0, to lowest order. */
export function localAmplitude({ pulses }: PlannedFields, position: Vec3, time: number): number {
  return pulses.reduce((sum, pulse) => {
    const [x, y, z] = pulsePosition(pulse, position);
    if (isShaped(pulse))
      return sum + amplitudeAt(pulse, scale([x, y, z], pulse.frequency), pulsePhase(pulse, position, time));
    const waist = pulse.waist ?? Infinity;
    const narrowness = 1 / (1 + (z / rayleighLength(pulse, waist)) ** 2);
    const [g] = envelopeAt(pulse.envelope, pulsePhase(pulse, position, time));
    return sum + pulse.a0 * g * Math.sqrt(narrowness) * Math.exp((-narrowness * (x * x + y * y)) / waist ** 2);
  }, 0);
}

/** A pulse's transverse potential. */
export function pulsePotential(pulse: PlannedPulse, position: Vec3, time: number): Vec3 {
  const field = new PulseField(pulse);
  field.evaluate(Float64Array.from(pulsePosition(pulse, position)), time);
  return fromAxes(pulse.axes, [field.potential[0], field.potential[1], 0]);
}

function pulseSource(pulse: PlannedPulse, axis: Vec3): Source {
  const field = new PulseField(pulse);
  const { slip, magnetic } = field;
  const axes = Float64Array.from(pulse.axes.flat());
  // The pulse's slip is about its own direction; about `axis` it gains (axis − direction)×B.
  const turned = Float64Array.from(pulse.axes.flatMap((own) => cross(subtract(axis, pulse.axes[2]), own)));
  const focus = Float64Array.from(pulse.focus);
  const local = new Float64Array(3);
  return (position, time, sum) => {
    for (let own = 0; own < 3; own++) {
      local[own] = 0;
      for (let i = 0; i < 3; i++) local[own] += axes[3 * own + i] * (position[i] - focus[i]);
    }
    field.evaluate(local, time);
    for (let own = 0; own < 3; own++) {
      for (let i = 0; i < 3; i++) {
        sum.slip[i] += axes[3 * own + i] * slip[own] + turned[3 * own + i] * magnetic[own];
        sum.magnetic[i] += axes[3 * own + i] * magnetic[own];
      }
    }
  };
}

function addField(sum: Field, axis: Vec3, electric: Vec3, magnetic: Vec3): void {
  const turned = cross(axis, magnetic);
  for (let i = 0; i < 3; i++) {
    sum.slip[i] += electric[i] + turned[i];
    sum.magnetic[i] += magnetic[i];
  }
}

export const singularOf = (formulas: Fields['formulas']): number[] | null =>
  formulas && singularVariables([...formulas.electric, ...formulas.magnetic]);

function formulaSource(formulas: NonNullable<Fields['formulas']>, { beamAxes, axis, period }: PlannedFields): Source {
  const singular = singularOf(formulas);
  const [electric, magnetic] = [formulas.electric, formulas.magnetic].map((formula) => {
    const [x, y, z] = formula.map((part) => compileWithLimits(part, singular, period));
    return (event: Float64Array) => toAxes(beamAxes, [x(event), y(event), z(event)]);
  });
  const event = new Float64Array(4);
  return (position, time, sum) => {
    event.set(fromAxes(beamAxes, [position[0], position[1], position[2]]));
    event[3] = time;
    addField(sum, axis, electric(event), magnetic(event));
  };
}

export function compileFields(fields: PlannedFields): FieldFunction {
  const { pulses, uniform, formulas, axis } = fields;
  const sources = pulses.map((pulse) => pulseSource(pulse, axis));
  if (formulas) sources.push(formulaSource(formulas, fields));
  const [steady, sum] = [0, 1].map((): Field => ({ slip: new Float64Array(3), magnetic: new Float64Array(3) }));
  if (uniform) addField(steady, axis, uniform.electric, uniform.magnetic);
  return (position, time, on) => {
    for (let i = 0; i < 3; i++) {
      sum.slip[i] = steady.slip[i];
      sum.magnetic[i] = steady.magnetic[i];
    }
    for (let i = 0; i < sources.length; i++) if (on?.[i] ?? true) sources[i](position, time, sum);
    return sum;
  };
}
