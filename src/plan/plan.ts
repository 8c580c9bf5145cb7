import { massOf, meanEnergy } from '../beam/sample.ts';
import { COMPTON_LENGTH, ELECTRON_MASS_MEV } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { pairFrequency } from '../orbits/monochromatic.ts';
import { usesLma } from '../physics/lma/choice.ts';
import { energyOf, lightFront } from '../physics/push.ts';
import type { Setup } from '../setup.ts';
import { planSections } from '../tally/layout.ts';
import { norm, scale, toAxes } from '../vector.ts';
import type { Census } from './census.ts';
import { derivedShapes } from './derived.ts';
import { beamAxes, planFrame } from './frame.ts';
import { grainWarnings } from './grain.ts';
import { lmaWarnings } from './lma-warnings.ts';
import { choosePairWeight, chooseProbeDepth, chooseWeightedPace, sendsProbes } from './pair-weight.ts';
import { surveyFields, surveyParticles } from './paths.ts';
import { chooseRetardancePoints, polarizationWarnings } from './polarization.ts';
import type { Problem } from './problem.ts';
import { averagedSteps, averageHolds, choosePushing, pusherWarnings } from './pusher.ts';
import {
  autoStepsPerPeriod,
  estimateCrossing,
  fieldStepsPerPeriod,
  isHardlyBent,
  planSteps,
  stepRefinement,
} from './stepping.ts';
import { rangeWarnings } from './warnings.ts';
import { surveyWholeBeam } from './whole-beam.ts';

/** A pair's leptons share the photon's energy; steps are chosen for those that take this much of it. */
const PAIR_SHARE = 0.25;

/** The beam's slower leptons: their energy, and how they cross each pulse. */
function followSlowLeptons(setup: Setup, comptonTime: number) {
  const { beam, fields, physics } = setup;
  const mass = massOf(beam.species);
  const momenta = surveyParticles(beam, 32).map(({ p }) => p);
  momenta.sort((a, b) => norm(a) - norm(b));
  // Soft photons make no pairs, so a photon beam is judged by its hard end.
  const p = mass ? momenta[Math.floor(momenta.length / 8)] : scale(momenta[momenta.length - 1], PAIR_SHARE);
  const energy = energyOf(p, 1);
  const radiates = physics.recoil !== 'none' && (physics.recoil !== 'quantum' || physics.emission !== 'none');
  const entering = fields.pulses.map((pulse) =>
    lightFront(p, energy, 1, toAxes(beamAxes(beam.collisionAngle), pulse.axes[2])),
  );
  const crossings = fields.pulses.map((pulse, i) => estimateCrossing(pulse, entering[i], comptonTime, radiates));
  const stiff = fields.pulses.every((pulse, i) => entering[i] > energy && isHardlyBent(pulse, crossings[i]));
  return { typical: mass ? momenta[momenta.length >> 1] : p, p, energy, crossings, stiff };
}

/** Makes every numerical choice that the deck leaves open. `ofFile` is the census of a beam file's rows. */
export function planProblem(setup: Setup, ofFile?: Census): Problem {
  const { beam, fields, numerics, physics } = setup;
  const comptonTime = COMPTON_LENGTH / setup.lengthUnit;
  const { typical, p, energy, crossings, stiff } = followSlowLeptons(setup, comptonTime);
  const frame = planFrame(setup, stiff, 2 * comptonTime * meanEnergy(beam));
  const survey = surveyFields(setup, frame, comptonTime);
  if (!Number.isFinite(survey.electric + survey.magnetic)) {
    throw new KeyError(
      'fields',
      "a formula is not a finite number on the beam's path, and has no limit there that can be computed. Check its roots and divisions.",
    );
  }

  const autoSteps = autoStepsPerPeriod(setup, survey, energy, crossings);
  const stepsPerPeriod = numerics.stepsPerPeriod === 'auto' ? autoSteps : numerics.stepsPerPeriod;
  const longestWith = (time: number): number => Math.max(time, ...crossings.map((crossing) => crossing.time));
  const own = planSteps(setup, stepsPerPeriod, survey.dwell, longestWith(survey.dwell));
  const pushing = choosePushing(setup, frame, { typical, p, crossings, survey, dt: own.dt });
  const isFixed = pushing === 'fixed-step';
  // A plane wave holds on to a slowed particle, whereas a focus may throw it out at any time.
  const transit = !isFixed ? 0 : frame.planeWave ? longestWith(survey.transit) : survey.transit;
  const { dt, maxSteps } = isFixed ? planSteps(setup, stepsPerPeriod, transit, longestWith(survey.transit)) : own;
  const { census, peak, sampled, sampling } = surveyWholeBeam(setup, frame, ofFile);
  const pairWeight = choosePairWeight(sampled, survey, census, energy);
  const leptons = beam.species !== 'photon';
  const courseSteps = leptons ? Math.min(Math.round(survey.transit / dt), maxSteps) : 0;
  const showers = physics.pairs !== 'none' && (!leptons || census.pairYield > 0.05);
  const problem: Problem = {
    ...sampled,
    frame,
    comptonTime,
    pushing,
    dt,
    refinement: stepRefinement(setup, survey),
    maxSteps,
    courseSteps,
    pathChi: survey.chi,
    isWorkForeseen: fields.formulas !== null || (stiff && !showers && pushing !== 'own-step'),
    pairWeight,
    weightedPace: chooseWeightedPace(physics, survey, dt),
    formulaCandidateRate: fields.formulas ? fieldStepsPerPeriod(setup, survey) / (autoSteps * dt) : 0,
    retardancePoints: chooseRetardancePoints(setup, survey),
    pairFrequency: physics.pairs === 'lma' ? pairFrequency(frame.pulses[0]) : 1,
    probes: sendsProbes(sampled, pairWeight),
    probeDepth: chooseProbeDepth(physics, frame, comptonTime, census, pairWeight),
    referenceEnergy: Math.fround(meanEnergy(beam)),
    sections: planSections(sampled, pairWeight),
    derived: {
      a0: fields.pulses.map((pulse) => pulse.a0),
      ...derivedShapes(setup),
      chi: peak.chi,
      ...(fields.pulses.length > 0 && { local_a0: peak.amplitude }),
      sampling,
      pusher: pushing === 'averaged' ? 'averaged' : 'leapfrog',
      own_steps: !isFixed,
      steps_per_period: stepsPerPeriod,
      steps_per_particle: isFixed || !leptons ? courseSteps : averagedSteps(setup, survey),
      lcfa_threshold_mev:
        peak.chi > 0 &&
        physics.emission !== 'none' &&
        physics.emission !== 'lma' &&
        (leptons || physics.pairs !== 'none')
          ? peak.threshold * ELECTRON_MASS_MEV
          : null,
      pair_weight: pairWeight,
    },
    warnings: [],
  };
  const ofLma = usesLma(physics) ? lmaWarnings(problem, census, averageHolds(setup, frame.pulses[0], p)) : [];
  const ofRange = rangeWarnings(problem, { survey, census, autoSteps, transit });
  return {
    ...problem,
    warnings: [
      ...ofRange,
      ...pusherWarnings(setup, frame, typical),
      ...ofLma,
      ...polarizationWarnings(problem),
      ...grainWarnings(problem, survey, energy),
    ],
  };
}
