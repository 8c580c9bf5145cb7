// Times the exact spectrum of the paper's Fig. 1a, on one core.

import { setupFromDeck } from '../dist/src/deck/from-object.js';
import { exactSpectrum } from '../dist/src/theory/exact.js';
import { spaced } from '../dist/src/theory/grid.js';
import { planeWaveOf } from '../dist/src/theory/plane-wave.js';
import { finish } from '../dist/src/theory/process.js';

const DECK = { laser: { wavelength: '0.8 um', a0: 8, duration: '5 fs' }, beam: { energy: '10 GeV' } };

export function benchTheory() {
  const start = performance.now();
  const { spectrum } = finish(exactSpectrum(planeWaveOf(setupFromDeck(DECK)), spaced(1e-6, 0.9, 100, true)));
  const seconds = (performance.now() - start) / 1000;
  if (spectrum.some(({ value }) => value === null)) throw new Error('The exact spectrum did not converge.');
  return { name: 'exact spectrum of Fig. 1a', seconds, points: spectrum.length };
}
