import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { BASE, BASE_TEXT, refusal, scratch } from './helpers.js';

const { folder, write } = scratch();
const TWO_LASERS = { ...BASE, laser: [BASE.laser, BASE.laser] };
const deckWith = async (source, ...overrides) => (await loadDeck(source, overrides)).deck;

describe('--set', () => {
  test('changes, adds and removes keys, in order, and leaves the source alone', async () => {
    const source = structuredClone(BASE);
    const overrides = [
      'Laser.A0=3',
      'laser.a0 = 4',
      'laser.waist=4um',
      'numerics.seed=1e3',
      'laser.waist=null',
      'name==1+1: #a',
    ];
    const deck = await deckWith(source, ...overrides);
    expect(deck).toMatchObject({ laser: { a0: 4 }, numerics: { seed: 1000 }, name: '=1+1: #a' });
    expect(deck.laser).not.toHaveProperty('waist');
    expect(source).toEqual(BASE);
  });

  test('one way to give a strength replaces the other', async () => {
    const { laser } = await deckWith(BASE, 'laser.intensity=1e20W/cm²');
    expect([laser.a0, laser.intensity]).toEqual([undefined, '1e20 W/cm^2']);
  });

  test('reaches list items and components', async () => {
    const { laser } = await deckWith(
      TWO_LASERS,
      'laser[1].a0=3',
      'laser.0.focus.2=5 um',
      'laser.2={a0: 1, duration: 5 fs}',
    );
    expect(laser.map(({ a0 }) => a0)).toEqual([10, 3, 1]);
    expect(laser[0].focus).toEqual(['0 um', '0 um', '5 um']);
    expect((await deckWith(TWO_LASERS, 'laser.0=null', 'laser.a0=7')).laser).toMatchObject([{ a0: 7 }]);
    expect((await deckWith(BASE, 'laser.0.a0=7')).laser.a0).toBe(7);
  });

  test('changes one use of a YAML alias only', async () => {
    const path = write('alias.yaml', 'laser: [&p { a0: 1, duration: 5 fs }, *p]\nbeam: { energy: 1 GeV }');
    expect((await deckWith(path, 'laser.1.a0=2')).laser.map(({ a0 }) => a0)).toEqual([1, 2]);
  });

  test('finds a histogram whose name has dots and capitals', async () => {
    const histograms = { 'Fig. 3': { species: 'photon', x: { of: 'chi', min: 0, max: 1 } } };
    expect((await deckWith({ ...BASE, histograms }, 'histograms.Fig. 3.x.bins=5')).histograms['Fig. 3'].x.bins).toBe(5);
  });

  test('paths are relative to where they were written', async () => {
    const path = write('file.yaml', BASE_TEXT.replace('energy: 1 GeV', 'file: beams\\a.h5'));
    expect((await deckWith(path)).beam.file).toBe(`${folder}/beams/a.h5`);
    expect((await deckWith(path, 'beam.file=b.h5')).beam.file).toBe(resolve('b.h5'));
  });

  test.each([
    ['laser.0.a0', /write key.path=value/],
    ['laser..a0=1', /dotted path/],
    ['laser.a0=1', /list of 2. Name an item/],
    ['laser.5.a0=1', /list of 2/],
    ['laser.1.a0=-1', /laser.1.a0: must be a number above 0/],
    ['laser.1.a0.x=1', /not a mapping/],
    ['bean.energy=1 GeV', /Did you mean beam/],
    ['beam.width={x: 1', /not valid YAML/],
    ['__proto__.polluted=1', /reserved/],
    ['constructor.prototype.polluted=1', /not a key/],
  ])('%s is named as the fault', async (override, message) => {
    const text = await refusal(() => loadDeck(TWO_LASERS, [override]));
    expect(text.startsWith(`--set ${override}: `), text).toBe(true);
    expect(text).toMatch(message);
    expect({}.polluted).toBeUndefined();
  });
});

