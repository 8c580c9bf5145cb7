/**
 * Eq. (omegaLCFA): the photon's share of the energy below which the LCFA fails.
 * `impulse` is |F⊥|τ in mc. With 2π|ξ′| in its place this is Eq. (k_-_LCFA).
 */
export function lcfaThreshold(chi: number, impulse: number): number {
  const q = impulse / 8;
  // sinh(3 asinh q) = 3q + 4q³
  return chi / (chi + (4 / (3 * Math.PI)) * q * (3 + 4 * q * q));
}
