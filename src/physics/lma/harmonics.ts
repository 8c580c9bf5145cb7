// The sums over harmonics A = Σ⟨|A₀|²⟩ and C = Σ⟨|D|²⟩ of a monochromatic wave, from Bessel functions.
// A third, P, gives polarization: of Dx² − Dy² in a linear wave, and of the laser's helicity less the opposite one
// in a circular wave. They depend only on the amplitude and on ν = uM/2η, the least harmonic that can give the share s.

import { PEAK_OVER_MEAN, type Polarization } from './wave.ts';

export interface Sums {
  A: number;
  C: number;
}

interface PolarizedSums extends Sums {
  P: number;
}

/** A harmonic below this part of C adds nothing. */
const NEGLIGIBLE = 1e-5;
/** Order m is kept at ORDER_ZERO + m, which leaves room for every order that ν up to 32 needs. */
const ORDER_ZERO = 128;
const [ofKick, ofMass] = [new Float64Array(640), new Float64Array(640)];

/** Fills `out` with J_m(x) for m from −`lowest` to `highest`, by Miller's downward recurrence. */
function fillBessels(out: Float64Array, x: number, lowest: number, highest: number): void {
  const start = Math.max(highest, lowest, Math.ceil(x)) + 4 + Math.ceil(4 * Math.cbrt(x));
  const twoOverX = 2 / x;
  let above = 0;
  let here = 1e-280;
  let evens = 0;
  for (let order = start; order > 0; order--) {
    out[ORDER_ZERO + order] = here;
    if ((order & 1) === 0) evens += here;
    const below = order * twoOverX * here - above;
    above = here;
    here = below;
  }
  out[ORDER_ZERO] = here;
  const norm = 1 / (here + 2 * evens);
  for (let order = Math.max(highest, lowest); order >= 0; order--) out[ORDER_ZERO + order] *= norm;
  for (let order = 1; order <= lowest; order++)
    out[ORDER_ZERO - order] = (order & 1 ? -1 : 1) * out[ORDER_ZERO + order];
}

/** `zeta` is 2b·a·r. */
function circularHarmonic(a: number, n: number, r: number, zeta: number): PolarizedSums {
  fillBessels(ofKick, zeta, 0, n + 1);
  const [below, scalar, above] = [ofKick[ORDER_ZERO + n - 1], ofKick[ORDER_ZERO + n], ofKick[ORDER_ZERO + n + 1]];
  const [along, across] = [(a / 2) * (below + above) - r * scalar, (a / 2) * (below - above)];
  return { A: scalar ** 2, C: along ** 2 + across ** 2, P: -2 * along * across };
}

/** Averaged over the azimuth. `ofMass` holds J_k(ba²/4) for |k| up to `reach`. */
function linearHarmonic(a: number, n: number, r: number, zeta: number, reach: number): PolarizedSums {
  const azimuths = Math.ceil(2 + 0.15 * zeta + Math.sqrt(n));
  let A = 0;
  let C = 0;
  let P = 0;
  for (let index = 0; index < azimuths; index++) {
    const cos = Math.cos((Math.PI * (index + 0.5)) / (2 * azimuths));
    fillBessels(ofKick, zeta * cos, Math.max(2 * reach + 1 - n, 0), n + 2 * reach + 1);
    let scalar = 0;
    let neighbours = 0;
    for (let k = -reach, at = ORDER_ZERO + n - 2 * reach; k <= reach; k++, at += 2) {
      scalar += ofMass[ORDER_ZERO + k] * ofKick[at];
      neighbours += ofMass[ORDER_ZERO + k] * (ofKick[at - 1] + ofKick[at + 1]);
    }
    A += scalar ** 2;
    const along = ((a / 2) * neighbours - r * cos * scalar) ** 2;
    const across = (1 - cos * cos) * (r * scalar) ** 2;
    C += along + across;
    P += along - across;
  }
  return { A: A / azimuths, C: C / azimuths, P: P / azimuths };
}

/** For the peak amplitude `a`, and a ν below 32 that is not a whole number. */
export function sumHarmonics(polarization: Polarization, a: number, nu: number): PolarizedSums {
  const mass2 = 1 + (a * a) / PEAK_OVER_MEAN[polarization];
  const b = nu / mass2;
  const reach = Math.ceil(nu / 2 + 2 + 2 * Math.cbrt((b * a * a) / 4));
  if (polarization === 'linear') fillBessels(ofMass, (b * a * a) / 4, reach, reach);
  const sums = { A: 0, C: 0, P: 0 };
  // Within r < a a harmonic may be small by interference, so only those beyond can end the sum.
  for (let n = Math.ceil(nu), small = 0; small < 2; n++) {
    const r = Math.sqrt((n - nu) / b);
    const zeta = 2 * b * a * r;
    const { A, C, P } =
      polarization === 'linear' ? linearHarmonic(a, n, r, zeta, reach) : circularHarmonic(a, n, r, zeta);
    sums.A += A;
    sums.C += C;
    sums.P += P;
    small = r > a && C <= NEGLIGIBLE * sums.C ? small + 1 : 0;
  }
  return sums;
}
