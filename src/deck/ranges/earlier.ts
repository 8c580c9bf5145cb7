// `numerics.bins: earlier`: the bins that Ritus 0.1 and 0.2 gave a deck that left them out.
// Their stored runs need these unchanged.

import { COMPTON_LENGTH, ELECTRON_MASS_MEV } from '../../constants.ts';
import { formatNumber, roundTo } from '../../input/numbers.ts';
import { isMade, type Setup, SPECIES } from '../../setup.ts';
import { norm } from '../../vector.ts';
import { DEFAULT_BINS, type Histograms, mapAxes } from '../histograms.ts';
import type { AxisDeck } from '../schema.ts';
import { highestEnergy } from './field-effects.ts';

/** The order of magnitude of χ; a formula's strength counts as weak. */
function roughChi({ fields: { pulses, uniform }, beam, lengthUnit }: Setup): number {
  const steady = uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0;
  const field = pulses.reduce((sum, pulse) => sum + pulse.a0 * pulse.frequency, steady);
  return (highestEnergy(beam) * field * COMPTON_LENGTH) / lengthUnit || 1e-7;
}

/** An energy spectrum for each species that can occur, up to the beam's energy: logarithmic for photons. */
export function wholeSpectra(setup: Setup): Histograms {
  const top = 1.02 * highestEnergy(setup.beam) * ELECTRON_MASS_MEV;
  const inMeV = (energy: number) => `${formatNumber(roundTo(energy, 12))} MeV`;
  const digit = 10 ** (Math.floor(Math.log10(top)) - 1);
  const linear: AxisDeck = {
    of: 'energy',
    scale: 'linear',
    min: '0 MeV',
    max: inMeV(Math.ceil(top / digit) * digit),
    bins: 100,
  };
  // Ten bins a decade.
  const high = Math.ceil(10 * Math.log10(top)) / 10;
  const low = Math.floor(Math.log10(top * Math.max(1e-14, Math.min(1e-6, 1e-3 * roughChi(setup)))));
  const log: AxisDeck = {
    of: 'energy',
    scale: 'log',
    min: inMeV(10 ** low),
    max: inMeV(10 ** high),
    bins: Math.round(10 * (high - low)),
  };
  return Object.fromEntries(
    SPECIES.filter((species) => species === setup.beam.species || isMade(setup, species)).map((species) => [
      `${species}_spectrum`,
      { species, x: { ...(species === 'photon' ? log : linear) }, weight: 'count' },
    ]),
  );
}

const hasEdges = ({ min, max }: AxisDeck): boolean => min !== undefined && max !== undefined;

/** Whole numbers had no bins of their own. */
export const withHundredBins = (histograms: Histograms): Histograms =>
  mapAxes(histograms, (axis) => (hasEdges(axis) ? { ...axis, bins: axis.bins ?? DEFAULT_BINS } : axis));
