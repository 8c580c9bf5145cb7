import type { Extra, ExtraPlaces } from '../tally/extras.ts';
import type { Particle } from './particle.ts';

const VALUES: Record<Extra, (particle: Particle) => number[]> = {
  birthChi: ({ birthChi }) => [birthChi],
  photons: ({ photons }) => [photons],
  stokes: ({ polarization }) => polarization,
  spin: ({ polarization }) => polarization,
  birthAmplitude: ({ birth }) => [birth?.amplitude ?? 0],
  birthEvent: ({ birth }) => (birth ? [...birth.position, birth.time] : [0, 0, 0, 0]),
};

/** What follows RECORD's columns. */
export function extraValues({ starts }: ExtraPlaces, particle: Particle): number[] {
  const values: number[] = [];
  for (const [extra, start] of Object.entries(starts) as [Extra, number][]) {
    for (const [i, value] of VALUES[extra](particle).entries()) values[start + i] = value;
  }
  return values;
}
