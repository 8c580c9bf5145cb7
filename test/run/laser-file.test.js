// A laser file in a deck: its keys, its faults, and its part in a run's identity.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import h5wasm from 'h5wasm/node';
import { expect, test, vi } from 'vitest';
import { check, merge, readResult, run, theory } from '../../host/index.ts';
import { loadText } from '../../host/load/deck-text.ts';
import { gaussianBeam, gridFor, OMEGA, scratchFolder, writeLaser } from '../support/laser-files.js';
import { findings } from './compare.js';
import { stopEarly } from './decks.js';

vi.mock('../../host/run/open-engine.ts', () => import('./in-process.js'));

const inScratch = scratchFolder();
const beamOf = (a0) => gaussianBeam({ a0, fwhm: 15e-15, waists: [4e-6, 4e-6], z: [0, 0] });
const GRID = gridFor([4e-6], 15e-15, [24, 24]);
const write = (name, options = {}, beam = beamOf(8)) => writeLaser(inScratch(name), beam, { ...GRID, ...options });
const FILE = write('pulse.h5');
const deckOf = (laser, rest) => ({
  laser: { file: FILE, ...laser },
  beam: { energy: '1 GeV', particles: 60 },
  ...rest,
});

test('a0, an energy or an intensity rescales the pulse', async () => {
  const loaded = async (laser) => (await check(deckOf(laser))).derived.laser_files[0];
  const own = await loaded({});
  expect(own.a0).toBeCloseTo(8, 1);
  expect((await loaded({ a0: 2 * own.a0 })).energy_j).toBeCloseTo(4 * own.energy_j, 9);
  expect((await loaded({ energy: `${9 * own.energy_j} J` })).a0).toBeCloseTo(3 * own.a0, 9);
  const intensity = '1e20 W/cm^2';
  const { derived } = await check({ ...deckOf(), laser: { intensity, duration: '15 fs' } });
  expect((await loaded({ intensity })).a0).toBeCloseTo(derived.a0[0], 9);
});

// From h5py: a0 = 8 over 4 µm and 45 fs, big-endian, with long doubles for its grid and its polarization (0.6, −0.8i).
const LONG_DOUBLES = fileURLToPath(new URL('../fixtures/long-doubles.h5', import.meta.url));

test("big-endian values and x86's long doubles are read, and quadruple precision is not taken for them", async () => {
  const [found] = (await check(deckOf({ file: LONG_DOUBLES }))).derived.laser_files;
  expect(found.a0).toBeCloseTo(0.8 * 8, 1);
  expect(found.helicity).toBeCloseTo(0.75, 12);
  expect(found.duration_fs).toBeCloseTo(45, 1);
  expect(found.waist_um[0]).toBeCloseTo(4, 1);
  expect(found.peak_fs).toBeCloseTo(0, 0);

  const content = readFileSync(LONG_DOUBLES);
  const sixTenths = content.indexOf(Buffer.from('0098999999999999fe3f', 'hex'));
  for (const quadruple of ['0000000000000030333333333333fe3f', '0000000000000000000000000000ff3f']) {
    content.write(quadruple, sixTenths, 'hex');
    await expect(check(deckOf({ file: bytes('quadruple.h5', content) }))).rejects.toThrow(
      /quadruple\.h5: its attribute polarization is of 128 bits/,
    );
  }
});

test('paths are relative to the deck, in a list and a scan too, and the checked deck loads again', async () => {
  write('blue.h5', { attributes: { angularFrequency: 2 * OMEGA } });
  const text =
    'laser: [{file: blue.h5}, {file: pulse.h5}]\nbeam: {energy: 1 GeV}\nscan: {laser.0.file: [blue.h5, pulse.h5]}';
  writeFileSync(inScratch('deck.yaml'), text);
  const { deck, points } = await check(inScratch('deck.yaml'));
  const wavelengths = points.map(({ derived }) => derived.laser_files.map((laser) => laser.wavelength_um.toFixed(3)));
  expect(wavelengths).toEqual([
    ['0.400', '0.800'],
    ['0.800', '0.800'],
  ]);
  expect((await check(JSON.parse(JSON.stringify(deck)))).points).toEqual(points);
  expect(() => loadText(text, 'deck.yaml')).toThrow(/laser\.0\.file: names a file, which the web page cannot read/);
});

test('shards add up to the whole run, and the file may move but not change', async () => {
  const [file, moved, whole, first, second, stopped] = ['a.h5', 'b.h5', 'whole', '0', '1', 'stopped'].map(inScratch);
  for (const copy of [file, moved]) copyFileSync(FILE, copy);
  const expected = await run(deckOf({ file }), { out: whole });
  await run(deckOf({ file }), { out: first, shard: '0/2' });
  await run(deckOf({ file: moved }), { out: second, shard: '1/2' });
  await merge([first, second], { out: inScratch('merged') });
  expect(findings(await readResult(inScratch('merged')))).toEqual(findings(expected));

  await expect(run(deckOf({ file }), { out: stopped, ...stopEarly() })).rejects.toThrow('stopped');
  write('a.h5', {}, beamOf(8.001));
  await expect(run(deckOf({ file }), { out: stopped, resume: true })).rejects.toThrow(
    'the pulse in laser.file has changed',
  );
  await expect(merge([first, second], { out: inScratch('again') })).rejects.toThrow(
    'the pulse in laser.file has changed',
  );
  expect((await run(deckOf({ file: moved }), { out: stopped, resume: true })).species).toEqual(expected.species);
});

