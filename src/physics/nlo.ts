import type { Bessels } from './bessel.ts';

/** How the field changes along the path: η²χ′²/χ⁴ and η²χ·χ″/χ⁴, which equal Ḟ⊥²/F⊥⁴ and F⊥·F̈⊥/F⊥⁴. */
export interface FieldVariation {
  slope: number;
  bend: number;
}

/**
 * What Eqs. (dP_dk_-_NLO) and (dP_dp_-_NLO) add to the LCFA's bracket, G K_2/3 − sign·∫K_1/3.
 * `sign` is 1 for Compton scattering and −1 for pair creation; the Bessel functions are taken at 2b/3.
 */
export function nloBracket(sign: 1 | -1, G: number, b: number, { k13, k23 }: Bessels, field: FieldVariation): number {
  const A = (field.slope + 3 * field.bend) / 45;
  return (
    sign * A * (b * k13 - 2 * k23) + G * A * (6 * k23 - (b + 4 / b) * k13) - ((G * field.bend) / 3) * (k23 - k13 / b)
  );
}
