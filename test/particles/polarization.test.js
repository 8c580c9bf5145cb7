// Stokes vectors and spins, from a beam file into a run.

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run } from '../../host/index.ts';
import { placedStokes } from '../../src/physics/stokes-in-files.ts';
import { beamAxes } from '../../src/plan/frame.ts';
import { addScaled, cross, dot, fromAxes, norm, scale, toAxes } from '../../src/vector.ts';
import { HEADER, load, near, records, refusal, saved, scratch, under, writeHdf5 } from './files.js';

const BOTH = { carried: ['stokes', 'spin'] };
const unit = (v) => scale(v, 1 / norm(v));
const vectorsOf = ({ rows, count }) =>
  Array.from({ length: count }, (_, row) => [...rows.slice(10 * row + 7, 10 * row + 10)]);

/** Of a photon along `p` that is polarized along `field`, about the axis `first`. */
function linearStokes(p, field, first) {
  const b1 = unit(addScaled(first, unit(p), -dot(first, unit(p))));
  const [cos, sin] = [dot(field, b1), dot(field, cross(unit(p), b1))];
  return [cos * cos - sin * sin, 2 * cos * sin, 0];
}

test("a photon's field turns with the beam, whatever becomes of its basis", () => {
  const vector = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -1000, max: 1000 }).map((i) => i + 0.37)));
  const holds = (p, a, b, c, degrees) => {
    const field = unit(cross(p, a));
    const [x, y] = [unit(b), unit(cross(b, c))];
    fc.pre(Number.isFinite(field[0] + y[0]) && norm(cross(unit(p), unit(a))) > 1e-3 && norm(cross(x, unit(c))) > 1e-3);
    const [inFile, inLab] = [[x, y, cross(x, y)], beamAxes((degrees * Math.PI) / 180)];
    const carried = (v) => fromAxes(inLab, toAxes(inFile, v));
    const found = placedStokes(inFile, inLab, p, linearStokes(p, field, [1, 0, 0]));
    expect(found).toEqual(near(linearStokes(carried(p), carried(field), [1, 0, 0]), 6));
  };
  fc.assert(fc.property(vector, vector, vector, vector, fc.integer({ min: 0, max: 179 }), holds), { seed: 1 });
});

