// Beam files: surveyed once when opened, then read range by range, so memory does not grow with the beam.

import { open } from 'node:fs/promises';
import { InputError } from '../../../src/errors.ts';
import type { LoadedBeam } from '../../../src/plan/loaded-beam.ts';
import { type ListedBeam, rowLengthOf, type Species } from '../../../src/setup.ts';
import { BeamMoments } from './describe.ts';
import { aimWarnings, placeRows } from './placement.ts';
import { polarizationWarnings } from './polarization.ts';
import { selectAndSurvey } from './select.ts';
import { type BeamRequest, FILE_ROW, type RowSource } from './source.ts';

export { beamRequest } from './request.ts';
export type { BeamRequest } from './source.ts';

export interface BeamReader {
  /** Live particles. */
  count: number;
  /** The sum of the file's weights; null where it has none. */
  realParticles: number | null;
  /** Null where the file does not say. */
  species: Species | null;
  source: ListedBeam;
  loaded: LoadedBeam;
  warnings: string[];
  /** Live particles first to first + count − 1, laid out as BEAM_ROW. Calls may overlap. */
  read(first: number, count: number): Promise<Float64Array>;
  close(): Promise<void>;
}

export async function openBeamFile(request: BeamRequest): Promise<BeamReader> {
  const file = await openRows(request);
  try {
    return await readerOf(file, request);
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function openRows(request: BeamRequest): Promise<RowSource> {
  if (await isHdf5(request.path)) return (await import('./open-hdf5.ts')).hdf5Rows(request);
  return (await import('./table-rows.ts')).tableRows(request);
}

async function isHdf5(path: string): Promise<boolean> {
  try {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
    return buffer.toString('latin1') === '\x89HDF' || /\.(h5|hdf5?)$/i.test(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new InputError(`${path} does not exist.`);
    if (code === 'EISDIR') throw new InputError(`${path} is a folder. Name an HDF5 file or a table.`);
    throw new InputError(`${path} cannot be read: ${message}`);
  }
}

async function readerOf(whole: RowSource, request: BeamRequest): Promise<BeamReader> {
  const species = whole.species ?? request.species ?? 'electron';
  const mass = species === 'photon' ? 0 : 1;
  const { file, survey, warnings } = await selectAndSurvey(whole, request, mass);
  const { count, blockEnds } = survey;
  const polarized = file.rowLength > FILE_ROW.length;
  const rowLength = rowLengthOf({ polarized });
  const place = placeRows(survey, request, mass, file.axis);
  const realParticles = file.weightUnit === null ? null : survey.weight * file.weightUnit;

  let cached: { index: number; rows: Promise<Float64Array> } | undefined;
  const block = (index: number) => {
    if (cached?.index !== index) cached = { index, rows: file.block(index) };
    return cached.rows;
  };

  const moments = new BeamMoments(species);
  for (let index = 0; index < file.blockCount; index++) moments.add(place(await block(index), polarized), rowLength);

  return {
    count,
    realParticles,
    species: file.species,
    source: {
      kind: 'listed',
      meanEnergy: survey.meanEnergy,
      maxEnergy: survey.maxEnergy,
      minWeight: survey.minWeight / survey.meanWeight,
      maxWeight: survey.maxWeight / survey.meanWeight,
      sampleRows: [...place(survey.sample)],
      digest: survey.digest,
      ...(polarized && { polarized }),
    },
    loaded: moments.describe({ format: file.format, rows: count, real_particles: realParticles }, request.lengthUnit),
    warnings: [
      ...file.warnings,
      ...warnings,
      ...moments.plasmaWarnings(request.path),
      ...aimWarnings(survey, request),
      ...polarizationWarnings(file, request, species),
    ],
    async read(first, length) {
      const end = first + length;
      if (first < 0 || end > count) throw new RangeError(`The beam has ${count} particles, not ${first} to ${end}.`);
      const rows = new Float64Array(length * rowLength);
      for (let next = first, index = blockEnds.findIndex((last) => last > first); next < end; index++) {
        const start = blockEnds[index - 1] ?? 0;
        const stop = Math.min(end, blockEnds[index]);
        const held = await block(index);
        if (held.length !== (blockEnds[index] - start) * file.rowLength) {
          throw new InputError(`${request.path} changed while it was being read.`);
        }
        const part = held.subarray((next - start) * file.rowLength, (stop - start) * file.rowLength);
        rows.set(place(part, polarized), (next - first) * rowLength);
        next = stop;
      }
      return rows;
    },
    close: () => file.close(),
  };
}
