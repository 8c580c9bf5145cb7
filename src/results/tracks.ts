// The tracks in a tally, in the lab frame and in the user's units.

import { massOf } from '../beam/sample.ts';
import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../constants.ts';
import type { Ray } from '../fields/encounter.ts';
import { compileFields } from '../fields/field.ts';
import { roundTo } from '../input/numbers.ts';
import { transverseForce } from '../physics/formation.ts';
import { energyOf, lorentzForce } from '../physics/push.ts';
import type { Problem } from '../plan/problem.ts';
import { SPECIES } from '../setup.ts';
import type { Tally } from '../tally/sums.ts';
import { MARK, TrackRows, trackCount } from '../tally/tracks.ts';
import { fromAxes, norm } from '../vector.ts';
import type { TrackColumns, TrackResult } from './result.ts';
import { leptonPath, photonPath } from './track-path.ts';

/** Enough to give back a number in single precision. Places and times, which may be far from 0, keep more. */
const DIGITS = { single: 9, event: 12 };
const rounded = (value: number, digits = DIGITS.single): number => roundTo(value, digits) + 0;

function columnsOf({ frame, lengthUnit }: Problem, rays: Ray[], mass: number, chis: number[]): TrackColumns {
  const places = rays.map(({ position }) => fromAxes(frame.beamAxes, position));
  const momenta = rays.map(({ p }) => fromAxes(frame.beamAxes, p));
  const [x_um, y_um, z_um] = [0, 1, 2].map((i) => places.map((r) => rounded(1e6 * lengthUnit * r[i], DIGITS.event)));
  const [px_mev_c, py_mev_c, pz_mev_c] = [0, 1, 2].map((i) => momenta.map((p) => rounded(ELECTRON_MASS_MEV * p[i])));
  return {
    t_fs: rays.map(({ time }) => rounded((1e15 * lengthUnit * time) / SPEED_OF_LIGHT, DIGITS.event)),
    ...{ x_um, y_um, z_um, px_mev_c, py_mev_c, pz_mev_c },
    energy_mev: rays.map(({ p }) => rounded(ELECTRON_MASS_MEV * energyOf(p, mass))),
    chi: chis.map((chi) => rounded(chi)),
  };
}

/** Of the tracked primaries that the tally holds; a shard may hold none. */
export function tracksOf(problem: Problem, { words, sections }: Tally): TrackResult[] {
  const { beam, frame, comptonTime } = problem;
  const [count, mass, field] = [trackCount(problem), massOf(beam.species), compileFields(frame)];
  const chiAt = ({ position, time, p }: Ray): number => {
    const force = lorentzForce(field(position, time), p, mass, frame.axis);
    return comptonTime * energyOf(p, mass) * norm(transverseForce(force, p, energyOf(p, mass)));
  };
  return Array.from({ length: count }, (_, primary) => primary).flatMap((primary) => {
    const rows = new TrackRows(words, sections, count, primary);
    const { layout } = rows;
    const [[start], [end]] = [rows.read(layout.start), rows.read(layout.end)];
    if (!start) return [];
    const births = rows.read(layout.firstBirth, layout.births);
    const { points, thinned } = mass
      ? leptonPath(problem, start, rows.read(layout.firstStep, layout.steps), end, layout.steps)
      : photonPath(problem, start, births, end, layout.steps);
    return {
      primary,
      species: beam.species,
      weight: rounded(start.weight),
      thinned,
      path: { ...columnsOf(problem, points, mass, points.map(chiAt)), emitted: points.map(({ made }) => made) },
      emissions: {
        species: births.map(({ mark }) => SPECIES[mark - MARK.photon]),
        ...columnsOf(
          problem,
          births,
          1 - mass,
          births.map(({ detail }) => detail),
        ),
        weight: births.map(({ weight }) => rounded(weight)),
      },
      emissions_left_out: end.made - births.length,
    };
  });
}

/** A primary that misses the fields is not moved. */
export const meetsFields = ({ path }: TrackResult): boolean => path.t_fs.length > 1;

export function trackWarnings(tracks: TrackResult[]): string[] {
  const thinned = tracks.filter((track) => track.thinned).length;
  const cut = tracks.filter((track) => track.emissions_left_out > 0);
  const room = 'With fewer than 20 tracks, each has more room.';
  return [
    tracks.length > 0 &&
      !tracks.some(meetsFields) &&
      'No tracked primary meets the fields, so there is no track to draw. Raise output.tracks.count, or narrow the beam.',
    thinned > 0 &&
      `${thinned} of ${tracks.length} tracks are long, and were thinned: they may miss cycles of the field. ${room}`,
    cut.length > 0 &&
      `${cut.length} of ${tracks.length} tracks list only their first ${cut[0].emissions.t_fs.length} emissions. ${room}`,
  ].filter((warning) => warning !== false);
}
