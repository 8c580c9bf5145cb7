// Final particles leave the GPU process through a pipe of their own. A message would be copied several times, and
// could not be sent while a software adapter computes on the process's thread; the pipe is fed by another thread.

import { createWriteStream, type WriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Outcome } from '../../src/engine.ts';
import { DeviceError } from '../../src/errors.ts';
import type { Records } from '../../src/tally/particles.ts';

export const RECORD_PIPE = 4;

/** An outcome whose records follow in the pipe, in the order of the replies. */
export interface Announced extends Omit<Outcome, 'records'> {
  records?: (Omit<Records, 'values'> & { words: number })[];
}

let pipe: WriteStream | undefined;

/** In the GPU process. */
export function sendRecords(outcome: Outcome): Announced {
  if (!outcome.records) return { ...outcome, records: undefined };
  // The parent would wait for the records forever, whereas it notices a death.
  pipe ??= createWriteStream('', { fd: RECORD_PIPE }).on('error', (error) => {
    console.error(error.message);
    process.kill(process.pid, 'SIGKILL');
  });
  pipe.cork();
  for (const { values } of outcome.records) {
    pipe.write(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  }
  pipe.uncork();
  return { ...outcome, records: outcome.records.map(({ values, ...part }) => ({ ...part, words: values.length })) };
}

/** In the parent. Call the function that it returns as each reply arrives. */
export function recordReceiver(source: Readable): (announced: Announced) => Promise<Outcome> {
  const chunks: AsyncIterator<Buffer> = source[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  let last: Promise<unknown> = Promise.resolve();

  async function receive(words: number): Promise<Uint32Array> {
    const bytes = Buffer.allocUnsafeSlow(4 * words);
    for (let filled = 0; filled < bytes.length; ) {
      if (rest.length === 0) {
        const next = await chunks.next().catch(() => null);
        if (!next || next.done) throw new DeviceError('lost', "The GPU driver's process ended in mid-answer.");
        rest = next.value;
      }
      const copied = rest.copy(bytes, filled);
      rest = rest.subarray(copied);
      filled += copied;
    }
    return new Uint32Array(bytes.buffer);
  }

  async function complete({ records: parts, ...outcome }: Announced): Promise<Outcome> {
    if (!parts) return outcome;
    const records = [];
    for (const { words, ...part } of parts) records.push({ ...part, values: await receive(words) });
    return { ...outcome, records };
  }

  return (announced) => {
    const outcome = last.then(() => complete(announced));
    last = outcome.catch(() => {});
    return outcome;
  };
}
