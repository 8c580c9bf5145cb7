// Which pusher a deck's leptons start with.

import { ALPHA, COMPTON_LENGTH } from '../constants.ts';
import { envelopeEdge, envelopeSquareIntegral } from '../fields/envelope.ts';
import type { PlannedFields } from '../fields/field.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { envelopeStride, isInRange, meanSquareOf, orbitIn } from '../orbits/averaged.ts';
import { FRICTION } from '../orbits/friction.ts';
import { toFront } from '../orbits/head-on.ts';
import { STEP } from '../orbits/own-step.ts';
import { spinMargin } from '../orbits/spin.ts';
import { candidateRate } from '../physics/emission.ts';
import { isFriction } from '../physics/friction.ts';
import { usesLma } from '../physics/lma/choice.ts';
import { energyOf, lightFront } from '../physics/push.ts';
import { size } from '../planar.ts';
import type { Pulse, Setup } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import type { Survey } from './paths.ts';
import type { Pushing } from './problem.ts';
import { type Crossing, isEndless, isHardlyBent, stepRefinement } from './stepping.ts';

/** Steps that cross a pulse when there are no candidates. */
const EMPTY_STEPS = 11;

/**
 * How many times faster than the envelope the carrier must be, for a cycle's average of each force to hold.
 * A path across the focus needs more, for each waist that it crosses in a radian.
 */
export const CARRIER_MARGIN = { focus: 1.6, perCrossing: 40, mostCrossing: 3, shaped: 4, friction: 6 };

export function carrierOverEnvelope({ envelope, chirp, shape }: Pulse): number {
  if (shape?.modes) return shape.time.slowest / shape.time.pace;
  if (envelope.kind === 'table') return 1 / Math.max(3.5 * envelope.bandwidth, 0.9 * envelope.detuning);
  const rate = envelope.kind === 'gaussian' ? 3.5 * Math.sqrt(envelope.decay) : Math.PI / envelope.ramp;
  return (1 - 2 * Math.abs(chirp) * envelopeEdge(envelope, 1e-2)) / rate;
}

/** The limits that no single lepton can judge. */
function cycleAverageHolds({ physics, lengthUnit }: Setup, pulse: PlannedPulse, p: Vec3): boolean {
  const minus = lightFront(p, energyOf(p, 1), 1, pulse.axes[2]);
  const margin = carrierOverEnvelope(pulse);
  const exposure = meanSquareOf(pulse) * pulse.a0 ** 2 * envelopeSquareIntegral(pulse.envelope);
  const cooling = Math.log1p(((2 / 3) * ALPHA * COMPTON_LENGTH * exposure * minus) / lengthUnit);
  // A pulse's power is spread over about 2.5 strides.
  const loss = cooling / (2.5 * envelopeStride(pulse.envelope));
  if (isFriction(physics.recoil) && (margin < CARRIER_MARGIN.friction || loss > FRICTION.range)) return false;
  // The Gaunt factor is averaged over linear and circular cycles only.
  if (physics.recoil === 'gaunt' && !Number.isInteger(pulse.helicity)) return false;
  if (pulse.shape) return margin >= CARRIER_MARGIN.shaped;
  const { focus, perCrossing, mostCrossing } = CARRIER_MARGIN;
  const { s, frame } = orbitIn(pulse);
  return pulse.waist === null || margin >= Math.min(focus + perCrossing * s * size(frame.tilt), mostCrossing);
}

/** For a lepton that enters with the momentum `p`. */
export function averageHolds(setup: Setup, pulse: PlannedPulse, p: Vec3): boolean {
  const orbit = orbitIn(pulse);
  return (
    cycleAverageHolds(setup, pulse, p) &&
    isInRange(orbit, pulse.a0 * spinMargin(setup.physics, orbit), toFront(orbit.frame, p))
  );
}

export function pusherWarnings(setup: Setup, frame: PlannedFields, p: Vec3): string[] {
  if (setup.numerics.pusher !== 'averaged' || cycleAverageHolds(setup, frame.pulses[0], p)) return [];
  return [
    'The pulse or the friction changes too much within a cycle for the averaged orbit, so angles and energies may ' +
      'be wrong. numerics.pusher: auto takes the leapfrog here.',
  ];
}

interface Approach {
  /** The fixed step. */
  dt: number;
  /** The momentum of a typical lepton, and that of the slower ones, with how these cross each pulse. */
  typical: Vec3;
  p: Vec3;
  crossings: Crossing[];
  survey: Survey;
}

/** Whether the fixed step is as fine as any lepton's own would be, with no gap to waste it on. It costs less than half. */
function oneStepSuitsAll(setup: Setup, { pulses }: PlannedFields, { p, crossings, survey, dt }: Approach): boolean {
  const gamma = energyOf(p, 1);
  const isResolved = (pulse: PlannedPulse, i: number): boolean =>
    (pulse.frequency * dt * lightFront(p, gamma, 1, pulse.axes[2])) / gamma <=
      STEP.phase / stepRefinement(setup, survey) && isHardlyBent(pulse, crossings[i]);
  return setup.physics.pairs === 'none' && survey.transit <= 1.001 * survey.dwell && pulses.every(isResolved);
}

export function choosePushing(setup: Setup, frame: PlannedFields, approach: Approach): Pushing {
  const { pusher, stepsPerPeriod } = setup.numerics;
  if (pusher === 'leapfrog' || stepsPerPeriod !== 'auto') return 'fixed-step';
  if (pusher === 'averaged' || usesLma(setup.physics)) return 'averaged';
  // Nothing is known of where a formula changes, and a uniform field treats every step alike.
  if (frame.formulas || frame.pulses.length === 0) return 'fixed-step';
  // A beam that rides with the pulses is followed for a fixed time.
  if (!frame.window && isEndless(approach.survey.dwell, approach.dt)) return 'fixed-step';
  if (frame.pulses.length > 1 || frame.window)
    return oneStepSuitsAll(setup, frame, approach) ? 'fixed-step' : 'own-step';
  // The averaged orbit sums a spin's precession over the candidates of emission.
  if (setup.physics.spin && setup.physics.emission === 'none') return 'own-step';
  return averageHolds(setup, frame.pulses[0], approach.typical) ? 'averaged' : 'own-step';
}

/** Of a lepton that stays on the averaged orbit. Candidates follow the envelope, which lies above a linear wave's force. */
export function averagedSteps({ fields, physics }: Setup, { impulse }: Survey): number {
  const candidates = candidateRate(physics) * impulse * (fields.pulses[0].helicity ? 1 : Math.PI / 2);
  return Math.round(candidates + EMPTY_STEPS / (1 + candidates / EMPTY_STEPS));
}