test.each([
  [deckOf({ wavelength: '0.8 um' }), /laser\.wavelength: contradicts laser\.file/],
  [deckOf({ chirp: 0 }), /laser\.chirp: contradicts laser\.file/],
  [deckOf({ waist: '3 um', gdd: '9 fs^2' }), /laser\.waist: contradicts.*laser\.gdd: contradicts/s],
  [deckOf({ a0: 1, energy: '1 J' }), /laser\.energy: contradicts laser\.a0/],
  [deckOf({ energy: '1e12 J' }), /laser\.energy: gives a0 = /],
  [
    deckOf({ file: write('elliptical.h5', { polarization: [0.8, 0, 0, 0.6] }) }, { physics: { emission: 'lma' } }),
    /physics\.emission: lma .* laser\.file, whose polarization is elliptical, with axes of 1 to 0\.75/,
  ],
])('keys that cannot go with a file are refused: %#', (deck, message) => expect(check(deck)).rejects.toThrow(message));

test('the theory refuses a file', () =>
  expect(theory(deckOf())).rejects.toThrow(/laser\.file: The theory is of a plane wave/));

function bytes(name, content) {
  writeFileSync(inScratch(name), content);
  return inScratch(name);
}

/** The file's bytes, with those around an attribute's name overwritten. */
function damaged(name) {
  const content = readFileSync(FILE);
  return content.fill(255, content.indexOf(name) - 8, content.indexOf(name) + 24);
}

/** It claims a terabyte, and holds nothing. */
function oversized() {
  const file = new h5wasm.File(write('huge.h5'), 'a');
  const meshes = file.get('data/0/meshes');
  meshes.get('laserEnvelope').delete_attribute('angularFrequency');
  const mesh = meshes.create_dataset({
    name: 'huge',
    data: [0],
    shape: [1, 1, 1],
    maxshape: [null, null, null],
    chunks: [1, 1, 1],
  });
  mesh.resize([4096, 4096, 4096]);
  mesh.create_attribute('angularFrequency', OMEGA);
  file.close();
  return inScratch('huge.h5');
}

let seed = 1;
function noise() {
  seed = (seed * 16807) % 2147483647;
  return 1e12 * (seed / 2147483647 - 0.5);
}

test.each([
  ['missing', () => inScratch('none.h5'), /there is no such file/],
  ['a folder', () => mkdirSync(inScratch('laser.bp'), { recursive: true }), /this is no file/],
  ['empty', () => bytes('empty.h5', ''), /is empty/],
  ['text', () => bytes('text.h5', 'a0: 10\n'), /cannot be read as HDF5/],
  ['cut short', () => bytes('cut.h5', readFileSync(FILE).subarray(0, 30000)), /cannot be read as HDF5/],
  ['damaged', () => bytes('damaged.h5', damaged('iterationEncoding')), /is damaged|cannot be read as HDF5/],
  ['damaged in its mesh', () => bytes('damaged2.h5', damaged('gridSpacing')), /is damaged|Is it whole/],
  ['oversized', oversized, /4096 × 4096 × 4096 points, over the limit/],
  ['no laser', () => write('f.h5', { attributes: { angularFrequency: null } }), /has no laser envelope/],
  ['no polarization', () => write('f.h5', { attributes: { polarization: null } }), /lacks the attribute polarization/],
  ['a snapshot', () => write('f.h5', { attributes: { axisLabels: ['z', 'y', 'x'] } }), /snapshot in space/],
  ['another field', () => write('f.h5', { attributes: { envelopeField: 'intensity' } }), /envelopeField is intensity/],
  ['no spacing', () => write('f.h5', { attributes: { gridSpacing: [1e-15, 0, 1e-6] } }), /spacing in y is 0/],
  [
    'in fs',
    () => write('f.h5', { attributes: { gridSpacing: [4, 1e-6, 1e-6] } }),
    /reaches t = 96\.0 s\. Check its units/,
  ],
  ['one time', () => write('f.h5', { t: [0, 1e-15, 2] }), /has 2 points in t/],
  ['zero', () => write('f.h5', {}, () => [0, 0]), /zero everywhere/],
  ['not finite', () => write('f.h5', {}, (x) => [x > 0 ? Number.NaN : 1, 0]), /not finite/],
  [
    'noise',
    () => write('f.h5', gridFor([4e-5], 15e-15, [12, 8]), () => [noise(), noise()]),
    /of its energy .* is left out/,
  ],
  [
    'too tight',
    () => write('f.h5', { attributes: { gridSpacing: [4e-15, 1e-7, 1e-7] } }),
    /as a waist of 0\.\d+ wavelengths/,
  ],
])('a file is refused by name: %s', async (_, make, message) => {
  const file = make();
  const error = await check(deckOf({ file })).catch((thrown) => thrown);
  expect(error.name).toBe('InputError');
  expect(error.message).toMatch(message);
  expect(error.message).toContain(`laser.file: ${file}`);
});

test.each([
  [{ x: [-7e-6, 16e-6, 24] }, /clips the beam: the field at the edge is 4\.\d%/],
  [{ t: [-20e-15, 45e-15, 16], modes: 1 }, /clips the pulse in time: the field at an end is 8\.\d%/],
  [{ y: [-16e-6, 16e-6, 11] }, /too coarse across the beam/],
  [{ t: [-45e-15, 45e-15, 8], modes: 1 }, /too coarse in time/],
])('a poor grid is warned of: %j', async (grid, message) => {
  expect((await check(deckOf({ file: write('poor.h5', grid) }))).warnings.join()).toMatch(message);
});
