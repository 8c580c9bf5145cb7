import { ELEMENTARY_CHARGE } from '../constants.ts';
import { formatNumber, roundTo } from '../input/numbers.ts';
import type { BeamFormat, LoadedBeam } from '../plan/loaded-beam.ts';

const FORMAT_NAMES: Record<BeamFormat, string> = {
  openpmd: 'openPMD',
  ptarmigan: "Ptarmigan's HDF5",
  astra: 'ASTRA',
  sdds: 'SDDS',
  gpt: 'GPT',
  table: 'a table',
};

const short = (value: number, digits = 4): string => formatNumber(roundTo(value, digits));
/** Rounding leaves a trace of a spread that is zero. */
const spread = (value: number, scale: number): string => short(value < 1e-9 * scale ? 0 : value, 3);

/** The summary's rows on a beam file. */
export function loadedBeamRows(beam: LoadedBeam | undefined): string[][] {
  if (!beam) return [];
  const { species, rows, real_particles: real, deck_real_particles: byDeck, mean_energy_mev: mean } = beam;
  const amount = (count: number) =>
    `${short(count)} ${species}s${species === 'photon' ? '' : `, ${short(count * ELEMENTARY_CHARGE * 1e12)} pC`}`;
  const own = real === null ? 'not given' : amount(real);
  const weights = byDeck ? `${amount(byDeck)}, by the deck${real === null ? '' : ` (the file has ${own})`}` : own;
  const [x, y, length] = beam.rms_size_um.map((size) => spread(size, 1));
  return [
    [
      'Beam file',
      `${rows.toLocaleString('en-US')} ${rows === 1 ? 'row' : 'rows'} of ${species}s, read as ${FORMAT_NAMES[beam.format]}`,
    ],
    ['  real particles', weights],
    ['  energy', `${short(mean)} MeV mean, ${spread(beam.rms_energy_mev, mean)} MeV rms`],
    ['  rms size', `${x} um in x, ${y} um in y, ${length} um long`],
  ];
}
