import * as z from 'zod';
import { SPECIES } from '../../setup.ts';
import { choice, number, quantity, section } from '../values.ts';
import { notNegative, positive } from './shared.ts';

export const particleOutput = section({
  species: z
    .union([choice(SPECIES).transform((one) => [one]), z.array(choice(SPECIES)).min(1, 'cannot be an empty list.')])
    .prefault([...SPECIES])
    .describe('Which to write.'),
  min_energy: quantity('energy', notNegative).optional().describe('Leaves out particles below this.'),
  max_energy: quantity('energy', positive).optional().describe('Leaves out particles above this.'),
  keep: number({ min: 1e-9, max: 1 }).prefault(1).describe('The fraction kept at random; weights grow to match.'),
  // These three have no default here, so that the decks of stored runs stay as they are.
  format: choice(['openpmd', 'ptarmigan']).optional().describe('The layout of the file; `openpmd` if left out.'),
  units: choice(['auto', 'hep', 'si'])
    .optional()
    .describe('With `ptarmigan`: m and MeV/c (`auto`, if left out), mm and GeV/c, or SI.'),
  coordinate_system: choice(['laser', 'beam'])
    .optional()
    .describe('With `ptarmigan`: which of the two travels along +z; the laser if left out.'),
});

export const tracks = section({
  count: number({ min: 1, max: 100, whole: true }).prefault(10).describe('How many primaries, from the first on.'),
});

/** The CSV files of tracks, which no histogram may share a name with. */
export const TRACK_TABLES = ['tracks', 'track-emissions'];
