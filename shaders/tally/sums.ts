// Adds to the wide fixed-point sums of src/tally/sums.ts. Neighbouring invocations belong to different groups,
// so even a hot bin's atomics are spread over up to 256 addresses.

import type { Problem } from '../../src/plan/problem.ts';
import { referenceEnergyOf } from '../../src/results/findings.ts';
import {
  type Axis,
  type Histogram,
  type Quantity,
  SPECIES,
  type Species,
  tracksPolarization,
} from '../../src/setup.ts';
import { binningOf, membership } from '../../src/tally/binning.ts';
import {
  binCount,
  MOMENTS,
  momentCell,
  polarizationCell,
  polarizationSection,
  SECTION,
} from '../../src/tally/layout.ts';
import type { Section } from '../../src/tally/sums.ts';
import { constants, float, int, lines, uint, wgsl } from '../wgsl.ts';

const MEASURE: Record<Quantity, string> = {
  energy: 'it.energy',
  light_front_fraction: 'lightFront(it.p, it.energy, it.mass, AXIS) / it.primaryMinus',
  theta: 'angleOf(length(it.p.xy / it.energy), -it.p.z / it.energy)',
  theta_x: 'angleOf(it.p.x, -it.p.z)',
  theta_y: 'angleOf(it.p.y, -it.p.z)',
  phi: 'angleOf(it.p.y, it.p.x)',
  px: '(BEAM_AXES * it.p).x',
  py: '(BEAM_AXES * it.p).y',
  pz: '(BEAM_AXES * it.p).z',
  chi: 'it.birthChi',
  photons_per_primary: 'f32(it.photons)',
};

/** Runs `statement` for each pair (first, second). Written out, every atomic would cost llvmpipe 10 ms to compile. */
export function inOneLoop(statement: string, pairs: [string, string][]): string {
  const pick = (column: number): string =>
    pairs.reduce((rest, pair, i) => `select(${rest}, ${pair[column]}, i == ${i}u)`, pairs[0][column]);
  // The job's count is never 0; it keeps the compiler from unrolling.
  return `for (var i = 0u; i < ${pairs.length}u * min(job.count, 1u); i++) {
    let first = ${pick(0)};
    let second = ${pick(1)};
    ${statement};
  }`;
}

const sectionLiteral = ({ offset, groups, width, exponent }: Section): string =>
  `Section(${uint(offset)}, ${groups}u, ${uint(width)}, ${int(exponent)})`;

function binCode(axis: Axis): string {
  const { origin, density, slack } = binningOf(axis);
  const value = axis.scale === 'log' ? `log2(max(${MEASURE[axis.of]}, 1e-37))` : MEASURE[axis.of];
  return `binOf((${value} - ${float(origin)}) * ${float(density)}, ${float(slack)}, ${int(axis.bins)})`;
}

function histogramCode(histogram: Histogram, section: Section): string {
  const { primaries, secondaries } = membership(histogram);
  const [x, y] = histogram.axes;
  const value = histogram.weight === 'energy' ? 'it.weight * it.energy' : 'it.weight';
  return `  if (select(${secondaries}, ${primaries}, it.primary)) {
    let bins = vec2i(${binCode(x)}, ${y ? binCode(y) : 0});
    let cell = cellOf(bins, vec2i(${int(x.bins)}, ${y ? int(y.bins) : 1}), ${uint(binCount(histogram))});
    deposit(${sectionLiteral(section)}, it.slot, cell, ${value});
  }`;
}

function speciesCode(problem: Problem, species: Species): string {
  const histograms = lines(problem.histograms, (histogram, i) =>
    histogram.species === species ? histogramCode(histogram, problem.sections[SECTION.firstHistogram + i]) : '',
  );
  return `
fn ${species}Histograms(it: Final) {
${histograms}
}

const ${species.toUpperCase()}_MOMENTS = ${momentCell(species, MOMENTS[0])}u;
const ${species.toUpperCase()}_REFERENCE = ${float(referenceEnergyOf(problem, species))};`;
}

