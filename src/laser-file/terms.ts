// A pulse as a few terms, each a function of time times one of space.
//
// Every frequency's beam is nearly a sum of those of a few chosen ones. Gram and Schmidt's process finds them: it
// takes the frequency of which most is left, and removes its beam from all the others, on a sample of places.

import { samplesOf, squareSum } from '../fields/fourier-series.ts';
import { sizesOf } from '../fields/shaped/time-table.ts';
import { MOST_TERMS } from '../fields/shaped/wave.ts';
import { anglesAt, beamOn, type Colour, type Expansion } from './expand.ts';
import type { Spectrum } from './grid.ts';
import { reachOfModes } from './hermite.ts';

export interface Term {
  /** The frequency whose beam, less the earlier terms' parts in it, is this one's function of space. */
  pivot: number;
  /** How much of that function each frequency has: real and imaginary parts in turn. */
  weights: Float64Array;
}

const SAMPLED = { planes: 7, side: 28 };
/** Terms are added until this share of the energy is left, or until they take only noise: little of a small rest. */
const ENOUGH = { left: 4e-6, noise: 1e-2, gain: 0.03 };
/** Nor is a pair worth its time if it takes less than `gain` of a small rest, and less than `bright` where the pulse is bright. */
const IDLE_PAIR = { gain: 0.4, bright: 3e-5 };

/** Each frequency's beam at places that crowd towards the axis, times the root of the area that each stands for. */
function sampleBeams({ axes, colours, shares }: Expansion) {
  const { planes, side } = SAMPLED;
  const areas: number[] = [];
  const beams = colours.map(() => new Float64Array(2 * planes * side * side));
  for (let plane = 0; plane < planes; plane++) {
    const angles = anglesAt(axes, Math.PI * ((plane + 0.5) / planes - 0.5));
    const stretched = shares.map(({ length }, axis) => {
      const offset = ((plane + 1) * (axis ? Math.SQRT2 : Math.sqrt(3))) % 1;
      return new Float64Array(side).map((_, i) => Math.asinh(reachOfModes(length)) * ((2 * (i + offset)) / side - 1));
    });
    const places = stretched.map((values) => values.map(Math.sinh));
    const [inX, inY] = stretched.map((values) => values.map((value) => Math.sqrt(Math.cosh(value))));
    for (const y of inY) for (const x of inX) areas.push((x * y) ** 2);
    for (const [index, colour] of colours.entries()) {
      const { values } = beamOn(colour, places)(angles);
      for (let at = 0; at < values.length; at++) {
        const point = at >> 1;
        beams[index][plane * values.length + at] = values[at] * inX[point % side] * inY[Math.floor(point / side)];
      }
    }
  }
  return { beams, areas };
}

function energyByPlace(beams: Float64Array[]): Float64Array {
  const energies = new Float64Array(beams[0].length / 2);
  for (const beam of beams) for (let at = 0; at < beam.length; at++) energies[at >> 1] += beam[at] ** 2;
  return energies;
}

/** What gives the share of the energy that is left in the beams, where each place counts by the fluence that it had. */
function brightShareOf(beams: Float64Array[], areas: number[]): () => number {
  const fluences = energyByPlace(beams).map((energy, place) => energy / areas[place]);
  const weighed = (): number => energyByPlace(beams).reduce((sum, energy, place) => sum + energy * fluences[place], 0);
  const whole = weighed();
  return () => weighed() / whole;
}

function subtractTimes(beam: Float64Array, other: Float64Array, re: number, im: number): void {
  for (let at = 0; at < beam.length; at += 2) {
    beam[at] -= re * other[at] - im * other[at + 1];
    beam[at + 1] -= re * other[at + 1] + im * other[at];
  }
}

/** Removes from `beam` its part along the unit vector, and returns that part's size. */
function removePart(beam: Float64Array, unit: Float64Array): [number, number] {
  let re = 0;
  let im = 0;
  for (let at = 0; at < beam.length; at += 2) {
    re += unit[at] * beam[at] + unit[at + 1] * beam[at + 1];
    im += unit[at] * beam[at + 1] - unit[at + 1] * beam[at];
  }
  subtractTimes(beam, unit, re, im);
  return [re, im];
}

