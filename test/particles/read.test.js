import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { C, E, electronFile, HEADER, load, MASS, MEV_C, near, records, scratch, under, writeHdf5 } from './files.js';

describe('openPMD 1.x', () => {
  test('honours unequal weights, positionOffset and unitSI', async () => {
    const beam = await load(
      await electronFile({
        ...records({ pz: [-100, -200, -400] }),
        'position/x': { data: Float32Array.of(0.25, 0.5, 0.75), unitSI: 4e-6 },
        'positionOffset/x': { data: Int32Array.of(10, 20, -30), unitSI: 2e-6 },
        'positionOffset/z': { value: 3, shape: [3], unitSI: 1e-3 },
        'momentum/x': { data: [1, 2, 3], unitSI: MEV_C * MASS },
        weighting: { data: [1e6, 2e6, 9e6], unitSI: 1 },
      }),
    );
    expect(beam).toMatchObject({ count: 3, realParticles: 12e6, species: 'electron', warnings: [] });
    expect(beam.x).toEqual(near([21, 42, -57]));
    expect(beam.z).toEqual(near([3000, 3000, 3000]));
    expect(beam.px).toEqual(near([MASS, 2 * MASS, 3 * MASS]));
    expect(beam.weight).toEqual([0.25, 0.5, 2.25]);
    expect(beam.source).toMatchObject({ minWeight: 0.25, maxWeight: 2.25 });
    const energies = beam.pz.map((pz, row) => Math.hypot(pz, beam.px[row], MASS));
    expect(beam.source.meanEnergy * MASS).toBeCloseTo((energies[0] + 2 * energies[1] + 9 * energies[2]) / 12, 9);
    expect(beam.source.maxEnergy * MASS).toBeCloseTo(energies[2], 9);
  });

  test('divides macroWeighted momenta by the weighting', async () => {
    const beam = await load(
      await electronFile({
        ...records({ pz: [-1000, -8000] }),
        momentum: { macroWeighted: 1, weightingPower: 1 },
        weighting: { data: [10, 40], unitSI: 1, macroWeighted: 1, weightingPower: 1 },
      }),
    );
    expect(beam.pz).toEqual(near([-100, -200]));
    expect(beam.realParticles).toBe(50);
  });

  test("drifts from the iteration's time to t = 0", async () => {
    const tree = { ...records({ z: [0], pz: [-MASS] }), position: { timeOffset: 1 } };
    const beam = await load(await electronFile(tree, { 'data/0': { time: 9, timeUnitSI: 1e-15 } }));
    expect(beam.z).toEqual(near([(10e-15 * C * 1e6) / Math.SQRT2]));
    expect(beam).toMatchObject({ realParticles: null, weight: [1] });
  });

  test('reads any range of a compressed file that has dead rows', async () => {
    const count = 140_000;
    const options = { chunks: [10_000], compression: 'gzip' };
    const pz = Float64Array.from({ length: count }, (_, row) => -1 - row);
    // The whole second block is dead.
    const status = Int32Array.from(pz, (_, row) => (row % 3 === 0 || (row > 65_000 && row < 132_000) ? 2 : 1));
    const beam = await load(
      await electronFile({
        ...records({ pz }),
        'momentum/z': { data: pz, unitSI: MEV_C, options },
        particleStatus: { data: status },
      }),
    );
    const live = pz.filter((_, row) => status[row] === 1);
    expect(beam.count).toBe(live.length);
    expect(beam.pz.every((value, row) => Math.abs(value / live[row] - 1) < 1e-12)).toBe(true);
    expect(beam.warnings).toEqual([expect.stringContaining(`skipped ${count - live.length} of ${count} rows`)]);
    expect(beam.source.sampleRows.length / 7).toBeLessThanOrEqual(256);
    expect(beam.source.sampleRows.at(-2) * MASS).toBeLessThan(-139_000);
    const ranges = fc.sample(fc.tuple(fc.integer({ min: 43_000, max: 43_500 }), fc.nat(500)), { seed: 1, numRuns: 12 });
    const parts = await Promise.all(ranges.map(([first, length]) => beam.read(first, length)));
    expect(parts).toEqual(ranges.map(([first, length]) => beam.rows.slice(7 * first, 7 * (first + length))));
  });

  test('the digest tells a changed file', async () => {
    const digest = async (pz) => (await load(await electronFile(records({ pz })))).source.digest;
    expect(await digest([1, 2])).toBe(await digest([1, 2]));
    expect(await digest([1, 2])).not.toBe(await digest([1, 2.000001]));
  });
});

