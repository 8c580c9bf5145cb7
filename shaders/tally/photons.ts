// Which photons are tallied as they are emitted, and which wait in a queue.

import { followsPhotons, type Problem } from '../../src/plan/problem.ts';

const writesPhotons = ({ particleOutput }: Problem): boolean => particleOutput?.species.includes('photon') ?? false;

/** Whether some photons are kept as particles. */
export const queuesPhotons = (problem: Problem): boolean => followsPhotons(problem) || writesPhotons(problem);

/** Whether photons with no candidate point ahead are tallied as they are emitted. Unpolarized, the fixed step queues all or none. */
export const talliesAtBirth = (problem: Problem): boolean =>
  problem.pushing === 'fixed-step' && !problem.physics.polarization ? !queuesPhotons(problem) : !writesPhotons(problem);