function polarizationCode({ sections }: Problem): string {
  const section = polarizationSection(sections);
  if (!section) return '';
  return `${lines(SPECIES, (species) => `const ${species.toUpperCase()}_POLARIZATION = ${polarizationCell(species, 0)}u;`)}

fn addPolarization(slot: u32, cell: u32, sum: vec3f) {
  ${inOneLoop(`deposit(${sectionLiteral(section)}, slot, cell + first + u32(second < 0.0), abs(second))`, [
    ['0u', 'sum.x'],
    ['2u', 'sum.y'],
    ['4u', 'sum.z'],
  ])}
}`;
}

export const tallyCode = (problem: Problem): string => wgsl`
struct Section { offset: u32, groups: u32, width: u32, exponent: i32 }

// What histograms may ask of a particle.
struct Final {
  p: vec3f, mass: f32, energy: f32, weight: f32, birthChi: f32, primaryMinus: f32, photons: u32, slot: u32, primary: bool,
#if ${tracksPolarization(problem.physics)}
  // The Stokes vector, or the spin in lab axes.
  polarization: vec3f,
#endif
}

const COUNTERS = ${sectionLiteral(problem.sections[SECTION.counters])};
const MOMENTS = ${sectionLiteral(problem.sections[SECTION.moments])};
${constants('MOMENT', Object.fromEntries(MOMENTS.map((moment, i) => [moment, i])))}

// Adds low + high·2³² from the given word of a cell upwards, carrying as far as needed.
fn addWords(section: Section, slot: u32, cell: u32, first: u32, low: u32, high: u32) {
  let start = section.offset + (cell * section.groups + (job.firstLow + slot) % section.groups) * section.width;
  var word = first;
  var rest = vec2u(low, high);
  if ((low | high) != 0u) {
    loop {
      let sum = atomicAdd(&tally[start + min(word, section.width - 1u)], rest.x) + rest.x;
      rest = vec2u(rest.y + u32(sum < rest.x), 0u);
      continuing {
        word++;
        break if rest.x == 0u || word > section.width;
      }
    }
    if (word > section.width) { faults |= FAULT_NOT_FINITE; }
  }
}

// Adds a value ≥ 0 exactly, but for rounding to the section's unit.
fn deposit(section: Section, slot: u32, cell: u32, value: f32) {
  let bits = bitcast<u32>(value) & 0x7fffffffu;
  let shift = i32(bits >> 23u) - 150 - section.exponent;
  let mantissa = select((bits & 0x7fffffu) | 0x800000u, 0u, bits < 0x800000u);
  let rounded = (((mantissa << 1u) >> u32(clamp(-shift, 0, 31))) + 1u) >> 1u;
  let up = u32(max(shift, 0));
  if (!isFinite(value)) { faults |= FAULT_NOT_FINITE; }
  addWords(section, slot, cell, up / 32u, rounded << (up % 32u), (rounded >> 1u) >> (31u - up % 32u));
}

fn count(slot: u32, cell: u32, amount: u32) { addWords(COUNTERS, slot, cell, 0u, amount, 0u); }

fn addMoments(it: Final, cell: u32, reference: f32) {
  let distance = it.energy - reference;
  let size = abs(distance);
  // Halves of 12 bits have exact products, so particles of equal energy show no spread.
  let high = bitcast<f32>(bitcast<u32>(size) & 0xfffff000u);
  let low = size - high;
  let side = select(MOMENT_BELOW, MOMENT_ABOVE, distance > 0.0);
  ${inOneLoop('deposit(MOMENTS, it.slot, cell + first, it.weight * second)', [
    ['MOMENT_WEIGHT', '1f'],
    ['side', 'size'],
    ['MOMENT_SQUARE', 'high * high'],
    ['MOMENT_SQUARE', '2.0 * high * low'],
    ['MOMENT_SQUARE', 'low * low'],
  ])}
}

${polarizationCode(problem)}

// −1 below the axis and the number of bins above it.
fn binOf(position: f32, slack: f32, bins: i32) -> i32 {
  let bin = i32(floor(clamp(position + slack, -1.0, f32(bins - 1))));
  return select(bin, bins, position > f32(bins) + slack);
}

fn cellOf(bin: vec2i, bins: vec2i, underflow: u32) -> u32 {
  let inside = select(u32(bin.x * bins.y + bin.y), underflow + 1u, any(bin == bins));
  return select(inside, underflow, any(bin < vec2i(0)));
}

${lines(SPECIES, (species) => speciesCode(problem, species))}
`;
