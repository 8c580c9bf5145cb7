// Made-up beams in other programs' layouts, through a deck. truth.json was computed when they were made.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { check } from '../../host/run/check.ts';
import { loadedBeamRows } from '../../src/report/loaded-beam.ts';
import { ritus } from '../cli/spawn.js';
import truth from '../fixtures/beams/truth.json';
import { E, load, near, refusal, saved, scratch } from './files.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/beams/${name}`, import.meta.url));
const checked = (name, beam) => check({ laser: { a0: 10, duration: '5 fs' }, beam: { file: fixture(name), ...beam } });
const BUNCH = { where: { energy: { min: '100 MeV' } } };

test.each([
  ['smilei_photons.h5', {}, 'photon', 'openpmd'],
  ['macro_charge.h5', {}, 'electron', 'openpmd'],
  ['lwfa_snapshot.h5', BUNCH, 'electron', 'openpmd'],
  ['g4beamline.txt', { species: 'photon' }, 'photon', 'table'],
  ['astra.001', {}, 'electron', 'astra'],
  ['gpt.txt', {}, 'electron', 'gpt'],
  ['elegant.sdds', {}, 'electron', 'sdds'],
  ['ptarmigan_layout.h5', {}, 'electron', 'ptarmigan'],
])('%s', async (name, beam, species, format) => {
  const { rows, real, mean_mev, rms_um } = truth[name];
  const { derived, primaries, warnings } = await checked(name, beam);
  const loaded = derived.beam_file;
  expect(loaded).toMatchObject({ species, format, rows, mean_energy_mev: expect.closeTo(mean_mev, 2) });
  expect(loaded.real_particles / real).toBeCloseTo(1, 6);
  expect(loaded.charge_pc).toEqual(species === 'photon' ? null : expect.closeTo(real * E * 1e12, 4));
  // Smilei's beam moves along x, so its y and z are the beam's y and x.
  const [x, y, length] = loaded.rms_size_um;
  expect(name.startsWith('smilei') ? [y, x, length] : [x, y, length]).toEqual(near(rms_um, 3));
  expect(primaries).toBeGreaterThanOrEqual(rows);
  expect(warnings.filter((warning) => warning.includes(name))).toEqual(
    name === 'g4beamline.txt' ? [expect.stringMatching(/not photons: 13 positrons and 16 electrons/)] : [],
  );
});

test.each([
  ['smilei_protons.h5', {}, /only proton \(heavier particles\). Ritus follows electrons, positrons and photons/],
  ['smilei_protons.h5', { species: 'positron' }, /no positrons to offer/],
  ['smilei_2d.h5', {}, /beam.charge: is needed: .*weights per m/],
  ['hipace_normalised.h5', {}, /normalised units.*plasma density.*hipace.normalized_units = 0/],
  ['g4beamline.txt', {}, /beam.species: .*13 positrons, 271 photons and 16 electrons/],
  ['astra.001', { where: { energy: { min: '2 GeV' } } }, /beam.where: leaves none of the 300 rows.*highest 1050 MeV/],
  ['astra.001', { where: { energy: {} } }, /beam.where.energy: needs min, max or both/],
  ['astra.001', { where: { x: { min: '2 um', max: '1 um' } } }, /beam.where.x.max: must be above min/],
  ['astra.001', { where: { enrgy: { min: '1 GeV' } } }, /Did you mean energy/],
  ['astra.001', { placement: 'downstream' }, /beam.distance: is missing/],
  ['astra.001', { distance: '1 m' }, /beam.distance: needs placement: downstream/],
  ['astra.001', { file: undefined, energy: '1 GeV', ...BUNCH }, /beam.where: needs beam.file/],
])('%s is refused with %j', (name, beam, message) => expect(checked(name, beam)).rejects.toThrow(message));

