// Whether the leapfrog's steps show in a result. Photons leave, and kicks are given, only at the steps. Leptons start a random
// part of a step apart, which hides that in a field that rises smoothly from 0, but not in one that sets in at once.

import { type BeamParticle, massOf } from '../beam/sample.ts';
import { compileFields } from '../fields/field.ts';
import { LIMITS } from '../input/limits.ts';
import { roundTo } from '../input/numbers.ts';
import { listOf } from '../input/words.ts';
import { STEP } from '../orbits/own-step.ts';
import { candidateRate } from '../physics/emission.ts';
import { energyOf, lorentzForce } from '../physics/push.ts';
import { type Histogram, isMade, type Quantity, type Species } from '../setup.ts';
import { ON_SCREEN, SCREEN_QUANTITIES } from '../tally/quantities.ts';
import { addScaled, norm, scale, type Vec3 } from '../vector.ts';
import { type Survey, surveyParticles } from './paths.ts';
import type { Problem } from './problem.ts';

/** A bin that holds n teeth of a comb is off by up to 1/n. */
const TEETH = { warned: 16, advised: 100 };
/** A particle file is judged as a histogram of the whole bend with so many bins. */
const FILE_BINS = 100;
/** Of a longer run, only so many steps at each end are looked at. */
const END_STEPS = 2000;
/** The eighth difference, scaled to give a jump's height. It passes over what the steps resolve. */
const JUMP = [1, -8, 28, -56, 70, -56, 28, -8, 1].map((factor) => factor / 35);
const MARGIN = JUMP.length - 1;

/** Along the beam's x and y. */
type Across = [number, number];

/** The largest kick of one step that sets in at once, and the largest sum of kicks, on a straight path. */
function kicksAlong({ frame, dt, maxSteps, beam }: Problem, { position, p }: BeamParticle) {
  const field = compileFields({ ...frame, pulses: [] });
  const mass = massOf(beam.species);
  const velocity = scale(p, 1 / energyOf(p, mass));
  const isWhole = maxSteps <= 2 * END_STEPS;
  function kickAt(step: number): Vec3 {
    const time = (frame.window?.start ?? 0) + (step + 0.5) * dt;
    const force = lorentzForce(field(addScaled(position, velocity, time), time), p, mass, frame.axis);
    return step >= 0 && step < maxSteps && Number.isFinite(norm(force)) ? scale(force, dt) : [0, 0, 0];
  }
  const grain: Across = [0, 0];
  let bend = 0;
  for (const first of isWhole ? [0] : [0, maxSteps - END_STEPS]) {
    const kicks = Array.from({ length: (isWhole ? maxSteps : END_STEPS) + 2 * MARGIN }, (_, i) =>
      kickAt(first + i - MARGIN),
    );
    let sum: Vec3 = [0, 0, 0];
    for (let i = MARGIN; i < kicks.length; i++) {
      const jump = JUMP.reduce((total: Vec3, factor, back) => addScaled(total, kicks[i - back], factor), [0, 0, 0]);
      for (const axis of [0, 1]) grain[axis] = Math.max(grain[axis], Math.abs(jump[axis]));
      sum = addScaled(sum, kicks[i], 1);
      bend = Math.max(bend, Math.hypot(sum[0], sum[1]));
    }
  }
  return { grain, bend: isWhole || frame.formulas ? bend : (bend * maxSteps) / END_STEPS };
}

/** In radians, for leptons of the energy `gamma`. `grain` is 0 along an axis where the beam's own angles hide it. */
interface Bending {
  grain: Across;
  bend: number;
  gamma: number;
}

/** How many fixed steps one of a lepton's own may span outside the pulses, where a fixed one gives the kick `kick`. */
function ownStride({ physics, dt }: Problem, { transit, dwell }: Survey, gamma: number, kick: number): number {
  const most = Math.min(STEP.candidates / candidateRate(physics), STEP.steadyTurn * gamma);
  return Math.min(most / kick, (transit - dwell) / dt);
}

function bendingOf(problem: Problem, survey: Survey, gamma: number): Bending {
  const rays = surveyParticles(problem.beam, 32);
  const paths = rays.slice(0, 3).map((ray) => kicksAlong(problem, ray));
  const kicks = [0, 1].map((axis) => Math.max(...paths.map((path) => path.grain[axis])));
  const stride = problem.pushing === 'fixed-step' ? 1 : ownStride(problem, survey, gamma, Math.hypot(...kicks));
  const grain = [0, 1].map((axis) => {
    const angles = rays.map(({ p }) => p[axis] / (norm(p) || 1));
    const mean = angles.reduce((a, b) => a + b) / angles.length;
    const divergence = Math.hypot(...angles.map((angle) => angle - mean)) / Math.sqrt(angles.length);
    const turn = (stride * kicks[axis]) / gamma;
    return turn > divergence ? turn : 0;
  }) as Across;
  return { grain, bend: Math.min(Math.max(...paths.map(({ bend }) => bend)) / gamma, 1), gamma };
}

