// From sums to estimates.

import { beamSize } from '../beam/sample.ts';
import { ELECTRON_MASS_MEV } from '../constants.ts';
import type { Problem } from '../plan/problem.ts';
import { carriesPolarization, type Species } from '../setup.ts';
import {
  type Counter,
  counterCell,
  MOMENTS,
  momentCell,
  PRIMARY_WEIGHT_CELL,
  polarizationCell,
  polarizationSection,
  SECTION,
} from '../tally/layout.ts';
import { readCell, type Tally } from '../tally/sums.ts';
import { filled, isCountRandom, meanAndSpread, ratio, sum, times } from './estimates.ts';
import { histogramResult } from './histograms.ts';
import { polarizationKeysOf } from './polarization.ts';
import { effectivePrimaries, judged } from './reliability.ts';
import type { Counts, Estimate, Findings, HistogramResult, SpeciesResult } from './result.ts';
import { tracksOf, trackWarnings } from './tracks.ts';
import { emptyHistogramWarnings, runWarnings, screenWarnings } from './warnings.ts';

const count = (tally: Tally, counter: Counter): number =>
  sum(readCell(tally.words, tally.sections[SECTION.counters], counterCell(counter)));

export const primaryCount = (tally: Tally): number => count(tally, 'primaries');
export const particleSteps = (tally: Tally): number => count(tally, 'steps');

export const referenceEnergyOf = (problem: Problem, species: Species): number =>
  species === problem.beam.species ? problem.referenceEnergy : 0;

/** Σw·v of each component of a species' polarization by group, under its name in the result. */
function polarizationSums({ physics }: Problem, tally: Tally, species: Species): [string, Float64Array][] {
  const section = polarizationSection(tally.sections);
  if (!section || !carriesPolarization(physics, species)) return [];
  return polarizationKeysOf(species).map((key, component) => {
    const [above, below] = [0, 1].map((side) =>
      readCell(tally.words, section, polarizationCell(species, component) + side),
    );
    return [key, above.map((value, group) => value - below[group])];
  });
}

function speciesResult(problem: Problem, tally: Tally, species: Species, primaries: Float64Array): SpeciesResult {
  const [weight, above, below, square] = MOMENTS.map((moment) =>
    readCell(tally.words, tally.sections[SECTION.moments], momentCell(species, moment)),
  );
  const groups = filled(primaries);
  const reference = sum(weight) > 0 ? referenceEnergyOf(problem, species) : 0;
  const first = above.map((value, group) => value - below[group]);
  const { mean: shift, spread, centred } = meanAndSpread(weight, first, square, groups);
  const perPrimary = ratio(weight, primaries, groups);
  const energy = first.map((value, group) => value + reference * weight[group]);

  const behind = (sums: Float64Array): number => effectivePrimaries(sums, groups, primaryCount(tally));
  const ofCount = isCountRandom(problem, species) ? behind(weight) : Infinity;
  // The beam's mean energy may rest on the few primaries that lost any.
  const distance = above.map((value, group) => value + below[group]);
  const ofEnergy = Math.min(ofCount, ...[weight, distance].filter((sums) => sum(sums) > 0).map(behind));
  const ofSpread = spread.value > 0 ? Math.min(ofEnergy, behind(centred)) : ofEnergy;
  const inMeV = (estimate: Estimate, effective: number) => judged(times(estimate, ELECTRON_MASS_MEV), effective);
  const polarization = polarizationSums(problem, tally, species).map(([key, sums]) => [
    key,
    judged(ratio(sums, weight, groups), ofCount),
  ]);
  return {
    per_primary: judged(perPrimary, ofCount),
    total: judged(times(perPrimary, beamSize(problem.beam, primaryCount(tally))), ofCount),
    energy_per_primary_mev: inMeV(ratio(energy, primaries, groups), ofEnergy),
    mean_energy_mev: inMeV({ value: reference + shift.value, error: shift.error }, ofEnergy),
    std_energy_mev: inMeV(spread, ofSpread),
    ...Object.fromEntries(polarization),
  };
}

export function summarise(problem: Problem, tally: Tally): Findings {
  const byGroup = readCell(tally.words, tally.sections[SECTION.moments], PRIMARY_WEIGHT_CELL);
  const of = (species: Species): SpeciesResult => speciesResult(problem, tally, species, byGroup);
  const species = { photon: of('photon'), electron: of('electron'), positron: of('positron') };
  const primaries = primaryCount(tally);
  const counts: Counts = {
    missed: count(tally, 'missed'),
    started_in_pulse: count(tally, 'started_in_pulse'),
    reflected: count(tally, 'reflected'),
    unfinished: count(tally, 'unfinished'),
    slow_emissions: count(tally, 'slow_emissions'),
    pairs: count(tally, 'pairs'),
    nlo_fallbacks: count(tally, 'nlo_fallbacks'),
    emissions: count(tally, 'emissions'),
    weak_emissions: count(tally, 'weak_emissions'),
    handed_over: count(tally, 'handed_over'),
  };
  const entries = problem.histograms.map((histogram, i): [string, HistogramResult] => [
    histogram.name,
    histogramResult({ problem, tally, byGroup, count: primaries }, i, species[histogram.species]),
  ]);
  const histograms = Object.fromEntries(entries);
  const tracks = problem.tracks ? tracksOf(problem, tally) : null;
  const photons = species.photon.per_primary.value * primaries;
  return {
    primaries,
    derived: problem.derived,
    species,
    histograms,
    counts,
    ...(tracks && { tracks }),
    warnings: [
      ...problem.warnings,
      ...runWarnings(problem, primaries, counts, photons),
      ...screenWarnings(problem),
      ...emptyHistogramWarnings(histograms),
      ...trackWarnings(tracks ?? []),
    ],
  };
}
