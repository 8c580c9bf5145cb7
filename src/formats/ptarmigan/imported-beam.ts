// Ptarmigan's `beam.from_hdf5`: a file's particles, cut, and drifted from one interaction point to the next.

import type { Mapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import { MEV } from '../../input/dimensions.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

const SECTION = 'beam.from_hdf5';

function cutsOf(input: PtarmiganInput): Mapping {
  const energy = input.number(`${SECTION}.min_energy`) ?? 0;
  const angle = input.number(`${SECTION}.max_angle`) ?? Math.PI;
  const where = {
    ...(energy > 0 && { energy: { min: withUnit(energy / MEV, 'MeV') } }),
    ...(angle < Math.PI && { theta: { max: withUnit(angle * 1e3, 'mrad') } }),
  };
  return Object.keys(where).length > 0 ? { where } : {};
}

/** The keys of Ritus's `beam` that say which particles, and where they start. */
export function importedBeam(input: PtarmiganInput, path: string | undefined): Mapping {
  if (input.peek(SECTION) === undefined)
    throw new KeyError(SECTION, 'is missing, and --beam takes the place of nothing else.');
  const named = input.text(`${SECTION}.file`);
  const file = path ?? named;
  if (file === undefined) throw new KeyError(`${SECTION}.file`, 'is missing, and Ptarmigan needs it too.');
  const drifts = input.flag(`${SECTION}.auto_timing`) ?? true;
  const distance =
    input.either(`${SECTION}.distance_bt_ips`, `${SECTION}.distance_between_ips`) ??
    (drifts ? input.required(`${SECTION}.distance_bt_ips`) : 0);
  if (!drifts) {
    input.note(
      `${SECTION}.auto_timing`,
      "the file's positions and times are kept, but a particle that the file puts inside the pulse crosses all of it.",
    );
  }
  return { file, ...cutsOf(input), placement: 'downstream', distance: withUnit(drifts ? distance : 0, 'm') };
}
