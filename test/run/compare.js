import { createHash } from 'node:crypto';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';

/** All of a result but the time that it took. */
export const findings = (result) => ({ ...result, timing: result.timing.particle_steps });

/** A digest of every dataset in a folder's particle file, by path. */
export async function particlesIn(folder) {
  await h5wasm.ready;
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  const datasets = file.paths().filter((path) => file.get(path) instanceof h5wasm.Dataset);
  const digests = datasets.map((path) => [path, createHash('sha1').update(file.get(path).value).digest('hex')]);
  file.close();
  return Object.fromEntries(digests);
}

/** Those digests, but for the datasets that releases up to 0.2 did not write. */
export const withoutExtras = (digests) =>
  Object.fromEntries(
    Object.entries(digests).filter(([path]) => !/(birthChi|photonsEmitted|parent_chi|n_gamma)$/.test(path)),
  );
