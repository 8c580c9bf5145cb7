import * as z from 'zod';
import { LIMITS } from '../../input/limits.ts';
import { choice, number, quantity, raw, section, spread, text, triple } from '../values.ts';
import { whereSection } from '../where.ts';
import { constants, named, particleEnergy, path, perPlane, positive } from './shared.ts';

const spectrumRow = z.tuple([quantity('energy', { within: ['0 eV', `${LIMITS.energy} MeV`] }), number({ min: 0 })], {
  error: 'must be a row: [energy, density].',
});
export const spectrum = section({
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

const STOKES_AND_SPIN = ['stokes_1', 'stokes_2', 'stokes_3', 'spin_x', 'spin_y', 'spin_z'] as const;

export const ROW_QUANTITIES = {
  energy: ['energy', 'Total energy.'],
  theta: ['angle', "From the beam's axis."],
  x: ['length', "In the file's own coordinates, as are the rest."],
  y: ['length', 'Position.'],
  z: ['length', 'Position.'],
  t: ['time', 'When the position holds.'],
  px: ['momentum', 'Momentum.'],
  py: ['momentum', 'Momentum.'],
  pz: ['momentum', 'Momentum.'],
} as const;

export const beam = section({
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
  stokes: z
    .tuple([number(), number(), number()], { error: 'must be a list of three Stokes parameters: [S1, S2, S3].' })
    .optional()
    .describe('Of photons: along lab x, at 45°, and helicity. Needs `physics.polarization`.'),
  spin: triple(number())
    .optional()
    .describe('Of leptons, in lab axes; [0, 0, -1] is positive helicity head-on. Needs `physics.spin`.'),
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
  file: path()
    .optional()
    .describe('Particles from openPMD, Ptarmigan, ASTRA, elegant, GPT or a table, relative to the deck.'),
  iteration: number({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true })
    .optional()
    .describe('Which iteration of an openPMD file; or which page of SDDS or output of GPT, from 1.'),
  group: text().optional().describe("An openPMD file's own name for the particles, where several are of one species."),
  columns: named(choice(['species', 'pdg', 'weight', 'charge', ...STOKES_AND_SPIN, 'ignore']), 'type: pdg')
    .optional()
    .describe("What a table's columns hold, where their names do not say."),
  where: whereSection(ROW_QUANTITIES).optional().describe('Runs only the rows of `file` within these bounds.'),
  placement: choice(['centred', 'as-is', 'downstream'])
    .optional()
    .describe(
      "`centred` (the default) brings the file's beam to the collision; `as-is` keeps its coordinates; `downstream` lets it drift there.",
    ),
  distance: quantity('length')
    .optional()
    .describe("With `placement: downstream`: from the file's origin to the collision."),
});
