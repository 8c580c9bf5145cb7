// Starting the built command, and stopping it at awkward moments.

import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const RITUS = [process.execPath, fileURLToPath(new URL('../../dist/host/cli/main.js', import.meta.url))];

/** A promise of the status and output, with the process as its `child`. */
export function start([command, ...words], options) {
  const child = spawn(command, words, options);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  return Object.assign(ended, { child });
}

export const ritus = (words, options) => start([...RITUS, ...words], options);

/** Waits until a run has written a new checkpoint, or has ended. */
export async function nextCheckpoint({ child }, out) {
  const written = () => statSync(join(out, 'checkpoint.bin'), { throwIfNoEntry: false })?.mtimeMs;
  const before = written();
  while (written() === before && child.exitCode === null) await sleep(2);
}

/**
 * Runs `ritus run ...words --resume`, kills it once for each of `moments`, then lets it finish. A moment is
 * `{ ms, fromStart }`: a delay after the next checkpoint, or after the start.
 */
export async function killAndResume(words, out, moments) {
  const resume = () => ritus(['run', ...words, '--out', out, '--resume', '--checkpoint-every', '0', '--json']);
  for (const { ms, fromStart } of moments) {
    const running = resume();
    if (!fromStart) await nextCheckpoint(running, out);
    await sleep(ms);
    running.child.kill('SIGKILL');
    const { signal, stderr } = await running;
    if (signal !== 'SIGKILL') throw new Error(`The run ended before it was killed.\n${stderr}`);
  }
  return resume();
}
