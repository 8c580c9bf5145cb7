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
  min: particleEnergy().optional().describe("The lower end of the formula's range."),
  max: particleEnergy().optional().describe("The upper end of the formula's range."),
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
  theta: ['angle', "The angle from the beam's axis."],
  x: ['length', "Position along the file's x."],
  y: ['length', "Position along the file's y."],
  z: ['length', "Position along the file's z."],
  t: ['time', "The file's time at that position."],
  px: ['momentum', "Momentum along the file's x."],
  py: ['momentum', "Momentum along the file's y."],
  pz: ['momentum', "Momentum along the file's z."],
} as const;

export const beam = section({
  species: choice(['electron', 'positron', 'photon'])
    .optional()
    .describe('The kind of particle: by default electrons, or those of `file`.'),
  particles: number({ min: 1, max: LIMITS.particles, whole: true })
    .optional()
    .describe('The number of simulated particles, or primaries; 1e5 by default.'),
  charge: quantity('charge')
    .optional()
    .describe('The charge of the real beam, which scales the totals. Its sign is ignored.'),
  real_particles: number({ above: 0 })
    .optional()
    .describe('The number of particles in the real beam, in place of `charge`.'),
  energy: particleEnergy().optional().describe('Mean total energy. Give one of `energy`, `spectrum` and `file`.'),
  energy_spread: spread('energy', 'number')
    .optional()
    .describe('Gaussian spread of energies, uncorrelated with position.'),
  energy_chirp: quantity('gradient').optional().describe('Energy gained per length towards the head of the bunch.'),
  spectrum: spectrum.optional().describe('Any distribution of total energy: a formula with its range, or a table.'),
  width: perPlane(spread('length')).optional().describe('Gaussian size across the beam at the focus, per axis.'),
  radius: quantity('length', positive).optional().describe('The radius of a uniform disc, in place of `width`.'),
  length: spread('length', 'time').optional().describe('Gaussian size along the beam.'),
  divergence: perPlane(spread('angle')).optional().describe('Gaussian spread of angles, per axis.'),
  emittance: emittance().describe('Geometric rms emittance. Needs one of `twiss`, `width` and `divergence`.'),
  normalized_emittance: emittance().describe('βγ times the geometric emittance, in place of `emittance`.'),
  twiss: perPlane(twiss).optional().describe('With an emittance, sets width, divergence and their correlation.'),
  stokes: z
    .tuple([number(), number(), number()], { error: 'must be a list of three Stokes parameters: [S1, S2, S3].' })
    .meta({ title: '`[S1, S2, S3]`, each a number' })
    .optional()
    .describe("The photons' polarization: along lab x, at 45°, and circular. Needs `physics.polarization`."),
  spin: triple(number())
    .optional()
    .describe("The leptons' spin in lab axes; head-on, [0, 0, -1] is positive helicity. Needs `physics.spin`."),
  collision_angle: quantity('angle', { within: ['-360 deg', '360 deg'] })
    .prefault('0 deg')
    .describe('The angle θ from head-on: the beam moves along (−sin θ, 0, −cos θ).'),
  offset: section({
    x: quantity('length').prefault('0 um').describe('In the plane of the collision.'),
    y: quantity('length').prefault('0 um').describe('Out of that plane.'),
  })
    .prefault({})
    .describe("The sideways shift of the beam's centre."),
  delay: quantity('time').prefault('0 fs').describe("When the beam's centre passes the origin."),
  file: path()
    .optional()
    .describe('Particles from openPMD, Ptarmigan, ASTRA, elegant, GPT or a table, relative to the deck.'),
  iteration: number({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true })
    .optional()
    .describe('The iteration of an openPMD file, or the SDDS page or GPT output, counted from 1.'),
  group: text().optional().describe('The name of the openPMD group, where several hold the same species.'),
  columns: named(choice(['species', 'pdg', 'weight', 'charge', ...STOKES_AND_SPIN, 'ignore']), 'type: pdg')
    .optional()
    .describe("What a table's columns hold, where their names do not say."),
  where: whereSection(ROW_QUANTITIES).optional().describe('Runs only the rows of `file` within these bounds.'),
  placement: choice(['centred', 'as-is', 'downstream'])
    .optional()
    .describe("Moves the file's beam to the collision (the default), keeps its coordinates, or lets it drift there."),
  distance: quantity('length')
    .optional()
    .describe("The drift from the file's origin to the collision, for `placement: downstream`."),
});