function suffers(problem: Problem, { grain, gamma }: Bending, species: Species): boolean {
  const { beam, physics, pushing } = problem;
  // A lepton's own steps begin and end with the run.
  if (species !== 'photon') return pushing === 'fixed-step' && (species === beam.species || isMade(problem, species));
  // A photon's cone, about 1/γ wide, fills the gaps of a finer comb.
  return isMade(problem, species) && (physics.angles === 'collinear' || Math.hypot(...grain) * gamma > 0.5);
}

/** The step between a comb's teeth in a quantity, and how far the bend takes it. 0 where it shows no comb. */
function combIn(problem: Problem, { grain, bend, gamma }: Bending, { species, screen = 0 }: Histogram, of: Quantity) {
  const duration = problem.frame.window?.duration ?? 0;
  // The beam's own leptons all get the same kicks in a uniform field, though not at the same place.
  const isAlike = species !== 'photon' && !isMade(problem, species) && !problem.frame.formulas;
  const lever = ((isAlike ? duration : Math.abs(screen) + duration / 2) * problem.lengthUnit) / ON_SCREEN.size;
  const [x, y, both] = [...grain, Math.hypot(...grain)];
  if (SCREEN_QUANTITIES.includes(of)) return [lever * (of === 'x' ? x : of === 'y' ? y : both), lever * bend];
  if (isAlike) return [0, 0];
  // A photon's energy spreads its momentum.
  if (of === 'px' || of === 'py') return species === 'photon' ? [0, 0] : [gamma * (of === 'px' ? x : y), gamma * bend];
  if (of === 'phi') return [both / bend, Math.PI];
  return [of === 'theta' ? both : of === 'theta_x' ? x : of === 'theta_y' ? y : 0, bend];
}

/** Teeth in its narrowest bin or cut. The beam's leptons are smeared and not combed, which harms less. */
function teethIn(problem: Problem, bending: Bending, histogram: Histogram): number {
  const { species, axes, where = [] } = histogram;
  if (!suffers(problem, bending, species)) return Infinity;
  const inBins = axes.map(({ of, scale, min, max, bins }) => {
    const [step, reach] = combIn(problem, bending, histogram, of);
    return (scale === 'log' ? Math.max(min, reach / FILE_BINS) * Math.log(max / min) : max - min) / bins / step;
  });
  const inCuts = where.map(({ of, min, max }) => {
    const [step, reach] = combIn(problem, bending, histogram, of);
    return (Math.abs((max ?? 0) - (min ?? 0)) || reach) / step;
  });
  return (
    (isMade(problem, species) ? 1 : TEETH.warned) * Math.min(...[...inBins, ...inCuts].filter((teeth) => teeth > 0))
  );
}

const teethInFile = (problem: Problem, bending: Bending): number =>
  problem.particleOutput?.species.some((species) => suffers(problem, bending, species))
    ? bending.bend / FILE_BINS / Math.hypot(...bending.grain)
    : Infinity;

function cureFor({ pushing, derived }: Problem, teeth: number): string {
  if (pushing !== 'fixed-step')
    return 'Set numerics.pusher: leapfrog, or run the laser and the field as two stages, through a particle file';
  const steps = Math.min(roundTo((derived.steps_per_period * TEETH.advised) / teeth, 1), LIMITS.stepsPerPeriod);
  return steps > derived.steps_per_period ? `Set numerics.steps_per_period: ${steps}` : 'Take wider bins';
}

/** `gamma` is the energy of the beam's slower leptons. */
export function grainWarnings(problem: Problem, survey: Survey, gamma: number): string[] {
  const { frame, histograms, particleOutput } = problem;
  const mayShow =
    particleOutput || histograms.some(({ axes, where }) => where || axes.some(({ of }) => of !== 'energy'));
  if (!(frame.uniform || frame.formulas) || !mayShow) return [];
  const bending = bendingOf(problem, survey, gamma);
  const coarse = [
    ...histograms.map((one) => ({
      name: `the histogram ${JSON.stringify(one.name)}`,
      teeth: teethIn(problem, bending, one),
    })),
    { name: 'the particle file', teeth: teethInFile(problem, bending) },
  ].filter(({ teeth }) => teeth < TEETH.warned);
  if (coarse.length === 0) return [];
  const names = coarse.map(({ name }) => name);
  return [
    `One step in the fields bends a lepton by ${roundTo(1000 * Math.hypot(...bending.grain), 2)} mrad, which is too ` +
      `coarse for ${listOf(names, 'and')}: new particles leave in a comb of directions, and a cold beam may be ` +
      `smeared. ${cureFor(problem, Math.min(...coarse.map(({ teeth }) => teeth)))}.`,
  ];
}
