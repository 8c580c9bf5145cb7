// The twin of src/reference/histograms.ts. A lepton keeps the spreads of the photons that are tallied as it emits
// them, and adds them once, at its end: atomics cost far more than arithmetic.

import type { Problem } from '../../src/plan/problem.ts';
import { type Axis, type Histogram, SPECIES, type Species } from '../../src/setup.ts';
import { binningOf } from '../../src/tally/binning.ts';
import { binCount, histogramSections, holdsSpreads } from '../../src/tally/layout.ts';
import { signedWeightOf, spreadsOf, summedIn } from '../../src/tally/quantities.ts';
import type { Section } from '../../src/tally/sums.ts';
import { float, int, lines, uint, wgsl } from '../wgsl.ts';
import { measureCode, measureOf, passesCode } from './measure.ts';
import { talliesAtBirth } from './photons.ts';
import { spreadsCode } from './spreads.ts';

export const sectionLiteral = ({ offset, groups, width, exponent }: Section): string =>
  `Section(${uint(offset)}, ${groups}u, ${uint(width)}, ${int(exponent)})`;

/** A histogram with its sections, and the members of `Flight` that would hold its spread. */
function entriesOf(problem: Problem, species: Species) {
  return problem.histograms.flatMap((histogram, index) => {
    if (histogram.species !== species) return [];
    const members = (name: string) => spreadsOf(histogram).map((_, i) => `${name}${index}_${i}`);
    const kept = { weight: `spreadWeight${index}`, means: members('spreadMean'), scatters: members('spreadScatter') };
    return { histogram, kept, ...histogramSections(problem.sections, histogram, index) };
  });
}
type Entry = ReturnType<typeof entriesOf>[number];

const keptInFlight = (problem: Problem): Entry[] =>
  talliesAtBirth(problem) ? entriesOf(problem, 'photon').filter(({ spreads }) => spreads) : [];

export const spreadMembers = (problem: Problem): Record<string, 'f32'> =>
  Object.fromEntries(
    keptInFlight(problem).flatMap(({ kept }) =>
      [kept.weight, ...kept.means, ...kept.scatters].map((member) => [member, 'f32']),
    ),
  );

const pairOf = ([first, second = '0.0']: string[]): string => `vec2f(${first}, ${second})`;

function keptSpread({ kept }: Entry): string {
  const [means, scatters] = [kept.means, kept.scatters].map((members) => members.map((name) => `flight.${name}`));
  return `Spread(flight.${kept.weight}, ${pairOf(means)}, ${pairOf(scatters)})`;
}

const addSpread = ({ spreads, kept }: Entry, spread: string): string =>
  spreads ? `addSpread(${sectionLiteral(spreads)}, it.slot, ${spread}, it.weight, ${kept.means.length}u);` : '';

function spreadCode(problem: Problem, entry: Entry, isKept: boolean): string {
  const { histogram, spreads, kept } = entry;
  if (!spreads) return '';
  const values = pairOf(spreadsOf(histogram).map((quantity) => measureOf(problem, histogram, quantity)));
  const share = signedWeightOf(histogram);
  const plain = histogram.weight === 'energy' ? 'it.energy' : '1.0';
  const weight = share ? `max(${measureOf(problem, histogram, share)}, 0.0)` : plain;
  if (!isKept) return addSpread(entry, `Spread(${weight}, ${values}, vec2f())`);
  return `let spread = withParticle(${keptSpread(entry)}, ${weight}, ${values});
    flight.${kept.weight} = spread.weight;
${lines(kept.means, (name, i) => `    flight.${name} = spread.mean[${i}];`)}
${lines(kept.scatters, (name, i) => `    flight.${name} = spread.scatter[${i}];`)}`;
}

function binCode(problem: Problem, histogram: Histogram, axis: Axis): string {
  const { origin, density, slack } = binningOf(axis);
  const measure = measureOf(problem, histogram, axis.of);
  const value = axis.scale === 'log' ? `log2(max(${measure}, 1e-37))` : measure;
  return `binOf((${value} - ${float(origin)}) * ${float(density)}, ${float(slack)}, ${int(axis.bins)})`;
}

function histogramCode(problem: Problem, entry: Entry, isKept: boolean): string {
  const { histogram, bins, signed } = entry;
  const [x, y] = histogram.axes;
  const amount = histogram.weight === 'energy' ? 'it.weight * it.energy' : 'it.weight';
  const summed = summedIn(histogram);
  const sum =
    summed &&
    signed &&
    `${sectionLiteral(signed)}, it.slot, cell, ${amount} * (${measureOf(problem, histogram, summed)})`;
  return `  if (${passesCode(problem, histogram)}) {
    let bins = vec2i(${binCode(problem, histogram, x)}, ${y ? binCode(problem, histogram, y) : 0});
    let cell = cellOf(bins, vec2i(${int(x.bins)}, ${y ? int(y.bins) : 1}), ${uint(binCount(histogram))});
    deposit(${sectionLiteral(bins)}, it.slot, cell, ${amount});
    ${sum ? `depositSigned(${sum});` : ''}
    ${spreadCode(problem, entry, isKept)}
  }`;
}

const speciesCode = (problem: Problem, species: Species): string => `
fn ${species}Histograms(it: Final, place: Place) {
${lines(entriesOf(problem, species), (entry) => histogramCode(problem, entry, false))}
}`;

export const histogramsCode = (problem: Problem): string => wgsl`
${measureCode(problem)}
${problem.sections.some(holdsSpreads) ? spreadsCode : ''}

// −1 below the axis and the number of bins above it.
fn binOf(position: f32, slack: f32, bins: i32) -> i32 {
  let bin = i32(floor(clamp(position + slack, -1.0, f32(bins - 1))));
  return select(bin, bins, position > f32(bins) + slack);
}

fn cellOf(bin: vec2i, bins: vec2i, underflow: u32) -> u32 {
  let inside = select(u32(bin.x * bins.y + bin.y), underflow + 1u, any(bin == bins));
  return select(inside, underflow, any(bin < vec2i(0)));
}

fn depositSigned(section: Section, slot: u32, cell: u32, value: f32) {
  deposit(section, slot, 2u * cell + u32(value < 0.0), abs(value));
}

${lines(SPECIES, (species) => speciesCode(problem, species))}

#if ${talliesAtBirth(problem)}
fn emittedHistograms(flight: ptr<function, Flight>, place: Place, it: Final) {
${lines(entriesOf(problem, 'photon'), (entry) => histogramCode(problem, entry, true))}
}
#endif

// "it" is the lepton that emitted them.
fn addEmittedSpreads(it: Final, flight: Flight) {
${lines(keptInFlight(problem), (entry) => `  ${addSpread(entry, keptSpread(entry))}`)}
}
`;
