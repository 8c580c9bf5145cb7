// Adds a final particle to the histograms of its species.

import { localAmplitude } from '../fields/field.ts';
import type { Problem } from '../plan/problem.ts';
import type { Histogram } from '../setup.ts';
import { cellOf } from '../tally/binning.ts';
import { histogramSections, SPREAD_WEIGHT_CELL, signedCell, spreadCell } from '../tally/layout.ts';
import { type Final, measure, passes } from '../tally/measure.ts';
import { asksFor, BIRTH_EVENT, membership, signedWeightOf, spreadsOf, summedIn } from '../tally/quantities.ts';
import { deposit } from '../tally/sums.ts';
import type { Particle } from './particle.ts';

type Filler = (words: Uint32Array, primary: number, particle: Particle, it: Final) => void;

function fillerOf(problem: Problem, histogram: Histogram, index: number): Filler {
  const { bins, signed, spreads } = histogramSections(problem.sections, histogram, index);
  const { primaries, secondaries } = membership(histogram);
  const [summed, share, quantities] = [summedIn(histogram), signedWeightOf(histogram), spreadsOf(histogram)];
  return (words, primary, { species, generation, weight }, it) => {
    if (species !== histogram.species || !(generation === 0 ? primaries : secondaries)) return;
    if (!passes(problem, histogram, it)) return;
    const own = (quantity: (typeof quantities)[number]) => measure(problem, it, quantity, histogram.screen);
    const cell = cellOf(histogram, own);
    const amount = histogram.weight === 'energy' ? weight * it.energy : weight;
    deposit(words, bins, primary, cell, amount);
    if (summed && signed) {
      const value = own(summed);
      deposit(words, signed, primary, signedCell(cell) + Number(value < 0), amount * Math.abs(value));
    }
    if (!spreads) return;
    const weighed = share ? amount * Math.max(own(share), 0) : amount;
    deposit(words, spreads, primary, SPREAD_WEIGHT_CELL, weighed);
    for (const [i, quantity] of quantities.entries()) {
      const value = own(quantity);
      deposit(words, spreads, primary, spreadCell(i, value < 0 ? 'below' : 'above'), weighed * Math.abs(value));
      deposit(words, spreads, primary, spreadCell(i, 'square'), weighed * value * value);
    }
  };
}

const prepared = new WeakMap<Problem, { fillers: Filler[]; keepsBirths: boolean }>();

function histogramsOf(problem: Problem) {
  const found = prepared.get(problem) ?? {
    fillers: problem.histograms.map((histogram, index) => fillerOf(problem, histogram, index)),
    keepsBirths: problem.histograms.some((histogram) => asksFor(histogram, ['birth_a0', ...BIRTH_EVENT])),
  };
  prepared.set(problem, found);
  return found;
}

/** For a secondary that has not moved yet. */
export function noteBirth(problem: Problem, particle: Particle): void {
  if (!histogramsOf(problem).keepsBirths) return;
  const { position, time } = particle;
  particle.birth = { position, time, amplitude: localAmplitude(problem.frame, position, time) };
}

export function fillHistograms(problem: Problem, words: Uint32Array, primary: number, particle: Particle, it: Final) {
  for (const fill of histogramsOf(problem).fillers) fill(words, primary, particle, it);
}
