import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { ritus } from '../cli/spawn.js';
import collisions from '../fixtures/collisions.json';
import { load, scratch } from '../particles/files.js';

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

test.each([
  ['hep', 'beam'],
  ['si', 'laser'],
])(
  'two converted stages meet through a file in %s units and %s axes',
  { tags: 'long' },
  async (units, coordinate_system) => {
    const cwd = scratch();
    const laser = { a0: 8, wavelength: 8e-7, n_cycles: 2, polarization: 'linear' };
    const stages = [
      {
        laser,
        beam: { n: 600, n_real: 1e6, gamma: 4000, collision_angle: 0.3 },
        output: { dump_all_particles: 'hdf5', units, coordinate_system },
      },
      {
        laser,
        beam: {
          species: 'photon',
          from_hdf5: { file: 'first/particles.h5', distance_bt_ips: 0.5, min_energy: '10 * MeV', max_angle: 1e-3 },
        },
      },
    ];
    for (const [index, stage] of stages.entries()) {
      writeFileSync(
        join(cwd, `${index}.yml`),
        JSON.stringify({ control: { lcfa: true, pair_creation: false }, ...stage }),
      );
      await ritus(['import', 'ptarmigan', `${index}.yml`, '--out', `${index}.yaml`], { cwd });
      if (index === 0) await ritus(['run', '0.yaml', '--engine', 'cpu', '--out', 'first'], { cwd });
    }
    // The same particles as openPMD, in the frame of the first stage's beam, are cut and drifted here.
    const plain = ['format=openpmd', 'units=null', 'coordinate_system=null'].flatMap((key) => [
      '--set',
      `output.particles.${key}`,
    ]);
    await ritus(['run', '0.yaml', '--engine', 'cpu', '--out', 'plain', ...plain], { cwd });
    const { x, px, py, pz, weight, count, realParticles } = await load(join(cwd, 'plain', 'particles.h5'), {
      species: 'photon',
      collisionAngle: 0.3,
    });
    const energy = (row) => Math.hypot(px[row], py[row], pz[row]);
    const kept = [...px.keys()].filter(
      (row) => energy(row) > 10 && Math.atan2(Math.hypot(px[row], py[row]), -pz[row]) < 1e-3,
    );
    const sum = (value) => kept.reduce((total, row) => total + weight[row] * value(row), 0);
    const mean = (value) => sum(value) / sum(() => 1);
    const drifted = (row) => x[row] + (0.5e6 * px[row]) / energy(row);

    const { beam_file: loaded } = JSON.parse((await ritus(['check', '1.yaml', '--json'], { cwd })).stdout).derived;
    expect(kept.length).toBeGreaterThan(20);
    expect(kept.length).toBeLessThan(count);
    expect(loaded).toMatchObject({ format: 'ptarmigan', species: 'photon', rows: kept.length });
    expect(loaded.real_particles / ((sum(() => 1) * realParticles) / count)).toBeCloseTo(1, 9);
    expect(loaded.mean_energy_mev).toBeCloseTo(mean(energy), 6);
    expect(loaded.rms_size_um[0]).toBeCloseTo(Math.sqrt(mean((row) => (drifted(row) - mean(drifted)) ** 2)), 4);
  },
);
