import { selfCheckCode } from '../../shaders/selfcheck.ts';
import { DeviceError } from '../../src/errors.ts';
import type { Gpu } from './device.ts';

const INVOCATIONS = 128;

/** llvmpipe's widest vectors are little used, so what the kernels rely on is tried on every lane before each run. */
export async function checkVectorLanes(gpu: Gpu): Promise<void> {
  const words = new Uint32Array(await gpu.compute(selfCheckCode, [gpu.storage(4 * (1 + 3 * INVOCATIONS))], 2));
  const floats = new Float32Array(words.buffer);
  const tickets = new Set<number>();
  let right = true;
  for (let i = 0; i < INVOCATIONS; i++) {
    const rounds = (i % 7) + 1;
    const expected = Math.exp(-i / 16) * Math.log(i + 2) + Math.round(i / 3) / Math.sqrt(i + 1);
    right &&= words[1 + 3 * i] === (rounds * (rounds + 1)) / 2 && Math.abs(floats[2 + 3 * i] / expected - 1) < 1e-5;
    if (i % 3 === 0) tickets.add(words[3 + 3 * i]);
  }
  const takers = Math.ceil(INVOCATIONS / 3);
  if (!right || tickets.size !== takers || words[0] !== takers) {
    throw new DeviceError('lost', 'llvmpipe computes wrong values with this vector width (LP_NATIVE_VECTOR_WIDTH).');
  }
}
