import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { ritus } from '../cli/spawn.js';
import collisions from '../fixtures/collisions.json';
import { scratch } from '../particles/files.js';

const FIG3 = fileURLToPath(new URL('fig3.yml', import.meta.url));

test("a converted Fig. 3 deck gives Ptarmigan's result", async () => {
  const cwd = scratch();
  const printed = await ritus(['import', 'ptarmigan', FIG3]);
  expect(printed.stderr).toMatch(/fig3.yml:\d+: output.file_format: left out/);
  expect(await ritus(['import', 'ptarmigan', FIG3, '--out', 'fig3.yaml'], { cwd })).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(readFileSync(join(cwd, 'fig3.yaml'), 'utf8')).toBe(printed.stdout);
  const again = await ritus(['import', 'ptarmigan', FIG3, '--out', 'fig3.yaml'], { cwd });
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('Name another file') });

  const { species } = JSON.parse((await ritus(['run', 'fig3.yaml', '--engine', 'gpu', '--json'], { cwd })).stdout);
  const reference = collisions.cases.find(({ name }) => name === 'fig3-a10-lcfa').expect;
  for (const [path, [expected, sigma]] of Object.entries(reference)) {
    const [name, key] = path.split('.');
    const { value, error } = species[name][key];
    expect(Math.abs(value - expected), path).toBeLessThan(4 * Math.hypot(error, sigma) + 0.005 * expected);
  }
});
