import { expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { prepare } from '../../host/load/prepare.ts';
import { BASE, BASE_TEXT, refusal, scratch } from './helpers.js';

const { folder, write } = scratch();
const refuseText = async (text) =>
  (await refusal(async () => prepare(await loadDeck(write('deck.yaml', text))))).replaceAll(`${folder}/`, '');

test('every fault is given at once, with file, line, key and cure', async () => {
  const lines = [
    'laser:',
    '  a0: 10',
    '  durration: 30 fs',
    'beam:',
    '  energy: 1',
    '  width: -3 um rms',
    '  length: 3 um',
  ];
  const message = await refuseText(
    [...lines, '  divergence: 1 um rms', '  seed: 3', 'physics: { emission: lfca }'].join('\n'),
  );
  expect(message.split('\n')).toEqual([
    'deck.yaml:3: laser.durration: is not a key. Did you mean duration?',
    'deck.yaml:5: beam.energy: 1 needs a unit, such as MeV, GeV, keV, eV or J.',
    'deck.yaml:6: beam.width: cannot be negative, but is -3 um rms. Drop the sign.',
    'deck.yaml:7: beam.length: is a spread and must say which: write "3 um rms" or "3 um fwhm".',
    'deck.yaml:8: beam.divergence: needs an angle, but "um" is the unit of a length. Use deg, mrad, urad or rad.',
    'deck.yaml:9: beam.seed: is not a key here. Move it to numerics.',
    'deck.yaml:10: physics.emission: cannot be "lfca". Did you mean lcfa?',
  ]);
});

const fields = (magnetic) =>
  `${BASE_TEXT}fields:\n  duration: 1 ps\n  magnetic:\n    - 0\n    - ${magnetic}\n    - 0\n`;
const aliasBomb = [...'bcdefgh']
  .map((name, i) => `${name}: &${name} [${Array(9).fill(`*${'abcdefg'[i]}`)}]`)
  .join('\n');

test.each([
  ['an empty file', '', /^deck.yaml: A deck is a YAML mapping/],
  ['tabs', 'laser:\n\ta0: 3', /^deck.yaml:2: .*Indent with spaces/],
  ['a repeated key', `${BASE_TEXT}  Energy: 2 GeV`, /^deck.yaml:6: beam.energy: is given twice/],
  ['an empty value', `${BASE_TEXT}  width:`, /^deck.yaml:6: beam.width: has no value/],
  ['a decimal comma in braces', 'laser: { a0: 10,14, duration: 5 fs }', /laser.14: .*with a point/],
  ['a second document', `${BASE_TEXT}---\n${BASE_TEXT}`, /one YAML document/],
  ['a tag', `${BASE_TEXT}name: !!js/function x`, /^deck.yaml:6: .*Unresolved tag/],
  ['a newer version', `${BASE_TEXT}version: 2\nnovelty: 1`, /^deck.yaml:6: version: is newer[^\n]*$/],
  [
    'a list item',
    'laser:\n- { a0: 1, duration: 5 fs }\n- { a0: 1 }\nbeam: { energy: 1 GeV }',
    /^deck.yaml:3: laser.1.duration/,
  ],
  ['a formula', fields('1 T * sin(z)'), /^deck.yaml:10: fields.magnetic.1: the argument of sin is a length/],
  ['a fault found in planning', fields('1 T * sqrt(z / 1 um)'), /^deck.yaml:6: fields: .*not a finite number/],
  ['a reserved name', `${BASE_TEXT}histograms:\n  __proto__: {}`, /^deck.yaml:7: histograms.__proto__: is a reserved/],
  ['a missing beam file', BASE_TEXT.replace('energy: 1 GeV', 'file: none.h5'), /^deck.yaml:5: beam.file: .*none.h5/],
  ['a huge file', `${BASE_TEXT}#${' '.repeat(1e6)}`, /limit of 1000000 bytes/],
  ['a binary file', Buffer.from([0x89, 0x48, 0x44, 0x46, 13, 10, 26, 10, 0, 0]), /not a text file/],
  ['deep brackets', '['.repeat(1e5), /limit of 12 levels/],
  ['deep lists', '- '.repeat(1e5), /limit of 12 levels/],
  ['an alias bomb', `a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1]\n${aliasBomb}`, /limit of 50000 values/],
  ['a circular alias', 'a: &a { <<: *a }', /contains itself/],
  ['too many aliases', `a: &a 1\nb: [${Array(201).fill('*a')}]`, /limit of 200 YAML aliases/],
])('%s', async (_, text, message) => {
  expect(await refuseText(text)).toMatch(message);
});

test('a deck that cannot be read', async () => {
  expect(await refusal(() => loadDeck(`${folder}/absent.yaml`))).toMatch(/absent.yaml: there is no such file/);
  expect(await refusal(() => loadDeck(folder))).toMatch(/is a folder/);
  const circular = { ...BASE };
  circular.beam = circular;
  expect(await refusal(() => loadDeck(circular))).toMatch(/nested deeper/);
});

const histogram = (species, x) => `histograms.h={species: ${species}, x: {${x}}}`;
const spectrum = (formula) => ['beam.energy=null', `beam.spectrum={formula: "${formula}", min: 1 GeV, max: 2 GeV}`];

test.each([
  [['physics.pairs=lcfa', 'physics.recoil=gaunt'], /physics.pairs: pairs: lcfa contradicts recoil: gaunt/],
  [['physics.pairs=nlo', 'physics.recoil=landau-lifshitz'], /contradicts recoil: landau-lifshitz/],
  [
    ['laser=null', 'fields={magnetic: [0, 1 T, 0], duration: 1 ns}', 'physics.emission=plane-wave-lcfa'],
    /needs a laser/,
  ],
  [['laser=null'], /needs a laser section, a fields section or both/],
  [['laser=null', 'fields={magnetic: [0, 1 T * z/m, 0], duration: 1 ns}'], /fields.period: is missing/],
  [['laser.a0=null'], /needs one of a0, intensity and energy/],
  [['laser.a0=3', 'laser.intensity=1e20 W/cm2'], /laser.intensity: contradicts laser.a0/],
  [['laser.energy=1 J'], /needs a waist/],
  [['laser.waist=0.5 um'], /only from 0.7/],
  [['laser.duration=30 fs rms'], /is always fwhm/],
  [['laser.duration=30 ms'], /periods, outside/],
  [['laser.helicity=-1'], /needs polarization: circular/],
  [['laser.ramp=5 fs'], /needs envelope: flattop/],
  [['laser.envelope=flattop', 'laser.ramp=50 fs'], /Shorten laser.ramp/],
  [['laser.chirp=0.1'], /frequency through zero/],
  [['laser.direction=[0, 0, 0]'], /cannot be \[0, 0, 0\]/],
  [['beam.energy=0.5 MeV'], /rest energy/],
  [['beam.energy_spread=2 GeV rms'], /more than its mean/],
  [['beam.divergence=2 rad rms'], /limit of 1 rad/],
  [['beam.particles=2e13'], /up to 1e13/],
  [['beam.particles=1.5'], /whole number/],
  [['numerics.seed=9007199254740993'], /whole number/],
  [['beam.width=1 um rms', 'beam.radius=1 um'], /beam.radius: contradicts beam.width/],
  [['beam.width={x: 1 um rms}'], /beam.width.y: is missing/],
  [['beam.twiss.beta=1 m'], /needs emittance/],
  [['beam.emittance=1 nm'], /exactly one of twiss, width and divergence/],
  [['beam.species=photon', 'beam.charge=1 pC'], /does not apply to photons/],
  [['beam.energy_chirp=1 MeV/um'], /needs beam.length/],
  [['beam.energy=null', 'beam.file=a.h5', 'beam.particles=10'], /beam.particles: contradicts beam.file/],
  [['beam.placement=as-is'], /needs beam.file/],
  [spectrum('1 - E / 1.5 GeV'), /beam.spectrum.formula: is negative at E = 1500/],
  [spectrum('1 / (E - 1 GeV)'), /no finite value at E = 1000 MeV/],
  [spectrum('0 * E'), /is zero at every energy/],
  [spectrum('sin(E / 7 keV)^2'), /varies too fast/],
  [['beam.energy=null', 'beam.spectrum.table=[[1 GeV, 1], [2 GeV, 1], [2 GeV, 3]]'], /table.2: .*each energy once/],
  [[histogram('photon', 'of: energy, scale: log, min: 0, max: 1 GeV')], /x.min: must be positive on a log scale/],
  [[histogram('photon', 'of: energy, min: 2 GeV, max: 1 GeV')], /x.max: must be above min/],
  [[histogram('photon', 'of: chi, min: 0, max: 1 GeV')], /x.max: must be a number without a unit/],
  [[histogram('electron', 'of: chi, min: 0, max: 1')], /use species: photon/],
  [[histogram('photon', 'of: photons_per_primary, min: 0, max: 9')], /Use species: electron/],
  [
    [
      histogram('photon', 'of: chi, min: 0, max: 1, bins: 1001'),
      'histograms.h.y={of: chi, min: 0, max: 1, bins: 1000}',
    ],
    /bins in all/,
  ],
  [['output.particles={min_energy: 2 GeV, max_energy: 1 GeV}'], /must be above min_energy/],
])('%j is refused', async (overrides, message) => {
  expect(await refusal(() => loadDeck(BASE, overrides))).toMatch(message);
});

test.each([[['physics.pairs=lcfa', 'physics.recoil=none']], [['beam.species=photon']], [['laser.waist=0.56 um']]])(
  '%j is allowed',
  async (overrides) => {
    expect((await loadDeck(BASE, overrides)).deck.version).toBe(1);
  },
);
