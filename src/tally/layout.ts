// Which sums a run keeps. Both engines, and the shaders' offsets, follow this one layout.

import { KeyError } from '../errors.ts';
import { type Beam, type Histogram, type Setup, SPECIES, type Species, tracksPolarization } from '../setup.ts';
import { type Section, sectionWords } from './sums.ts';

export const COUNTERS = [
  'primaries',
  'steps',
  'missed',
  'started_in_pulse',
  'reflected',
  'unfinished',
  'slow_emissions',
  'pairs',
  'nlo_fallbacks',
  'emissions',
  'weak_emissions',
  'handed_over',
] as const;
export type Counter = (typeof COUNTERS)[number];

/** Σw, then Σw·d for d > 0, Σw·|d| for d < 0 and Σw·d², where d is the energy less the species' reference. */
export const MOMENTS = ['weight', 'above', 'below', 'square'] as const;
export type Moment = (typeof MOMENTS)[number];

export const SECTION = { counters: 0, moments: 1, firstHistogram: 2 } as const;

export const counterCell = (counter: Counter): number => COUNTERS.indexOf(counter);
export const PRIMARY_WEIGHT_CELL = 0;
export const momentCell = (species: Species, moment: Moment): number =>
  1 + SPECIES.indexOf(species) * MOMENTS.length + MOMENTS.indexOf(moment);

/** The last section, and only of a run that tracks polarization. */
const POLARIZATION = 'polarization';
export const polarizationSection = (sections: Section[]): Section | undefined =>
  sections.find(({ name }) => name === POLARIZATION);

/** Σw·v for a component v > 0, and in the next cell Σw·|v| for v < 0. */
export const polarizationCell = (species: Species, component: number): number =>
  2 * (3 * SPECIES.indexOf(species) + component);

/** A histogram's cells are its bins, then its underflow and its overflow. */
export const binCount = (histogram: Histogram): number => histogram.axes.reduce((n, axis) => n * axis.bins, 1);

/** An error bar from G groups is itself uncertain by 1/√(2G). Large histograms take fewer, to stay small. */
export const GROUPS = { most: 256, few: 16, least: 8 };
const HISTOGRAM_WORDS = 2 ** 22;
/** 128 MiB: the largest buffer that every adapter binds. */
const TALLY_WORDS = 2 ** 25;

/** Sums from 2^low up to 2^high. */
const span = (low: number, high: number) => ({ exponent: low, width: Math.ceil((high - low) / 32) });

/** The least and the greatest weight of a primary that the sums allow for. */
function weightRange({ source }: Beam): [number, number] {
  if (source.kind === 'listed') return [Math.max(source.minWeight, 2 ** -24), source.maxWeight];
  return source.importance ? [source.importance.minWeight, 4] : [1, 1];
}

export function planSections({ beam, histograms, physics }: Setup, pairWeight: number): Section[] {
  const [least, greatest] = weightRange(beam);
  const light = Math.floor(Math.log2(least * pairWeight));
  const heavy = Math.ceil(Math.log2(greatest));
  const weighted = least < 1 || pairWeight < 1;
  const rangeOf = ({ weight }: Histogram) => {
    if (weight === 'energy') return span(light - 48, heavy + 80);
    return weighted ? span(light - 24, heavy + 56) : span(0, 64);
  };

  const polarization = {
    name: POLARIZATION,
    groups: GROUPS.most,
    cells: 6 * SPECIES.length,
    ...span(light - 80, heavy + 80),
  };

  for (const fewest of [GROUPS.few, GROUPS.least]) {
    const parts = [
      { name: 'counters', groups: GROUPS.most, cells: COUNTERS.length, ...span(0, 64) },
      {
        name: 'moments',
        groups: GROUPS.most,
        cells: 1 + SPECIES.length * MOMENTS.length,
        ...span(light - 80, heavy + 112),
      },
      ...histograms.map((histogram) => {
        const [cells, range] = [binCount(histogram) + 2, rangeOf(histogram)];
        const fitting = 2 ** Math.floor(Math.log2(HISTOGRAM_WORDS / histograms.length / (cells * range.width)));
        const groups = Math.min(Math.max(fitting, fewest), GROUPS.most);
        return { name: `histogram ${histogram.name}`, groups, cells, ...range };
      }),
      ...(tracksPolarization(physics) ? [polarization] : []),
    ];
    let offset = 0;
    const sections = parts.map((part) => {
      const section = { ...part, offset };
      offset += sectionWords(section);
      return section;
    });
    if (offset <= TALLY_WORDS) return sections;
  }
  throw new KeyError('histograms', 'with their weights and error bars they need more than 128 MiB. Use fewer bins.');
}
