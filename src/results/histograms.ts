// A histogram's bins, total, means and spreads.

import { ELECTRON_MASS_MEV } from '../constants.ts';
import { roundTo } from '../input/numbers.ts';
import type { Problem } from '../plan/problem.ts';
import type { Histogram, Quantity } from '../setup.ts';
import { edgesOf } from '../tally/binning.ts';
import { binCount, histogramSections, SPREAD_WEIGHT_CELL, signedCell, spreadCell } from '../tally/layout.ts';
import { countsAll, MEASURES, membership, signedWeightOf, spreadsOf } from '../tally/quantities.ts';
import { readCell, type Section, type Tally } from '../tally/sums.ts';
import { filled, isCountRandom, meanAndSpread, ratio, sum, times } from './estimates.ts';
import { effectivePrimaries, judged, primariesBehindMean, unreliableBins } from './reliability.ts';
import type { Estimate, HistogramResult, SpeciesResult } from './result.ts';

/** A tally, with the primaries' weights by group and their number. */
interface Run {
  problem: Problem;
  tally: Tally;
  byGroup: Float64Array;
  count: number;
}

/** A spread below this share of the mean is the rounding of double precision. */
const RESOLVED_SPREAD = 2 ** -25;

const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, group) => value - b[group]);

function addTo(total: Float64Array, part: Float64Array): void {
  for (let group = 0; group < part.length; group++) total[group % total.length] += part[group];
}

/** Whether chance decides how much the histogram holds. */
function isTotalRandom({ problem }: Run, histogram: Histogram): boolean {
  const { species, where, screen } = histogram;
  const { primaries, secondaries } = membership(histogram);
  if (species !== problem.beam.species || !primaries) return isCountRandom(problem, species);
  return where !== undefined || screen !== undefined || (secondaries && isCountRandom(problem, species));
}

/** The estimates that have sums of their own. A tally that an earlier release began has none. */
function spreadResults(run: Run, histogram: Histogram, section: Section) {
  const read = (cell: number) => readCell(run.tally.words, section, cell);
  const [weight, groups] = [read(SPREAD_WEIGHT_CELL), filled(run.byGroup)];
  const behind = (sums: Float64Array): number => effectivePrimaries(sums, groups, run.count);
  const ofWeight = sum(weight) > 0 || isTotalRandom(run, histogram) ? behind(weight) : Infinity;
  const axes = spreadsOf(histogram).map((of, i): [Quantity, { mean: Estimate; rms: Estimate }] => {
    const first = difference(read(spreadCell(i, 'above')), read(spreadCell(i, 'below')));
    const { mean, spread, centred } = meanAndSpread(weight, first, read(spreadCell(i, 'square')), groups);
    const varies = spread.value > RESOLVED_SPREAD * Math.abs(mean.value);
    const ofMean = varies ? Math.min(ofWeight, primariesBehindMean(first, weight, groups, run.count)) : ofWeight;
    const inUnit = (estimate: Estimate, effective: number) => judged(times(estimate, MEASURES[of].factor), effective);
    if (!varies) return [of, { mean: inUnit({ ...mean, error: 0 }, ofMean), rms: inUnit(times(spread, 0), ofMean) }];
    return [of, { mean: inUnit(mean, ofMean), rms: inUnit(spread, Math.min(ofMean, behind(centred))) }];
  });
  return { weight, axes: new Map(axes) };
}