describe('scans', () => {
  const valuesOf = async (scan, ...overrides) =>
    (await loadDeck({ ...BASE, scan }, overrides)).points.map(({ values }) => Object.values(values).join());

  test('a deck without one has no points', async () => {
    expect(await valuesOf(undefined)).toEqual([]);
    expect(await valuesOf({ 'laser.a0': [1, 2] }, 'scan=null')).toEqual([]);
  });

  test('keys make a grid, and each point is a whole deck with its own defaults', async () => {
    const scan = { 'beam.energy': ['1 GeV', '10 GeV'], 'laser.intensity': ['1e19 W/cm2', '1e20 W/cm2'] };
    const decks = (await loadDeck({ ...BASE, scan })).points.map(({ loaded }) => loaded.deck);
    expect(decks.map(({ beam, laser }) => `${beam.energy} ${laser.intensity}`)).toEqual([
      '1 GeV 1e19 W/cm^2',
      '1 GeV 1e20 W/cm^2',
      '10 GeV 1e19 W/cm^2',
      '10 GeV 1e20 W/cm^2',
    ]);
    expect(decks[3].histograms.electron_spectrum.x.max).toBe('11000 MeV');
    expect(decks[3]).not.toHaveProperty('scan');
  });

  test.each([
    ['laser.a0', { from: 0.1, to: 0.4, points: 4 }, ['0.1', '0.2', '0.3', '0.4']],
    ['laser.a0', { from: 100, to: 1, points: 3, scale: 'log' }, ['100', '10', '1']],
    ['beam.energy', { from: '500 MeV', to: '2 GeV', points: 3, scale: 'log' }, ['500 MeV', '1000 MeV', '2000 MeV']],
    ['beam.width', { from: 0, to: '2 um fwhm', points: 2 }, ['0 um fwhm', '2 um fwhm']],
    ['beam.delay', { from: '-0.1 ps', to: '200 fs', points: 4 }, ['-0.1 ps', '0 ps', '0.1 ps', '0.2 ps']],
    ['beam.particles', { from: 10, to: 100, points: 3, scale: 'log' }, ['10', '32', '100']],
  ])('the range of %s', async (key, range, values) => {
    expect(await valuesOf({ [key]: range })).toEqual(values);
  });

  test('--set reaches into a scan', async () => {
    const scan = { 'laser.a0': { from: 1, to: 3, points: 2 } };
    expect(await valuesOf(scan, 'scan.laser.a0.points=3')).toEqual(['1', '2', '3']);
    expect(await valuesOf(scan, 'scan.laser.a0=[5]', 'scan.numerics.seed=[1, 2]')).toEqual(['5,1', '5,2']);
  });

  test.each([
    ['laser.a0: [1, 2, -3]', [], /scan.yaml:7: scan at laser.a0 = -3: laser.a0: must be/],
    ['laser.b0: [1]', [], /scan.yaml:7: .*Did you mean a0/],
    ['laser.wavelength: [1 um, 1 m]', [], /scan.yaml:3: laser.duration.*\n.*point laser.wavelength = 1 m/],
    ['laser.a0: 5', [], /must be a list, \[a, b\], or a range/],
    ['laser.a0: { from: 0, to: 1, points: 3, scale: log }', [], /cannot reach or cross zero/],
    ['beam.energy: { from: 1 GeV, to: 2 um, points: 3 }', [], /needs an energy/],
    ['beam.width: { from: 1 um rms, to: 2 um fwhm, points: 3 }', [], /both ends/],
    ['laser.a0: { from: 1, to: 2, points: 999 }', ['scan.numerics.seed=[1, 2]'], /1998 points, over the limit/],
    ['laser.a0: { from: 1, to: 2, points: 21 }', ['output.tracks.count=100'], /output.tracks: makes 2100 tracks/],
    ['laser.a0: [1, 2]', ['laser.a0=5'], /^--set laser.a0=5: laser.a0 is also scanned/],
    ['scan.laser.a0: [1]', [], /cannot be scanned/],
  ])('%s is refused before any point runs', async (line, overrides, message) => {
    const path = write('scan.yaml', `${BASE_TEXT}scan:\n  ${line}\n`);
    expect(await refusal(() => loadDeck(path, overrides))).toMatch(message);
  });
});
