import type { Kind } from '../../input/dimensions.ts';
import { LIMITS } from '../../input/limits.ts';
import { QUANTITIES, type Quantity, SPECIES, WEIGHTS } from '../../setup.ts';
import { MEASURES } from '../../tally/quantities.ts';
import { choice, number, quantity, raw, section } from '../values.ts';
import { whereSection } from '../where.ts';
import { notNegative } from './shared.ts';

const MEANINGS: Record<Quantity, string> = {
  energy: 'Total energy.',
  kinetic_energy: 'Energy less the rest energy.',
  light_front_fraction: "The light-front momentum p₋, over its primary's initial p₋.",
  theta: "The angle from the beam's axis.",
  theta_x: "That angle projected on the beam's x.",
  theta_y: "That angle projected on the beam's y.",
  phi: "The azimuth, from the beam's x towards y.",
  px: "Momentum along the lab's x.",
  py: "Momentum along the lab's y.",
  pz: "Momentum along the lab's z.",
  x: "On the screen, along the beam's x.",
  y: "On the screen, along the beam's y.",
  r: "On the screen, the distance from the beam's axis.",
  chi: "The parent's χ when it made the particle.",
  birth_a0: "The lasers' local a0 where it was made.",
  birth_x: "Where it was made, along the lab's x.",
  birth_y: "Where it was made, along the lab's y.",
  birth_z: "Where it was made, along the lab's z.",
  birth_t: 'When it was made.',
  photons_per_primary: 'How many photons a lepton of the beam emitted itself.',
  stokes_1: "A photon's linear polarization: +1 along x, −1 along y.",
  stokes_2: 'Its linear polarization at ±45°.',
  stokes_3: 'Its circular polarization.',
  pol_x: "The share of a photon that is polarized along the lab's x.",
  pol_y: "The share along the lab's y.",
  spin_x: "A lepton's spin along the lab's x.",
  spin_y: "Its spin along the lab's y.",
  spin_z: "Its spin along the lab's z.",
  helicity: "A lepton's spin along its momentum, or a photon's `stokes_3`.",
};

export const CUT_QUANTITIES = Object.fromEntries(
  QUANTITIES.map((of) => [of, [MEASURES[of].kind, MEANINGS[of]] as const]),
) as Record<Quantity, readonly [Kind, string]>;

const quantityName = () =>
  choice(QUANTITIES).meta({ title: 'a quantity: one of the keys of `where`', enum: QUANTITIES });

export const axis = section({
  of: quantityName().describe('The quantity along this axis.'),
  scale: choice(['linear', 'log']).prefault('linear').describe('Spacing of the bins.'),
  min: raw('a number or quantity', 200)
    .optional()
    .describe('The lower edge, with its unit; by default estimated from the deck.'),
  max: raw('a number or quantity', 200)
    .optional()
    .describe('The upper edge, with its unit; by default estimated from the deck.'),
  bins: number({ min: 1, max: LIMITS.bins, whole: true })
    .optional()
    .describe('The number of bins; by default 100 between given edges, or one for each value of a count.'),
});

export const histogram = section({
  species: choice(SPECIES).describe('The species whose final particles are binned.'),
  where: whereSection(CUT_QUANTITIES).optional().describe('Takes only the particles within all these bounds.'),
  screen: quantity('length', notNegative)
    .optional()
    .describe('The distance downstream of the plane on which `x`, `y` and `r` are measured.'),
  x: axis.describe('The first axis.'),
  y: axis.optional().describe('A second axis, with the same keys.'),
  weight: choice(WEIGHTS).prefault('count').describe('What each particle adds to its bin: 1, or this quantity.'),
  mean_of: quantityName().optional().describe('Also gives the mean of this quantity in each bin.'),
});
