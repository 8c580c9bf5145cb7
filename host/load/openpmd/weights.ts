// Where an openPMD group keeps the number of real particles that a row stands for.

import type { File, Group } from 'h5wasm/node';
import { ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import { InputError } from '../../../src/errors.ts';
import { quote } from '../../../src/input/words.ts';
import { attributeValues, find, numberAttribute, textAttribute } from '../../store/hdf5.ts';
import { type Component, hasDimension, openComponent } from './component.ts';

export interface Weights {
  /** Null where there is no such record. */
  part: Component | null;
  /** Turns its values into real particles. */
  factor: number;
  /** The unit, such as `per m`, of weights that a simulation in fewer dimensions gives. They are only relative. */
  density: string | null;
}

/** `weighting` counts particles; BeamPhysics has `weight`, a macroparticle's charge. */
export function weightsOf(file: File, group: Group, where: string): Weights {
  const name = find(group, 'weighting') ? 'weighting' : 'weight';
  const record = find(group, name);
  if (!record) return { part: null, factor: 1, density: null };
  const extensions = textAttribute(file, 'openPMDextension') ?? '';
  const beamPhysics = /BeamPhysics/i.test(extensions) || numberAttribute(group, 'totalCharge') !== undefined;
  const statedCharge = hasDimension(record, 'charge');
  // Bmad calls its charges dimensionless.
  const isCharge = statedCharge || (beamPhysics && name === 'weight');
  const [length = 0, ...others] = (attributeValues(record, 'unitDimension') ?? []).map(Number);
  const isDensity = length < 0 && others.every((power) => power === 0);
  const part = openComponent(
    group,
    name,
    isDensity ? null : statedCharge ? 'charge' : 'number',
    where,
    isDensity ? 1 : undefined,
  ) as Component;
  return {
    part: { ...part, weightPower: 0 },
    factor: isCharge ? 1 / ELEMENTARY_CHARGE : 1,
    density: isDensity ? `per m${length === -1 ? '' : `^${-length}`}` : null,
  };
}

/** For a group without weights: all its real particles, by BeamPhysics's totalCharge; null where nothing says. */
export function statedTotal(group: Group, where: string): number | null {
  const doubtful = group.keys().find((name) => /weig|^w(gh?t|t)?$|macro|^q$/i.test(name));
  if (doubtful) {
    throw new InputError(
      `${where}: the record ${quote(doubtful)} may be the weight. If it counts real particles, rename it weighting.`,
    );
  }
  const charge = (numberAttribute(group, 'totalCharge') ?? 0) * (numberAttribute(group, 'chargeUnitSI') ?? 1);
  return Math.abs(charge) / ELEMENTARY_CHARGE || null;
}
