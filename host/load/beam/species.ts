import type { Species } from '../../../src/setup.ts';

const NAMES: [Species, RegExp][] = [
  ['electron', /^(electrons?|e-)$/i],
  ['positron', /^(positrons?|e\+)$/i],
  ['photon', /^(photons?|gammas?|γ)$/i],
];

/** The species that a file means by `name`, or null. */
export function speciesNamed(name: string): Species | null {
  return NAMES.find(([, pattern]) => pattern.test(name))?.[0] ?? null;
}