test("the summary gives the charge that is run, and the file's own beside it", async () => {
  const { derived } = await checked('astra.001', { charge: '100 pC' });
  expect(loadedBeamRows(derived.beam_file)[1][1]).toBe(
    '6.242e8 electrons, 100 pC, by the deck (the file has 9.042e7 electrons, 14.49 pC)',
  );
});

test('weights per length run once the deck gives the charge', async () => {
  const { derived } = await checked('smilei_2d.h5', { charge: '10 pC' });
  const { rows, mean_mev } = truth['smilei_2d.h5'];
  expect(derived.beam_file).toMatchObject({
    species: 'electron',
    rows,
    real_particles: null,
    mean_energy_mev: expect.closeTo(mean_mev, 2),
  });
});

test('a bunch inside its plasma gets a warning, whose advice selects the bunch', async () => {
  const { warnings } = await checked('lwfa_snapshot.h5');
  expect(warnings[0]).toMatch(/99.5% of the electrons are below 5.1 MeV.*beam.where: { energy: { min: 100 MeV } }/);
});

test('an empty species column leaves it to the deck', async () => {
  const { derived } = await check(fixture('empty-species.yaml'));
  expect(derived.beam_file).toMatchObject({ species: 'electron', rows: 2 });
});

test('files that release 0.1.0 read keep their digests', async () => {
  const digest = async (name) => (await load(fixture(name))).source.digest;
  expect(await digest('lwfa_snapshot.h5')).toBe('4fa01b5c36ddc771fe7e8ee826c90f39a00314b91a6c5b47aad178dd11205f0b');
  expect(await digest('smilei_photons.h5')).toBe('ee13db68f30158ba0f35c53aa536303efd6350e33cc679e119810958ebddcf70');
});

test("`where` cuts in the file's coordinates, and measures theta from the beam's axis", async () => {
  const rows = ['1,5,1000,0', '2,6,2000,4', '3,7,3000,-4', '4,8,4000,0', '5,9,1,50'];
  const path = saved(`z [um],t [fs],px [MeV/c],py [MeV/c],pz [MeV/c]\n${rows.map((row) => `${row},0`).join('\n')}`);
  const request = (where) => ({
    species: 'photon',
    placement: 'centred',
    where: Object.entries(where).map(([of, [min = null, max = null]]) => ({ of, min, max })),
  });
  const energies = async (where) => {
    const { px, py, pz } = await load(path, request(where));
    return px.map((_, row) => Math.round(Math.hypot(px[row], py[row], pz[row]) / 1000));
  };
  const MEV = 1e6 * E;
  expect(await energies({ energy: [1000 * MEV, 2500 * MEV] })).toEqual([1, 2]);
  expect(await energies({ z: [2e-6], t: [undefined, 7e-15] })).toEqual([2, 3]);
  expect(await energies({ py: [undefined, -MEV / 3e8] })).toEqual([3]);
  expect(await energies({ energy: [100 * MEV], theta: [undefined, 1.5e-3] })).toEqual([1, 3, 4]);
  expect(await refusal(path, { ...request({ theta: [undefined, 1] }), placement: 'as-is' })).toMatch(/leaves none/);
});

test('check, the summary and result.json say what was loaded', async () => {
  const deck = saved(
    JSON.stringify({
      laser: { a0: 5, duration: '3 fs' },
      beam: { file: fixture('astra.001') },
      physics: { emission: 'none' },
    }),
    'deck.json',
  );
  const out = join(scratch(), 'out');
  const printed = await Promise.all([ritus(['check', deck]), ritus(['run', deck, '--engine', 'cpu', '--out', out])]);
  for (const { stdout } of printed) {
    expect(stdout).toMatch(
      /300 rows of electrons, read as ASTRA\n.*9.042e7 electrons, 14.49 pC\n.*1021 MeV mean.*\n.*0.989 um in x, 1.89 um in y, 3.06 um long/,
    );
  }
  const { derived, species } = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
  expect(derived.beam_file).toEqual((await check(deck)).derived.beam_file);
  expect(species.electron.total.value / truth['astra.001'].real).toBeCloseTo(1, 5);
});
