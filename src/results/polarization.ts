// The names under which a species' mean polarization is reported.

import type { Species } from '../setup.ts';

const STOKES_KEYS = ['mean_stokes_1', 'mean_stokes_2', 'mean_stokes_3'] as const;
const SPIN_KEYS = ['mean_spin_x', 'mean_spin_y', 'mean_spin_z'] as const;

export const POLARIZATION_KEYS = [...STOKES_KEYS, ...SPIN_KEYS];
export type PolarizationKey = (typeof POLARIZATION_KEYS)[number];

export const polarizationKeysOf = (species: Species): readonly PolarizationKey[] =>
  species === 'photon' ? STOKES_KEYS : SPIN_KEYS;
