import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, test, vi } from 'vitest';
import { merge, run } from '../../host/index.ts';
import { C, MASS, MEV_C, scratch } from '../particles/files.js';

vi.mock('../../host/run/open-engine.ts', () => import('../run/in-process.js'));

const ANGLE = 0.3;
const deck = (particles) => ({
  laser: { a0: 20, duration: '3 fs' },
  beam: { energy: '2 GeV', particles: 200, charge: '10 pC', width: '1 um rms', collision_angle: `${ANGLE} rad` },
  output: { particles },
});

async function written(particles, options = {}) {
  const out = scratch();
  await run(deck(particles), { ...options, out });
  return out;
}

/** Every dataset's value, type and unit, by path. */
function contents(folder) {
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  const datasets = file.paths().flatMap((path) => {
    const node = file.get(path);
    if (!(node instanceof h5wasm.Dataset)) return [];
    const { type, size, array_type, enum_type } = structuredClone(node.metadata);
    return [[path, { value: node.value, type, size, array_type, enum_type, unit: node.attrs.unit?.value }]];
  });
  file.close();
  return Object.fromEntries(datasets);
}

const near = (values, scale) => values.map((value) => expect.closeTo(value / scale, 9));

test.each([
  [{}, ['m', 1], ['MeV/c', 1]],
  [{ units: 'hep', coordinate_system: 'beam' }, ['mm', 1e3], ['GeV/c', 1e-3]],
  [{ units: 'si' }, ['m', 1], ['kg/m/s', MEV_C]],
])("Ptarmigan's layout with %j holds the particles of the openPMD file", async (style, length, momentum) => {
  const standard = contents(await written({}));
  const file = contents(await written({ format: 'ptarmigan', ...style }));
  const alongBeam = style.coordinate_system === 'beam';
  // Ptarmigan turns about y by π minus the collision angle.
  const [cos, sin] = alongBeam ? [Math.cos(Math.PI - ANGLE), Math.sin(Math.PI - ANGLE)] : [1, 0];
  const turn = ([x, y, z]) => [cos * x + sin * z, y, cos * z - sin * x];
  for (const [species, mass] of Object.entries({ photon: 0, electron: MASS })) {
    const [theirs, ours] = [`data/0/particles/${species}`, `final-state/${species}`];
    const vector = (name, row) => turn([...'xyz'].map((axis) => standard[`${theirs}/${name}/${axis}`].value[row]));
    const times = [...standard[`${theirs}/time`].value];
    expect(times.length).toBeGreaterThan(100);
    const positions = times.flatMap((time, row) => [C * time, ...vector('position', row)]);
    const momenta = times.flatMap((_, row) => [
      Math.hypot(mass, ...vector('momentum', row)),
      ...vector('momentum', row),
    ]);
    const flat = (name, unit) => file[`${ours}/${name}`].value.flatMap((row) => [...row].map((value) => value / unit));
    expect(flat('position', 1e-6 * length[1])).toEqual(near(positions, 1e-6));
    expect(flat('momentum', momentum[1])).toEqual(near(momenta, 1));
    for (const [name, source] of Object.entries({ weight: 'weighting', id: 'id', parent_id: 'parentId' })) {
      expect(file[`${ours}/${name}`].value).toEqual(standard[`${theirs}/${source}`].value);
    }
    const fourDoubles = { type: 10, size: 32, array_type: { type: 1, size: 8, shape: [4] } };
    expect(file[`${ours}/position`]).toMatchObject({ ...fourDoubles, unit: length[0] });
    expect(file[`${ours}/momentum`]).toMatchObject({ ...fourDoubles, unit: momentum[0] });
  }
  const [energy, , , pz] = file['final-state/electron/momentum'].value[0];
  expect(pz / energy).toBeCloseTo(alongBeam ? 1 : -Math.cos(ANGLE), 2);
  expect(file['final-state/positron/momentum'].value).toHaveLength(0);
  expect([file['config/unit/position'].value, file['config/unit/momentum'].value]).toEqual([length[0], momentum[0]]);
  expect(file['config/beam/charge'].value / 1e-12).toBeCloseTo(-10, 9);
  expect(file['config/beam/collision_angle'].value).toBeCloseTo(ANGLE, 14);
  expect(file['config/output/beam_defines_positive_z']).toMatchObject({
    value: Number(alongBeam),
    enum_type: { members: { false: 0, true: 1 } },
  });
  expect(file['config/output/laser_defines_positive_z'].value).toBe(Number(!alongBeam));
});

test("merged shards and a resumed run equal the whole run in Ptarmigan's layout", async () => {
  const particles = { format: 'ptarmigan', units: 'hep', species: ['photon', 'electron'] };
  const whole = contents(await written(particles));
  const [merged, out] = [scratch(), scratch()];
  await merge([await written(particles, { shard: '1/2' }), await written(particles, { shard: '0/2' })], {
    out: merged,
  });
  expect(contents(merged)).toEqual(whole);

  const stop = new AbortController();
  const onProgress = ({ done }) => done > 0 && stop.abort(new Error('stopped'));
  await expect(run(deck(particles), { out, signal: stop.signal, onProgress })).rejects.toThrow('stopped');
  await run(deck(particles), { out, resume: true });
  expect(contents(out)).toEqual(whole);
});

test("Ptarmigan's options are refused for openPMD", async () => {
  await expect(written({ units: 'hep' })).rejects.toThrow(/output.particles.units.*format: ptarmigan/);
  await expect(written({ coordinate_system: 'beam' })).rejects.toThrow(/coordinate_system.*format: ptarmigan/);
});
