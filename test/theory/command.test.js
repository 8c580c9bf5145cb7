import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { InputError, theory } from '../../dist/host/index.js';
import { ritus } from '../cli/spawn.js';
import { expectClose, fixture } from './cases.js';

const FIG_2A = 'examples/paper/fig2a.yaml';
const LASER = { wavelength: '0.8 um', a0: 2, duration: '2 fs' };
const deck = (laser, beam, rest) => ({ laser: { ...LASER, ...laser }, beam: { energy: '10 GeV', ...beam }, ...rest });

const folder = mkdtempSync(join(tmpdir(), 'ritus-theory-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('the command prints JSON alone, writes its files, and keeps earlier ones', async () => {
  const reference = fixture('compton-a3-5fs-10gev-linear.json');
  const out = join(folder, 'fig2a');
  const words = ['theory', FIG_2A, '--s', '1e-3,0.1', '--out', out];
  const result = JSON.parse((await ritus([...words, '--json', '--qx', '-1:1:3'])).stdout);
  expect(result).toMatchObject({ process: 'compton', s: [1e-3, 0.1], warnings: [], nlo_valid: [false, false] });
  expect(Object.keys(result.totals)).toEqual(['exact', 'lcfa', 'improved_lcfa', 'plane_wave_lcfa', 'lma']);
  expectClose(result.totals.lma, reference.total.exact, 0.01);
  const point = reference.points.find(({ s }) => s === 0.1);
  for (const [key, column] of Object.entries({ exact: 'exact', lcfa: 'lcfa', improved_lcfa: 'improved' })) {
    expectClose(result.spectra[key][1], point[column], 1e-5);
    expectClose(result.totals[key], reference.total[column], 1e-5);
  }
  expect(JSON.parse(readFileSync(join(out, 'theory.json'), 'utf8'))).toEqual(result);
  const line = (name, number) => readFileSync(join(out, name), 'utf8').split('\n')[number].split(',').map(Number);
  expect(line('theory.csv', 2).slice(0, 2)).toEqual([0.1, result.spectra.exact[1]]);
  expect(line('theory.csv', 2).slice(-2)).toEqual([result.validity.condition2[1], result.spectra.lma[1]]);
  expect(line('theory-angular.csv', 6).slice(0, 4)).toEqual([0.1, 1, 0, result.angular.exact[1][2][0]]);

  expect(await ritus(words)).toMatchObject({ status: 2, stderr: expect.stringContaining('--overwrite') });
  expect((await ritus([...words, '--overwrite'])).stdout).toMatch(/lcfa +0\.320837 +\+122%/);
  expect(readdirSync(out).sort()).toEqual(['theory.csv', 'theory.json']);
});

test.each([
  [[FIG_2A, '--s', '0.1,1'], /below 1/],
  [[FIG_2A, '--s', '0:1:5:log'], /above 0/],
  [['examples/standing-wave.yaml'], /standing-wave\.yaml:\d+: laser: .* one laser/],
  [['examples/magnet.yaml'], /magnet\.yaml:\d+: fields/],
])('the command refuses %j', async (words, message) => {
  expect(await ritus(['theory', ...words])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.each([
  [deck(), { shares: [0.1] }, /shares/],
  [deck(), { phase: 1e3 }, /no field/],
  [deck({ duration: '1 ns' }), {}, /laser\.duration/],
  [deck({}, { species: 'photon', collision_angle: '180 deg' }), {}, /beam\.collision_angle/],
  ['examples/scan.yaml', {}, /scan=null/],
  ['examples/formula-laser.yaml', {}, /fields/],
])('the library refuses case %#', async (source, options, message) => {
  const error = await theory(source, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a photon beam gives pair production, without the models of emission', async () => {
  const reference = fixture('breit-wheeler-a10-5fs-20gev-linear.json');
  const result = await theory(deck({ a0: 10, duration: '5 fs' }, { species: 'photon', energy: '20 GeV' }), {
    s: [0.5],
  });
  expect(result).toMatchObject({ process: 'breit-wheeler', nlo_valid: [true] });
  expect(Object.keys(result.spectra)).toEqual(['exact', 'lcfa', 'nlo', 'lma']);
  for (const [model, total] of Object.entries(reference.total)) expectClose(result.totals[model], total, 1e-5);
});

test('a focused laser and a spread of energies are idealised, and the result says so', async () => {
  const plain = await theory(deck(), { s: [0.1] });
  const real = await theory(deck({ waist: '5 um' }, { energy_spread: '100 MeV rms' }), { s: [0.1] });
  expect(real.spectra).toEqual(plain.spectra);
  expect(real.warnings).toEqual([
    expect.stringMatching(/focused.*plane wave/),
    expect.stringMatching(/mean, 10000 MeV/),
  ]);
});

test('a collision at 90° is a head-on one at half the energy', async () => {
  const side = await theory(deck({}, { collision_angle: '90 deg' }), { s: [0.1] });
  const headOn = await theory(deck({}, { energy: '5 GeV' }), { s: [0.1] });
  expectClose(side.spectra.exact[0], headOn.spectra.exact[0], 1e-6);
  expectClose(side.validity.formation_time_fs[0], 2 * headOn.validity.formation_time_fs[0], 1e-6);
  // A radian of phase passes in λ/4πc, head-on.
  expectClose(headOn.validity.formation_time_fs[0], 0.21235 * headOn.validity.formation_phase[0], 1e-4);
});

test('electrons emit along the potential and positrons against it', async () => {
  const densities = async (species) => {
    const { angular } = await theory(deck({ polarization: 'circular' }, { species }), { s: [0.3], qy: [-2, 2] });
    return angular.exact[0][0];
  };
  const [electron, positron] = [await densities('electron'), await densities('positron')];
  expect(electron[1]).toBeGreaterThan(3 * electron[0]);
  expect(positron).toEqual(electron.toReversed());
});

test('progress rises to its end, and a signal stops the work', async () => {
  const seen = [];
  await theory(deck(), { onProgress: ({ done, total }) => seen.push(done / total) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect([seen[0], seen.at(-1)]).toEqual([0, 1]);

  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort(new Error('enough'));
  await expect(theory('examples/fig3.yaml', { signal: controller.signal, onProgress })).rejects.toThrow('enough');
});

test('the softest photons have every value but the NLO one', async () => {
  const { spectra, nlo_valid, infrared_limit } = await theory(deck({ a0: 20, envelope: 'cos2' }), { s: [1e-12, 0.5] });
  expectClose(spectra.exact[0], infrared_limit, 1e-6);
  expect([spectra.nlo[0], ...nlo_valid]).toEqual([null, false, true]);
  expectClose(spectra.nlo[1], spectra.exact[1], 0.1);
});
