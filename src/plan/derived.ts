import { SPEED_OF_LIGHT } from '../constants.ts';
import { envelopeWidth } from '../fields/envelope.ts';
import type { Setup } from '../setup.ts';
import type { LoadedLaser } from '../shape.ts';
import type { LoadedBeam } from './loaded-beam.ts';

/** What follows from the deck before any particle is run. */
export interface Derived {
  /** Of each laser. */
  a0: number[];
  /** Of each laser, where any is dispersed or tabulated: the intensity's FWHM, and a0 before dispersion. */
  duration_fs?: number[];
  compressed_a0?: number[];
  /** The peak χ on the best undisturbed path through the beam, at its mean energy or a broad spectrum's hard end. */
  chi: number;
  /** The largest local a0 of a laser on that path. Absent without lasers, and from results of Ritus 0.1. */
  local_a0?: number;
  /** How the primaries were chosen. Absent from results of Ritus 0.1, which drew them plainly. */
  sampling?: 'plain' | 'importance' | 'repeats';
  /** `averaged` where leptons start on the averaged orbit. Absent from results of Ritus 0.1, which had only the leapfrog. */
  pusher: 'leapfrog' | 'averaged';
  /** Whether each lepton has steps of its own, so that `steps_per_period` is only what `pusher: leapfrog` would take. */
  own_steps?: boolean;
  steps_per_period: number;
  /** An estimate for one primary, its descendants included. Photons need no steps. */
  steps_per_particle: number;
  /** The photon energy below which the LCFA fails, where χ peaks; null where the LCFA emits nothing. */
  lcfa_threshold_mev: number | null;
  /** The least weight of a pair; 1 without weighting. */
  pair_weight: number;
  /** Only for a beam from a file. */
  beam_file?: LoadedBeam;
  /** Only where lasers are from files. */
  laser_files?: LoadedLaser[];
}

export function derivedShapes({
  fields: { pulses },
  lengthUnit,
}: Setup): Pick<Derived, 'duration_fs' | 'compressed_a0' | 'laser_files'> {
  const loaded = pulses.flatMap(({ file }) => file?.loaded ?? []);
  const files = loaded.length > 0 ? { laser_files: loaded } : {};
  const isDispersed = pulses.some((pulse) => pulse.compressedA0 !== undefined);
  if (!isDispersed && pulses.every((pulse) => pulse.envelope.kind !== 'table')) return files;
  const femtoseconds = (1e15 * lengthUnit) / SPEED_OF_LIGHT;
  return {
    ...files,
    duration_fs: pulses.map(
      (pulse) => pulse.file?.loaded.duration_fs ?? (femtoseconds * envelopeWidth(pulse.envelope)) / pulse.frequency,
    ),
    ...(isDispersed && { compressed_a0: pulses.map((pulse) => pulse.compressedA0 ?? pulse.a0) }),
  };
}
