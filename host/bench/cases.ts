// The benchmark's cases, for `ritus bench`, the web page and `npm run bench`.

import type { DeckInput } from '../../src/deck/schema.ts';

/** Photons per primary, with one standard deviation of the source's own noise. */
export interface Expected {
  value: number;
  error: number;
  source: string;
}

interface Case {
  /** For `npm run bench`: it keeps two processor cores busy for several seconds. */
  particles: number;
  expected: Expected;
  deck: DeckInput;
}

/** As in examples/fig3.yaml. */
const fig3 = {
  laser: { a0: 10.14, duration: '45 fs', waist: '4 um' },
  beam: {
    energy: '1 GeV',
    energy_spread: '100 MeV fwhm',
    width: '3 um fwhm',
    length: '13 um fwhm',
    divergence: '1 mrad fwhm',
  },
  histograms: {
    photon_spectrum: { species: 'photon', x: { of: 'energy', scale: 'log', min: '1 keV', max: '1 GeV', bins: 60 } },
  },
} as const;
const shower = {
  laser: { a0: 50, duration: '20 fs' },
  beam: { energy: '10 GeV' },
  physics: { emission: 'lcfa', pairs: 'lcfa', angles: 'resolved' },
} as const;
const fixedStep = { steps_per_period: 100 };
const angle = (of: 'theta_x' | 'theta_y') => ({ of, min: '-8 mrad', max: '8 mrad', bins: 200 });

/** bench/baseline.cpp, which shares no code with Ritus. */
const BASELINE = 'the C++ baseline';
const PTARMIGAN = 'Ptarmigan 1.5';
const FIG3_YIELD = { value: 6.205, error: 0.0044, source: BASELINE };

export const CASES: Record<string, Case> = {
  fig3: { particles: 1e6, expected: FIG3_YIELD, deck: { ...fig3, numerics: fixedStep } },
  'fig3-auto': { particles: 1e7, expected: FIG3_YIELD, deck: fig3 },
  'fig3-leapfrog': { particles: 2e6, expected: FIG3_YIELD, deck: { ...fig3, numerics: { pusher: 'leapfrog' } } },
  'plane-5fs': {
    particles: 4e6,
    expected: { value: 0.50836, error: 0.00041, source: 'SFQEDtoolkit' },
    deck: { laser: { a0: 8, duration: '5 fs' }, beam: { energy: '10 GeV' }, numerics: fixedStep },
  },
  'a0-100': {
    particles: 2e5,
    expected: { value: 75.6, error: 0.05, source: BASELINE },
    deck: { ...fig3, laser: { ...fig3.laser, a0: 100 }, numerics: fixedStep },
  },
  'histogram-2d': {
    particles: 1e6,
    expected: FIG3_YIELD,
    deck: {
      ...fig3,
      numerics: fixedStep,
      histograms: { profile: { species: 'photon', x: angle('theta_x'), y: angle('theta_y') } },
    },
  },
  shower: { particles: 1e6, expected: { value: 23.837, error: 0.052, source: PTARMIGAN }, deck: shower },
  'shower-polarized': {
    particles: 5e5,
    // Ptarmigan has no spin. With polarized photons alone it gives 23.08 ± 0.09.
    expected: { value: 23.11, error: 0.17, source: "Ritus's reference engine" },
    deck: { ...shower, physics: { ...shower.physics, polarization: true, spin: true } },
  },
  cascade: {
    particles: 1e4,
    expected: { value: 1103, error: 48, source: 'Ritus at a fixed step' },
    deck: {
      laser: { a0: 500, duration: '30 fs', waist: '2 um' },
      beam: { energy: '10 GeV', width: '1 um rms' },
      physics: { emission: 'lcfa', pairs: 'lcfa', angles: 'resolved' },
    },
  },
  lma: {
    particles: 4e6,
    expected: { value: 0.486, error: 0.004, source: PTARMIGAN },
    deck: {
      laser: { a0: 2.5, duration: '25 fs', waist: '5 um' },
      beam: { energy: '16.5 GeV' },
      physics: { emission: 'lma' },
    },
  },
  // The leapfrog's ceiling: Fig. 3's field and push, with no emission.
  'push-only': {
    particles: 1e6,
    expected: { value: 0, error: 0, source: 'no emission' },
    deck: { ...fig3, physics: { emission: 'none' }, numerics: fixedStep },
  },
};
