// Beams from HDF5, in openPMD's layout or Ptarmigan's.

import { InputError, KeyError } from '../../../src/errors.ts';
import { find, hdf5Reason, openForReading, textAttribute } from '../../store/hdf5.ts';
import { openPmdRows } from '../openpmd/read.ts';
import { ptarmiganRows } from '../ptarmigan/read.ts';
import type { BeamRequest, RowSource } from './source.ts';

const unreadable = (path: string, error: unknown) =>
  error instanceof InputError
    ? error
    : new InputError(`${path} is damaged, or compressed with something other than gzip: ${hdf5Reason(error)}.`);

export async function hdf5Rows(request: BeamRequest): Promise<RowSource> {
  const { path } = request;
  if (request.columns) throw new KeyError('beam.columns', `is for tables, and ${path} is HDF5. Remove it.`);
  const file = await openForReading(path);
  let open = true;
  const close = async () => {
    if (open) file.close();
    open = false;
  };
  try {
    const isPtarmigan = textAttribute(file, 'basePath') === undefined;
    if (isPtarmigan && !find(file, 'final-state')) {
      throw new InputError(
        `${path} is HDF5, but not openPMD, which has a basePath attribute, nor Ptarmigan's, which has a group final-state.`,
      );
    }
    const { readBlock, ...rows } = (isPtarmigan ? ptarmiganRows : openPmdRows)(file, request);
    return {
      ...rows,
      async block(index) {
        try {
          return readBlock(index);
        } catch (error) {
          throw unreadable(path, error);
        }
      },
      close,
    };
  } catch (error) {
    await close();
    throw unreadable(path, error);
  }
}