describe('a table', () => {
  const TABLE = [
    'species,px [MeV/c],pz [MeV/c],Stokes_1,stokes 3,spin_x,spin_z',
    'photon,0,1000,0.6,0.8,,',
    'electron,0,1000,,,0.6,0.82',
    'photon,0,10,-1,0,,',
  ].join('\n');

  test('gives each species its own vectors, turned with the beam and never scaled to length 1', async () => {
    const request = { ...BOTH, placement: 'centred', collisionAngle: Math.PI / 6 };
    const photons = await load(saved(TABLE), {
      ...request,
      species: 'photon',
      where: [{ of: 'energy', min: 1e-11, max: null }],
    });
    expect(vectorsOf(photons)).toEqual([near([0.6, 0, 0.8])]);
    expect(photons.warnings.join()).toMatch(/no column gives.*stokes_2/);
    const electrons = await load(saved(TABLE), { ...request, species: 'electron' });
    expect(vectorsOf(electrons)).toEqual([near(fromAxes(beamAxes(Math.PI / 6), [-0.6, 0, -0.82]))]);
  });

  test('keeps its plain rows where the run takes no vectors, and says so', async () => {
    const plain = await load(saved('px [MeV/c],pz [MeV/c]\n0,1000\n0,10'), { species: 'photon', ...BOTH });
    expect(plain.warnings.join()).toMatch(/has no Stokes vectors, so its photons start unpolarized/);
    for (const [request, warning] of [
      [{ carried: [] }, /Stokes vectors are not used. Set physics.polarization: true/],
      [{ ...BOTH, deckIsPolarized: true }, /beam.stokes takes the place of the file's own/],
    ]) {
      const { source, warnings } = await load(saved(TABLE), { ...request, species: 'photon' });
      expect(source).toEqual(plain.source);
      expect(warnings.join()).toMatch(warning);
    }
  });

  test("says that another species' columns go unused", async () => {
    const { warnings } = await load(saved('pz [MeV/c],stokes_1\n1000,1'), BOTH);
    expect(warnings.join()).toMatch(/ignored the stokes columns, which electrons do not have/);
  });

  test.each([
    ['spin_z [hbar]', '0.5', /"spin_z" is in "hbar". Give it as a pure number/],
    ['spin_z [%]', '1', /"spin_z" is in "%"/],
    ['spin_z,Spin Z', '1,1', /are both spin_z/],
    ['spin_z', 'up', /spin_z/],
  ])('with %s of %s is refused only by a run that takes spins', async (names, cells, message) => {
    const path = saved(`x [um],pz [MeV/c],${names}\n0,1000,${cells}`);
    expect(await refusal(path, BOTH)).toMatch(message);
    const [{ source, warnings }, plain] = [await load(path), await load(saved('x [um],pz [MeV/c]\n0,1000'))];
    expect(source).toEqual(plain.source);
    expect(warnings.join()).not.toMatch(/spin_x/);
  });

  test('may have other names for them, which the deck spells as the file does', async () => {
    const file = saved('pz [MeV/c],PolZ,Bunch Weight\n1000,0.8,2');
    const beam = { file, species: 'electron', columns: { PolZ: 'spin_z', 'Bunch Weight': 'ignore' } };
    const deck = { laser: { a0: 1, duration: '5 fs' }, beam, physics: { emission: 'none', spin: true } };
    const { species, histograms } = await run(deck, { engine: 'cpu', threads: 1 });
    expect(species.electron.mean_spin_z.value).toBeCloseTo(-0.8, 3);
    expect(histograms).toHaveProperty('electron_spin_z');
  });

  test('in per cent is refused by its line', async () => {
    expect(await refusal(saved('pz [MeV/c],spin_z\n1000,0.8\n1000,80'), BOTH)).toMatch(
      /:3: the polarization has length 80/,
    );
  });
});

describe('openPMD', () => {
  const fileOf = (species, more) =>
    writeHdf5({ ...HEADER, ...under(`data/0/particles/${species}`, { ...records({ pz: [-100, -200] }), ...more }) });
  const constant = (value) => ({ value, shape: [2] });

  test('gives spins as datasets or constants, and says nothing of those that are all 0', async () => {
    const path = await fileOf('electrons', under('spin', { x: { data: [0.6, 0] }, y: constant(0), z: constant(-0.8) }));
    expect(vectorsOf(await load(path, BOTH))).toEqual([near([0.6, 0, -0.8]), near([0, 0, -0.8])]);
    expect((await load(path)).warnings.join()).toMatch(/spins are not used. Set physics.spin: true/);
    const empty = await fileOf('electrons', under('spin', { x: constant(0), y: constant(0), z: { data: [0, 0] } }));
    expect((await load(empty)).warnings.join()).not.toMatch(/spins/);
  });

  test('with amplitudes and phases, whose conventions it does not state, needs beam.stokes', async () => {
    const path = await fileOf('photons', under('photonPolarizationAmplitude', { x: constant(1), y: constant(0) }));
    expect(await refusal(path, BOTH)).toMatch(/beam.stokes.*photonPolarizationAmplitude\/x/);
    expect((await load(path, { ...BOTH, deckIsPolarized: true })).warnings.join()).toMatch(/takes the place/);
  });
});

test("Ptarmigan's Stokes vectors are about the axis in the x-z plane", async () => {
  const p = [30, 40, -50];
  const four = (data) => ({ data, options: { shape: [1, 4] } });
  const path = await writeHdf5({
    ...under('final-state/photon', {
      weight: { data: [1] },
      position: { ...four([0, 0, 0, 0]), unit: 'm' },
      momentum: { ...four([norm(p), ...p]), unit: 'MeV/c' },
      polarization: four([1, 0, 1, 0]),
    }),
  });
  const first = unit([p[2], 0, -p[0]]);
  const field = unit(addScaled(first, cross(unit(p), first), 1));
  expect(vectorsOf(await load(path, BOTH))).toEqual([near(linearStokes(p, field, [1, 0, 0]))]);
  expect((await load(path)).warnings.join()).toMatch(/Stokes vectors are not used/);
});

test("spins in Ptarmigan's layout that are no lists of numbers stop only a run that takes them", async () => {
  const four = (data) => ({ data, options: { shape: [1, 4] } });
  const path = await writeHdf5(
    under('final-state/electron', {
      weight: { data: [1] },
      position: { ...four([0, 0, 0, 0]), unit: 'm' },
      momentum: { ...four([1000, 0, 0, 1000]), unit: 'MeV/c' },
      ...Object.fromEntries([...'xyz'].map((axis) => [`spin_${axis}`, four([1, 0, 0, 0])])),
    }),
  );
  expect(await refusal(path, BOTH)).toMatch(/spin_x must hold one number/);
  expect((await load(path)).warnings.join()).toMatch(/spins are not used/);
});

test("both layouts give back the vectors that were written, in either of Ptarmigan's coordinates", async () => {
  const deck = {
    laser: { a0: 20, duration: '3 fs', polarization_angle: '20 deg' },
    beam: {
      energy: '30 MeV',
      particles: 30,
      collision_angle: '40 deg',
      divergence: '100 mrad rms',
      spin: [0.48, 0.6, 0.64],
    },
    physics: { polarization: true, spin: true, angles: 'resolved' },
  };
  const read = async (particles) => {
    const out = scratch();
    await run({ ...deck, output: { particles } }, { engine: 'cpu', threads: 1, out });
    const request = { ...BOTH, placement: 'centred', collisionAngle: 0.2 };
    const of = async (species) => vectorsOf(await load(join(out, 'particles.h5'), { ...request, species })).flat();
    return [...(await of('photon')), ...(await of('electron'))];
  };
  const standard = await read({});
  expect(standard.filter((value) => Math.abs(value) > 0.1).length).toBeGreaterThan(90);
  for (const coordinate_system of ['laser', 'beam']) {
    expect(await read({ format: 'ptarmigan', coordinate_system })).toEqual(near(standard));
  }
});

test.each(['gpu', 'cpu'])('each primary starts with the spin of its own row (%s)', { tags: 'long' }, async (engine) => {
  const rows = Array.from({ length: 200 }, (_, row) => `1000,${row % 4 ? '1,0,1' : '3,0.6,0'}`);
  const beam = { file: saved(['energy [MeV],weight,spin_y,spin_z', ...rows].join('\n')), species: 'electron' };
  const deck = { laser: { a0: 1, duration: '5 fs' }, beam: { ...beam, collision_angle: '30 deg' } };
  const { electron } = (await run({ ...deck, physics: { emission: 'none', spin: true } }, { engine, threads: 1 }))
    .species;
  expect([...'xyz'].map((axis) => electron[`mean_spin_${axis}`].value)).toEqual(
    near([-0.25, 0.3, -(0.75 ** 0.5) / 2], 3),
  );
});
