// Programs to time. Each runs from start to exit, and gives { primaries, photons, steps }.

import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const QUIET = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 2 ** 28 };

/** The baseline's line of JSON, which a peer may print too. */
function readLine(output, primaries) {
  try {
    const line = JSON.parse(output.trim().split('\n').at(-1));
    return { primaries: line.electrons ?? primaries, photons: line.photons_per_electron, steps: line.particle_steps };
  } catch {
    return { primaries };
  }
}

/** Null where there is no C++ compiler. */
export function baseline(scratch, particles) {
  const program = join(scratch, 'baseline');
  try {
    const flags = ['-O3', '-march=native', '-ffast-math', '-fopenmp'];
    execFileSync(process.env.CXX ?? 'g++', [...flags, pathOf('baseline.cpp'), '-o', program], QUIET);
  } catch (error) {
    console.error(`The baseline did not compile, so there are no ratios: ${error.message.split('\n')[0]}`);
    return null;
  }
  return { name: 'baseline', expected: 6.2, run: () => readLine(execFileSync(program, [`${particles}`], QUIET)) };
}

/** `{particles}` in the command stands for the number of electrons. */
export const peer = (command, particles) => ({
  name: `peer: ${command}`,
  run: () => readLine(execSync(command.replaceAll('{particles}', particles), QUIET), particles),
});

export function ritus(scratch, name, { deck, expected }, particles, adapter) {
  const file = join(scratch, `${name}.json`);
  writeFileSync(file, JSON.stringify({ ...deck, beam: { ...deck.beam, particles } }));
  const run = () => {
    const flags = ['--json', '--engine', 'gpu', '--out', mkdtempSync(join(scratch, 'out-'))];
    const words = [
      pathOf('../dist/host/cli/main.js'),
      'run',
      file,
      ...flags,
      ...(adapter ? ['--adapter', adapter] : []),
    ];
    const { primaries, species, timing, engine } = JSON.parse(execFileSync(process.execPath, words, QUIET));
    return { primaries, photons: species.photon.per_primary.value, steps: timing.particle_steps, engine };
  };
  return { name, expected: expected.value, run };
}
