// Between which values nearly all of a histogram's particles will lie.

import { massOf } from '../../beam/sample.ts';
import type { Quantity } from '../../setup.ts';
import { measure, reachesScreen } from '../../tally/measure.ts';
import { BIRTH_EVENT, ON_SCREEN, SCREEN_QUANTITIES, SPIN, STOKES } from '../../tally/quantities.ts';
import { norm } from '../../vector.ts';
import { birthplacesOf, extremesOf } from './bounding-particles.ts';
import {
  allowedEnergies,
  cutOn,
  energyExtent,
  hull,
  type Interval,
  type Selection,
  sourcesOf,
  within,
} from './energies.ts';
import type { Exposure } from './field-effects.ts';

/** Added to each side of a sample's span, as a share of it. */
const MARGIN = 0.15;
/** Below this χ the secondaries of the beam's own species are too few to widen its range. */
const SHOWER_CHI = 2.5;

/** The values that a quantity can have at all, given the cuts on its kin. */
function limitsOf({ setup, rays }: Exposure, selection: Selection, quantity: Quantity): Interval {
  const theta = Math.min(cutOn(selection, 'theta')[1], Math.PI);
  if (quantity === 'theta') return [0, theta];
  if (quantity === 'theta_x' || quantity === 'theta_y') return theta < 1 ? [-theta, theta] : [-Math.PI, Math.PI];
  if (!SCREEN_QUANTITIES.includes(quantity)) return [quantity === 'light_front_fraction' ? 0 : -Infinity, Infinity];
  const size = (1 + MARGIN) * Math.max(...rays.map(({ position }) => norm(position)));
  const cone = theta < 1 ? size + (selection.screen ?? 0) * Math.tan(theta) : Infinity;
  const radius = Math.min(cutOn(selection, 'r')[1], (cone * setup.lengthUnit) / ON_SCREEN.size);
  return [quantity === 'r' ? 0 : -radius, radius];
}

function sampledExtent(exposure: Exposure, selection: Selection, quantity: Quantity): Interval {
  const { isBeam, isNew } = sourcesOf(exposure, selection);
  const kinds = [...(isBeam ? [false] : []), ...(isNew && (!isBeam || exposure.peakChi > SHOWER_CHI) ? [true] : [])];
  const finals = BIRTH_EVENT.includes(quantity)
    ? birthplacesOf(exposure)
    : kinds.flatMap((kind) => extremesOf(exposure, selection, kind));
  const geometry = { lengthUnit: exposure.setup.lengthUnit, frame: exposure.frame };
  const values = finals
    .filter(({ p }) => selection.screen === undefined || reachesScreen(p))
    .map((it) => measure(geometry, it, quantity, selection.screen))
    .filter(Number.isFinite);
  const [low, high] = values.length > 0 ? hull(values) : [0, 0];
  // Secondaries reach down to rest, but not through it.
  const widened = (end: number, side: number): number =>
    Math.abs(end) < 1e-6 * (high - low) ? 0 : end + side * MARGIN * (high - low);
  const limits = limitsOf(exposure, selection, quantity);
  // What cannot be negative, and is 0 for all, gets its room above.
  return within([widened(low, -1), widened(high, 1) || (limits[0] === 0 ? 1e-6 : 0)], limits);
}

function uncutExtent(exposure: Exposure, selection: Selection, quantity: Quantity): Interval {
  const { peakChi, quiver, photons } = exposure;
  // A polarization is a mean vector, whose length may pass 1 by a few percent.
  if (quantity === 'helicity' || STOKES.includes(quantity) || SPIN.includes(quantity)) return [-1.1, 1.1];
  switch (quantity) {
    case 'energy':
    case 'kinetic_energy': {
      const [low, high] = within(energyExtent(exposure, selection), allowedEnergies(selection));
      const rest = quantity === 'energy' ? 0 : massOf(selection.species);
      return [low - rest, high - rest];
    }
    case 'phi':
      return [-Math.PI, Math.PI];
    case 'chi':
      return [0, (1 + MARGIN) * peakChi];
    case 'birth_a0':
      return [0, 1.01 * quiver];
    case 'photons_per_primary':
      return [0, photons + 5 * Math.sqrt(photons) + 2];
    case 'pol_x':
    case 'pol_y':
      return [-0.05, 1.05];
    default:
      return sampledExtent(exposure, selection, quantity);
  }
}

/** Its ends may coincide. */
export function extentOf(exposure: Exposure, selection: Selection, quantity: Quantity): Interval {
  const [cut, expected] = [cutOn(selection, quantity), uncutExtent(exposure, selection, quantity)];
  const [low, high] = within(expected, cut);
  if (low < high || (low === expected[0] && high === expected[1])) return [low, high];
  // A cut beyond all that is expected asks for the tail.
  const room = Math.max(expected[1] - expected[0], Math.abs(low));
  return within([low - room, high + room], cut);
}
