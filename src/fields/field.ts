// The sum of all fields, in the beam frame.

import { compileExpression } from '../formula/compile.ts';
import type { Field } from '../physics/push.ts';
import type { Fields, VectorFormula } from '../setup.ts';
import { type Axes, add, cross, dot, fromAxes, subtract, toAxes, type Vec3 } from '../vector.ts';
import { type PlannedPulse, pulseField } from './pulse.ts';

export interface PlannedFields extends Fields {
  /** In the beam frame, as is `uniform`. The formulas stay in the lab frame. */
  pulses: PlannedPulse[];
  /** The beam frame's axes in the lab frame. */
  beamAxes: Axes;
  /** The light-front axis: the first laser's direction, or the lab's z without one. */
  axis: Vec3;
}

export type FieldFunction = (position: Vec3, time: number) => Field;

export const pulsePosition = (pulse: PlannedPulse, position: Vec3): Vec3 =>
  toAxes(pulse.axes, subtract(position, pulse.focus));

export const pulsePhase = (pulse: PlannedPulse, local: Vec3, time: number): number =>
  pulse.frequency * (time - pulse.delay - local[2]);

/** A pulse's transverse potential. */
export function pulsePotential(pulse: PlannedPulse, position: Vec3, time: number): Vec3 {
  const local = pulsePosition(pulse, position);
  return fromAxes(pulse.axes, pulseField(pulse, pulsePhase(pulse, local, time), local).potential);
}

function pulseSource(pulse: PlannedPulse, axis: Vec3): FieldFunction {
  const turn = subtract(axis, pulse.axes[2]);
  const aligned = dot(turn, turn) === 0;
  return (position, time) => {
    const local = pulsePosition(pulse, position);
    const field = pulseField(pulse, pulsePhase(pulse, local, time), local);
    const magnetic = fromAxes(pulse.axes, field.magnetic);
    const slip = fromAxes(pulse.axes, field.slip);
    return { slip: aligned ? slip : add(slip, cross(turn, magnetic)), magnetic };
  };
}

function vectorSource(formula: VectorFormula, beamAxes: Axes): (event: number[]) => Vec3 {
  const [x, y, z] = formula.map(compileExpression);
  return (event) => toAxes(beamAxes, [x(event), y(event), z(event)]);
}

export function compileFields({ pulses, uniform, formulas, beamAxes, axis }: PlannedFields): FieldFunction {
  const asField = (electric: Vec3, magnetic: Vec3): Field => ({ slip: add(electric, cross(axis, magnetic)), magnetic });
  const sources = pulses.map((pulse) => pulseSource(pulse, axis));
  if (uniform || (!formulas && pulses.length === 0)) {
    const field = asField(uniform?.electric ?? [0, 0, 0], uniform?.magnetic ?? [0, 0, 0]);
    sources.push(() => field);
  }
  if (formulas) {
    const [electric, magnetic] = [vectorSource(formulas.electric, beamAxes), vectorSource(formulas.magnetic, beamAxes)];
    sources.push((position, time) => {
      const event = [...fromAxes(beamAxes, position), time];
      return asField(electric(event), magnetic(event));
    });
  }
  return sources.reduce((first, second) => (position, time) => {
    const [a, b] = [first(position, time), second(position, time)];
    return { slip: add(a.slip, b.slip), magnetic: add(a.magnetic, b.magnetic) };
  });
}
