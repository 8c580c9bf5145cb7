// Times the exact spectrum of the paper's Fig. 1a, on one core.

import { setupFromDeck } from '../../src/deck/from-object.ts';
import { exactSpectrum } from '../../src/theory/exact.ts';
import { spaced } from '../../src/theory/grid.ts';
import { planeWaveOf } from '../../src/theory/plane-wave.ts';
import { finish } from '../../src/theory/process.ts';

const DECK = { laser: { wavelength: '0.8 um', a0: 8, duration: '5 fs' }, beam: { energy: '10 GeV' } };

export function benchTheory(): { name: string; seconds: number; points: number } {
  const start = performance.now();
  const { spectrum } = finish(exactSpectrum(planeWaveOf(setupFromDeck(DECK)), spaced(1e-6, 0.9, 100, true)));
  const seconds = (performance.now() - start) / 1000;
  if (spectrum.some(({ value }) => value === null)) throw new Error('The exact spectrum did not converge.');
  return { name: 'exact spectrum of Fig. 1a', seconds, points: spectrum.length };
}
