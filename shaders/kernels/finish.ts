// The kernels that tally a generation once all of it has left the fields.

import { isWeighted } from '../../src/beam/sample.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { carriesPolarization, SPECIES, type Species, tracksPolarization } from '../../src/setup.ts';
import { COUNTERS, counterCell, PRIMARY_WEIGHT_CELL } from '../../src/tally/layout.ts';
import { queuesPhotons, talliesAtBirth } from '../tally/photons.ts';
import { inOneLoop } from '../tally/sums.ts';
import { traced } from '../tally/tracks.ts';
import { constants, wgsl } from '../wgsl.ts';
import { recordCode } from './record.ts';

const speciesCode = ({ particleOutput, physics }: Problem, species: Species): string => wgsl`
    addMoments(it, ${species.toUpperCase()}_MOMENTS, ${species.toUpperCase()}_REFERENCE);
#if ${carriesPolarization(physics, species)}
    addPolarization(it.slot, ${species.toUpperCase()}_POLARIZATION, it.weight * it.polarization);
#endif
    ${species}Histograms(it, placeOf(particle));
#if ${particleOutput?.species.includes(species)}
    record(particle, it, ${SPECIES.indexOf(species)}u);
#endif`;

const countsCode = (own: [string, string][]): string =>
  inOneLoop('count(it.slot, first, second)', [
    ['COUNT_PRIMARIES', 'u32(it.primary)'],
    ['COUNT_MISSED', 'u32(has(particle, FLAG_MISSED))'],
    ['COUNT_STARTED_IN_PULSE', 'u32(has(particle, FLAG_STARTED_IN_PULSE))'],
    ['COUNT_REFLECTED', 'u32(has(particle, FLAG_FORWARD) & (particle.p.z > 0.0))'],
    ['COUNT_UNFINISHED', 'u32(has(particle, FLAG_UNFINISHED))'],
    ...own,
  ]);

const PAIR_COUNTS: [string, string][] = [
  ['COUNT_PAIRS', 'flight.pairs'],
  ['COUNT_NLO_FALLBACKS', 'flight.fallbacks'],
];

/** Of the photons that a lepton has summed as it emitted them. */
const EMITTED_MOMENTS: [string, string][] = [
  ['PHOTON_MOMENTS + MOMENT_WEIGHT', 'it.weight * f32(tallied)'],
  ['PHOTON_MOMENTS + MOMENT_ABOVE', 'it.weight * flight.photonEnergy'],
  ['PHOTON_MOMENTS + MOMENT_SQUARE', 'it.weight * flight.photonSquare'],
];

const BELOW_REFERENCE: [string, string] = [
  'PHOTON_MOMENTS + MOMENT_BELOW',
  'it.weight * f32(tallied) * PHOTON_REFERENCE',
];

export const finishCode = (problem: Problem): string => wgsl`
${constants('COUNT', Object.fromEntries(COUNTERS.map((counter) => [counter, counterCell(counter)])))}
${problem.particleOutput ? recordCode(problem, problem.particleOutput) : ''}

fn flightOf(index: u32, particle: Particle) -> Flight {
  if (has(particle, FLAG_NEW)) { return Flight(); }
  return flights[index];
}

fn finalOf(particle: Particle, mass: f32, photons: u32) -> Final {
  let energy = energyOf(particle.p, mass);
  return Final(particle.p, mass, energy, particle.weight, particle.birthChi, particle.primaryMinus, photons, particle.slot, job.generation == 0u,
    ${tracksPolarization(problem.physics) ? 'select(particle.polarization, BEAM_AXES * particle.polarization, mass > 0.0)' : ''});
}

// A primary photon has lost weight to its pairs, so the weight is read from the beam again.
fn primaryWeight(particle: Particle) -> f32 {
#if ${isWeighted(problem.beam)}
  if (job.generation == 0u) { return sampleBeam(particle.id, particle.slot).weight; }
#endif
  return f32(job.generation == 0u);
}

@compute @workgroup_size(WORKGROUP)
fn finishLeptons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let particle = particles[invocation.x];
  let flight = flightOf(invocation.x, particle);
  ${traced(problem, 'traceEnd(particle, flight.photons);')}
  let it = finalOf(particle, 1.0, flight.photons);
#if ${talliesAtBirth(problem) && queuesPhotons(problem)}
  let tallied = flight.photons - flight.queuedPhotons;
  countSecondaries(it.slot, tallied);
#else
  let tallied = flight.photons;
#endif
  ${countsCode([
    ['COUNT_STEPS', 'flight.steps'],
    ['COUNT_SLOW_EMISSIONS', 'flight.slowEmissions'],
    ['COUNT_EMISSIONS', 'flight.photons'],
    ['COUNT_WEAK_EMISSIONS', 'flight.weakEmissions'],
    ['COUNT_HANDED_OVER', 'u32(has(particle, FLAG_HANDED_OVER))'],
  ])}
  ${inOneLoop('deposit(MOMENTS, it.slot, first, second)', [
    [`${PRIMARY_WEIGHT_CELL}u`, 'primaryWeight(particle)'],
    ...(talliesAtBirth(problem) ? EMITTED_MOMENTS : []),
    ...(talliesAtBirth(problem) && problem.beam.species === 'photon' ? [BELOW_REFERENCE] : []),
  ])}
  addEmittedSpreads(it, flight);
#if ${talliesAtBirth(problem) && problem.physics.polarization}
  addPolarization(it.slot, PHOTON_POLARIZATION, it.weight * flight.photonStokes);
#endif
#if ${problem.physics.pairs !== 'none' || problem.beam.species === 'positron'}
  if (has(particle, FLAG_POSITRON) && it.weight > 0.0) {${speciesCode(problem, 'positron')}}
#endif
#if ${problem.physics.pairs !== 'none' || problem.beam.species === 'electron'}
  if (!has(particle, FLAG_POSITRON) && it.weight > 0.0) {${speciesCode(problem, 'electron')}}
#endif
  reportFaults();
}

@compute @workgroup_size(WORKGROUP)
fn finishPhotons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let particle = particles[invocation.x];
  let it = finalOf(particle, 0.0, 0u);
  let flight = flightOf(invocation.x, particle);
  ${traced(problem, `traceEnd(particle, ${problem.physics.pairs === 'none' ? '0u' : '2u * flight.pairs'});`)}
  ${countsCode(problem.physics.pairs === 'none' ? [] : PAIR_COUNTS)}
  deposit(MOMENTS, it.slot, ${PRIMARY_WEIGHT_CELL}u, primaryWeight(particle));
  if (it.weight > 0.0 && !has(particle, FLAG_PROBE)) {${speciesCode(problem, 'photon')}}
  reportFaults();
}
`;
