// No species and no weight is guessed.

import { describe, expect, test } from 'vitest';
import { E, HEADER, load, near, records, refusal, saved, under, writeHdf5 } from './files.js';

const ME = 9.1093837e-31;

describe('openPMD', () => {
  const record = (values, unitSI, more) => ({
    ...(Array.isArray(values) ? { data: values } : { value: values, shape: [2] }),
    unitSI,
    ...more,
  });
  const MACRO = { macroWeighted: 1, weightingPower: 1 };
  const file = (name, tree) =>
    writeHdf5({
      ...HEADER,
      ...under(`data/0/particles/${name}`, { '': {}, ...records({ pz: [-100, -200] }), ...tree }),
    });
  const weighting = { data: [10, 30] };

  test.each([
    ['beam', { charge: record([-1, -1], E) }, 'electron', null],
    ['beam', { charge: record(0, E), mass: record(1, ME) }, 'photon', null],
    ['beam', { mass: record(0, ME) }, 'photon', null],
    ['pon', { charge: record([1, 1], E) }, 'positron', null],
    ['beam', { charge: record(1, E), mass: record([1, 1], ME) }, 'positron', null],
    ['ph', {}, 'photon', null],
    ['nitrogen', { charge: record(-1, E), mass: record(1, ME) }, 'electron', null],
    ['high_gamma', { charge: record(-1, E) }, 'electron', null],
    ['beam', { charge: { data: [-1, -1] } }, 'electron', null],
    ['beam', { pdgId: { data: [-11, -11] } }, 'positron', null],
    ['plasmaElectrons', {}, 'electron', null],
    ['photons_from_electrons', { charge: record(0, E) }, 'photon', null],
    ['beam', { charge: record([-10, -30], E, MACRO), mass: record([10, 30], ME, MACRO), weighting }, 'electron', 40],
    ['beam', { charge: record(-1, E, MACRO), weighting }, 'electron', 40],
    ['beam', { charge: record([1, 0.25], E), mass: record([1, 0.25], ME) }, 'positron', 1.25],
    ['electrons', { mass: record([10, 30], ME, MACRO), weighting }, 'electron', 40],
    ['beam', { charge: record(-5e4, E) }, 'electron', 1e5],
    ['beam', { '': { speciesType: 'electron', totalCharge: 2, chargeUnitSI: 1e3 * E } }, 'electron', 2000],
  ])('uses every clue %#', async (name, tree, species, real) => {
    const beam = await load(await file(name, tree));
    expect(beam).toMatchObject({
      species,
      pz: near([-100, -200]),
      realParticles: real && expect.closeTo(real, 6),
      warnings: [],
    });
  });

  test("is not refused for a fault in the ions' records", async () => {
    const [ions, electrons] = [{ ...records({ pz: [1] }), mass: record(1836, 1) }, records({ pz: [-5] })];
    const tree = { ...under('ions', ions), ...under('electrons', electrons) };
    expect((await load(await writeHdf5({ ...HEADER, ...under('data/0/particles', tree) }))).pz).toEqual(near([-5]));
  });

  test("takes a 1D simulation's charges per area for SI", async () => {
    const perArea = { data: [1e20, 3e20], unitDimension: [-2, 0, 0, 0, 0, 0, 0] };
    const path = await file('beam', { weighting: perArea, charge: record([-1e20, -3e20], E, MACRO) });
    expect(await load(path, { hasTotal: true })).toMatchObject({ species: 'electron', weight: near([0.5, 1.5]) });
  });

  test('knows an empty group by its constants', async () => {
    const empty = { data: new Float64Array(0), unitSI: 1 };
    const target = { 'momentum/z': empty, weighting: empty, charge: record(1, E), mass: record(1836, ME) };
    const path = await writeHdf5({
      ...HEADER,
      ...under('data/0/particles', { ...under('target', target), ...under('electrons', records({ pz: [-5] })) }),
    });
    expect((await load(path)).species).toBe('electron');
  });

  test("divides a macroparticle's momentum by the weight that its charge gives", async () => {
    const beam = await load(await file('beam', { charge: record([-10, -40], E, MACRO), momentum: MACRO }));
    expect(beam).toMatchObject({ pz: near([-10, -5]), weight: near([0.4, 1.6]) });
  });

  test("divides a macroparticle's momentum by its weight where no weightingPower is given", async () => {
    const beam = await load(await file('electrons', { weighting: { data: [10, 40] }, momentum: { macroWeighted: 1 } }));
    expect(beam.pz).toEqual(near([-10, -5]));
  });

  test("reads HiPACE++'s normalised file once its unitSI are true", async () => {
    const tree = { '': { 'HiPACE++_Plasma_Density': 1 }, 'position/z': record([1, 2], 1e-5), charge: record(-1, E) };
    expect((await load(await file('beam', tree))).z).toEqual(near([10, 20]));
  });

  test.each([
    ['high_gamma_beam', {}, /unnamed particles/, 'electron'],
    ['He', { charge: record([-1, -1], E) }, /electrons by its records, but atoms or ions by its name/, 'electron'],
    ['beam', {}, /beam.species: .*beam \(unnamed particles\).*say which/, 'photon'],
    ['beam', { charge: record(1, E) }, /charge \+e and unknown mass.*say which/, 'positron'],
    [
      'positrons',
      { charge: record(-1, E), mass: record(1, ME) },
      /electrons by its records, but positrons by its name/,
      'electron',
    ],
    [
      'pairs',
      { charge: record([-1, 1], E), mass: record(1, ME) },
      /1 electrons and 1 positrons.*Choose the rows/,
      'positron',
    ],
  ])('asks the deck where the clues run out %#', async (name, tree, message, species) => {
    const path = await file(name, tree);
    expect(await refusal(path)).toMatch(message);
    expect((await load(path, { species })).pz).toEqual(near(name === 'pairs' ? [-200] : [-100, -200]));
  });

  test.each([
    ['beam', { charge: record(-1, E), mass: record(206.8, ME) }, /heavier particles/],
    ['neutrons', { charge: record([0, 0], E) }, /heavier particles/],
    ['Ar', { charge: record([0, 0], E) }, /atoms or ions/],
    ['N5', { charge: record([0, 1], E) }, /atoms or ions/],
    ['muons_high_gamma', { charge: record(-1, E) }, /heavier particles/],
    ['pbar', { charge: record(-1, E) }, /heavier particles/],
    ['muminus', { charge: record(-1, E) }, /heavier particles/],
    ['antiprotons', { charge: record(-1, E) }, /heavier particles/],
    ['beam', { charge: record([2, 3], E), weighting }, /ions/],
    ['beam', { charge: record([10, 30], E), mass: record([18362, 55085], ME) }, /protons/],
    [
      'beam',
      { '': { speciesType: 'positron' }, charge: record(-1, E) },
      /positrons by one clue and .*negative charge by another/,
    ],
    [
      'beam',
      { charge: record(-500, E), mass: record(500, ME), weighting },
      /500 particles by its charge and 10 by its weight/,
    ],
    ['electrons', { charge: record(-1, E), w: { data: [1, 2] } }, /"w" may be the weight|no (positron|photon)s/],
    ['beam', { '': { 'HiPACE++_Plasma_Density': 1 } }, /normalised units/],
  ])('is refused whatever the deck says %#', async (name, tree, message) => {
    const path = await file(name, tree);
    for (const species of [undefined, 'electron', 'positron', 'photon'])
      expect(await refusal(path, { species })).toMatch(message);
  });
});

