// Every deck key: its kind of value, its default and its meaning. deck.schema.json and the reference come from here.

import { z } from 'zod';
import { LIMITS } from '../input/limits.ts';
import { QUANTITIES, SPECIES } from '../setup.ts';
import { choice, number, numberOrAuto, quantity, raw, section, spread, text, triple } from './values.ts';

export const DECK_VERSION = 1;

const positive = { sign: 'positive' } as const;
const notNegative = { sign: 'not negative' } as const;
const particleEnergy = () => quantity('energy', { ...positive, within: ['1e-6 eV', `${LIMITS.energy} MeV`] });
const path = () => text(4096, 'a path');
const perPlane = <Value extends z.ZodType>(value: Value) => z.union([value, section({ x: value, y: value })]);
const named = <Value extends z.ZodType>(value: Value, example: string) =>
  z.record(z.string(), value, { error: `must be a mapping, such as { ${example} }.` });

const laser = section({
  wavelength: quantity('length', { ...positive, within: ['1 pm', '1 m'] })
    .prefault('0.8 um')
    .describe('Of the carrier.'),
  a0: number({ above: 0, max: LIMITS.a0 })
    .optional()
    .describe('Peak normalised amplitude, of each component if circular. Give one of `a0`, `intensity` and `energy`.'),
  intensity: quantity('intensity', positive).optional().describe('Peak of the cycle-averaged intensity.'),
  energy: quantity('energy', positive).optional().describe('Of the whole pulse. Needs `waist`.'),
  duration: quantity('time', { ...positive, implied: 'fwhm' }).describe('FWHM of the intensity.'),
  waist: quantity('length', positive)
    .optional()
    .describe('1/e² intensity radius at the focus, at least 0.7 wavelengths. Without it, a plane wave.'),
  polarization: choice(['linear', 'circular'])
    .prefault('linear')
    .describe('Circular has twice the intensity at one a0.'),
  polarization_angle: quantity('angle').prefault('0 deg').describe('Turns the polarization from x towards y.'),
  helicity: number({ min: -1, max: 1, whole: true })
    .optional()
    .describe('Circular only: 1 (the default) or -1. The potential is a0 g (sin φ, helicity cos φ).'),
  envelope: choice(['gaussian', 'cos2', 'flattop']).prefault('gaussian').describe('Shape g of the potential in time.'),
  ramp: quantity('time', positive).optional().describe('Flattop only: each cos² edge. One period by default.'),
  carrier_phase: quantity('angle').prefault('0 deg').describe('Added to the phase φ of the carrier.'),
  chirp: number().prefault(0).describe('b in the carrier phase φ + bφ². Positive raises the frequency with time.'),
  direction: triple(number()).prefault([0, 0, 1]).describe('Of travel; any length. x and y turn with it.'),
  focus: triple(quantity('length')).prefault(['0 um', '0 um', '0 um']).describe('Position of the focus.'),
  delay: quantity('time').prefault('0 fs').describe('When the peak passes the focus.'),
});

const constants = named(raw('a number, quantity or formula'), 'w: 4 um')
  .optional()
  .describe('Named values for the formulas. They may use each other, in any order, and the variables.');

const fields = section({
  electric: triple(raw('a quantity or formula')).optional().describe('Each a quantity or a formula of x, y, z and t.'),
  magnetic: triple(raw('a quantity or formula')).optional().describe('Likewise. Both add to the lasers.'),
  constants,
  duration: quantity('time', positive).describe('Of the run.'),
  start: quantity('time').optional().describe('When the run begins. By default, minus half its duration.'),
  period: quantity(['time', 'length'], positive)
    .optional()
    .describe(
      'The shortest time or length over which the formulas change. Required if they vary and there is no laser.',
    ),
});

