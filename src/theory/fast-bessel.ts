// The Bessel functions of physics/bessel.ts from Chebyshev series in ln z, each made when it is first needed.

import { type Bessels, bessels, scaledBessels } from '../physics/bessel.ts';

const ORDER = 12;
const LOWEST_LOG = -80;
const NONE: Bessels = { k13: 0, k23: 0, k13Tail: 0 };

/** For each unit interval of ln z, the three functions' coefficients, interleaved. */
const series: (Float64Array | null)[] = new Array(7 - LOWEST_LOG).fill(null);

function interpolate(start: number): Float64Array {
  const coefficients = new Float64Array(3 * ORDER);
  for (let node = 0; node < ORDER; node++) {
    const angle = (Math.PI * (node + 0.5)) / ORDER;
    const { k13, k23, k13Tail } = scaledBessels(Math.exp(start + (1 + Math.cos(angle)) / 2));
    for (let n = 0; n < ORDER; n++) {
      const weight = ((n === 0 ? 1 : 2) * Math.cos(n * angle)) / ORDER;
      coefficients[3 * n] += weight * k13;
      coefficients[3 * n + 1] += weight * k23;
      coefficients[3 * n + 2] += weight * k13Tail;
    }
  }
  return coefficients;
}

/** For z > 0, Infinity included; relative error near 1e-13. */
export function fastBessels(z: number): Bessels {
  if (z > 746) return NONE;
  const log = Math.log(z);
  const start = Math.floor(log);
  if (start < LOWEST_LOG) return bessels(z);
  series[start - LOWEST_LOG] ??= interpolate(start);
  const coefficients = series[start - LOWEST_LOG] as Float64Array;
  const x = 2 * (log - start) - 1;
  let k13 = 0;
  let k23 = 0;
  let k13Tail = 0;

  let term = Math.exp(-z);
  let previous = x * term;
  for (let index = 0; index < 3 * ORDER; index += 3) {
    k13 += term * coefficients[index];
    k23 += term * coefficients[index + 1];
    k13Tail += term * coefficients[index + 2];
    const next = 2 * x * term - previous;
    previous = term;
    term = next;
  }
  return { k13, k23, k13Tail };
}