describe('a table', () => {
  const table = (names, ...rows) =>
    saved(
      `x [m],y [m],z [m],px [MeV/c],py [MeV/c],pz [MeV/c],${names}\n${rows.map((row, at) => `0,0,0,0,0,${-100 * (at + 1)},${row}\n`).join('')}`,
    );

  test.each([
    ['PDG_code', ['22', '11', '-11', '2212']],
    ['species', ['22', '11', '-11', '2212']],
    ['Particle', ['gamma', 'e-', 'e+', 'proton']],
    ['charge [e],mass [MeV/c^2]', ['0,0', '-1,0.511', '1,0.511', '1,938.3']],
    ['weight,q [C],m [kg]', [`5,0,0`, `5,${-5 * E},${5 * ME}`, `5,${E},${ME}`, `5,${E},1.6726e-27`]],
    ['species,charge [pC]', ['photon,0', 'electron,-1', 'positron,1', 'proton,1']],
  ])('of several species by %s', async (names, rows) => {
    const path = table(names, ...rows);
    expect(await refusal(path)).toMatch(/beam.species: .*1 photons, 1 electrons, 1 positrons and 1 "?proton/);
    for (const [at, species] of ['photon', 'electron', 'positron'].entries()) {
      expect(await load(path, { species })).toMatchObject({ species, pz: near([-100 * (at + 1)]) });
    }
  });

  test('takes any PDG number in its species column, and lets be what is plainly no species', async () => {
    expect((await load(table('species', 14, 11, 1000020040), { species: 'electron' })).pz).toEqual(near([-200]));
    expect((await load(table('species', 'e'), { species: 'positron' })).count).toBe(1);
    const path = table('id,material,ekin [MeV]', '1,gold,99.5', '2,iron,199.5');
    expect((await load(path, { species: 'electron' })).count).toBe(2);
  });

  test('that says nothing has the default species, and a warning', async () => {
    const path = table('weight', 1, 2);
    expect((await load(path)).warnings).toEqual([expect.stringMatching(/does not name its species.*beam.species/)]);
    expect((await load(path, { species: 'photon' })).warnings).toEqual([]);
  });

  test("takes a macroparticle's charge for its sign, unless that may have been dropped", async () => {
    expect(await load(table('q [pC]', -1, -2))).toMatchObject({ species: 'electron', warnings: [] });
    expect(await refusal(table('q [pC]', -1, -2), { species: 'positron' })).toMatch(/holds 2 electrons/);
    expect(await refusal(table('q [pC]', 1, 2))).toMatch(/given as positive.*say which/);
    expect((await load(table('q [pC]', 1, 2), { species: 'electron' })).realParticles * E).toBeCloseTo(3e-12, 20);
  });

  test.each([
    ['type', [1, 2], /"type" may be the species.*beam.columns/],
    ['code', [22, 11], /"code" may be the species/],
    ['code', [22, 22], /"code" may be the species/],
    ['ParticleID', [11, 22, 14], /"ParticleID" may be the species/],
    ['id', [3, 7, 7, 3], /"id" may be the species/],
    ['mass [MeV],sign', ['0.511,1', '0.511,-1', '0.511,1', '0.511,1'], /"sign" may be the species/],
    ['species', ['beam'], /only 1 "beam".*set it to ignore/],
    ['species', ['proton'], /only 1 "proton".*and photons.$/],
    ['WTRACK', [3, 5], /"WTRACK" may be the weight/],
    ['energy [GeV]', [100, 200], /"energy" does not fit the momentum/],
    ['label', ['gamma', 'e-'], /"label" may be the species/],
    ['wieght', [3, 5], /"wieght" may be the weight/],
    ['N_real', [3, 5], /"N_real" may be the weight/],
    ['bunch [pC]', [3, 5], /"bunch" may be the weight/],
    ['weight,charge [pC]', ['1,-1', '2,-2'], /:2: the row holds 6.24e6 particles by its charge and 1 by its weight/],
    ['species,pdg', ['electron,11', 'electron,22'], /:3: the row holds electrons by one clue and photons by another/],
    ['species', ['', 'photon'], /1 rows name no species, beside 1 photons/],
  ])('is refused for %s', async (names, rows, message) => {
    expect(await refusal(table(names, ...rows), { species: 'electron' })).toMatch(message);
  });

  test('has its doubtful columns settled by beam.columns, or by the deck where they are constant', async () => {
    const path = table('code,n', '22,3', '11,5', '22,9');
    expect(await load(path, { species: 'photon', columns: { code: 'pdg', n: 'weight' } })).toMatchObject({
      count: 2,
      realParticles: 12,
    });
    const ignored = await load(path, { species: 'photon', columns: { code: 'ignore', n: 'ignore' } });
    expect(ignored).toMatchObject({ count: 3, realParticles: null, warnings: [] });
    expect(await refusal(path, { columns: { cod: 'pdg' } })).toMatch(/beam.columns.cod: .*Did you mean code/);
    const constant = table('type,n', '0,7', '0,7');
    expect(await refusal(constant, { species: 'electron' })).toMatch(/"n" may be the weight/);
    expect((await load(constant, { species: 'electron', hasTotal: true })).count).toBe(2);
  });
});
