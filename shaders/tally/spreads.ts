// The sums behind an axis's mean and rms. Their products are exact, so that the host can take the square of a large
// mean from them and still find a small spread.

import { SPREAD_WEIGHT_CELL, spreadCell } from '../../src/tally/layout.ts';
import { wgsl } from '../wgsl.ts';

export const spreadsCode = wgsl`
// Some particles: their weight, and for two quantities their mean and Σw(v − mean)².
struct Spread { weight: f32, mean: vec2f, scatter: vec2f }

// Welford's update, which subtracts nothing large.
fn withParticle(before: Spread, weight: f32, values: vec2f) -> Spread {
  let total = before.weight + weight;
  let distance = values - before.mean;
  let share = select(weight / max(total, 1e-37), 1.0, before.weight == 0.0);
  let mean = select(before.mean + share * distance, values, before.weight == 0.0);
  return Spread(total, mean, before.scatter + (share * before.weight) * distance * distance);
}

// The low and the high word of a product.
fn wideProduct(a: u32, b: u32) -> vec2u {
  let first = (a >> 16u) * (b & 0xffffu) + (((a & 0xffffu) * (b & 0xffffu)) >> 16u);
  let second = (a & 0xffffu) * (b >> 16u) + (first & 0xffffu);
  return vec2u(a * b, (a >> 16u) * (b >> 16u) + (first >> 16u) + (second >> 16u));
}

// Adds the size of the three factors' product exactly, but for the words below the section's unit.
fn depositProduct(section: Section, slot: u32, cell: u32, factors: vec3f) {
  let bits = bitcast<vec3u>(factors) & vec3u(0x7fffffffu);
  let mantissas = select((bits & vec3u(0x7fffffu)) | vec3u(0x800000u), vec3u(0u), bits < vec3u(0x800000u));
  let shift = i32((bits.x >> 23u) + (bits.y >> 23u) + (bits.z >> 23u)) - 450 - section.exponent;
  let pair = wideProduct(mantissas.x, mantissas.y);
  let low = wideProduct(pair.x, mantissas.z);
  let high = wideProduct(pair.y, mantissas.z);
  let product = vec4u(low.x, low.y + high.x, high.y + u32(low.y + high.x < low.y), 0u);
  let up = u32(shift & 31);
  var rest = (product << vec4u(up)) | ((vec4u(0u, product.xyz) >> vec4u(1u)) >> vec4u(31u - up));
  let start = section.offset + (cell * section.groups + (job.firstLow + slot) % section.groups) * section.width;
  var word = shift >> 5u;
  for (var i = 0; i < 2; i++) {
    word += i32(rest.x == 0u);
    rest = select(rest, vec4u(rest.yzw, 0u), rest.x == 0u);
  }
  var carry = 0u;
  while (any(rest != vec4u(0u)) | (carry != 0u)) & (word < i32(section.width)) {
    let part = rest.x + carry;
    carry = u32(part < carry);
    if ((part != 0u) & (word >= 0)) { carry = u32(atomicAdd(&tally[start + u32(word)], part) + part < part); }
    rest = vec4u(rest.yzw, 0u);
    word++;
  }
  if (any(rest != vec4u(0u)) | (carry != 0u) | any(bits >= vec3u(0x7f800000u))) { faults |= FAULT_NOT_FINITE; }
}

// Each of the particles weighs "factor" times as much as the spread says.
fn addSpread(section: Section, slot: u32, spread: Spread, factor: f32, quantities: u32) {
  let weight = spread.weight * factor;
  // The job's count is never 0; it keeps the compiler from unrolling.
  for (var i = 0u; i <= 3u * quantities * min(job.count, 1u); i++) {
    let isSecond = i > 3u;
    let term = i - 3u * u32(isSecond);
    let mean = select(spread.mean.x, spread.mean.y, isSecond);
    var factors = vec3f(weight, select(mean, 1.0, term == 0u), select(1.0, mean, term == 2u));
    let scatter = select(spread.scatter.x, spread.scatter.y, isSecond);
    if (term == 3u) { factors = vec3f(factor, scatter, 1.0); }
    // Particles that scatter widely by themselves hide any rounding, and shorter products take fewer atomics.
    let first = spread.weight * mean;
    let rounded = select(select(0.0, scatter + first * mean, term == 2u), first, term == 1u);
    if ((term > 0u) & (16.0 * scatter > first * mean)) { factors = vec3f(factor, rounded, 1.0); }
    let side = select(${spreadCell(0, 'above')}u, ${spreadCell(0, 'below')}u, mean < 0.0);
    let cell = select(${spreadCell(0, 'square')}u, side, term == 1u) + u32(isSecond) * ${spreadCell(1, 'above') - spreadCell(0, 'above')}u;
    depositProduct(section, slot, select(cell, ${SPREAD_WEIGHT_CELL}u, term == 0u), factors);
  }
}
`;
