import { lengthUnitOf } from '../../../src/deck/fields.ts';
import type { LaserFiles } from '../../../src/deck/laser-file.ts';
import type { Deck } from '../../../src/deck/schema.ts';
import { ROW_QUANTITIES } from '../../../src/deck/sections/beam.ts';
import { buildCuts } from '../../../src/deck/where.ts';
import { parseQuantity } from '../../../src/input/units.ts';
import type { BeamRequest } from './source.ts';

/** What a deck asks of its beam file, which is at `path`. Throws KeyError. */
export function beamRequest(path: string, deck: Deck, lasers?: LaserFiles): BeamRequest {
  const { species, iteration, group, columns, placement = 'centred', ...beam } = deck.beam;
  return {
    ...{ path, species, iteration, group, columns, placement },
    hasTotal: beam.charge !== undefined || beam.real_particles !== undefined,
    carried: [
      ...(deck.physics.polarization ? ['stokes' as const] : []),
      ...(deck.physics.spin ? ['spin' as const] : []),
    ],
    deckIsPolarized: beam.stokes !== undefined || beam.spin !== undefined,
    where: buildCuts('beam.where', ROW_QUANTITIES, beam.where),
    distance: parseQuantity(beam.distance ?? 0, 'length'),
    collisionAngle: parseQuantity(beam.collision_angle, 'angle'),
    lengthUnit: lengthUnitOf(deck, lasers),
  };
}
