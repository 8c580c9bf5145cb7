import { offOrbit } from '../physics/lma/choice.ts';
import { followAveraged } from './averaged.ts';
import { followLeapfrog } from './leapfrog.ts';
import { followOwnSteps } from './own-step.ts';
import type { Particle, World } from './particle.ts';

export function followLepton(world: World, lepton: Particle): void {
  const { pushing } = world.problem;
  if (pushing === 'fixed-step') followLeapfrog(world, lepton);
  else if (pushing === 'own-step') followOwnSteps(world, lepton);
  else {
    const progress = followAveraged(world, lepton);
    if (!progress) return;
    world.count('handed_over');
    followOwnSteps({ ...world, problem: offOrbit(world.problem) }, lepton, progress);
  }
}
