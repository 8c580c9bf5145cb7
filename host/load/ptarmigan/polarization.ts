// Photons' Stokes vectors in Ptarmigan's layout, and the spins that Ritus adds to it.

import type { File, Group } from 'h5wasm/node';
import { InputError } from '../../../src/errors.ts';
import { fromPtarmiganBasis } from '../../../src/physics/stokes-in-files.ts';
import type { Species } from '../../../src/setup.ts';
import type { Vec3 } from '../../../src/vector.ts';
import { find } from '../../store/hdf5.ts';
import { SPIN_DATASETS } from '../../store/ptarmigan/datasets.ts';
import { holdsAny, vectorOf, wants } from '../beam/polarization.ts';
import { type BeamRequest, FILE_ROW, polarizationFault } from '../beam/source.ts';
import { datasetOf, rowsIn, scalar, valuesOf } from './datasets.ts';

interface Rows {
  species: Species;
  rowCount: number;
  blockRows: number;
  where: string;
}

/** Completes the polarized row at `at` from the block's `row`, and gives what is wrong with it or null. */
type Polarize = (row: number, rows: Float64Array, at: number) => string | null;

/** The laboratory's y in the file. Ptarmigan turns momenta into the beam's coordinates, and leaves Stokes vectors alone. */
function normalIn(file: File): Vec3 {
  const [angle, plane] = ['angle', 'plane_angle'].map((name) =>
    Number(scalar(file, `config/beam/collision_${name}`) ?? 0),
  );
  const isTurned = Number(scalar(file, 'config/output/beam_defines_positive_z')) === 1;
  const rise = isTurned ? Math.sin(angle) * Math.sin(plane) : 0;
  return [0, Math.sqrt(1 - rise * rise), -rise];
}

export function polarizationIn(
  file: File,
  group: Group,
  request: BeamRequest,
  { species, rowCount, blockRows, where }: Rows,
) {
  const isPhoton = species === 'photon';
  const names = isPhoton ? [find(group, 'polarization') ? 'polarization' : 'polarisation'] : SPIN_DATASETS;
  const isWanted = wants(request, vectorOf(species));
  const counts = names.map((name) => rowsIn(find(group, name)));
  if (counts.some((count) => count !== rowCount)) {
    const odd = counts.findIndex((count) => count !== rowCount);
    if (!isWanted || counts.every((count) => count === 0)) return { isThere: counts.some((count) => count > 0) };
    throw new InputError(`${where}: weight has ${rowCount} rows, and ${names[odd]} ${counts[odd]}.`);
  }
  const open = () => names.map((name) => datasetOf(group, name, isPhoton ? 4 : 1, where));
  function* blocks(): Iterable<Float64Array> {
    for (const dataset of open()) {
      for (let first = 0; first < rowCount; first += blockRows) {
        const values = valuesOf(dataset, first, Math.min(blockRows, rowCount - first));
        yield isPhoton ? values.map((value, at) => (at % 4 > 0 ? value : 0)) : values;
      }
    }
  }
  if (!isWanted) return { isThere: holdsAny(blocks()) };

  const datasets = open();
  const normal = normalIn(file);
  function read(first: number, count: number): Polarize {
    const columns = datasets.map((dataset) => valuesOf(dataset, first, count));
    return (row, rows, at) => {
      if (isPhoton) {
        const [whole, ...stokes] = columns[0].subarray(4 * row, 4 * row + 4);
        if (!(Math.abs(whole - 1) < 1e-6)) return `the polarization begins with ${whole}, and is not (1, S1, S2, S3)`;
        const p: Vec3 = [rows[at + FILE_ROW.px], rows[at + FILE_ROW.py], rows[at + FILE_ROW.pz]];
        rows.set(fromPtarmiganBasis(normal, p, stokes as Vec3), at + FILE_ROW.length);
      } else for (const [axis, values] of columns.entries()) rows[at + FILE_ROW.length + axis] = values[row];
      return polarizationFault(rows, at);
    };
  }
  return { isThere: true, read };
}