describe('the BeamPhysics dialect', () => {
  const screen = (pz) => ({
    '': { speciesType: 'electron' },
    ...records({ pz: [0.001, 0.002, Number.NaN] }),
    'momentumOffset/z': { value: pz * 1e6, shape: 3, unitSI: MEV_C / 1e6 },
    time: { data: [0, 2, 0], unitSI: 1e-15 },
    timeOffset: { value: 1e-9, shape: 3, unitSI: 1 },
    particleStatus: { data: BigInt64Array.of(1n, 1n, 3n) },
    weight: { data: [1e-15, 3e-15, 1e-15], unitSI: 1, unitDimension: [0, 0, 1, 1, 0, 0, 0] },
  });
  const screens = () =>
    writeHdf5({
      '': {
        openPMD: '2.0.0',
        openPMDextension: 'BeamPhysics;SpeciesType',
        basePath: '/screen/%T/',
        particlesPath: './',
      },
      ...under('screen/10', screen(2000)),
      ...under('screen/009', screen(1000)),
    });

  test('gives charges as weights, offsets, and a time for each particle', async () => {
    const beam = await load(await screens(), { placement: 'centred' });
    expect(beam.realParticles).toBeCloseTo(4e-15 / E, 6);
    expect(beam.weight).toEqual(near([0.5, 1.5]));
    expect(beam.pz).toEqual(near([-1000.001, -1000.002]));
    // The particle that passed the screen first leads, towards −z.
    expect(beam.z).toEqual(near([-1.5e-9 * C, 0.5e-9 * C], 6));
    expect(beam.warnings).toEqual([
      expect.stringMatching(/iterations 9, 10; the first/),
      expect.stringMatching(/1 of 3/),
    ]);
  });

  test('takes weights for charges even where they are called dimensionless', async () => {
    const header = { '': { ...HEADER[''], openPMDextension: 'BeamPhysics;SpeciesType' } };
    const weight = { value: 2e-15, shape: [2], unitSI: [1], unitDimension: [0, 0, 0, 0, 0, 0, 0] };
    const path = await writeHdf5({
      ...header,
      ...under('data/00001/particles', { ...records({ pz: [1, 2] }), weight }),
    });
    expect((await load(path, { species: 'electron' })).realParticles).toBeCloseTo(4e-15 / E, 6);
  });

  test('takes the iteration that is asked for, or names those there are', async () => {
    const path = await screens();
    expect((await load(path, { iteration: 10 })).pz).toEqual(near([2000.001, 2000.002]));
    await expect(load(path, { iteration: 3 })).rejects.toThrow(/iteration.*no iteration 3. It has 9, 10/);
  });
});

describe('choosing the particles', () => {
  const group = (name, charge, mass, pz) =>
    under(`data/0/particles/${name}`, {
      ...records({ pz: [pz] }),
      charge: { value: charge, shape: [1], unitSI: E },
      mass: { value: mass, shape: [1], unitSI: 9.109e-31 },
    });
  const plasma = { ...HEADER, ...group('ions', 1, 1836, 1), ...group('driver', -1, 1, 2) };

  test('goes by charge and mass, and never takes protons for positrons', async () => {
    const path = await writeHdf5(plasma);
    expect(await load(path)).toMatchObject({ species: 'electron', pz: near([2]) });
    await expect(load(path, { species: 'positron' })).rejects.toThrow(
      /no positrons.*driver \(electrons\), ions \(protons\)/,
    );
  });

  test('asks where several groups fit', async () => {
    const path = await writeHdf5({ ...plasma, ...group('witness', -1, 1, 3), ...group('xrays', 0, 0, 4) });
    await expect(load(path, { species: 'electron' })).rejects.toThrow(
      /group.*driver \(electrons\), witness \(electrons\)/,
    );
    expect((await load(path, { group: 'witness' })).pz).toEqual(near([3]));
    expect((await load(path, { species: 'photon' })).source.meanEnergy * MASS).toBeCloseTo(4, 9);
  });
});

