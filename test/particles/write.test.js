import { appendFileSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, test } from 'vitest';
import { COLUMNS } from '../../host/store/openpmd/format.ts';
import { mergeParticleFiles, openParticleWriter, removeParticleSpool } from '../../host/store/openpmd/write.ts';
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
  beam: { particles: 100, realParticles: 5000 },
  particleOutput: { species: ['photon', 'electron', 'positron'] },
};

/** An id that, read as a double, is a signalling NaN. */
const SECONDARY = 0xfff0000000000001n;

/** Each primary is an electron with one photon. */
function particles(first, count) {
  const values = Array.from({ length: count }, (_, at) => first + at).flatMap((at) => [
    ...[at, 1, at, 0, at, 0, at, 2, 3, 40, 0, 0, -1000 - at, 1],
    ...[at, 0, 1 + at, Number(SECONDARY >> 32n), at, 0, 1, 2, 3, 40, 0, 0, -7, 0.5 + at],
  ]);
  return [{ first: 0, values: Float64Array.from(values) }];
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
  expect(version).toBe(1);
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

test('a resumed run drops what came after the mark, a torn record included', async () => {
  const folder = scratch();
  const writer = await openParticleWriter(folder, setup);
  await writer.append(particles(0, 5));
  const mark = JSON.parse(JSON.stringify(await writer.mark()));
  await writer.append(particles(5, 9));
  await writer.finish();
  await writer.close();
  for (const name of readdirSync(folder)) appendFileSync(join(folder, name), 'torn');
  expect(contents(await write([[5, 2]], folder, mark))).toEqual(contents(await write([[0, 7]])));
});

test('a spool shorter than its mark is an error, not a short file', async () => {
  const folder = scratch();
  const writer = await openParticleWriter(folder, setup);
  await writer.append(particles(0, 5));
  const mark = await writer.mark();
  await writer.close();
  for (const name of readdirSync(folder)) truncateSync(join(folder, name), 100);
  await expect(openParticleWriter(folder, setup, mark)).rejects.toThrow(/holds 1 of the 5 particles/);
});

test('merged shards equal the whole, across blocks and with an empty shard', async () => {
  const shards = [await write([[0, 19]]), await write([]), await write([[19, 66_000]])];
  const merged = scratch();
  await mergeParticleFiles(shards, merged);
  const [joined, whole] = [contents(merged), contents(await write([[0, 66_019]]))];
  for (const species of ['photon', 'electron']) {
    expect(whole[species].parentId.every((id, at) => id === BigInt(at))).toBe(true);
    for (const name of COLUMNS) {
      expect(Buffer.from(joined[species][name].buffer).equals(Buffer.from(whole[species][name].buffer))).toBe(true);
    }
  }
  await expect(mergeParticleFiles([shards[0], scratch()], merged)).rejects.toThrow(/particles.h5 cannot be read/);
  expect(contents(merged).photon.id).toHaveLength(66_019);
});
