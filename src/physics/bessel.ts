// Modified Bessel functions of order 1/3 and 2/3, from K_ν(z) = ∫₀^∞ exp(−z cosh t) cosh νt dt.
// The trapezoidal rule converges geometrically on this integrand, and one pass serves every order.

export interface Bessels {
  k13: number;
  k23: number;
  /** ∫_z^∞ K_1/3 */
  k13Tail: number;
}

const NEGLIGIBLE_EXPONENT = 42;

/** Calls `visit(weight, cosh t, exp(t/3))` so that Σ weight·f(t) = ∫₀^∞ exp(z − z cosh t) f(t) dt. */
export function forEachBesselNode(z: number, visit: (weight: number, cosh: number, third: number) => void): void {
  const step = Math.min(0.22, 0.6 / Math.sqrt(z));
  visit(step / 2, 1, 1);
  for (let t = step; ; t += step) {
    const excess = 2 * Math.sinh(t / 2) ** 2;
    if (!(z * excess < NEGLIGIBLE_EXPONENT)) return;
    visit(step * Math.exp(-z * excess), 1 + excess, Math.exp(t / 3));
  }
}

/** Each times e^z, for finite z > 0; relative error near 1e-15. */
export function scaledBessels(z: number): Bessels {
  let k13 = 0;
  let k23 = 0;
  let k13Tail = 0;
  forEachBesselNode(z, (weight, cosh, third) => {
    const cosh13 = (third + 1 / third) / 2;
    k13 += weight * cosh13;
    k23 += weight * (2 * cosh13 * cosh13 - 1);
    k13Tail += (weight * cosh13) / cosh;
  });
  return { k13, k23, k13Tail };
}

/** For z > 0, Infinity included. */
export function bessels(z: number): Bessels {
  const decay = Math.exp(-z);
  if (decay === 0) return { k13: 0, k23: 0, k13Tail: 0 };
  const { k13, k23, k13Tail } = scaledBessels(z);
  return { k13: k13 * decay, k23: k23 * decay, k13Tail: k13Tail * decay };
}
