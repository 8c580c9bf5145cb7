// Draws docs/figures/edges.svg: the Compton edges as a0 rises, the LMA's Monte Carlo over exact QED.

import { writeFileSync } from 'node:fs';
import { drawFigure } from '../dist/host/figures/svg.js';
import { run, theory } from '../dist/host/index.js';
import { spaced } from '../dist/src/theory/grid.js';

const [PARTICLES, LARGEST_SHARE] = [2e6, 0.6];

async function panelAt(a0) {
  const deck = {
    laser: { a0, duration: '25 fs', polarization: 'circular' },
    beam: { energy: '16.5 GeV', particles: PARTICLES },
    physics: { emission: 'lma', recoil: 'none' },
    histograms: {
      share: { species: 'photon', x: { of: 'light_front_fraction', min: 0, max: LARGEST_SHARE, bins: 75 } },
    },
  };
  const { s, spectra } = await theory(deck, { s: spaced(0.002, LARGEST_SHARE, 300) });
  const { histograms } = await run(deck);
  return {
    title: `a₀ = ${a0}`,
    x: { title: 'light-front fraction s = k₋/p₋', range: [0, LARGEST_SHARE] },
    y: { title: 'dP/ds', decades: [-4, 1] },
    curves: [
      { series: 'exact', x: s, y: spectra.exact },
      { series: 'improved-lcfa', x: s, y: spectra.improved_lcfa },
    ],
    histograms: [{ series: 'lma', histogram: histograms.share }],
  };
}

const panels = [];
for (const a0 of [0.3, 0.7, 1.5]) panels.push(await panelAt(a0));
const title = 'The Compton edges: 16.5 GeV electrons in a circularly polarized 25 fs plane wave';
const subtitle = `Lines: quadrature. Symbols: Monte Carlo without recoil, ${PARTICLES.toLocaleString('en')} electrons each.`;
writeFileSync(new URL('../docs/figures/edges.svg', import.meta.url), await drawFigure(title, subtitle, panels));
