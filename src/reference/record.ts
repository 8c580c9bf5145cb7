import { massOf } from '../beam/sample.ts';
import { RunError } from '../errors.ts';
import { energyOf, lightFront } from '../physics/push.ts';
import { randomWords, STREAM, uniform } from '../physics/random.ts';
import { NOT_FINITE_MESSAGE, type Problem } from '../plan/problem.ts';
import { referenceEnergyOf } from '../results/findings.ts';
import { carriesPolarization, type Quantity, SPECIES } from '../setup.ts';
import { cellOf, membership } from '../tally/binning.ts';
import { type Moment, momentCell, polarizationCell, polarizationSection, SECTION } from '../tally/layout.ts';
import { deposit } from '../tally/sums.ts';
import { fromAxes } from '../vector.ts';
import { type Particle, reportedPolarization } from './particle.ts';

function measure({ frame }: Problem, particle: Particle, energy: number, quantity: Quantity): number {
  const [x, y, z] = particle.p;
  switch (quantity) {
    case 'energy':
      return energy;
    case 'light_front_fraction':
      return lightFront(particle.p, energy, massOf(particle.species), frame.axis) / particle.primaryMinus;
    case 'theta':
      return Math.atan2(Math.hypot(x, y), 0 - z);
    case 'theta_x':
      return Math.atan2(x + 0, 0 - z);
    case 'theta_y':
      return Math.atan2(y + 0, 0 - z);
    case 'phi':
      return Math.atan2(y + 0, x + 0);
    case 'px':
    case 'py':
    case 'pz':
      return fromAxes(frame.beamAxes, particle.p)[['px', 'py', 'pz'].indexOf(quantity)];
    case 'chi':
      return particle.birthChi;
    case 'photons_per_primary':
      return particle.photons;
  }
}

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
  const section = carriesPolarization(problem.physics, species) && polarizationSection(problem.sections);
  if (section) {
    for (const [i, value] of reportedPolarization(problem, particle).entries()) {
      deposit(words, section, primary, polarizationCell(species, i) + Number(value < 0), weight * Math.abs(value));
    }
  }

  for (const [i, histogram] of problem.histograms.entries()) {
    if (histogram.species !== species) continue;
    if (!membership(histogram)[particle.generation === 0 ? 'primaries' : 'secondaries']) continue;
    const cell = cellOf(histogram, (quantity) => measure(problem, particle, energy, quantity));
    const value = histogram.weight === 'energy' ? weight * energy : weight;
    deposit(words, problem.sections[SECTION.firstHistogram + i], primary, cell, value);
  }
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