describe('centred placement', () => {
  const component = fc.integer({ min: -1000, max: 1000 });
  const direction = fc.oneof(
    fc.constantFrom([1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]),
    fc.tuple(component, component, component).filter((vector) => Math.hypot(...vector) > 0),
  );

  test('is a proper rotation onto −z about the weighted centroid, even a kilometre away', async () => {
    const weights = [1, 2, 3, 4];
    const mean = (values) => values.reduce((sum, value, row) => sum + value * weights[row], 0) / 10;
    const check = async (along) => {
      const [px, py, pz] = along.map((value, axis) =>
        weights.map((_, row) => (100 * value) / Math.hypot(...along) + (row === axis ? 5 : 0)),
      );
      // A right-handed corner with edges of 1 mm.
      const [x, y, z] = [1, 2, 3].map((corner) => weights.map((_, row) => 1000 + (row === corner ? 1e-3 : 0)));
      const tree = { ...records({ x, y, z, px, py, pz }), weighting: { data: weights } };
      const beam = await load(await electronFile(tree), { placement: 'centred' });
      expect([beam.x, beam.y, beam.z].map(mean)).toEqual(near([0, 0, 0], 6));
      expect([beam.px, beam.py, beam.pz].map(mean)).toEqual(near([0, 0, -Math.hypot(...[px, py, pz].map(mean))]));
      const [a, b, c] = [1, 2, 3].map((row) => [beam.x, beam.y, beam.z].map((axis) => (axis[row] - axis[0]) / 1000));
      const volume = [0, 1, 2].map((i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]));
      expect([...[a, b, c].map((edge) => Math.hypot(...edge)), volume[0] + volume[1] + volume[2]]).toEqual(
        near([1, 1, 1, 1], 8),
      );
    };
    await fc.assert(fc.asyncProperty(direction, check), { seed: 2, numRuns: 20 });
  });

  test('turns a beam along +z about y', async () => {
    const tree = records({ x: [1e-6, -1e-6], y: [2e-6, -2e-6], z: [3e-6, -3e-6], px: [1, -1], pz: [100, 100] });
    const { x, y, z, px } = await load(await electronFile(tree), { placement: 'centred' });
    expect([x[0], y[0], z[0], px[0]]).toEqual(near([-1, 2, -3, -1]));
  });

  test('centres particles of different speeds and times once they share a time', async () => {
    const tree = { ...records({ pz: [0.75 * MASS, (4 / 3) * MASS] }), time: { data: [0, 2e-6 / C], unitSI: 1 } };
    // At the mean time they are at 0.6 µm and −0.8 µm.
    expect((await load(await electronFile(tree), { placement: 'centred' })).z).toEqual(near([-0.7, 0.7]));
  });
});

describe('a file that cannot be trusted is refused by name', () => {
  const good = records({ pz: [1, 2] });
  const { 'momentum/y': _, ...withoutPy } = good;
  test.each([
    [{ ...good, 'position/x': { data: [0, Number.NaN], unitSI: 1 } }, /electrons, particle 1 .*x is NaN/],
    [{ ...good, weighting: { data: [1, -1] } }, /particle 1 .*weight is negative/],
    [{ ...good, weighting: { data: [0, 0] } }, /no live particles among its 2 rows/],
    [{ ...good, weighting: { data: [1, 1, 1] } }, /momentum\/z has 2 entries but weighting 3/],
    [{ ...good, 'momentum/z': { data: [1, 2] } }, /momentum\/z needs a positive unitSI/],
    [{ ...good, 'momentum/z': { data: [1, 2], unitSI: 1 } }, /check its unit/],
    [{ ...good, momentum: { unitDimension: [1, 0, -1, 0, 0, 0, 0] } }, /momentum\/x has a unitDimension/],
    [withoutPy, /has no momentum\/y/],
    [records({ pz: [1, -1] }), /no common direction/],
  ])('%#', async (tree, message) => {
    const error = await load(await electronFile(tree), { placement: 'centred' }).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test('missing, cut short, not openPMD, or from a newer Ritus', async () => {
    const cut = join(scratch(), 'cut.h5');
    await expect(load(cut)).rejects.toThrow(/cut.h5 does not exist/);
    writeFileSync(cut, readFileSync(await electronFile(good)).subarray(0, 3000));
    await expect(load(cut)).rejects.toThrow(/cut.h5 cannot be read as HDF5 \(truncated file/);
    await expect(load(await writeHdf5({ numbers: { data: [1] } }))).rejects.toThrow(/not openPMD/);
    await expect(load(await writeHdf5({ '': { ritusFormatVersion: 3 } }))).rejects.toThrow(/version 3.*Update Ritus/);
  });
});
