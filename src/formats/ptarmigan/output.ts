// Ptarmigan's `output` and `stats` sections.

import type { Mapping } from '../../deck/keys.ts';
import { MEV } from '../../input/dimensions.ts';
import { SPECIES } from '../../setup.ts';
import { type Collision, convertHistograms } from './histograms.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

const ALL_COUNT = 'left out. Primaries that did not interact are counted and written like the others.';
const NO_DECAYED = 'left out. Photons that made a pair are not kept.';

const WITHOUT_EQUIVALENT = {
  'output.max_angle': 'left out. Results include particles at all angles.',
  'output.discard_background': ALL_COUNT,
  'output.discard_background_e': ALL_COUNT,
  'output.dump_decayed_photons': NO_DECAYED,
  'output.intermediate': NO_DECAYED,
  'stats.intermediate': NO_DECAYED,
  'stats.expression': 'left out. Results hold no values of expressions.',
  'output.file_format': 'left out. Histograms are written as CSV and JSON.',
};

/** What every Ritus result holds, if in other units. */
const SUMMARISED = /^(total number|(total|mean|variance) (energy|gamma))$/;

export function convertOutput(input: PtarmiganInput, collision: Collision): Mapping {
  for (const [key, text] of Object.entries(WITHOUT_EQUIVALENT)) input.noteIfSet(key, text);
  for (const key of SPECIES.map((species) => `stats.${species}`)) {
    const lost = input.list(key).filter((statistic) => !SUMMARISED.test(String(statistic).trim()));
    if (lost.length > 0)
      input.note(key, `left out: ${lost.join('; ')}. Results give totals and the energy's mean and spread.`);
  }

  const beamAxes = input.choice('output.coordinate_system', { laser: false, beam: true }) ?? false;
  const histograms = convertHistograms(input, collision, beamAxes);
  const dump = input.choice('output.dump_all_particles', { hdf5: true });
  const least = input.number('output.min_energy');
  if (least)
    input.note(
      'output.min_energy',
      `${dump ? 'applies to particles.h5 alone' : 'left out'}. Totals and histograms include all energies.`,
    );
  const units = input.choice('output.units', { auto: 'auto', hep: 'hep', HEP: 'hep', si: 'si', SI: 'si' }) ?? 'auto';
  if (units !== 'auto') {
    input.note(
      'output.units',
      `${dump ? 'applies to particles.h5 alone' : 'left out'}. Results are in MeV, MeV/c and mrad, and say so.`,
    );
  }
  if (dump) {
    input.note(
      'output.dump_all_particles',
      'the file is particles.h5 in the output folder, with positions, momenta, weights and ids alone.',
    );
  }
  const particles = {
    format: 'ptarmigan',
    ...(units !== 'auto' && { units }),
    ...(beamAxes && { coordinate_system: 'beam' }),
    ...(least && { min_energy: withUnit(least / MEV, 'MeV') }),
  };
  return { ...(Object.keys(histograms).length > 0 && { histograms }), ...(dump && { output: { particles } }) };
}
