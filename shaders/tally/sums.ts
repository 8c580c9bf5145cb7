// Adds to the wide fixed-point sums of src/tally/sums.ts. Neighbouring invocations belong to different groups,
// so even a hot bin's atomics are spread over up to 256 addresses.

import type { Problem } from '../../src/plan/problem.ts';
import { referenceEnergyOf } from '../../src/results/findings.ts';
import { SPECIES, type Species, tracksPolarization } from '../../src/setup.ts';
import { MOMENTS, momentCell, polarizationCell, polarizationSection, SECTION } from '../../src/tally/layout.ts';
import { constants, float, lines, wgsl } from '../wgsl.ts';
import { histogramsCode, sectionLiteral } from './histograms.ts';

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

const speciesCode = (problem: Problem, species: Species): string => `
const ${species.toUpperCase()}_MOMENTS = ${momentCell(species, MOMENTS[0])}u;
const ${species.toUpperCase()}_REFERENCE = ${float(referenceEnergyOf(problem, species))};`;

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

${histogramsCode(problem)}
${lines(SPECIES, (species) => speciesCode(problem, species))}
`;
