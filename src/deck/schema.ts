// Every deck key: its kind of value, its default and its meaning. deck.schema.json and the reference come from here.

import * as z from 'zod';
import { LIMITS } from '../input/limits.ts';
import { beam, type spectrum } from './sections/beam.ts';
import { fields, laser } from './sections/fields.ts';
import { type axis, histogram } from './sections/histograms.ts';
import { numerics } from './sections/numerics.ts';
import { particleOutput, tracks } from './sections/output.ts';
import { physics } from './sections/physics.ts';
import { named } from './sections/shared.ts';
import { choice, number, raw, section, text } from './values.ts';

export const DECK_VERSION = 1;

const scanRange = section({
  from: raw('a number or quantity', 200).describe('The first value.'),
  to: raw('a number or quantity', 200).describe('The last value.'),
  points: number({ min: 2, max: LIMITS.scanPoints, whole: true }).describe('The number of values, both ends included.'),
  scale: choice(['linear', 'log']).prefault('linear').describe('The spacing of the values.'),
});

export const scanSchema = named(
  z.union([
    z
      .array(raw('a single value'), 'must be a list, [a, b], or a range, { from: a, to: b, points: n }.')
      .min(1, 'cannot be an empty list.'),
    scanRange,
  ]),
  'laser.a0: [5, 10]',
).describe('Keys to vary, such as `laser.a0`, each with its values. Several keys make a grid.');

export const deckSchema = section({
  version: number({ min: 1, whole: true }).prefault(DECK_VERSION).describe('The version of the deck format.'),
  name: text().optional().describe('A title for the summary and the report.'),
  laser: z
    .union([
      laser,
      z
        .array(laser)
        .min(1, 'cannot be an empty list.')
        .max(LIMITS.lasers, `has over ${LIMITS.lasers} pulses, the limit.`),
    ])
    .optional()
    .describe('One pulse, or a list of them. A deck needs `laser`, `fields` or both.'),
  fields: fields.optional().describe("Static fields or formulas, and the run's span of time."),
  beam: beam.describe('The incoming particles. Spreads that are left out are zero.'),
  physics: physics.prefault({}).describe('The models of emission, recoil, pairs and polarization.'),
  numerics: numerics.prefault({}).describe('Steps, random numbers and weights.'),
  histograms: named(histogram, 'spectrum: { species: photon, x: … }')
    .optional()
    .describe('Histograms by name. By default, the spectrum and any polarization of each species.'),
  output: section({
    particles: particleOutput.optional().describe('Writes final particles to particles.h5. `{}` writes them all.'),
    tracks: tracks.optional().describe('Writes the paths and emissions of a few primaries, as tables and plots.'),
  })
    .optional()
    .describe('What is written besides the results.'),
  scan: scanSchema.optional(),
});

/** A deck as an object: what its YAML would parse to. */
export type DeckInput = z.input<typeof deckSchema>;
/** Validated, in standard spelling, with defaults filled in. Itself a valid deck. */
export type Deck = z.output<typeof deckSchema>;
export type LaserDeck = z.output<typeof laser>;
export type FieldsDeck = z.output<typeof fields>;
export type BeamDeck = z.output<typeof beam>;
export type SpectrumDeck = z.output<typeof spectrum>;
export type AxisDeck = z.output<typeof axis>;
export type HistogramDeck = z.output<typeof histogram>;
export type ScanDeck = z.output<typeof scanSchema>;