/** The terms, and the share of the energy that they leave out. */
export function chooseTerms(expansion: Expansion): { terms: Term[]; left: number } {
  const { beams, areas } = sampleBeams(expansion);
  const brightShare = brightShareOf(beams, areas);
  let energies = beams.map(squareSum);
  const total = energies.reduce((sum, energy) => sum + energy);
  const terms: Term[] = [];
  let [left, bright, gain] = [1, 1, 1];
  // What the modes have lost, no term brings back.
  const isHeld = (): boolean => left < ENOUGH.left || (left < expansion.lost / 2 && bright < ENOUGH.left);
  while (terms.length < MOST_TERMS && !isHeld() && (left > ENOUGH.noise || gain > ENOUGH.gain)) {
    const before = { count: terms.length, left, bright };
    // A table's cell has room for two terms.
    while (terms.length < before.count + 2 && left > 1e-12) {
      const pivot = energies.indexOf(Math.max(...energies));
      const unit = beams[pivot].map((value) => value / Math.sqrt(energies[pivot]));
      terms.push({ pivot, weights: Float64Array.from(beams.flatMap((beam) => removePart(beam, unit))) });
      energies = beams.map(squareSum);
      const now = energies.reduce((sum, energy) => sum + energy) / total;
      [left, gain] = [now, 1 - now / left];
    }
    bright = brightShare();
    const isIdle = left > (1 - IDLE_PAIR.gain) * before.left && before.bright - bright < IDLE_PAIR.bright;
    if (isIdle && before.left < ENOUGH.noise) {
      [terms.length, left] = [before.count, before.left];
      break;
    }
  }
  // With a term's size shared evenly between time and space, the product of their norms is a close bound.
  for (const { weights } of terms) {
    const scale = (total / squareSum(weights)) ** 0.25;
    for (let i = 0; i < weights.length; i++) weights[i] *= scale / Math.sqrt(total);
  }
  return { terms, left };
}

/** What gives the M_k on a grid of ξ and η, at any angles. */
export function termsOn(
  colours: Colour[],
  terms: Term[],
  places: Float64Array[],
): (angles: number[]) => Float64Array[] {
  const beams = terms.map(({ pivot }) => beamOn(colours[pivot], places));
  return (angles) => {
    const found: Float64Array[] = [];
    for (const [k, { pivot, weights }] of terms.entries()) {
      const values = beams[k](angles).values as Float64Array;
      for (const [j, earlier] of found.entries()) {
        subtractTimes(values, earlier, terms[j].weights[2 * pivot], terms[j].weights[2 * pivot + 1]);
      }
      const scale = 1 / weights[2 * pivot];
      for (let at = 0; at < values.length; at++) values[at] *= scale;
      found.push(values);
    }
    return found;
  };
}

/** The radians by which the envelope's faster parts turn from one node in time to the next. */
const TURN_PER_STEP = 0.3;

/** The T_k over one period of the spectrum, from the time `start`, and the share of the field that is left at its ends. */
export function termsInTime({ count, step }: Spectrum, colours: Colour[], terms: Term[], start: number) {
  const energies = colours.map(({ modes }) => squareSum(modes.values));
  const moment = (power: number): number =>
    colours.reduce((sum, { detuning }, i) => sum + energies[i] * detuning ** power, 0);
  const fineness = 2 ** Math.max(Math.ceil(Math.log2((step * (moment(8) / moment(0)) ** (1 / 8)) / TURN_PER_STEP)), 0);
  const shares = terms.map(({ weights }) => squareSum(weights));
  const values = terms.map(({ weights }) => {
    const spectrum = new Float64Array(2 * count * fineness);
    for (const [i, { index, detuning }] of colours.entries()) {
      const at = 2 * (detuning < 0 ? index + count * (fineness - 1) : index);
      const [cos, sin] = [Math.cos(detuning * start), Math.sin(detuning * start)];
      spectrum[at] = cos * weights[2 * i] - sin * weights[2 * i + 1];
      spectrum[at + 1] = sin * weights[2 * i] + cos * weights[2 * i + 1];
    }
    return samplesOf(spectrum);
  });
  // The root of the power through a plane, on average over them all.
  const sizes = sizesOf(values.map((term, k) => term.map((value) => value * Math.sqrt(shares[k]))));
  const atEnds = Math.max(sizes[0], sizes[sizes.length - 1]) / sizes.reduce((most, size) => Math.max(most, size));
  return { values, step: step / fineness, atEnds };
}
