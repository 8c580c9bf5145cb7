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
  const { species, rows, real_particles: real, charge_pc: charge, mean_energy_mev: mean } = beam;
  const weights =
    real === null ? 'not given' : `${short(real)} ${species}s${charge === null ? '' : `, ${short(charge)} pC`}`;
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
