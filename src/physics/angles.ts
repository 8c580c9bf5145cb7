import { addScaled, scale, type Vec3 } from '../vector.ts';
import { exponential, uniform, type Words } from './random.ts';
import { angularDepth, BESSEL_END, lookUp, table } from './tables.ts';

/** At least half of all attempts succeed. */
export const MAX_ANGLE_ATTEMPTS = 32;

/** The paper's π⊥, in mc. */
interface TransverseKick {
  size: number;
  /** In radians. */
  azimuth: number;
}

/**
 * Draws π⊥ from Eq. (dP_d^3k_dphi_LCFA), with `sign` 1, or its pair counterpart, with −1.
 * With y = 1 + π⊥² and x = z y^(3/2) the density is (Gy − sign) K_1/3(x) dx. The first term has a closed integral,
 * which is inverted by table; the second is applied by rejection.
 */
export function sampleKick(sign: 1 | -1, G: number, z: number, random: (attempt: number) => Words): TransverseKick {
  const w = Math.cbrt(Math.min(z, BESSEL_END ** 3));
  const start = Math.max(angularDepth(w)[0], 0);
  for (let attempt = 0; ; attempt++) {
    const words = random(attempt);
    const root = (start + exponential(words[0])) ** 0.25;
    const y = Math.max(((root * lookUp(table('angularDraw'), root)) / w) ** 2, 1);
    if (uniform(words[1]) * (G + Math.max(-sign, 0)) < G - sign / y || attempt === MAX_ANGLE_ATTEMPTS - 1) {
      return { size: Math.sqrt(y - 1), azimuth: 2 * Math.PI * uniform(words[2]) };
    }
  }
}

/** What to add to the unit vector `direction` to turn it by θ, given tan(θ/2). It stays accurate for tiny angles. */
export function deflection(direction: Vec3, halfTangent: number, azimuth: number): Vec3 {
  // Two axes across the direction, after Duff et al., JCGT 6, 1 (2017).
  const [x, y, z] = direction;
  const side = z >= 0 ? 1 : -1;
  const a = -1 / (side + z);
  const first: Vec3 = [1 + side * x * x * a, side * x * y * a, -side * x];
  const second: Vec3 = [x * y * a, side + y * y * a, -y];
  const across = addScaled(scale(first, Math.cos(azimuth)), second, Math.sin(azimuth));
  return scale(addScaled(across, direction, -halfTangent), (2 * halfTangent) / (1 + halfTangent ** 2));
}
