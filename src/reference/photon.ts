// A photon moves in a straight line, so it needs no steps: it jumps between candidate points, which come at a rate
// above any that the field can give, and decays at each with the ratio of the two rates.

import { RunError } from '../errors.ts';
import { encounter, moveRay, NEVER, timeToPulse } from '../fields/encounter.ts';
import { PAIR_THRESHOLD, PAIR_WEIGHT_GROWTH } from '../physics/pairs.ts';
import { afterNoEvent } from '../physics/polarized.ts';
import { exponential, randomWords, STREAM, secondaryId, uniform, type Words } from '../physics/random.ts';
import { END_OF_RIDE } from '../plan/polarization.ts';
import { maxCandidates, PAIR_STEP_MESSAGE, renewsBounds, skipsGaps } from '../plan/problem.ts';
import { endOf } from '../setup.ts';
import { dot, norm } from '../vector.ts';
import { birefringencePace, birefringentTurn } from './models/birefringence.ts';
import { lmaPairs } from './models/lma-pairs.ts';
import { localPairs } from './models/local-pairs.ts';
import type { PairChance, PairCreation } from './models/model.ts';
import { childOf, type Particle, UNPOLARIZED, type World } from './particle.ts';

function makePair(world: World, photon: Particle, chance: PairChance, share: number, draw: number): void {
  const { numerics } = world.problem;
  const random = (stream: number, attempt = 0): Words => randomWords(numerics.seed, photon.id, stream, draw, attempt);
  const ids = random(STREAM.childId);
  const spins = chance.spins?.(photon.polarization) ?? [UNPOLARIZED, UNPOLARIZED];
  for (const [i, p] of chance.momenta((attempt) => random(STREAM.angle, attempt)).entries()) {
    const id = secondaryId(ids[2 * i], ids[2 * i + 1]);
    const species = i ? 'electron' : 'positron';
    const lepton = childOf(photon, { species, id, p, birthChi: chance.chi, polarization: spins[i] });
    world.spawn({ ...lepton, weight: photon.weight * share });
  }
  world.count('pairs');
  if (chance.fallback) world.count('nlo_fallbacks');
}

const noPairs = (): PairCreation => ({ bound: 0, tryPair: () => null });

export function followPhoton(world: World, photon: Particle): void {
  const { physics, frame, numerics, pairWeight, weightedPace, probeDepth } = world.problem;
  const mayDecay = physics.pairs !== 'none' && norm(photon.p) >= PAIR_THRESHOLD;
  if (!mayDecay && !physics.polarization) return;
  const model = !mayDecay ? noPairs : physics.pairs === 'lma' ? lmaPairs : localPairs;
  const bounds = () => ({
    ...model(world, photon),
    leastPace: physics.polarization ? birefringencePace(world, photon) : 0,
  });
  const renews = renewsBounds(world.problem);
  let { bound, tryPair, leastPace } = bounds();
  // Weighting splits off a light pair, more often, and leaves the photon the rest. A pair's own photons are not split.
  let leastShare = photon.generation < 2 ? pairWeight * (photon.role === 'probe' ? Math.exp(probeDepth) : 1) : 1;

  for (let draw = 0; photon.weight > 0; draw++) {
    if (draw > 0 && renews) ({ bound, tryPair, leastPace } = bounds());
    const rate = Math.max(Math.min(bound / leastShare, weightedPace), bound, leastPace);
    const wait = skipsGaps(world.problem) ? timeToPulse(frame, photon, 0) : 0;
    if (wait === NEVER) return;
    const start = { ...photon };
    moveRay(start, 0, wait);
    const left = frame.window ? endOf(frame.window) - photon.time : encounter(frame, start, 0).leave;
    const words = randomWords(numerics.seed, photon.id, STREAM.event, draw);
    const gap = exponential(words[0]) / rate;
    if (!(gap < left)) return;
    if (physics.polarization && !frame.window && left >= NEVER && start.time + gap > END_OF_RIDE) return;
    if (!frame.window && draw === maxCandidates(world.problem)) {
      world.count('unfinished');
      return;
    }
    moveRay(photon, 0, wait + gap);

    const chance = tryPair(words, rate);
    const { probability: unpolarized = 0, dichroism = UNPOLARIZED } = chance ?? {};
    const probability = unpolarized - dot(dichroism, photon.polarization);
    if (probability > 1) throw new RunError(PAIR_STEP_MESSAGE);
    if (chance && uniform(words[2]) * leastShare < probability) {
      const share = Math.max(probability, leastShare);
      if (photon.role !== 'probed') makePair(world, photon, chance, share, draw);
      photon.weight *= 1 - share;
      leastShare = Math.min(PAIR_WEIGHT_GROWTH * share, 1);
    }
    if (physics.polarization) {
      const turn = birefringentTurn(world, photon, rate);
      photon.polarization = afterNoEvent(photon.polarization, unpolarized, dichroism, turn);
    }
  }
}
