// Holds two engines' tallies of the same primaries against each other. Both draw the same random numbers, so the scatter
// of their differences from group to group is a far finer measure than either's error bar.

import type { Problem } from '../../src/plan/problem.ts';
import { sum } from '../../src/results/estimates.ts';
import { primaryCount, referenceEnergyOf } from '../../src/results/findings.ts';
import { polarizationKeysOf } from '../../src/results/polarization.ts';
import { SPECIES } from '../../src/setup.ts';
import { binCount, momentCell, polarizationCell, polarizationSection, SECTION } from '../../src/tally/layout.ts';
import { readCell, type Section, type Tally } from '../../src/tally/sums.ts';

export interface Difference {
  of: string;
  /** As shares of the reference's value, or for a polarization of its number of particles. */
  difference: number;
  allowed: number;
}

const SIGMAS = 6;
/** For single precision, whose bias no number of primaries averages out. */
const ROUNDING = 1e-3;

interface Measure {
  of: string;
  byGroup: Float64Array;
  /** What its differences are relative to, if not itself. */
  scale?: Float64Array;
}

function measures(problem: Problem, { words, sections }: Tally): Measure[] {
  const combined = (section: Section, terms: [cell: number, factor: number][]): Float64Array => {
    const sums = new Float64Array(section.groups);
    for (const [cell, factor] of terms) {
      for (const [group, value] of readCell(words, section, cell).entries()) sums[group] += factor * value;
    }
    return sums;
  };
  const [moments, polarization] = [sections[SECTION.moments], polarizationSection(sections)];
  const ofSpecies = SPECIES.flatMap((species): Measure[] => {
    const count = combined(moments, [[momentCell(species, 'weight'), 1]]);
    const energy = combined(moments, [
      [momentCell(species, 'weight'), referenceEnergyOf(problem, species)],
      [momentCell(species, 'above'), 1],
      [momentCell(species, 'below'), -1],
    ]);
    const components = polarizationKeysOf(species).flatMap((key, component) => {
      const cell = polarizationCell(species, component);
      return polarization
        ? {
            of: `${species} ${key}`,
            byGroup: combined(polarization, [
              [cell, 1],
              [cell + 1, -1],
            ]),
            scale: count,
          }
        : [];
    });
    return [{ of: `${species} number`, byGroup: count }, { of: `${species} energy`, byGroup: energy }, ...components];
  });
  // The second moment about the axis's middle follows both a shift and a change of width.
  const ofHistograms = problem.histograms.flatMap((histogram, index) =>
    histogram.axes.map(({ of, bins }, axis): Measure => {
      const stride = axis === 0 ? binCount(histogram) / bins : 1;
      const distance = (cell: number): number => ((Math.floor(cell / stride) % bins) + 0.5) / bins - 0.5;
      const terms = Array.from({ length: binCount(histogram) }, (_, cell): [number, number] => [
        cell,
        distance(cell) ** 2,
      ]);
      return { of: `${histogram.name} in ${of}`, byGroup: combined(sections[SECTION.firstHistogram + index], terms) };
    }),
  );
  return [...ofSpecies, ...ofHistograms];
}

/** Of all that either tally holds any of. They agree where no difference is larger than is allowed. */
export function differences(problem: Problem, tried: Tally, reference: Tally): Difference[] {
  const theirs = measures(problem, tried);
  return measures(problem, reference).flatMap(({ of, byGroup, scale = byGroup }, index) => {
    const other = theirs[index];
    const size = sum(scale) || sum(other.scale ?? other.byGroup);
    if (size === 0) return [];
    const gaps = other.byGroup.map((value, group) => value - byGroup[group]).slice(0, primaryCount(reference));
    const mean = sum(gaps) / gaps.length;
    const sigma = Math.sqrt((sum(gaps.map((gap) => (gap - mean) ** 2)) * gaps.length) / (gaps.length - 1));
    return { of, difference: sum(gaps) / size, allowed: (SIGMAS * sigma) / size + ROUNDING };
  });
}
