// A validated deck as a setup in normalised units.

import { KeyError } from '../errors.ts';
import { gather } from '../input/faults.ts';
import { type ParticleSelection, type Setup, SPECIES } from '../setup.ts';
import { buildBeam, type ListedInput } from './beam.ts';
import { buildFields, lengthUnitOf } from './fields.ts';
import { buildHistograms } from './histograms.ts';
import type { LaserFiles } from './laser-file.ts';
import type { Deck } from './schema.ts';
import { energyOf } from './spectrum.ts';

export type { ListedInput };

function particleSelection({ output }: Deck): ParticleSelection | null {
  if (!output?.particles) return null;
  const { species, min_energy = 0, max_energy, keep, format, units, coordinate_system } = output.particles;
  const [minEnergy, maxEnergy] = [energyOf(min_energy), max_energy ? energyOf(max_energy) : null];
  if (maxEnergy !== null && maxEnergy <= minEnergy) {
    throw new KeyError('output.particles.max_energy', `must be above min_energy, ${min_energy}.`);
  }
  const selection = { species: SPECIES.filter((one) => species.includes(one)), minEnergy, maxEnergy, keep };
  if (format === 'ptarmigan') {
    return { ...selection, ptarmigan: { units: units ?? 'auto', coordinateSystem: coordinate_system ?? 'laser' } };
  }
  if (units || coordinate_system) {
    throw new KeyError(
      `output.particles.${units ? 'units' : 'coordinate_system'}`,
      "needs `format: ptarmigan`. An openPMD file states its units, and is in the laser's axes.",
    );
  }
  return selection;
}

/** `listed` is required where the deck has `beam.file`. Without `lasers`, another pulse stands in for a `laser.file`. Throws KeyError. */
export function buildSetup(deck: Deck, listed?: ListedInput, lasers?: LaserFiles): Setup {
  const lengthUnit = lengthUnitOf(deck, lasers);
  const [fields, beam, particleOutput] = gather([
    () => buildFields(deck, lengthUnit, lasers),
    () => buildBeam(deck.beam, lengthUnit, listed),
    () => particleSelection(deck),
  ]);
  const { pusher, sampling, steps_per_period, seed, max_steps, pair_weight, max_secondaries } = deck.numerics;
  return {
    lengthUnit,
    fields,
    beam,
    physics: { ...deck.physics },
    numerics: {
      pusher,
      sampling,
      stepsPerPeriod: steps_per_period,
      seed,
      maxSteps: max_steps,
      pairWeight: pair_weight,
      maxSecondaries: max_secondaries,
    },
    histograms: buildHistograms(deck.histograms ?? {}, lengthUnit),
    particleOutput,
    ...(deck.output?.tracks && { tracks: deck.output.tracks.count }),
  };
}
