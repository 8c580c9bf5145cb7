// The three figures of Phys. Rev. A 99, 022125 (2019), from the example decks.

import { formatCount } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import { spaced } from '../../src/theory/grid.ts';
import { inPackage } from '../package.ts';
import type { RunOptions } from '../run/options.ts';
import { run } from '../run/run.ts';
import { theory } from '../theory.ts';
import { drawFigure, type Panel, type Series } from './svg.ts';

type Model = Exclude<Series, 'exact'>;

export interface FigureOptions extends Pick<RunOptions, 'engine' | 'adapter' | 'onMessage'> {
  /** Electrons in each run of Figs. 1 and 2. Those of Fig. 3 emit more and take longer, and are a tenth as many. */
  particles: number;
  /** In runs. */
  onProgress(done: number, total: number): void;
}

export const FIGURE_FILES = ['fig1.svg', 'fig2.svg', 'fig3.svg'];

const ALL_MODELS: Model[] = ['lcfa', 'plane-wave-lcfa', 'improved-lcfa'];
const PLANE_WAVE_FIGURES: { panels: string[]; models: Model[] }[] = [
  { panels: ['1a', '1b'], models: ALL_MODELS },
  { panels: ['2a', '2b', '2c'], models: ['lcfa', 'improved-lcfa'] },
];
const RUNS = PLANE_WAVE_FIGURES.reduce(
  (sum, { panels, models }) => sum + panels.length * models.length,
  ALL_MODELS.length,
);

const example = (name: string): string => inPackage(`examples/${name}.yaml`);

/** The SVG files by name. */
export async function paperFigures({ particles, onProgress, ...options }: FigureOptions): Promise<Map<string, string>> {
  let finished = 0;
  async function simulate(deck: string, models: Model[], count: number): Promise<{ series: Model; result: Result }[]> {
    const runs = [];
    for (const series of models) {
      const set = [
        'numerics.pusher=leapfrog',
        `physics.emission=${series}`,
        `beam.particles=${count}`,
        `numerics.seed=${finished}`,
      ];
      const result = await run(deck, {
        ...options,
        set,
        onProgress: ({ done, total }) => onProgress(finished + done / total, RUNS),
      });
      finished++;
      runs.push({ series, result });
    }
    return runs;
  }

  async function planeWavePanel(name: string, models: Model[]): Promise<Panel> {
    const deck = example(`paper/fig${name}`);
    const runs = await simulate(deck, models, particles);
    const { s, spectra, plane_wave, deck: written } = await theory(deck, { s: spaced(1e-5, 0.95, 250, true) });
    const { duration } = written.laser as { duration: string };
    const curve = (series: Series) => ({ series, x: s, y: Reflect.get(spectra, series.replaceAll('-', '_')) });
    return {
      title: `(${name[1]}) a₀ = ${plane_wave.a0}, ${duration}, ${Math.round(plane_wave.energy_mev / 1000)} GeV`,
      x: { title: 'light-front fraction s = k₋/p₋', decades: [-5, 0] },
      y: { title: 'dP/ds', decades: [-2, 3] },
      curves: (['exact', ...models] as const).map(curve),
      histograms: runs.map(({ series, result }) => ({ series, histogram: result.histograms.photon_spectrum })),
    };
  }

  const figures: string[] = [];
  for (const { panels, models } of PLANE_WAVE_FIGURES) {
    const drawn = [];
    for (const name of panels) drawn.push(await planeWavePanel(name, models));
    const subtitle = `Lines: quadrature. Symbols: Monte Carlo, ${formatCount(particles)} electrons each.`;
    figures.push(await drawFigure(`Fig. ${panels[0][0]}: photon spectrum in a plane-wave pulse`, subtitle, drawn));
  }

  const count = Math.ceil(particles / 10);
  const runs = await simulate(example('fig3'), ALL_MODELS, count);
  const panel: Panel = {
    title: 'a₀ = 10.14, 45 fs, 4 µm waist, 1 GeV',
    x: { title: 'photon energy ω (MeV)', decades: [-3, 3] },
    y: { title: 'dN/dω per electron (1/MeV)', decades: [-5, 2] },
    curves: [],
    histograms: runs.map(({ series, result: { histograms, species } }) => ({
      series,
      histogram: histograms.photon_spectrum,
      note: `: ${species.photon.per_primary.value.toFixed(2)} photons`,
    })),
  };
  const subtitle = `Monte Carlo with recoil, ${formatCount(count)} electrons each.`;
  figures.push(await drawFigure('Fig. 3: a beam in a focused pulse', subtitle, [panel]));
  return new Map(FIGURE_FILES.map((name, index) => [name, figures[index]]));
}
