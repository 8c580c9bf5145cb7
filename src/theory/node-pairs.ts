// The integrand of Eq. (dP_dk_-) at pairs of nodes: φ on the contour and φ′ on its mirror image.

import { NODE } from './contour.ts';
import type { Trial } from './refine.ts';

/** Where a pair's complex numbers start in its row: Θ, and what multiplies ±exp(iuΘ/2η) and G·exp(iuΘ/2η). */
export const PAIR = { theta: 0, scalar: 2, spin: 4, length: 6 } as const;

/** Integrals that take the pairs row by row. */
export interface PairSum {
  add(pairs: Float64Array, count: number): void;
  finish(): Trial[];
}

const difference = (contour: Float64Array, node: number, other: number, sum: number, base: number): number =>
  contour[node + base] - contour[other + base] + (contour[node + sum] - contour[other + sum]);

/**
 * Fills `pairs` with node `row` against nodes 0 to `row`; the other half of the plane has the same imaginary part.
 *
 * With θ = φ − φ′, the paper's 1/(θ + i0) is taken as 1/θ − Θ′/Θ. The added term integrates to zero, and with it the
 * integrand has no pole and vanishes with the field, so that nothing cancels at small a0 or small s.
 */
export function fillPairs(contour: Float64Array, row: number, pairs: Float64Array): void {
  const node = row * NODE.length;
  const phaseRe = contour[node + NODE.phase];
  const phaseIm = contour[node + NODE.phase + 1];
  const weightRe = contour[node + NODE.weight];
  const weightIm = contour[node + NODE.weight + 1];
  const xRe = contour[node + NODE.x];
  const xIm = contour[node + NODE.x + 1];
  const yRe = contour[node + NODE.y];
  const yIm = contour[node + NODE.y + 1];
  for (let column = 0, at = 0, out = 0; column <= row; column++, at += NODE.length, out += PAIR.length) {
    const gapRe = phaseRe - contour[at + NODE.phase];
    const gapIm = phaseIm + contour[at + NODE.phase + 1];
    const gapSize = 1 / (gapRe * gapRe + gapIm * gapIm);
    const overRe = gapRe * gapSize;
    const overIm = -gapIm * gapSize;

    // Means over [φ′, φ] of ξ, and of its variance.
    let re = difference(contour, node, at, NODE.xSum, NODE.xBase);
    let im = contour[node + NODE.xSum + 1] + contour[at + NODE.xSum + 1];
    const meanXRe = re * overRe - im * overIm;
    const meanXIm = re * overIm + im * overRe;
    re = difference(contour, node, at, NODE.ySum, NODE.yBase);
    im = contour[node + NODE.ySum + 1] + contour[at + NODE.ySum + 1];
    const meanYRe = re * overRe - im * overIm;
    const meanYIm = re * overIm + im * overRe;
    re = difference(contour, node, at, NODE.squareSum, NODE.squareBase);
    im = contour[node + NODE.squareSum + 1] + contour[at + NODE.squareSum + 1];
    const varianceRe = re * overRe - im * overIm - (meanXRe ** 2 - meanXIm ** 2 + meanYRe ** 2 - meanYIm ** 2);
    const varianceIm = re * overIm + im * overRe - 2 * (meanXRe * meanXIm + meanYRe * meanYIm);
    const thetaRe = gapRe + gapRe * varianceRe - gapIm * varianceIm;
    const thetaIm = gapIm + gapRe * varianceIm + gapIm * varianceRe;

    // Ξ/2, and the middle of the two potentials less their mean: Θ′ is 1 plus the squares of both.
    const halfXRe = (xRe - contour[at + NODE.x]) / 2;
    const halfXIm = (xIm + contour[at + NODE.x + 1]) / 2;
    const halfYRe = (yRe - contour[at + NODE.y]) / 2;
    const halfYIm = (yIm + contour[at + NODE.y + 1]) / 2;
    const halfRe = halfXRe ** 2 - halfXIm ** 2 + halfYRe ** 2 - halfYIm ** 2;
    const halfIm = 2 * (halfXRe * halfXIm + halfYRe * halfYIm);
    const offXRe = xRe - halfXRe - meanXRe;
    const offXIm = xIm - halfXIm - meanXIm;
    const offYRe = yRe - halfYRe - meanYRe;
    const offYIm = yIm - halfYIm - meanYIm;
    const restRe = varianceRe - halfRe - (offXRe ** 2 - offXIm ** 2 + offYRe ** 2 - offYIm ** 2);
    const restIm = varianceIm - halfIm - 2 * (offXRe * offXIm + offYRe * offYIm);

    const copies = column === row ? 1 : 2;
    const bothRe = copies * (weightRe * contour[at + NODE.weight] + weightIm * contour[at + NODE.weight + 1]);
    const bothIm = copies * (weightIm * contour[at + NODE.weight] - weightRe * contour[at + NODE.weight + 1]);
    const thetaSize = 1 / (thetaRe * thetaRe + thetaIm * thetaIm);
    pairs[out + PAIR.theta] = thetaRe;
    pairs[out + PAIR.theta + 1] = thetaIm;
    re = (restRe * thetaRe + restIm * thetaIm) * thetaSize;
    im = (restIm * thetaRe - restRe * thetaIm) * thetaSize;
    pairs[out + PAIR.scalar] = re * bothRe - im * bothIm;
    pairs[out + PAIR.scalar + 1] = re * bothIm + im * bothRe;
    re = halfRe * overRe - halfIm * overIm;
    im = halfRe * overIm + halfIm * overRe;
    pairs[out + PAIR.spin] = re * bothRe - im * bothIm;
    pairs[out + PAIR.spin + 1] = re * bothIm + im * bothRe;
  }
}
