import * as z from 'zod';
import { SPECIES } from '../../setup.ts';
import { choice, number, quantity, section } from '../values.ts';
import { notNegative, positive } from './shared.ts';

export const particleOutput = section({
  species: z
    .union([choice(SPECIES).transform((one) => [one]), z.array(choice(SPECIES)).min(1, 'cannot be an empty list.')])
    .prefault([...SPECIES])
    .describe('The species to write.'),
  min_energy: quantity('energy', notNegative).optional().describe('Leaves out particles below this total energy.'),
  max_energy: quantity('energy', positive).optional().describe('Leaves out particles above this total energy.'),
  keep: number({ min: 1e-9, max: 1 }).prefault(1).describe('The fraction kept at random; weights grow to match.'),
  // These three have no default here, so that the decks of stored runs stay as they are.
  format: choice(['openpmd', 'ptarmigan']).optional().describe('The layout of the file; `openpmd` by default.'),
  units: choice(['auto', 'hep', 'si'])
    .optional()
    .describe("The units of Ptarmigan's layout: m and MeV/c (the default), mm and GeV/c, or SI."),
  coordinate_system: choice(['laser', 'beam'])
    .optional()
    .describe("Which travels along +z in Ptarmigan's layout; the laser by default."),
});

export const tracks = section({
  count: number({ min: 1, max: 100, whole: true })
    .prefault(10)
    .describe('The number of primaries to track, from the first on.'),
});

/** The CSV files of tracks, which no histogram may share a name with. */
export const TRACK_TABLES = ['tracks', 'track-emissions'];
