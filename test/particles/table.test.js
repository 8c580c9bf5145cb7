import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { C, E, load, MASS, near, scratch } from './files.js';

function table(content) {
  const path = join(scratch(), 'beam.csv');
  writeFileSync(path, content);
  return path;
}

const CLEAN = 'x [um],y [um],z [um],px [MeV/c],py [MeV/c],pz [GeV/c],weight\n1.5,2,3,0.25,0,-1,10\n4,5,6,0,0.5,-2,30\n';

test.each([
  ['clean', CLEAN],
  ['UTF-16 with Windows line ends', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['a title, blank rows and µ', `Beam at the focus\n\n${CLEAN.replaceAll('um', 'µm').replaceAll('\n', '\n\n')}`],
  [
    'spaces, capitals and a comment mark',
    `# ${CLEAN.replaceAll(',', '   ').replace(/\b(p?[xyz]|weight)\b/g, (name) => name.toUpperCase())}`,
  ],
  [
    'other units and order',
    'W,p_z (eV/c),py [keV],px [MeV/c],z [mm],y [m],x [nm]\n10,-1e9,0,.25,3e-3,2e-6,1500\n30,-2e9,500,0,6e-3,5e-6,4000',
  ],
])('%s', async (_, content) => {
  expect(await load(table(content), { species: 'electron' })).toMatchObject({
    x: near([1.5, 4]),
    y: near([2, 5]),
    z: near([3, 6]),
    px: near([0.25, 0]),
    py: near([0, 0.5]),
    pz: near([-1000, -2000]),
    weight: [0.5, 1.5],
    realParticles: 40,
    species: null,
    warnings: [],
  });
});

test.each([
  ['ux uy uz', '0.6 0 -0.8'],
  ['u v w', '0.6 0 -0.8'],
  ['dir_x dir_y dir_z', '0.6 0 -0.8'],
  ['cx cy backward', '0.6 0 1'],
])('an energy goes with the direction cosines %s', async (names, cells) => {
  const beam = await load(table(`ekin[MeV] ${names}\n50 ${cells}\n`), { species: 'photon' });
  expect(beam).toMatchObject({ px: near([30]), py: near([0]), pz: near([-40]), realParticles: null });
});

test("a lepton's energy beside direction cosines may be kinetic, until its name says", async () => {
  const warnings = async (name) =>
    (await load(table(`${name}[MeV] cx cy\n50 0 0\n`), { species: 'electron' })).warnings.join();
  expect(await warnings('E')).toMatch(/often kinetic/);
  expect(await warnings('total_energy')).not.toMatch(/kinetic/);
});

test('direction cosines must be those of a unit vector', async () => {
  await expect(load(table('ekin[MeV] cx cy\n50 0.1 0\n50 3 0\n'))).rejects.toThrow(/:3: the direction cosines/);
});

test('energies and slopes describe a beam along +z', async () => {
  const path = table(`energy [MeV],x' [mrad],yp [rad],t [fs],q [pC]\n${1.25 * MASS},750,0,10,-2\n`);
  const beam = await load(path);
  expect([...beam.px, ...beam.pz, ...beam.z]).toEqual(near([0.45 * MASS, 0.6 * MASS, -0.48e-8 * C]));
  expect(beam.realParticles * E * 1e12).toBeCloseTo(2, 12);
  expect((await load(table(`energy [MeV],xp [mrad]\n${1.25 * MASS},750\n`), { species: 'photon' })).pz).toEqual(
    near([MASS]),
  );
  expect((await load(table('kinetic energy [MeV],x [um]\n1,0\n'))).pz).toEqual(near([Math.sqrt(1 + 2 * MASS)]));
  expect((await load(table('ux,uy,uz,x [um]\n0,0,-3,0\n'))).pz).toEqual(near([-3 * MASS]));
});

test('says what it skipped, ignored and assumed', async () => {
  const path = table(
    'species,status,pz [MeV/c],spin\nelectron,1,-5,2\nelectron,0,NaN,2\nphoton,1,-6,2\nproton,1,-7,2\n',
  );
  expect(await load(path, { species: 'electron' })).toMatchObject({
    pz: near([-5]),
    warnings: [
      /ignored the columns spin/,
      /no column gives x, y, z, px or py/,
      /not electrons: 1 photons and 1 "proton"/,
      /1 of 2 rows/,
    ].map((pattern) => expect.stringMatching(pattern)),
  });
  await expect(load(path)).rejects.toThrow(/beam.species: .* holds 1 electrons, 1 photons and 1 "proton"/);
});

test('as-is gives the lab coordinates in the frame of a tilted beam, and warns of a beam that points elsewhere', async () => {
  const path = table('x [um],px [MeV/c],pz [MeV/c]\n5,-30,-40\n');
  const beam = await load(path, { collisionAngle: Math.atan2(3, 4) });
  expect([...beam.x, ...beam.z, ...beam.px, ...beam.pz]).toEqual(near([4, 3, 0, -50]));
  expect(beam.warnings.join()).not.toMatch(/moves at/);
  expect((await load(path)).warnings.join()).toMatch(/moves at 36.9 deg/);
});

test('reads ranges of a table longer than a block', async () => {
  const beam = await load(
    table(`pz [mc],w\n${Array.from({ length: 70_000 }, (_, row) => `${-1 - row},1`).join('\n')}`),
  );
  expect(beam.count).toBe(70_000);
  expect(beam.pz.every((pz, row) => Math.abs(pz / MASS + 1 + row) < 1e-9)).toBe(true);
  expect(await beam.read(65_530, 19)).toEqual(beam.rows.slice(7 * 65_530, 7 * 65_549));
});

test.each([
  [CLEAN.replace('0.5', 'oops'), /beam.csv:3: py: must be a number/],
  [CLEAN.replace(',30', ',-30'), /beam.csv:3: the weight is negative/],
  [CLEAN.replace('y [um]', 'y'), /beam.csv:1: "y" has no unit/],
  [CLEAN.replace('GeV/c', 'fs'), /"pz" needs a momentum/],
  [CLEAN.replace('y [um]', 'X [mm]'), /"x" and "X" are both x/],
  [CLEAN.replace('pz [GeV/c]', 'E [GeV]'), /px does not go with energy/],
  ['x [um],y [um]\n1,2\n', /no column gives the momentum/],
  ['x [um],energy [keV]\n1,100\n', /beam.csv:2: the total energy is below the rest energy/],
  ['pz [MeV/c],q [pC]\n1,1\n1,-1\n', /beam.csv:3: the charge changes sign/],
])('refuses a bad table by name %#', async (content, message) => {
  const error = await load(table(content)).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
