import { expect } from 'vitest';
import { envelopeSquareIntegral, makeEnvelope } from '../../../src/fields/envelope.ts';
import { planeWavePath } from '../../../src/fields/envelope-path.ts';
import { envelopeCandidates } from '../../../src/physics/lma/envelope.ts';
import { PEAK_OVER_MEAN } from '../../../src/physics/lma/wave.ts';
import { lookUp, table } from '../../../src/physics/tables.ts';

export const POLARIZATIONS = ['linear', 'circular'];
export const EXTREMES = [0, 1, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1];

export const intensityOf = ({ polarization, a }) => (a * a) / PEAK_OVER_MEAN[polarization];
export const evenWord = (index, count) => Math.floor((2 ** 32 * (index + 0.5)) / count);

export const expectClose = (value, expected, tolerance) =>
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );

/** The word that gives a photon candidate this z. */
export function photonWord(z) {
  let [low, high] = [0, 22];
  for (let halving = 0; halving < 50; halving++) {
    const variate = (low + high) / 2;
    if ((variate * lookUp(table('classicalDraw'), Math.sqrt(variate))) ** 3 < z) low = variate;
    else high = variate;
  }
  return Math.floor(2 ** 32 * Math.exp(-low));
}

export function gaussianPath(peak, fwhm) {
  const envelope = makeEnvelope('gaussian', fwhm);
  const path = planeWavePath(envelope, peak);
  return {
    ...path,
    envelope,
    candidates: envelopeCandidates(path.joints, peak, peak * envelopeSquareIntegral(envelope)),
  };
}
