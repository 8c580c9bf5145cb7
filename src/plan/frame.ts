import { envelopeAt, envelopeEdge } from '../fields/envelope.ts';
import { countedFrom, limitAt, tableSpan } from '../fields/envelope-table.ts';
import { type PlannedFields, singularOf } from '../fields/field.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { withoutCancellation } from '../formula/cancellation.ts';
import type { Fields, Pulse, Setup, VectorFormula } from '../setup.ts';
import { type Axes, snap, toAxes, type Vec3 } from '../vector.ts';
import { withShapeBounds } from './shaped.ts';

/** The share of a0 below which a pulse's wings are skipped. It loses 2e-4 of the LCFA's photons. */
const WING_LEVEL = 1e-3;
/** No wing is skipped above this a. Below it the improved LCFA has all but stopped emitting... */
const WING_AMPLITUDE = 0.1;
/** ...so that model may skip wings up to this share of a0. */
const IMPROVED_WING_LEVEL = 1e-2;
/** Beyond this waist, in wavelengths, the higher orders are below 0.2% of the field. */
const WIDE_WAIST = 4;

export function beamAxes(collisionAngle: number): Axes {
  const [cos, sin] = [Math.cos(collisionAngle), Math.sin(collisionAngle)];
  return [snap([cos, 0, -sin]), [0, 1, 0], snap([sin, 0, cos])];
}

function peakField(pulse: Pulse): number {
  if (pulse.envelope.kind === 'table') {
    return pulse.a0 * pulse.frequency * limitAt(pulse.envelope, pulse.envelope.peakPhase, 'hull');
  }
  const edge = envelopeEdge(pulse.envelope, 1e-6);
  let peak = 0;
  for (let i = -1000; i <= 1000; i++) {
    const phase = (edge * i) / 1000;
    const [g, slope] = envelopeAt(pulse.envelope, phase);
    peak = Math.max(peak, Math.hypot(g * (1 + 2 * pulse.chirp * phase), slope));
  }
  return pulse.a0 * pulse.frequency * peak;
}

/** The same pulse, with φ = 0 midway between the wings below `level`, as the engines skip both at one |φ|. */
function centred(pulse: Pulse, level: number): Pulse {
  if (pulse.envelope.kind !== 'table') return pulse;
  const [first, last] = tableSpan(pulse.envelope, level);
  const middle = (first + last) / 2;
  return {
    ...pulse,
    envelope: countedFrom(pulse.envelope, middle),
    ...(pulse.shape && {
      shape: { ...pulse.shape, time: { ...pulse.shape.time, start: pulse.shape.time.start - middle } },
    }),
    delay: pulse.delay + middle / pulse.frequency,
    carrierPhase: pulse.carrierPhase + middle,
  };
}

/** Lost digits matter only where a formula may divide by 0. */
function planFormulas(formulas: Fields['formulas']): Fields['formulas'] {
  if (!formulas || !singularOf(formulas)) return formulas;
  const mend = (vector: VectorFormula) => vector.map(withoutCancellation) as VectorFormula;
  return { electric: mend(formulas.electric), magnetic: mend(formulas.magnetic) };
}

/** `stiff`: the beam meets the laser nearly head-on and is hardly bent. `eta` is χ per unit a. */
export function planFrame({ fields, beam, physics }: Setup, stiff: boolean, eta: number): PlannedFields {
  const axes = beamAxes(beam.collisionAngle);
  const turn = (v: Vec3): Vec3 => snap(toAxes(axes, v));
  const suppressed = physics.emission === 'improved-lcfa' && stiff && !fields.window;
  const pulses = fields.pulses.map((given): PlannedPulse => {
    const quiet = WING_AMPLITUDE / given.a0;
    const wide = suppressed ? Math.min(IMPROVED_WING_LEVEL, quiet / Math.max(eta, 1)) : 0;
    const level = Math.max(Math.min(WING_LEVEL, quiet), wide);
    const pulse = centred(given, level);
    const planned = {
      ...pulse,
      axes: [turn(pulse.axes[0]), turn(pulse.axes[1]), turn(pulse.axes[2])],
      focus: turn(pulse.focus),
      edge: envelopeEdge(pulse.envelope, level),
      radialEdge: -Math.log(level / 10),
      higherOrders: !stiff || (pulse.waist ?? Infinity) * pulse.frequency <= 2 * Math.PI * WIDE_WAIST,
      peakField: peakField(pulse),
    } satisfies PlannedPulse;
    return pulse.shape ? withShapeBounds(planned, pulse.shape, level, beam) : planned;
  });
  return {
    ...fields,
    pulses,
    uniform: fields.uniform && { electric: turn(fields.uniform.electric), magnetic: turn(fields.uniform.magnetic) },
    formulas: planFormulas(fields.formulas),
    beamAxes: axes,
    planeWave: pulses.length === 1 && pulses[0].waist === null && !fields.window,
    axis: pulses[0]?.axes[2] ?? turn([0, 0, 1]),
  };
}
