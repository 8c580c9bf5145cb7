// Starting the built command, and stopping it at awkward moments.

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const RITUS = [process.execPath, fileURLToPath(new URL('../../dist/host/cli/main.js', import.meta.url))];

/** A promise of the status and output, with the process as its `child`. */
export function start([command, ...words], options) {
  const child = spawn(command, words, options);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  // A slow start is named, so these lines come and go with the machine's load.
  const steady = (text) => text.replace(/^(Reading the beam file|Planning|Starting the engine)\n/gm, '');
  const ended = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal, ...output, stderr: steady(output.stderr) })),
  );
  return Object.assign(ended, { child });
}

/** Windows has no `sh`, and no signal that one process can send and another catch. */
export const HAS_UNIX = process.platform !== 'win32';

export const ritus = (words, options) => start([...RITUS, ...words], options);

/** Waits until a run that cannot finish has written a checkpoint, or has failed. */
export async function firstCheckpoint({ child }, out) {
  while (!existsSync(join(out, 'checkpoint.bin')) && child.exitCode === null) await sleep(10);
}

/** Options of `ritus` under which it meets one of the mishaps of mishap.js. */
export const withMishap = (mishap) => ({
  env: {
    ...process.env,
    NODE_OPTIONS: `--import=${new URL('mishap.js', import.meta.url)}`,
    RITUS_TEST_MISHAP: JSON.stringify(mishap),
  },
});

/**
 * Runs `ritus run ...words --resume`, kills it once for each of `moments`, then lets it finish. A moment is
 * `{ call, nth }`: just before that call of a function of node:fs.
 */
export async function killAndResume(words, out, moments) {
  const resume = ['run', ...words, '--out', out, '--resume', '--checkpoint-every', '0', '--json'];
  for (const kill of moments) {
    const { stderr } = await ritus(resume, withMishap({ kill }));
    if (!/^killed$/m.test(stderr)) throw new Error(`The run ended before it was killed.\n${stderr}`);
  }
  return ritus(resume);
}
