import { massOf } from '../beam/sample.ts';
import { RunError } from '../errors.ts';
import { energyOf } from '../physics/push.ts';
import { randomWords, STREAM, uniform } from '../physics/random.ts';
import { NOT_FINITE_MESSAGE, type Problem } from '../plan/problem.ts';
import { referenceEnergyOf } from '../results/findings.ts';
import { carriesPolarization, SPECIES } from '../setup.ts';
import { type Moment, momentCell, polarizationCell, polarizationSection, SECTION } from '../tally/layout.ts';
import { deposit } from '../tally/sums.ts';
import { fillHistograms } from './histograms.ts';
import { type Particle, reportedPolarization } from './particle.ts';

/** Adds a final particle, which descends from primary number `primary`, to the tally's words. */
export function tallyParticle(problem: Problem, words: Uint32Array, primary: number, particle: Particle): void {
  const { species, weight } = particle;
  const energy = energyOf(particle.p, massOf(species));
  if (!Number.isFinite(energy)) throw new RunError(NOT_FINITE_MESSAGE);
  const addMoment = (moment: Moment, value: number): void =>
    deposit(words, problem.sections[SECTION.moments], primary, momentCell(species, moment), weight * value);
  const distance = energy - referenceEnergyOf(problem, species);
  addMoment('weight', 1);
  addMoment(distance > 0 ? 'above' : 'below', Math.abs(distance));
  addMoment('square', distance * distance);
  const polarization = reportedPolarization(problem, particle);
  const section = carriesPolarization(problem.physics, species) && polarizationSection(problem.sections);
  if (section) {
    for (const [i, value] of polarization.entries()) {
      deposit(words, section, primary, polarizationCell(species, i) + Number(value < 0), weight * Math.abs(value));
    }
  }

  const { p, position, birthChi, birth, primaryMinus, photons } = particle;
  const it = { p, mass: massOf(species), energy, position, birthChi, birth, primaryMinus, photons, polarization };
  fillHistograms(problem, words, primary, particle, it);
}

/** The particle laid out as RECORD if the deck asks for it, and nothing otherwise. */
export function outputRecord({ particleOutput, numerics }: Problem, primary: number, particle: Particle): number[] {
  if (!particleOutput?.species.includes(particle.species)) return [];
  const { minEnergy, maxEnergy, keep } = particleOutput;
  const energy = energyOf(particle.p, massOf(particle.species));
  if (energy < minEnergy || energy > (maxEnergy ?? Infinity)) return [];
  if (uniform(randomWords(numerics.seed, particle.id, STREAM.thinning, 0)[0]) > keep) return [];
  const { id, parent, position, time, p, weight } = particle;
  return [primary, SPECIES.indexOf(particle.species), ...id, ...parent, ...position, time, ...p, weight / keep];
}
