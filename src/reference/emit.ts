// Steps (5) to (7), which every pusher shares: a candidate is thinned, and its photon joins the world.

import { candidateRate, drawCandidate, thinCandidate } from '../physics/emission.ts';
import { exponential, randomWords, STREAM, secondaryId, type Words } from '../physics/random.ts';
import { MIN_EMITTING_MOMENTUM, splitMomentum } from '../physics/recoil.ts';
import { type Problem, SLOW_GAMMA, WEAK_AMPLITUDE } from '../plan/problem.ts';
import { tracksPolarization } from '../setup.ts';
import { norm, type Vec3 } from '../vector.ts';
import { type Bearings, polarizedCandidate } from './models/polarized-emission.ts';
import { childOf, type Particle, UNPOLARIZED, type World } from './particle.ts';

/** Per unit of |F⊥|dt, probes included. */
export const candidatesPerImpulse = ({ physics, probes }: Problem): number => candidateRate(physics) * (probes ? 2 : 1);

export const eventWords = ({ problem }: World, { id }: Particle, draw: number): Words =>
  randomWords(problem.numerics.seed, id, STREAM.event, draw);

export const isProbe = ({ probes }: Problem, words: Words): boolean => probes && words[1] % 2 === 1;

/** One of a lepton's candidates: its number, and that number's `eventWords`. */
export interface Draw {
  draw: number;
  words: Words;
}

/** A photon as it leaves its lepton. `amplitude` is the lasers' local a0. */
interface Photon {
  p: Vec3;
  chi: number;
  gamma: number;
  amplitude: number;
  /** In the stored basis. Only with `physics.polarization`. */
  stokes?: Vec3;
}

/** The photon starts where `lepton` is. */
export function release(world: World, lepton: Particle, leaving: Photon, { draw, words }: Draw) {
  const { problem } = world;
  const { p, chi, gamma, amplitude, stokes: polarization = UNPOLARIZED } = leaving;
  const [low, high] = randomWords(problem.numerics.seed, lepton.id, STREAM.childId, draw);
  const photon = childOf(lepton, { species: 'photon', id: secondaryId(low, high), p, birthChi: chi, polarization });
  if (isProbe(problem, words)) {
    world.spawn({ ...photon, role: 'probe', weight: photon.weight * Math.exp(-problem.probeDepth) });
    return;
  }
  const probed = problem.probes && lepton.generation === 0 && exponential(words[0]) > problem.probeDepth;
  world.spawn(probed ? { ...photon, role: 'probed' } : photon);
  lepton.photons++;
  world.count('emissions');
  if (gamma < SLOW_GAMMA) world.count('slow_emissions');
  if (amplitude < WEAK_AMPLITUDE && !problem.frame.window) world.count('weak_emissions');
}

/** The lepton at a candidate. `impulse` is |F⊥|τ, and candidates come `dilution` times as often as they need to. */
interface Site {
  p: Vec3;
  /** The photon's cone is around this. */
  aim: Vec3;
  gamma: number;
  chi: number;
  impulse: number;
  dilution: number;
  amplitude: number;
  /** Asked for only with polarization or spin. */
  bearings(): Bearings;
}

/** Returns the momentum after the recoil, or null if there is none. The lepton's spin is changed in place. */
export function emit(world: World, lepton: Particle, site: Site, candidate: Draw): Vec3 | null {
  const { physics, numerics } = world.problem;
  const { p, chi } = site;
  const probe = isProbe(world.problem, candidate.words);
  const depth = probe ? world.problem.probeDepth : 0;
  const drawn = drawCandidate(physics, chi, site.impulse, candidate.words, depth);
  if (!drawn || (probe && lepton.generation > 0) || norm(p) < MIN_EMITTING_MOMENTUM) return null;
  const polarized = tracksPolarization(physics)
    ? polarizedCandidate(world.problem, lepton.polarization, site, drawn)
    : null;
  const emission = thinCandidate(physics, drawn, candidate.words, site.dilution, polarized?.favour);
  if (polarized && physics.spin && !probe) lepton.polarization = polarized.spinAfter(emission);
  if (!emission) return null;

  const random = (attempt: number): Words =>
    randomWords(numerics.seed, lepton.id, STREAM.angle, candidate.draw, attempt);
  const after = splitMomentum(p, site.aim, chi, emission, physics.angles === 'resolved' ? random : null);
  release(world, lepton, { ...site, p: after.photon, stokes: polarized?.stokes(emission, after.photon) }, candidate);
  return physics.recoil === 'quantum' && !probe ? after.lepton : null;
}
