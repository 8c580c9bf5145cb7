// The time step, and how long a particle is followed.

import { ALPHA } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { envelopeAt, envelopeEdge } from '../fields/envelope.ts';
import { rayleighLength } from '../fields/pulse.ts';
import { LIMITS } from '../input/limits.ts';
import { CLASSICAL_RATE } from '../physics/rates.ts';
import type { Pulse, Setup } from '../setup.ts';
import { asksFor, BIRTH_EVENT, SCREEN_QUANTITIES } from '../tally/quantities.ts';
import { norm } from '../vector.ts';
import type { Survey } from './paths.ts';

/** Steps per period that resolve the carrier of a head-on wave. An odd number meets it at more distinct phases. */
const CARRIER_STEPS = 37;
/** The most that one automatic step may turn a particle, in radians: in a wave, and in fields that keep turning it. */
const MAX_TURN = { wave: 0.2, steady: 0.02 };
/**
 * The sharper a wave turns a slow particle, the more briefly it does so, and the fewer photons come from there.
 * So beyond this many steps per period, the need grows only as the square root. bench/convergence.js measures it.
 */
const BRIEF_TURN_STEPS = 250;
/** The most photons that one automatic step may hold on average, at the field's peak. */
export const MAX_PHOTONS_PER_STEP = 0.5;
/**
 * Steps across a field without a period, where a histogram shows places. Photons leave only at the steps, and leptons
 * enter the field a random part of a step apart, so long steps would draw a comb and a false spot on a screen.
 */
const PLACE_STEPS = 2000;
/** Automatic limits on a particle's steps. A beam that would need more than `most` is cut off at `least`. */
const AUTO_STEPS = { least: 2e5, most: 2e7, margin: 100 };

/** Below this χ, photons hardly scatter a spin. */
const QUIET_CHI = 1e-3;

/** How many times shorter the leapfrogs' steps are, where no noise of emission hides their error in a spin's turn. */
export const stepRefinement = ({ physics, beam }: Setup, { chi }: Survey): number =>
  physics.spin && beam.species !== 'photon' && (physics.emission === 'none' || chi < QUIET_CHI) ? 4 : 1;

const roughGaunt = (chi: number): number => (1 + 4.8 * chi) ** (-4 / 3);

const waveFieldOf = (pulses: Pulse[]): number => pulses.reduce((sum, pulse) => sum + pulse.a0 * pulse.frequency, 0);

export interface Crossing {
  /** p₋ after the pulse. */
  minus: number;
  /** The time spent in it. */
  time: number;
}

export const isHardlyBent = ({ a0 }: Pulse, { minus }: Crossing): boolean => minus > 10 * (1 + a0);

/** A cycle-averaged estimate of how a lepton that enters with p₋ = `minus` crosses a plane wave, radiating. */
export function estimateCrossing(pulse: Pulse, minus: number, comptonTime: number, recoil: boolean): Crossing {
  const steps = 200;
  const edge = envelopeEdge(pulse.envelope, 1e-3);
  const span = (2 * edge) / steps / pulse.frequency;
  const crossing = { minus, time: 0 };
  for (let i = 0; i < steps; i++) {
    const [g] = envelopeAt(pulse.envelope, edge * ((2 * i + 1) / steps - 1));
    const a2 = (pulse.a0 * g) ** 2 * (pulse.helicity ? 1 : 0.5);
    const chi = comptonTime * crossing.minus * pulse.frequency * Math.sqrt(a2);
    const loss = (2 / 3) * ALPHA * comptonTime * pulse.frequency ** 2 * a2 * roughGaunt(chi) * span;
    crossing.time += (span * (1 + a2 + crossing.minus ** 2)) / (2 * crossing.minus ** 2);
    if (recoil) crossing.minus = 1 / (1 / crossing.minus + loss);
  }
  if (pulse.waist !== null) {
    crossing.time = Math.min(crossing.time, 2 * edge + 100 * rayleighLength(pulse, pulse.waist));
  }
  return crossing;
}

