import { NEVER } from '../fields/encounter.ts';
import type { PlannedFields } from '../fields/field.ts';
import type { BoundDetail } from '../fields/force-bound.ts';
import { LIMITS } from '../input/limits.ts';
import type { Words } from '../physics/random.ts';
import type { Setup } from '../setup.ts';
import type { Section } from '../tally/sums.ts';
import type { Derived } from './derived.ts';

/**
 * - `fixed-step`: the paper's leapfrog, with one step in lab time for all
 * - `own-step`: a leapfrog with a step for each lepton
 * - `averaged`: the averaged orbit, and then `own-step` for the leptons that leave its range
 */
export type Pushing = 'fixed-step' | 'own-step' | 'averaged';

/**
 * How many candidate points a photon has for its birefringence. Any number gives the right means; but each point
 * lengthens the Stokes vector by half the square of its turn, so a large retardance δ needs more.
 */
export interface RetardancePoints {
  /** For each radian that δ may grow. */
  perRadian: number;
  /** The fewest per unit time on a primary's path, which resolve its δ however small. */
  primaryPace: number;
}

/** A setup with every numerical choice made. It follows from the deck alone, so all engines and shards agree on it. */
export interface Problem extends Setup {
  /** `fields` in the beam frame, where the engines work: small angles to the beam keep their precision there. */
  frame: PlannedFields;
  /** τ_C, in 1/ω₀. */
  comptonTime: number;
  pushing: Pushing;
  /** The fixed step; with other pushers, a measure of how fast the fields can change. */
  dt: number;
  /** How many times shorter than usual a lepton's own steps are. */
  refinement: number;
  /** Of one lepton. With a time window, exactly the steps that span it. */
  maxSteps: number;
  /** Fixed steps for a primary that keeps its course. */
  courseSteps: number;
  /** The peak χ on a few paths. The fixed step's rounding follows from it, so stored runs need it unchanged. */
  pathChi: number;
  /** Whether `derived.steps_per_particle` is fair without a trial. */
  isWorkForeseen: boolean;
  /** The least weight of a pair, relative to the photon that makes it; 1 without weighting. */
  pairWeight: number;
  /** The most candidate points per unit time that weighting may put on a photon's path. */
  weightedPace: number;
  /** Candidate points per unit time on a photon's path, for the formulas, whose strength has no known bound. */
  formulaCandidateRate: number;
  retardancePoints: RetardancePoints;
  /** With `pairs: lma`, the frequency at which the pulse's peak bounds the rate everywhere; otherwise 1. */
  pairFrequency: number;
  /** Whether primaries also emit probe photons; see PROBE_DEPTH. */
  probes: boolean;
  /** PROBE_DEPTH, or more with `emission: lma`. */
  probeDepth: number;
  /** The beam's own species is tallied as its distance from this energy, so that a small spread is not rounded away. */
  referenceEnergy: number;
  sections: Section[];
  derived: Derived;
  warnings: string[];
}

/** A photon and the pair it makes are two generations. A deeper shower is a runaway. */
export const MAX_GENERATIONS = 128;

/**
 * Very rare pairs come from photons so hard that they are rare themselves. So every second candidate may be a probe:
 * a photon from the hardest e^−PROBE_DEPTH of the spectrum, with that weight, no recoil and no place in any tally.
 * The probes' pairs stand in for those of the real photons in that tail, which are discarded.
 */
export const PROBE_DEPTH = 3;
/** The random words of a photon that is neither a probe nor in the tail that probes stand for. */
export const NEVER_PROBED: Words = [0xffffffff, 0, 0, 0];

/** Below this γ the formulas for emission do not hold. */
export const SLOW_GAMMA = 10;

/** Below this local a0 the LCFA fails. */
export const WEAK_AMPLITUDE = 3;

/** Half the interval over which the NLO correction takes the field's derivatives, in periods. */
export const NLO_REACH = 1 / 200;

/** The most candidate points per step that weighting may put on a photon's path. */
export const WEIGHTED_CANDIDATES = 8;

/** Candidate points after which a photon that is still in a pulse is tallied as it is. */
export const maxCandidates = ({ maxSteps }: Problem): number => Math.min(WEIGHTED_CANDIDATES * maxSteps, 4e9);

/** Whether anything can befall a photon: a decay, or a change of its polarization. */
export const followsPhotons = ({ physics }: Setup): boolean => physics.pairs !== 'none' || physics.polarization;

/** Whether particles fly over the gaps between pulses, which cost the fixed step as much as the pulses do. */
export const skipsGaps = ({ pushing, frame }: Problem): boolean =>
  pushing !== 'fixed-step' && frame.pulses.length > 1 && !frame.window;

/** The longest that a primary is followed. One that would ride with the pulse for longer is followed around t = 0. */
export function longestFlight(problem: Problem): number {
  const isCheap = problem.beam.species === 'photon' ? skipsGaps(problem) : problem.pushing !== 'fixed-step';
  return isCheap ? NEVER : problem.maxSteps * problem.dt;
}

/** Of a lepton's own steps. A time window ends them anyway, unless the deck sets a limit. */
export const ownStepLimit = ({ frame, numerics, maxSteps }: Problem): number =>
  frame.window ? (numerics.maxSteps === 'auto' ? LIMITS.steps : numerics.maxSteps) : maxSteps;

export function boundDetailOf(problem: Problem): BoundDetail {
  const { physics, frame, pairWeight } = problem;
  if (frame.window) return 'none';
  const isFixed = problem.pushing === 'fixed-step';
  if (pairWeight < 1 && !isFixed) return 'path';
  // Birefringence gives every photon candidate points, and most of them would lie in the falling wing, or past the focus.
  if (physics.polarization && !frame.pulses.some(({ shape }) => shape)) return 'ahead';
  return skipsGaps(problem) ? 'passed' : 'none';
}

/** Whether a photon's bounds are worked out anew at every candidate point. */
export const renewsBounds = (problem: Problem): boolean => skipsGaps(problem) || boundDetailOf(problem) === 'ahead';

export const runawayMessage = ({ numerics }: Problem): string =>
  `The shower is a runaway avalanche: one primary led to more than ${numerics.maxSecondaries} particles ` +
  `(numerics.max_secondaries) or ${MAX_GENERATIONS} generations. Shorten the run or weaken the field, ` +
  'or raise numerics.max_secondaries if you expect so many.';

export const NOT_FINITE_MESSAGE =
  'A particle or a field stopped being a finite number. Check that every formula in `fields` is defined and finite ' +
  'wherever the beam goes.';

export const PAIR_STEP_MESSAGE =
  'The field is so strong that a photon decays within one step. Raise numerics.steps_per_period.';