const spectrumRow = z.tuple([quantity('energy', { within: ['0 eV', `${LIMITS.energy} MeV`] }), number({ min: 0 })], {
  error: 'must be a row: [energy, density].',
});
const spectrum = section({
  formula: raw('a formula').optional().describe('dN/dE as a formula of E, in any normalisation.'),
  constants,
  min: particleEnergy().optional().describe('Lowest energy of the formula.'),
  max: particleEnergy().optional().describe('Highest energy of the formula.'),
  table: z
    .union([path(), z.array(spectrumRow)])
    .optional()
    .describe('Rows of [energy, dN/dE], or a file with those two columns. The density is linear between rows.'),
});

const twiss = section({
  beta: quantity('length', positive).describe('β at the focus.'),
  alpha: number({ min: -1e6, max: 1e6 }).prefault(0).describe('α at the focus; positive for a converging beam.'),
});
const emittance = () => perPlane(quantity('emittance', { ...positive, implied: 'rms' })).optional();

const beam = section({
  species: choice(['electron', 'positron', 'photon']).optional().describe('By default electron, or that of `file`.'),
  particles: number({ min: 1, max: LIMITS.particles, whole: true }).optional().describe('Simulated; 1e5 by default.'),
  charge: quantity('charge').optional().describe('Of the real beam; its sign is ignored. Sets the weight.'),
  real_particles: number({ above: 0 }).optional().describe('In the real beam, in place of `charge`.'),
  energy: particleEnergy().optional().describe('Mean total energy. Give one of `energy`, `spectrum` and `file`.'),
  energy_spread: spread('energy', 'number').optional().describe('Gaussian, and uncorrelated with position.'),
  energy_chirp: quantity('gradient').optional().describe('Energy gained per length towards the head of the bunch.'),
  spectrum: spectrum.optional().describe('Any distribution of total energy: a formula with its range, or a table.'),
  width: perPlane(spread('length')).optional().describe('Gaussian size across the beam at the focus, per axis.'),
  radius: quantity('length', positive).optional().describe('Of a uniform disc, in place of `width`.'),
  length: spread('length', 'time').optional().describe('Gaussian size along the beam.'),
  divergence: perPlane(spread('angle')).optional().describe('Gaussian spread of angles, per axis.'),
  emittance: emittance().describe('Geometric, rms. Needs one of `twiss`, `width` and `divergence`.'),
  normalized_emittance: emittance().describe('βγ times the geometric emittance, in its place.'),
  twiss: perPlane(twiss).optional().describe('With an emittance, sets width, divergence and their correlation.'),
  collision_angle: quantity('angle', { within: ['-360 deg', '360 deg'] })
    .prefault('0 deg')
    .describe('0 is head-on. The beam moves along (-sin, 0, -cos) of it.'),
  offset: section({
    x: quantity('length').prefault('0 um').describe('In the plane of the collision.'),
    y: quantity('length').prefault('0 um').describe('Out of that plane.'),
  })
    .prefault({})
    .describe("Of the beam's centre, across the beam."),
  delay: quantity('time').prefault('0 fs').describe("When the beam's centre passes the origin."),
  file: path().optional().describe('Particles from an openPMD file or a table, relative to the deck. All are run.'),
  iteration: number({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true })
    .optional()
    .describe('Which iteration of an openPMD file.'),
  group: text().optional().describe("An openPMD file's own name for the particles, where several are of one species."),
  placement: choice(['centred', 'as-is'])
    .optional()
    .describe("`centred` (the default) brings the file's beam to the collision; `as-is` keeps its coordinates."),
});

const physics = section({
  emission: choice(['improved-lcfa', 'lcfa', 'plane-wave-lcfa', 'none'])
    .prefault('improved-lcfa')
    .describe('Model of photon emission.'),
  rho: number({ above: 0, max: 1 }).prefault(0.7).describe("Scales the improved LCFA's threshold energy."),
  recoil: choice(['quantum', 'none', 'landau-lifshitz', 'gaunt'])
    .prefault('quantum')
    .describe('How emission slows a lepton: photon by photon, not at all, or as a continuous force.'),
  angles: choice(['collinear', 'resolved']).prefault('collinear').describe('Directions of new photons and pairs.'),
  pairs: choice(['none', 'lcfa', 'nlo']).prefault('none').describe('Model of pair creation.'),
});

