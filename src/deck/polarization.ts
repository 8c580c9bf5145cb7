// The deck's keys for photon polarization and lepton spin.

import { KeyError } from '../errors.ts';
import { roundTo } from '../input/numbers.ts';
import { usesLma } from '../physics/lma/choice.ts';
import { norm, scale, type Vec3 } from '../vector.ts';
import type { BeamDeck, Deck } from './schema.ts';

/** A pure state written to three digits, such as [0.707, 0.708, 0], may be this much too long. */
const ROUNDING = 2e-3;

const SWITCHES = { stokes: 'polarization', spin: 'spin' } as const;

export function* polarizationFaults({ beam, physics, numerics }: Deck): Generator<KeyError> {
  for (const key of ['stokes', 'spin'] as const) {
    const vector = beam[key];
    if (!vector) continue;
    if (!physics[SWITCHES[key]]) {
      const cure = `Set that, or remove this key (--set beam.${key}=null does so).`;
      yield new KeyError(`beam.${key}`, `needs physics.${SWITCHES[key]}: true. ${cure}`);
    }
    if (norm(vector) > 1 + ROUNDING) {
      yield new KeyError(
        `beam.${key}`,
        `has length ${roundTo(norm(vector), 4)}, but a fully polarized beam has 1. Scale it down.`,
      );
    }
  }
  if (physics.spin && physics.emission === 'none' && numerics.pusher === 'averaged') {
    const reason = 'as it sums the precession over the candidates of emission';
    yield new KeyError(
      'numerics.pusher',
      `averaged cannot go with physics.spin and emission: none, ${reason}. Use pusher: auto.`,
    );
  }
  if (physics.spin && usesLma(physics)) {
    const [key, cure] = physics.emission === 'lma' ? ['emission', 'improved-lcfa'] : ['pairs', 'lcfa'];
    const detail = `cannot go with physics.${key}: lma, whose rates are summed over spins. Use ${key}: ${cure}, or spin: false.`;
    yield new KeyError('physics.spin', detail);
  }
}

/** A file's species is known only once it is read, so the species is checked here. */
export function beamPolarization({ species = 'electron', stokes, spin }: BeamDeck): Vec3 | undefined {
  if (species === 'photon' && spin) throw new KeyError('beam.spin', 'does not apply to photons, which take stokes.');
  if (species !== 'photon' && stokes)
    throw new KeyError('beam.stokes', `does not apply to ${species}s, which take spin.`);
  const vector = stokes ?? spin;
  return vector && scale(vector, 1 / Math.max(norm(vector), 1));
}
