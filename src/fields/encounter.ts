// Where a straight path meets the pulses, so that their wings, and particles that miss them, cost nothing.

import { energyOf, lightFront } from '../physics/push.ts';
import { addScaled, dot, scale, toAxes, type Vec3 } from '../vector.ts';
import { type PlannedFields, pulsePosition, pulsePotential } from './field.ts';
import { type PlannedPulse, rayleighLength } from './pulse.ts';

/** A time that stands for "never", small enough to square in single precision. */
export const NEVER = 1e12;

export interface Ray {
  position: Vec3;
  time: number;
  p: Vec3;
}

/** Times from now. There is no encounter unless enter < leave. */
interface Encounter {
  enter: number;
  leave: number;
}

export function meetPulse(pulse: PlannedPulse, ray: Ray, mass: number): Encounter {
  const energy = energyOf(ray.p, mass);
  const r = pulsePosition(pulse, ray.position);
  const phase = pulse.frequency * (ray.time - pulse.delay - r[2]);
  const rate = Math.max((pulse.frequency * lightFront(ray.p, energy, mass, pulse.axes[2])) / energy, 1e-20);
  let enter = Math.max((-pulse.edge - phase) / rate, -NEVER);
  let leave = Math.min((pulse.edge - phase) / rate, NEVER);
  if (pulse.waist === null) return { enter, leave };

  // The path is within the beam's hyperboloid where At² + 2Bt + C < 0.
  const v = scale(toAxes(pulse.axes, ray.p), 1 / energy);
  const radius2 = pulse.radialEdge * pulse.waist ** 2;
  const cone = radius2 / rayleighLength(pulse, pulse.waist) ** 2;
  const form = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] - cone * a[2] * b[2];
  const [A, B, C] = [form(v, v) || 1e-20, form(r, v), form(r, r) - radius2];
  const discriminant = B * B - A * C;
  if (discriminant <= 0) return A > 0 ? { enter: NEVER, leave: -NEVER } : { enter, leave };
  const pivot = -B - (B < 0 ? -1 : 1) * Math.sqrt(discriminant);
  const [early, late] = [Math.min(pivot / A, C / pivot), Math.max(pivot / A, C / pivot)];
  if (A > 0) return { enter: Math.max(enter, early), leave: Math.min(leave, late) };
  if (enter > early) enter = Math.max(enter, late);
  if (leave < late) leave = Math.min(leave, early);
  return { enter, leave };
}

/** From the first entry into a pulse to the last exit. */
export function encounter(fields: PlannedFields, ray: Ray, mass: number): Encounter {
  const all = { enter: NEVER, leave: -NEVER };
  for (const pulse of fields.pulses) {
    const { enter, leave } = meetPulse(pulse, ray, mass);
    if (enter >= leave) continue;
    all.enter = Math.min(all.enter, enter);
    all.leave = Math.max(all.leave, leave);
  }
  return all;
}

export function isInPulse(fields: PlannedFields, ray: Ray, mass: number): boolean {
  return fields.pulses.some((pulse) => {
    const { enter, leave } = meetPulse(pulse, ray, mass);
    return enter < 0 && leave > 0;
  });
}

/** Until the path is next in a pulse: 0 within one, and NEVER if none lies ahead. */
export function timeToPulse(fields: PlannedFields, ray: Ray, mass: number): number {
  return fields.pulses.reduce((soonest, pulse) => {
    const { enter, leave } = meetPulse(pulse, ray, mass);
    return enter < leave && leave > 0 ? Math.min(soonest, Math.max(enter, 0)) : soonest;
  }, NEVER);
}

/** A long flight stops short of the pulse by more than its rounding, and a short one ends just inside. */
export const FLIGHT = { share: 1 - 1e-6, beyond: 0.01 };
export const flightOver = (gap: number): number => gap * FLIGHT.share + FLIGHT.beyond;

export function moveRay(ray: Ray, mass: number, time: number): void {
  ray.position = addScaled(ray.position, ray.p, time / energyOf(ray.p, mass));
  ray.time += time;
}

/**
 * A lepton's momentum after the wing of the pulses is switched on around it (`charge` is its own) or off (the
 * opposite). It keeps p⊥ + charge·A and p₋, as the skipped wing would have. `switches` is a factor for each pulse.
 */
export function acrossWing(fields: PlannedFields, ray: Ray, charge: number, switches?: number[]): Vec3 {
  return fields.pulses.reduce((p, pulse, i) => {
    const factor = switches?.[i] ?? 1;
    if (factor === 0) return p;
    const n = pulse.axes[2];
    const quiver = scale(pulsePotential(pulse, ray.position, ray.time), -charge * factor);
    const forward = (dot(p, quiver) + dot(quiver, quiver) / 2) / lightFront(p, energyOf(p, 1), 1, n);
    return addScaled(addScaled(p, quiver, 1), n, forward);
  }, ray.p);
}
