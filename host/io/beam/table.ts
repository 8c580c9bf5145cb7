import { InputError } from '../../../src/errors.ts';
import type { BeamRequest, RowSource } from './source.ts';

export async function tableRows(request: BeamRequest): Promise<RowSource> {
  throw new InputError(`${request.path} is not an openPMD file, and beam tables cannot be read yet.`);
}
