import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, test } from 'vitest';
import { COLUMNS } from '../../host/store/openpmd/format.ts';
import { mergeParticleFiles, openParticleWriter, removeParticleSpool } from '../../host/store/particles/write.ts';
import { ELEMENTARY_CHARGE } from '../../src/constants.ts';
import { extraPlacesOf } from '../../src/tally/extras.ts';
import { RECORD } from '../../src/tally/particles.ts';
import { C, load, MASS, MEV_C, scratch } from './files.js';

const setup = {
  lengthUnit: 1e-7,
  frame: {
    beamAxes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  },
  beam: { species: 'electron', collisionAngle: 0, source: {}, particles: 100, realParticles: 5000 },
  physics: {},
  histograms: [],
  particleOutput: { species: ['photon', 'electron', 'positron'] },
};

/** An id that, read as a double, is a signalling NaN. */
const SECONDARY = 0xfff0000000000001n;

/** Each primary is an electron with one photon. */
function particles(first, count) {
  const values = Array.from({ length: count }, (_, at) => first + at).flatMap((at) => [
    ...[at, 1, at, 0, at, 0, at, 2, 3, 40, 0, 0, -1000 - at, 1, 0, 1],
    ...[at, 0, 1 + at, Number(SECONDARY >> 32n), at, 0, 1, 2, 3, 40, 0, 0, -7, 0.5 + at, at / 8, 0],
  ]);
  return [{ first: 0, values: Float64Array.from(values), extras: extraPlacesOf(setup) }];
}

async function write(ranges, folder = scratch(), mark = undefined) {
  const writer = await openParticleWriter(folder, setup, mark);
  for (const [first, count] of ranges) await writer.append(particles(first, count));
  await writer.finish();
  await writer.close();
  await removeParticleSpool(folder);
  return folder;
}

function contents(folder) {
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  const columns = (species) => COLUMNS.map((name) => [name, file.get(`data/0/particles/${species}/${name}`).value]);
  const all = setup.particleOutput.species.map((species) => [species, Object.fromEntries(columns(species))]);
  const unit = file.get('data/0/particles/photon/momentum/z').attrs.unitSI.value;
  const version = file.attrs.ritusFormatVersion.value;
  file.close();
  return { ...Object.fromEntries(all), unit, version };
}

test('writes units, real weights, exact ids and an empty species', async () => {
  const folder = await write([[3, 2]]);
  const { photon, electron, positron, unit, version } = contents(folder);
  expect(readdirSync(folder)).toEqual(['particles.h5']);
  expect(version).toBe(2);
  expect(unit / MEV_C).toBeCloseTo(1, 14);
  expect([...electron['position/x']]).toEqual([3 * 1e-7, 4 * 1e-7]);
  expect(electron.time[0] * C * 1e7).toBeCloseTo(40, 12);
  expect([...electron['momentum/z']]).toEqual([-1003 * MASS, -1004 * MASS]);
  expect([...photon.weighting]).toEqual([175, 225]);
  expect([...photon.id]).toEqual([SECONDARY + 3n, SECONDARY + 4n]);
  expect([...photon.parentId]).toEqual([3n, 4n]);
  expect(positron.id).toHaveLength(0);
});

test('reads its own output back on the same lines, with the same weights', async () => {
  const path = join(await write([[0, 3]]), 'particles.h5');
  const beam = await load(path, { species: 'photon', lengthUnit: 1e-7 });
  expect(beam.realParticles).toBe(225);
  const expected = [0, 1, 2].flatMap((at) => [1, 2, 43, 0, 0, -7, (0.5 + at) / 1.5]);
  expect([...beam.rows]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  await expect(load(path)).rejects.toThrow(/beam.species.*Choose one/);
  await expect(load(path, { species: 'positron' })).rejects.toThrow(/no live particles/);
});

test('a resumed run drops what came after the mark, and leaves the finished file alone meanwhile', async () => {
  const folder = scratch();
  const writer = await openParticleWriter(folder, setup);
  const marks = [];
  for (const range of [
    [0, 5],
    [5, 9],
  ]) {
    marks.push(JSON.parse(JSON.stringify(await writer.mark())));
    await writer.append(particles(...range));
    await writer.finish();
  }
  await writer.close();
  truncateSync(join(folder, 'particles.1.spool'), 1000);
  expect(contents(await write([[5, 2]], folder, marks[1]))).toEqual(contents(await write([[0, 7]])));
  expect(readdirSync(folder)).toEqual(['particles.h5']);

  const first = await openParticleWriter(folder, setup);
  await first.append(particles(0, 3));
  await first.finish();
  const second = await openParticleWriter(folder, setup, marks[0]);
  await second.append(particles(0, 1));
  expect(contents(folder).photon.id).toHaveLength(3);
  await second.close();
});

test.each([(path) => truncateSync(path, 5000), rmSync])(
  'a damaged spool is an error, not a short file',
  async (harm) => {
    const folder = scratch();
    const writer = await openParticleWriter(folder, setup);
    await writer.append(particles(0, 5));
    const mark = await writer.mark();
    await writer.close();
    await expect(openParticleWriter(folder, setup, { ...mark, rows: 11 })).rejects.toThrow(/on 11 particles.*hold 10/);
    harm(join(folder, 'particles.0.spool'));
    await expect(openParticleWriter(folder, setup, mark)).rejects.toThrow(/on 10 particles.*particles.0.spool/);
    await expect(openParticleWriter(folder, setup, { photon: 5 })).rejects.toThrow(/holds 0 of the 5 particles/);
  },
);

test('gives openPMD-beamphysics its counts and charges', async () => {
  const unequal = particles(0, 3);
  unequal[0].values[RECORD.weight] = 2;
  const folder = scratch();
  const writer = await openParticleWriter(folder, setup);
  await writer.append(unequal);
  await writer.finish();
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  const { attrs } = file.get('data/0/particles/electron');
  const weight = file.get('data/0/particles/electron/weight');
  expect(attrs.numParticles.value).toBe(3n);
  expect((attrs.totalCharge.value * attrs.chargeUnitSI.value) / ELEMENTARY_CHARGE).toBeCloseTo(200, 10);
  expect([...weight.value, weight.attrs.unitSI.value]).toEqual([100, 50, 50, ELEMENTARY_CHARGE]);
  file.close();
  for (const [species, real] of Object.entries({ electron: 200, photon: 225 })) {
    expect((await load(join(folder, 'particles.h5'), { species })).realParticles).toBeCloseTo(real, 10);
  }
});

test('merged shards equal the whole, across blocks and with an empty shard', async () => {
  const shards = [await write([[0, 19]]), await write([]), await write([[19, 66_000]])];
  const merged = scratch();
  await mergeParticleFiles(shards, merged, setup);
  const [joined, whole] = [contents(merged), contents(await write([[0, 66_019]]))];
  for (const species of ['photon', 'electron']) {
    expect(whole[species].parentId.every((id, at) => id === BigInt(at))).toBe(true);
    for (const name of COLUMNS) {
      expect(Buffer.from(joined[species][name].buffer).equals(Buffer.from(whole[species][name].buffer))).toBe(true);
    }
  }
  await expect(mergeParticleFiles([shards[0], scratch()], merged, setup)).rejects.toThrow(
    /particles.h5 cannot be read/,
  );
  expect(contents(merged).photon.id).toHaveLength(66_019);
});