const numerics = section({
  steps_per_period: numberOrAuto({ min: 1, max: LIMITS.stepsPerPeriod })
    .prefault('auto')
    .describe('Lab-time steps per laser period, or per `fields.period`.'),
  seed: number({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true }).prefault(0).describe('Of the random numbers.'),
  max_steps: numberOrAuto({ min: 1, max: LIMITS.steps, whole: true })
    .prefault('auto')
    .describe('After these, a particle still in a pulse is no longer followed, and is reported.'),
  pair_weight: numberOrAuto({ above: 0, max: 1 })
    .prefault('auto')
    .describe('The least weight of a pair, relative to a primary. 1 turns weighting off.'),
  max_secondaries: number({ min: 1, max: LIMITS.secondaries, whole: true })
    .prefault(1e5)
    .describe('Of one primary. Beyond it the run stops as a runaway avalanche.'),
});

const axis = section({
  of: choice(QUANTITIES).describe('What is binned.'),
  scale: choice(['linear', 'log']).prefault('linear').describe('Spacing of the bins.'),
  min: raw('a number or quantity', 200).describe('Lower edge, with a unit for energies, momenta and angles.'),
  max: raw('a number or quantity', 200).describe('Upper edge.'),
  bins: number({ min: 1, max: LIMITS.bins, whole: true }).prefault(100).describe('How many.'),
});

const histogram = section({
  species: choice(SPECIES).describe('Whose final state is binned.'),
  x: axis.describe('The first axis.'),
  y: axis.optional().describe('A second axis, with the same keys.'),
  weight: choice(['count', 'energy']).prefault('count').describe('Each particle adds 1, or its energy.'),
});

const particleOutput = section({
  species: z
    .union([choice(SPECIES).transform((one) => [one]), z.array(choice(SPECIES)).min(1, 'cannot be an empty list.')])
    .prefault([...SPECIES])
    .describe('Which to write.'),
  min_energy: quantity('energy', notNegative).optional().describe('Leaves out particles below this.'),
  max_energy: quantity('energy', positive).optional().describe('Leaves out particles above this.'),
  keep: number({ min: 1e-9, max: 1 }).prefault(1).describe('The fraction kept at random; weights grow to match.'),
});

const scanRange = section({
  from: raw('a number or quantity', 200).describe('First value.'),
  to: raw('a number or quantity', 200).describe('Last value.'),
  points: number({ min: 2, max: LIMITS.scanPoints, whole: true }).describe('How many, ends included.'),
  scale: choice(['linear', 'log']).prefault('linear').describe('Their spacing.'),
});

export const scanSchema = named(
  z.union([
    z
      .array(raw('a single value'), 'must be a list, [a, b], or a range, { from: a, to: b, points: n }.')
      .min(1, 'cannot be an empty list.'),
    scanRange,
  ]),
  'laser.a0: [5, 10]',
).describe('Dotted keys, each with a list or a range of values. Several keys make a grid.');

export const deckSchema = section({
  version: number({ min: 1, whole: true }).prefault(DECK_VERSION).describe('Of the deck format.'),
  name: text().optional().describe('Shown in the summary and the report.'),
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
  physics: physics.prefault({}).describe('The models.'),
  numerics: numerics.prefault({}).describe('Steps, random numbers and weights.'),
  histograms: named(histogram, 'spectrum: { species: photon, x: … }')
    .optional()
    .describe('Histograms by name. Without this section, an energy spectrum for each species that can occur.'),
  output: section({
    particles: particleOutput.optional().describe('Writes final particles to particles.h5. `{}` writes them all.'),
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
