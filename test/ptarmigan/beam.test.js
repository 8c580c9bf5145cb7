import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load, MASS, MEV_C, near, refusal, under, writeHdf5 } from '../particles/files.js';

const text = (data) => ({ data, options: { shape: [] } });
const scalar = (value) => ({ data: [value], options: { shape: [] } });
const vectors = (rows) => ({ data: rows.flat(), options: { shape: [rows.length, 4] } });

/** Positions in m and momenta in MeV/c, unless `more` says otherwise. */
function layout(species, positions, momenta, more = {}, unit = 1) {
  const mass = species === 'photon' ? 0 : MASS;
  return writeHdf5({
    'config/unit/position': text('m'),
    'config/unit/momentum': text('MeV/c'),
    ...under(`final-state/${species}`, {
      weight: { data: positions.map((_, row) => row + 1) },
      position: vectors(positions),
      momentum: vectors(momenta.map((p) => [Math.hypot(mass, ...p), ...p].map((value) => value * unit))),
    }),
    ...more,
  });
}

test.each([
  ['mm', 1e3, 'GeV/c', 1e-3],
  ['micron', 1e6, 'MeV', 1],
  ['m', 1, 'kg/m/s', MEV_C],
])('takes the units %s and the like', async (length, perMetre, momentum, perMev) => {
  const units = { 'config/unit/position': text(length), 'config/unit/momentum': text(momentum) };
  const path = await layout(
    'photon',
    [[1e-6, 2e-6, 3e-6, 4e-6].map((value) => value * perMetre)],
    [[0, 0, -500]],
    units,
    perMev,
  );
  expect(await load(path)).toMatchObject({
    species: 'photon',
    x: near([2]),
    y: near([3]),
    z: near([5]),
    pz: near([-500]),
    realParticles: 1,
    warnings: [],
  });
});

test('a downstream particle is on the world line that Ptarmigan gives it', async () => {
  const part = (size) => fc.integer({ min: -1000, max: 1000 }).map((value) => (value * size) / 1000);
  const aboutY = ([x, y, z], angle) => [
    x * Math.cos(angle) + z * Math.sin(angle),
    y,
    z * Math.cos(angle) - x * Math.sin(angle),
  ];
  // Each with the angle about y from −z to the file's beam.
  const axes = fc.constantFrom(
    [{ beam_axis: text('+x') }, -Math.PI / 2],
    [{ beam_axis: text('-z') }, 0],
    [{ 'config/output/beam_defines_positive_z': scalar(1), beam_axis: text('-x') }, Math.PI],
    [{ 'config/output/laser_defines_positive_z': scalar(1), 'config/beam/collision_angle': scalar(0.3) }, 0.3],
  );
  const check = async ([config, angle], [ct, ...r], [px, py], distance) => {
    const p = [px, py, -200];
    const path = await layout('electron', [[ct, ...aboutY(r, angle)]], [aboutY(p, angle)], config);
    const beam = await load(path, { placement: 'downstream', distance });
    // The file's origin is `distance` upstream, and its clock started that long before the collision.
    const [x, y, z] = r.map(
      (value, axis) =>
        1e6 * (value + (axis === 2 ? distance : 0) + ((distance - ct) * p[axis]) / Math.hypot(MASS, ...p)),
    );
    expect(beam).toMatchObject({
      x: near([x], 6),
      y: near([y], 6),
      z: near([z], 6),
      px: near([px]),
      pz: near([-200]),
      warnings: [],
    });
  };
  const position = fc.tuple(part(1e-5), part(1e-5), part(1e-5), part(1e-5));
  await fc.assert(fc.asyncProperty(axes, position, fc.tuple(part(1), part(1)), fc.constantFrom(0, 0.5, 7), check), {
    seed: 5,
    numRuns: 16,
  });
});

test("theta is measured from the file's axis, which is +z with a warning where it has none", async () => {
  const origin = [0, 0, 0, 0];
  const path = await layout(
    'photon',
    [origin, origin],
    [
      [0.5, 0, 1000],
      [2, 0, 1000],
    ],
  );
  const beam = await load(path, {
    placement: 'downstream',
    distance: 1,
    where: [{ of: 'theta', min: null, max: 1e-3 }],
  });
  expect(beam).toMatchObject({ px: near([-0.5]), warnings: [expect.stringMatching(/no beam_axis/)] });
});

test.each([
  [
    { 'final-state/photon/momentum': vectors([[1, 0, 0, 1]]) },
    /beam.species: .*1 photons and 1 electrons|1 electrons and 1 photons/,
  ],
  [{ 'final-state/electron/momentum': vectors([[0, 0, 100, 100]]) }, /particle 0 .*not \(E\/c, px, py, pz\)/],
  [
    { 'final-state/electron/position': { data: [0, 0, 0], options: { shape: [1, 3] } } },
    /position must hold 4 numbers/,
  ],
  [{ 'final-state/electron/weight': { data: [1, 2] } }, /weight has 2 rows, position 1/],
  [
    { 'final-state/electron/position': { ...vectors([[0, 0, 0, 0]]), unit: 'mm' } },
    /position is "m", but .* says "mm"/,
  ],
  [{ 'config/unit/momentum': text('fs') }, /config\/unit\/momentum needs a momentum/],
  [{ beam_axis: text('up') }, /beam_axis is "up"/],
])('is refused by name %#', async (more, message) => {
  expect(await refusal(await layout('electron', [[0, 0, 0, 0]], [[0, 0, 100]], more))).toMatch(message);
});