/** The least γ of a lepton that radiates in the deck's uniform or formula fields, of strength `force`. */
function cooledEnergy({ fields, physics }: Setup, { chi }: Survey, energy: number, force: number): number {
  const exposure = physics.recoil === 'none' ? 0 : force * (fields.window?.duration ?? 0);
  return Math.max(energy / (1 + (2 / 3) * ALPHA * chi * roughGaunt(chi) * exposure), 1);
}

/** Steps per period that follow the field itself, and keep a step from holding too many photons. */
export function fieldStepsPerPeriod({ fields: { period, pulses } }: Setup, survey: Survey): number {
  const force = Math.max(2 * waveFieldOf(pulses), survey.electric + survey.magnetic);
  return Math.max(
    CARRIER_STEPS,
    (CARRIER_STEPS * period * survey.frequency) / (4 * Math.PI),
    (period * ALPHA * CLASSICAL_RATE * force) / MAX_PHOTONS_PER_STEP,
  );
}

const showsPlaces = ({ histograms, fields: { period, window } }: Setup): boolean =>
  period === window?.duration && histograms.some((one) => asksFor(one, [...SCREEN_QUANTITIES, ...BIRTH_EVENT]));

/** `energy` is that of the beam's slower leptons, and `crossings` theirs through each pulse. */
export function autoStepsPerPeriod(setup: Setup, survey: Survey, energy: number, crossings: Crossing[]): number {
  const { fields, physics } = setup;
  const { period, uniform, formulas } = fields;
  const emits = physics.emission !== 'none';
  const surveyed = survey.electric + survey.magnetic;
  const steady = uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0;

  const turnRates = crossings.map(({ minus }) => {
    // Where the potential passes through zero, γ is at its least.
    const gamma = (1 + minus * minus) / (2 * minus);
    return (Math.min(minus / gamma, 2) * waveFieldOf(fields.pulses)) / gamma;
  });
  if (formulas) turnRates.push(surveyed / cooledEnergy(setup, survey, energy, surveyed));
  const turning = (period * Math.max(0, ...turnRates)) / MAX_TURN.wave;

  const needs = [
    CARRIER_STEPS,
    emits ? Math.min(turning, Math.sqrt(BRIEF_TURN_STEPS * turning)) : turning,
    (period * steady) / (cooledEnergy(setup, survey, energy, steady) * MAX_TURN.steady),
    showsPlaces(setup) ? PLACE_STEPS : 0,
  ];
  const refined = stepRefinement(setup, survey) * Math.max(...needs);
  return Math.ceil(Math.max(fieldStepsPerPeriod(setup, survey), refined) - 1e-9);
}

export const isEndless = (time: number, dt: number): boolean => time / dt > AUTO_STEPS.most;

interface Stepping {
  dt: number;
  maxSteps: number;
}

/** A typical particle needs at least the time `transit` to cross the pulses, and at most `longest`. */
export function planSteps(
  { fields, numerics }: Setup,
  stepsPerPeriod: number,
  transit: number,
  longest: number,
): Stepping {
  const dt = fields.period / stepsPerPeriod;
  if (fields.window) {
    const steps = Math.max(Math.ceil(fields.window.duration / dt - 1e-9), 1);
    const limit = numerics.maxSteps === 'auto' ? LIMITS.steps : numerics.maxSteps;
    if (steps > limit) {
      const cure = limit < LIMITS.steps ? 'or raise numerics.max_steps' : 'or lower numerics.steps_per_period';
      throw new KeyError('fields.duration', `needs ${steps} steps, above the limit of ${limit}. Shorten it, ${cure}.`);
    }
    return { dt: fields.window.duration / steps, maxSteps: steps };
  }
  if (numerics.maxSteps !== 'auto') return { dt, maxSteps: numerics.maxSteps };
  const { least, most, margin } = AUTO_STEPS;
  // A power of two, so that rounding on another machine cannot give a shard a different limit.
  const generous = Math.min(2 ** Math.ceil(Math.log2((margin * longest) / dt)), 2 * most);
  return { dt, maxSteps: isEndless(transit, dt) ? least : Math.max(generous, least) };
}
