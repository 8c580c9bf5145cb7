// Ptarmigan's `output` and `stats` sections.

import { SPEED_OF_LIGHT } from '../../constants.ts';
import type { Mapping } from '../../deck/keys.ts';
import { MEV } from '../../input/dimensions.ts';
import type { Species } from '../../setup.ts';
import type { ConvertedBeam } from './beam.ts';
import { type Bounds, Histograms } from './histograms.ts';
import { type PtarmiganInput, withUnit } from './input.ts';
import { convertSpecifiers } from './specifiers.ts';

const NO_DECAYED = 'left out. Photons that made a pair are not kept.';

const WITHOUT_EQUIVALENT = {
  'output.dump_decayed_photons': NO_DECAYED,
  'output.intermediate': NO_DECAYED,
  'stats.intermediate': NO_DECAYED,
  'stats.expression': 'left out. Results hold no values of expressions.',
  'output.file_format': 'left out. Histograms are written as CSV and JSON.',
};

/** The cuts on all of Ptarmigan's output, which Ritus can put on histograms. */
function generalCuts(input: PtarmiganInput, beam: ConvertedBeam, pairs: boolean) {
  const least = (input.number('output.min_energy') ?? 0) / MEV;
  const widest = input.number('output.max_angle') ?? Math.PI;
  const discardKey = `output.discard_background${input.peek('output.discard_background') === undefined ? '_e' : ''}`;
  const discards = input.flag(discardKey) && (beam.species !== 'photon' || !discardKey.endsWith('_e'));
  // A count of photons would leave out the pairs' leptons too.
  const countsPhotons = discards && beam.species !== 'photon' && !pairs;
  const of = (species: Species): Bounds[] =>
    [
      least > 0 && { of: 'energy', unit: 'MeV', min: least, max: Infinity },
      widest < Math.PI && { of: 'theta', unit: 'mrad', min: -Infinity, max: 1e3 * widest },
      countsPhotons && species === beam.species && { of: 'photons_per_primary', unit: '', min: 1, max: Infinity },
    ].filter(Boolean) as Bounds[];

  function note(histograms: boolean, dump: boolean): void {
    const reach = (...places: (string | false)[]) =>
      places.some(Boolean) ? `applies to ${places.filter(Boolean).join(' and ')} alone` : 'left out';
    const all = "The species' totals include";
    if (least > 0) {
      input.note(
        'output.min_energy',
        `${reach(histograms && 'histograms', dump && 'particles.h5')}. ${all} all energies.`,
      );
    }
    if (widest < Math.PI) {
      const place = histograms && "histograms (from the beam's axis, not from each primary's)";
      input.note('output.max_angle', `${reach(place)}. ${all} all angles.`);
    }
    if (discards) {
      input.note(
        discardKey,
        `${reach(Boolean(countsPhotons) && histograms && 'histograms')}. ${all} primaries that did not interact.`,
      );
    }
  }
  return { least, of, note };
}

/** Metres of light's flight until `stop_at_time`. */
function flightOf(input: PtarmiganInput): number | null {
  const key = 'control.stop_at_time';
  return (input.peek(key) ?? 'auto') === 'auto' ? null : Math.max(SPEED_OF_LIGHT * input.required(key), 0);
}

/** `isPolarized`: a histogram needs photon polarization. */
export function convertOutput(input: PtarmiganInput, beam: ConvertedBeam, pairs: boolean) {
  for (const [key, text] of Object.entries(WITHOUT_EQUIVALENT)) input.noteIfSet(key, text);
  const beamAxes = input.choice('output.coordinate_system', { laser: false, beam: true }) ?? false;
  const cuts = generalCuts(input, beam, pairs);
  const histograms = new Histograms({ ...beam, pairs, beamAxes, flight: flightOf(input) }, cuts.of);
  convertSpecifiers(input, histograms);
  const hasHistograms = Object.keys(histograms.all).length > 0;
  const dump = input.choice('output.dump_all_particles', { hdf5: true }) ?? false;
  cuts.note(hasHistograms, dump);
  const units = input.choice('output.units', { auto: 'auto', hep: 'hep', HEP: 'hep', si: 'si', SI: 'si' }) ?? 'auto';
  if (units !== 'auto') {
    input.note(
      'output.units',
      `${dump ? 'applies to particles.h5 alone' : 'left out'}. Results are in MeV, MeV/c and mrad, and say so.`,
    );
  }
  const particles = {
    format: 'ptarmigan',
    ...(units !== 'auto' && { units }),
    ...(beamAxes && { coordinate_system: 'beam' }),
    ...(cuts.least > 0 && { min_energy: withUnit(cuts.least, 'MeV') }),
  };
  const sections: Mapping = {
    ...(hasHistograms && { histograms: histograms.all }),
    ...(dump && { output: { particles } }),
  };
  return { sections, dump, isPolarized: histograms.isPolarized };
}
