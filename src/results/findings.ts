// From sums to estimates. A primary's descendants all fall in its group, so groups are independent,
// and their scatter gives error bars that allow for every correlation within a shower.

import { beamSize } from '../beam/sample.ts';
import { ELECTRON_MASS_MEV } from '../constants.ts';
import type { Problem } from '../plan/problem.ts';
import { carriesPolarization, type Histogram, type Species } from '../setup.ts';
import { edgesOf, RESULT_UNITS } from '../tally/binning.ts';
import {
  binCount,
  type Counter,
  counterCell,
  MOMENTS,
  momentCell,
  PRIMARY_WEIGHT_CELL,
  polarizationCell,
  polarizationSection,
  SECTION,
} from '../tally/layout.ts';
import { readCell, type Section, type Tally } from '../tally/sums.ts';
import { polarizationKeysOf } from './polarization.ts';
import { effectivePrimaries, judged, unreliableBins } from './reliability.ts';
import type { Counts, Estimate, Findings, HistogramResult, SpeciesResult } from './result.ts';
import { emptyHistogramWarnings, runWarnings } from './warnings.ts';

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
const times = ({ value, error }: Estimate, factor: number): Estimate => ({
  value: value * factor,
  error: error * factor,
});

const count = (tally: Tally, counter: Counter): number =>
  sum(readCell(tally.words, tally.sections[SECTION.counters], counterCell(counter)));

export const primaryCount = (tally: Tally): number => count(tally, 'primaries');
export const particleSteps = (tally: Tally): number => count(tally, 'steps');

/** Σtop/Σbottom and its error, from `groups` groups that hold a primary. */
function ratio(top: Float64Array, bottom: Float64Array, groups: number): Estimate {
  const total = sum(bottom);
  if (total === 0) return { value: 0, error: 0 };
  const value = sum(top) / total;
  let scatter = 0;
  for (let group = 0; group < top.length; group++) scatter += (top[group] - value * bottom[group]) ** 2;
  return { value, error: groups > 1 ? Math.sqrt((scatter * groups) / (groups - 1)) / total : 0 };
}

const filled = (primaries: Float64Array): number => primaries.filter((weight) => weight > 0).length;

export const referenceEnergyOf = (problem: Problem, species: Species): number =>
  species === problem.beam.species ? problem.referenceEnergy : 0;

/** Whether the physics leaves the species' number, or its being absent, to chance. */
function isCountRandom({ beam, physics }: Problem, species: Species): boolean {
  const emits = beam.species !== 'photon' && physics.emission !== 'none';
  const makesPairs = physics.pairs !== 'none' && (emits || beam.species === 'photon');
  return makesPairs || (emits && species === 'photon');
}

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
  const shift = ratio(first, weight, groups);
  const centred = square.map((value, group) => value - shift.value * (2 * first[group] - shift.value * weight[group]));
  const variance = ratio(centred, weight, groups);
  const spread = Math.sqrt(Math.max(variance.value, 0));
  const spreadError = spread > 0 ? Math.min(variance.error / (2 * spread), Math.sqrt(variance.error)) : 0;
  const perPrimary = ratio(weight, primaries, groups);
  const energy = first.map((value, group) => value + reference * weight[group]);

  const behind = (sums: Float64Array): number => effectivePrimaries(sums, groups, primaryCount(tally));
  const ofCount = isCountRandom(problem, species) ? behind(weight) : Infinity;
  // The beam's mean energy may rest on the few primaries that lost any.
  const distance = above.map((value, group) => value + below[group]);
  const ofEnergy = Math.min(ofCount, ...[weight, distance].filter((sums) => sum(sums) > 0).map(behind));
  const ofSpread = spread > 0 ? Math.min(ofEnergy, behind(centred)) : ofEnergy;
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
    std_energy_mev: inMeV({ value: spread, error: spreadError }, ofSpread),
    ...Object.fromEntries(polarization),
  };
}

function histogramResult(
  problem: Problem,
  histogram: Histogram,
  tally: Tally,
  section: Section,
  byGroup: Float64Array,
): HistogramResult {
  const primaries = new Float64Array(section.groups);
  for (const [group, weight] of byGroup.entries()) primaries[group % section.groups] += weight;
  const groups = filled(primaries);
  const unit = histogram.weight === 'energy' ? ELECTRON_MASS_MEV : 1;
  const count = primaryCount(tally);
  const cell = (index: number) => {
    const sums = readCell(tally.words, section, index);
    const { value, error } = times(ratio(sums, primaries, groups), unit);
    return { value, error, effective: effectivePrimaries(sums, groups, count) };
  };
  const bins = Array.from({ length: binCount(histogram) }, (_, index) => cell(index));
  const result = {
    species: histogram.species,
    weight: histogram.weight,
    axes: histogram.axes.map((axis) => ({
      of: axis.of,
      unit: RESULT_UNITS[axis.of].unit,
      scale: axis.scale,
      edges: edgesOf(axis),
    })),
    values: bins.map((bin) => bin.value),
    errors: bins.map((bin) => bin.error),
    underflow: cell(bins.length).value,
    overflow: cell(bins.length + 1).value,
  };
  const effective = bins.map((bin) => bin.effective);
  return { ...result, unreliable: unreliableBins(problem, result, effective) };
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
    histogramResult(problem, histogram, tally, tally.sections[SECTION.firstHistogram + i], byGroup),
  ]);
  const histograms = Object.fromEntries(entries);
  const photons = species.photon.per_primary.value * primaries;
  return {
    primaries,
    derived: problem.derived,
    species,
    histograms,
    counts,
    warnings: [
      ...problem.warnings,
      ...runWarnings(problem, primaries, counts, photons),
      ...emptyHistogramWarnings(histograms),
    ],
  };
}
