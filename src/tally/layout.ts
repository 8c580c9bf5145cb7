// Which sums a run keeps. Both engines, and the shaders' offsets, follow this one layout.

import { KeyError } from '../errors.ts';
import { type Beam, type Histogram, type Setup, SPECIES, type Species, tracksPolarization } from '../setup.ts';
import { spreadsOf, summedIn } from './quantities.ts';
import { type Section, sectionWords, totalWords } from './sums.ts';
import { trackCount, trackSection } from './tracks.ts';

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

/** Only of a run that tracks polarization. */
const POLARIZATION = 'polarization';
export const polarizationSection = (sections: Section[]): Section | undefined =>
  sections.find(({ name }) => name === POLARIZATION);

/** Σw·v for a component v > 0, and in the next cell Σw·|v| for v < 0. */
export const polarizationCell = (species: Species, component: number): number =>
  2 * (3 * SPECIES.indexOf(species) + component);

/** A histogram's cells are its bins, then its underflow and its overflow. */
export const binCount = (histogram: Histogram): number => histogram.axes.reduce((n, axis) => n * axis.bins, 1);

/** Σw·v of a histogram's cell for v > 0, and in the next cell Σw·|v| for v < 0. */
export const signedCell = (cell: number): number => 2 * cell;

/** Σw of all that enters a histogram, and then the other MOMENTS of each of `spreadsOf`, about 0. */
export const SPREAD_WEIGHT_CELL = 0;
export const spreadCell = (quantity: number, moment: Exclude<Moment, 'weight'>): number =>
  (MOMENTS.length - 1) * quantity + MOMENTS.indexOf(moment);

const SPREADS = 'spreads of ';
const SIGNED = 'signed sums of ';

export const holdsSpreads = ({ name }: Section): boolean => name.startsWith(SPREADS);

/** These come last. A tally that Ritus 0.1 or 0.2 began lacks them, and goes on without. */
export const withoutSpreads = (sections: Section[]): Section[] => sections.filter((section) => !holdsSpreads(section));

export const histogramSections = (sections: Section[], { name }: Histogram, index: number) => ({
  bins: sections[SECTION.firstHistogram + index],
  signed: sections.find((section) => section.name === SIGNED + name),
  spreads: sections.find((section) => section.name === SPREADS + name),
});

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

function planSums({ beam, histograms, physics }: Setup, pairWeight: number): Section[] {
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

  const signedRange = span(light - 80, heavy + 112);
  const spreads = histograms.flatMap((histogram) => {
    const { length } = spreadsOf(histogram);
    const cells = 1 + (MOMENTS.length - 1) * length;
    return length
      ? { name: SPREADS + histogram.name, groups: GROUPS.most, cells, ...span(light - 176, heavy + 176) }
      : [];
  });

  for (const fewest of [GROUPS.few, GROUPS.least]) {
    const shapeOf = (histogram: Histogram) => {
      const cells = binCount(histogram) + 2;
      const width = rangeOf(histogram).width + (summedIn(histogram) ? 2 * signedRange.width : 0);
      const fitting = 2 ** Math.floor(Math.log2(HISTOGRAM_WORDS / histograms.length / (cells * width)));
      return { groups: Math.min(Math.max(fitting, fewest), GROUPS.most), cells };
    };
    const parts = [
      { name: 'counters', groups: GROUPS.most, cells: COUNTERS.length, ...span(0, 64) },
      {
        name: 'moments',
        groups: GROUPS.most,
        cells: 1 + SPECIES.length * MOMENTS.length,
        ...span(light - 80, heavy + 112),
      },
      ...histograms.map((one) => ({ name: `histogram ${one.name}`, ...shapeOf(one), ...rangeOf(one) })),
      ...(tracksPolarization(physics) ? [polarization] : []),
      ...histograms.filter(summedIn).map((one) => {
        const { groups, cells } = shapeOf(one);
        return { name: SIGNED + one.name, groups, cells: signedCell(cells), ...signedRange };
      }),
      ...spreads,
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

/** Tracks come last, and leave the sums as they would be without them. */
export function planSections(setup: Setup, pairWeight: number): Section[] {
  const sums = planSums(setup, pairWeight);
  if (!setup.tracks) return sums;
  const sections = [...sums, trackSection(trackCount(setup), totalWords(sums))];
  if (totalWords(sections) <= TALLY_WORDS) return sections;
  throw new KeyError('output.tracks', 'with the histograms they need more than 128 MiB. Use fewer tracks or bins.');
}