/** The bins, then the underflow and the overflow; and the sums of them all, by group. */
function readBins(run: Run, histogram: Histogram, section: Section, signed?: Section) {
  const [primaries, all, allSigned] = [0, 1, 2].map(() => new Float64Array(section.groups));
  addTo(primaries, run.byGroup);
  const groups = filled(primaries);
  const unit = histogram.weight === 'energy' ? ELECTRON_MASS_MEV : 1;
  const isSigned = signedWeightOf(histogram) !== undefined;
  const cells = Array.from({ length: binCount(histogram) + 2 }, (_, cell) => {
    const sums = readCell(run.tally.words, section, cell);
    const [above, below] = signed
      ? [0, 1].map((side) => readCell(run.tally.words, signed, signedCell(cell) + side))
      : [];
    const summed = above && difference(above, below);
    addTo(all, sums);
    if (summed) addTo(allSigned, summed);
    const plain = times(ratio(sums, primaries, groups), unit);
    return {
      plain: plain.value,
      content: isSigned ? ratio(summed, primaries, groups) : plain,
      mean: summed && ratio(summed, sums, groups),
      effective: effectivePrimaries(sums, groups, run.count),
    };
  });
  return { cells, primaries, groups, unit, all, allSigned };
}

function selectionOf({ lengthUnit }: Problem, { where, screen }: Histogram): Partial<HistogramResult> {
  const cuts = where?.map(({ of, ...bounds }) => {
    const given = Object.entries(bounds).flatMap(([side, bound]) =>
      bound === null ? [] : [[side, roundTo(bound * MEASURES[of].factor, 14)]],
    );
    return [of, Object.fromEntries(given)];
  });
  return {
    ...(cuts && { where: Object.fromEntries(cuts) }),
    ...(screen !== undefined && { screen_m: roundTo(screen * lengthUnit, 14) }),
  };
}

/** `species` is the result of the histogram's own. */
export function histogramResult(run: Run, index: number, species: SpeciesResult): HistogramResult {
  const { problem, tally, byGroup, count } = run;
  const histogram = problem.histograms[index];
  const sections = histogramSections(tally.sections, histogram, index);
  const { cells, primaries, groups, unit, all, allSigned } = readBins(run, histogram, sections.bins, sections.signed);
  const [overflow, underflow] = cells.splice(-2).reverse();
  const spreads = sections.spreads && spreadResults(run, histogram, sections.spreads);

  const judgedBy = (estimate: Estimate, sums: Float64Array, among: number): Estimate =>
    sum(sums) > 0 || isTotalRandom(run, histogram)
      ? judged(estimate, effectivePrimaries(sums, among, count))
      : estimate;
  function total(): Estimate {
    if (countsAll(histogram)) return species.per_primary;
    if (signedWeightOf(histogram)) return judgedBy(ratio(allSigned, primaries, groups), all, groups);
    const [sums, over] = spreads ? [spreads.weight, byGroup] : [all, primaries];
    const estimate = times(ratio(sums, over, filled(over)), unit);
    return histogram.weight === 'count' && !isTotalRandom(run, histogram)
      ? estimate
      : judgedBy(estimate, sums, filled(over));
  }

  const ofSpecies = { mean: species.mean_energy_mev, rms: species.std_energy_mev };
  const axes = histogram.axes.map((axis) => ({
    of: axis.of,
    unit: MEASURES[axis.of].unit,
    scale: axis.scale,
    edges: edgesOf(axis),
    ...(axis.of === 'energy' && countsAll(histogram) ? ofSpecies : spreads?.axes.get(axis.of)),
  }));
  const { weight, meanOf } = histogram;
  const unreliable = unreliableBins(
    problem,
    { species: histogram.species, weight, axes, values: cells.map(({ plain }) => plain) },
    cells.map(({ effective }) => effective),
  );
  const factor = meanOf ? MEASURES[meanOf].factor : 1;
  return {
    species: histogram.species,
    weight,
    ...selectionOf(problem, histogram),
    total: total(),
    axes,
    values: cells.map(({ content }) => content.value),
    errors: cells.map(({ content }) => content.error),
    underflow: underflow.content.value,
    overflow: overflow.content.value,
    unreliable,
    ...(meanOf && {
      mean_of: {
        of: meanOf,
        unit: MEASURES[meanOf].unit,
        mean: judgedBy(times(ratio(allSigned, all, groups), factor), all, groups),
        values: cells.map(({ mean }) => mean.value * factor),
        errors: cells.map(({ mean }) => mean.error * factor),
        unreliable,
      },
    }),
  };
}
