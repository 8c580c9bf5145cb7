// What a written particle holds besides its place, momentum, weight and ids.

import { carriesPolarization, type Quantity, type Setup, type Species } from '../setup.ts';
import { asksFor, BIRTH_EVENT } from './quantities.ts';

/** How many values each has. As an engine hands it over, a spin and a birth's x, y, z and t are in the beam frame. */
export const EXTRA_SIZES = { birthChi: 1, photons: 1, stokes: 3, spin: 3, birthAmplitude: 1, birthEvent: 4 } as const;
export type Extra = keyof typeof EXTRA_SIZES;

export type ExtrasSetup = Pick<Setup, 'physics' | 'histograms' | 'particleOutput'>;

/** Those of one species. The engines keep a birth only where a histogram asks for it. */
export function extrasOf({ physics, histograms }: ExtrasSetup, species: Species): Extra[] {
  const isAsked = (quantities: readonly Quantity[]): boolean =>
    histograms.some((histogram) => histogram.species === species && asksFor(histogram, quantities));
  const [isPhoton, isPolarized] = [species === 'photon', carriesPolarization(physics, species)];
  const has: Record<Extra, boolean> = {
    birthChi: true,
    photons: !isPhoton,
    stokes: isPhoton && isPolarized,
    spin: !isPhoton && isPolarized,
    birthAmplitude: isAsked(['birth_a0']),
    birthEvent: isAsked(BIRTH_EVENT),
  };
  return (Object.keys(has) as Extra[]).filter((extra) => has[extra]);
}

/** Where each begins after RECORD's columns, and how many values they make. */
export interface ExtraPlaces {
  starts: Partial<Record<Extra, number>>;
  length: number;
}

/** The same for every species that is written. A Stokes vector and a spin share their place. */
export function extraPlacesOf(setup: ExtrasSetup): ExtraPlaces {
  const places: ExtraPlaces = { starts: {}, length: 0 };
  for (const extra of new Set(setup.particleOutput?.species.flatMap((species) => extrasOf(setup, species)))) {
    const shared = extra === 'stokes' ? places.starts.spin : extra === 'spin' ? places.starts.stokes : undefined;
    places.starts[extra] = shared ?? places.length;
    if (shared === undefined) places.length += EXTRA_SIZES[extra];
  }
  return places;
}
