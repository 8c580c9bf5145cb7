// What a laser's file came to, as rows of the summary.

import { roundTo } from '../input/numbers.ts';
import type { LoadedLaser } from '../shape.ts';

const short = (value: number): string => String(roundTo(value, 4));
const rounded = (value: number): string => String(Number(value.toFixed(2)));

function describePolarization(helicity: number): string {
  if (helicity === 0) return 'linear';
  return `${Math.abs(helicity) === 1 ? 'circular' : 'elliptical'} with helicity ${roundTo(helicity, 3)}`;
}

export const loadedLaserRows = (lasers: LoadedLaser[] = []): string[][] =>
  lasers.flatMap((laser) => [
    [
      `${laser.key}.file`,
      `${short(laser.energy_j)} J, peak a0 ${short(laser.a0)}, ${short(laser.duration_fs)} fs FWHM, ` +
        `${short(laser.wavelength_um)} um, ${describePolarization(laser.helicity)}`,
    ],
    [
      '  spot',
      `${laser.spot_fwhm_um.map(short).join(' × ')} um FWHM; twice the rms is ${laser.waist_um.map(short).join(' × ')} um`,
    ],
    ['  peak', `at (${laser.peak_um.map(rounded).join(', ')}) um and ${rounded(laser.peak_fs)} fs`],
    ['  held', `in ${laser.terms} terms, to ${roundTo(100 * laser.misfit, 1)}% of its field, rms`],
  ]);
