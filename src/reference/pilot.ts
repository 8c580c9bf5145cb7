// A trial of a few primaries, for the work that no formula foresees: showers, and leptons that slow down or turn.

import { RunError } from '../errors.ts';
import { compileFields } from '../fields/field.ts';
import { surveyParticles } from '../plan/paths.ts';
import { MAX_GENERATIONS, ownStepLimit, type Problem } from '../plan/problem.ts';
import { endOf } from '../setup.ts';
import { followLepton } from './lepton.ts';
import type { Particle, World } from './particle.ts';
import { followPhoton } from './photon.ts';
import { launch, makePrimary } from './range.ts';

const PRIMARIES = 24;
/** In steps and photons. No primary is begun beyond it, and no generation beyond twice as much. */
const BUDGET = 1.5e4;
/** Of each generation, this many are followed and stand for all. */
const FOLLOWED = { photon: 200, lepton: 2 };

const spreadOver = <T>(all: T[], most: number): T[] =>
  all.length <= most ? all : Array.from({ length: most }, (_, i) => all[Math.floor(((i + 0.5) * all.length) / most)]);

function trial(planned: Problem): number {
  const isFixed = planned.pushing === 'fixed-step';
  // The fixed step may need millions, so they are counted from the time that a lepton spends on steps of its own.
  const problem: Problem = {
    ...planned,
    numerics: { ...planned.numerics, seed: 0 },
    pushing: isFixed ? 'own-step' : planned.pushing,
  };
  const maxSteps = Math.min(ownStepLimit(problem), 2 * BUDGET);
  const capped = { ...problem, maxSteps, numerics: { ...problem.numerics, maxSteps } };
  let [born, spent, total, primaries] = [[] as Particle[], 0, 0, 0];
  const world: World = {
    problem,
    field: compileFields(problem.frame),
    count(counter, amount = 1) {
      if (counter === 'steps') spent += amount;
    },
    spawn: (particle) => born.push(particle),
  };
  const stepsOf = (particle: Particle): number => {
    const [before, start] = [spent, particle.time];
    world.problem = capped;
    followLepton(world, particle);
    world.problem = problem;
    const { window } = problem.frame;
    const covered = particle.time - start;
    const time = window ? endOf(window) - start : covered;
    if (isFixed) return Math.min(time / problem.dt, problem.maxSteps);
    return covered > 0 ? ((spent - before) * time) / covered : 0;
  };

  // A generated beam's first is its centre, which would count for too much.
  const sampled = surveyParticles(problem.beam, PRIMARIES + 1);
  for (const each of sampled.slice(sampled.length > 1 ? 1 : 0)) {
    const primary = makePrimary(problem, [primaries++, 0], each);
    let [generation, factor] = [launch(world, primary) ? [primary] : [], 1];
    while (generation.length > 0 && generation[0].generation < MAX_GENERATIONS && spent < 2 * BUDGET) {
      const photons = generation[0].species === 'photon';
      const followed = spreadOver(generation, photons ? FOLLOWED.photon : FOLLOWED.lepton);
      factor *= generation.length / followed.length;
      born = [];
      for (const particle of followed) {
        if (photons) followPhoton(world, particle);
        else total += factor * stepsOf(particle);
      }
      spent += born.length;
      generation = born;
    }
    if (spent > BUDGET) break;
  }
  return Math.round(total / primaries);
}

/** Steps for each primary, its descendants included. The same for every seed. */
export function estimateSteps(problem: Problem): number {
  try {
    return problem.isWorkForeseen ? problem.derived.steps_per_particle : trial(problem);
  } catch (error) {
    // The run itself will say what is wrong.
    if (error instanceof RunError) return problem.derived.steps_per_particle;
    throw error;
  }
}
