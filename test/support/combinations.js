// A few decks in which every two features meet at least once, unless they are known not to go together.

import { writeFileSync } from 'node:fs';
import { randomWords, uniform } from '../../dist/src/physics/random.js';
import { gaussianBeam, gridFor, writeLaser } from './laser-files.js';

/** The first of each is the plainest. */
const FEATURES = {
  emission: ['improved-lcfa', 'lma', 'lcfa', 'plane-wave-lcfa', 'none'],
  pairs: ['none', 'lma', 'lcfa', 'nlo'],
  recoil: ['quantum', 'none', 'landau-lifshitz', 'gaunt'],
  angles: ['resolved', 'collinear'],
  pusher: ['auto', 'leapfrog', 'averaged'],
  polarization: [false, true],
  spin: [false, true],
  species: ['electron', 'positron', 'photon'],
  beam: ['generated', 'importance', 'file', 'polarized file', 'repeats'],
  laser: ['plane', 'round', 'elliptical', 'file', 'none'],
  envelope: ['gaussian', 'dispersed', 'table'],
  wave: ['linear', 'circular'],
  lasers: [1, 2],
  fields: ['none', 'uniform', 'formula'],
  crossing: [0, 20],
  histograms: ['default', 'detector', 'births'],
  tracks: [false, true],
  particles: ['none', 'openpmd', 'ptarmigan'],
  scan: [false, true],
};

export const PLAINEST = Object.fromEntries(Object.entries(FEATURES).map(([name, [first]]) => [name, first]));

const pairsOf = (one, others) => others.map((other) => ({ ...one, ...other }));
const NOT_AVERAGED = [{ lasers: 2 }, { fields: 'uniform' }, { fields: 'formula' }];
const NOT_LMA = [...NOT_AVERAGED, { pusher: 'leapfrog' }, { angles: 'collinear' }, { spin: true }];

/** Ritus refuses these. */
export const REFUSED = [
  ...pairsOf({ emission: 'lma' }, NOT_LMA),
  ...pairsOf({ pairs: 'lma' }, NOT_LMA),
  ...pairsOf({ pusher: 'averaged' }, [...NOT_AVERAGED, { spin: true, emission: 'none' }]),
  ...['landau-lifshitz', 'gaunt'].flatMap((recoil) =>
    pairsOf({ recoil }, [{ pairs: 'lma' }, { pairs: 'lcfa' }, { pairs: 'nlo' }]),
  ),
  { laser: 'none', fields: 'uniform', emission: 'plane-wave-lcfa' },
  { laser: 'none', fields: 'formula', emission: 'plane-wave-lcfa' },
];

/** These describe no deck. */
const MEANINGLESS = [
  ...pairsOf({ laser: 'none' }, [{ fields: 'none' }, { lasers: 2 }, { wave: 'circular' }]),
  ...['none', 'file'].flatMap((laser) => pairsOf({ laser }, [{ envelope: 'dispersed' }, { envelope: 'table' }])),
  // Rows are not repeated where the particle file would name them.
  ...['positron', 'photon'].flatMap((species) =>
    pairsOf({ beam: 'repeats', species }, [{ particles: 'openpmd' }, { particles: 'ptarmigan' }]),
  ),
];

const has = (choice, part) => Object.entries(part).every(([name, value]) => choice[name] === value);
const isAllowed = (choice) => ![...REFUSED, ...MEANINGLESS].some((part) => has(choice, part));
const meetings = (choice) =>
  Object.entries(choice).flatMap((one, i, all) => all.slice(0, i).map((other) => [`${one}`, `${other}`].sort().join()));

/** Greedy: each choice grows from two features that have not met, by the values that bring the most new meetings. */
export function coveringChoices(seed) {
  let draws = 0;
  const shuffled = (list) =>
    list
      .map((item) => [uniform(randomWords(seed, [0, 0], 0, draws++)[0]), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const singles = Object.entries(FEATURES).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));
  const unmet = new Map(
    singles.flatMap((one) => pairsOf(one, singles)).flatMap((pair) => meetings(pair).map((key) => [key, pair])),
  );
  const gain = (choice) => meetings(choice).filter((key) => unmet.has(key)).length;
  function complete(choice, [name, ...rest]) {
    if (!isAllowed(choice)) return null;
    if (!name) return choice;
    if (name in choice) return complete(choice, rest);
    const options = shuffled(FEATURES[name]).map((value) => ({ ...choice, [name]: value }));
    for (const option of options.sort((a, b) => gain(b) - gain(a))) {
      const whole = complete(option, rest);
      if (whole) return whole;
    }
    return null;
  }
  // Dead ends show at once when the features that limit the others come first.
  const first = ['laser', 'fields', 'emission', 'pusher', 'spin', 'species'];
  const choices = [];
  for (const [key, pair] of shuffled([...unmet])) {
    const choice = unmet.has(key) && complete(pair, [...first, ...shuffled(Object.keys(FEATURES))]);
    if (!choice) continue;
    for (const met of meetings(choice)) unmet.delete(met);
    choices.push({ ...PLAINEST, ...choice });
  }
  return choices;
}

const ROWS = { few: 64, repeated: 256 };
/** In GeV. Photons need more, to make many pairs. */
const energyOf = (species) => (species === 'photon' ? 30 : 10);

function writeBeam(path, { beam, species }) {
  const isWide = beam === 'repeats';
  const columns =
    beam !== 'polarized file' ? '' : species === 'photon' ? ',stokes_1,stokes_2,stokes_3' : ',spin_x,spin_y,spin_z';
  const rows = Array.from({ length: isWide ? ROWS.repeated : ROWS.few }, (_, row) => {
    const [a, b, c, d] = randomWords(1, [row, 0], 0, 0).map((word) => 2 * uniform(word) - 1);
    const [width, energy] = isWide && row % 16 > 0 ? [60, 2e3] : [1.5, 1e3 * energyOf(species)];
    const vector = columns ? [0.6 * Math.cos(a), 0.6 * Math.sin(a), 0.7] : [];
    return [width * a, width * b, c, 5 * d, 5 * c, energy * (1 + 0.1 * d), 2 + b, ...vector].join();
  });
  writeFileSync(path, [`x [um],y [um],z [um],px [MeV/c],py [MeV/c],pz [MeV/c],weight${columns}`, ...rows].join('\n'));
  return path;
}

function beamOf(choice, pathOf) {
  const { beam, species, crossing, polarization, spin } = choice;
  const common = { species, collision_angle: `${crossing} deg` };
  if (beam !== 'generated' && beam !== 'importance') return { ...common, file: writeBeam(pathOf('beam.csv'), choice) };
  const spread = { particles: ROWS.few, length: '1 um rms', divergence: '0.3 mrad rms' };
  const source =
    beam === 'generated'
      ? { energy: `${energyOf(species)} GeV`, energy_spread: '5% rms', width: '1 um rms' }
      : { spectrum: { formula: 'exp(-E / 1 GeV)', min: '1 GeV', max: '15 GeV' }, width: '12 um rms' };
  const vector =
    species === 'photon' ? polarization && { stokes: [0.5, 0.4, -0.6] } : spin && { spin: [0.5, 0.4, -0.6] };
  return { ...common, ...spread, ...source, ...vector };
}

const ENVELOPES = {
  gaussian: { duration: '12 fs' },
  dispersed: { duration: '10 fs', gdd: '20 fs^2', tod: '100 fs^3' },
  table: {
    envelope: {
      table: Array.from({ length: 41 }, (_, i) => [
        `${i - 20} fs`,
        Math.exp(-(((i - 18) / 6) ** 2)) + 0.3 * Math.exp(-(((i - 26) / 5) ** 2)),
        `${((i - 20) / 20) ** 2} rad`,
      ]),
    },
  },
};
const SPOTS = { plane: {}, round: { waist: '4 um' }, elliptical: { waist: { x: '3 um', y: '5 um' } } };

function laserOf({ laser, envelope, wave, lasers }, pathOf) {
  function fromFile() {
    const pulse = gaussianBeam({ fwhm: 14e-15, waists: [4e-6, 3e-6], z: [5e-6, -5e-6] });
    const polarization = wave === 'linear' ? [0.8, 0, 0.6, 0] : [Math.SQRT1_2, 0, 0, Math.SQRT1_2];
    return {
      file: writeLaser(pathOf('laser.h5'), pulse, { ...gridFor([4e-6, 3e-6], 14e-15, [24, 24]), polarization }),
    };
  }
  const polarized = wave === 'linear' ? { polarization_angle: '30 deg' } : { polarization: 'circular' };
  const first = {
    a0: 15,
    ...(laser === 'file' ? fromFile() : { ...ENVELOPES[envelope], ...SPOTS[laser], ...polarized }),
  };
  const second = {
    a0: 5,
    wavelength: '0.6 um',
    duration: '6 fs',
    waist: '4 um',
    direction: [0, 0.3, 1],
    delay: '8 fs',
  };
  return lasers === 1 ? first : [first, second];
}

function fieldsOf({ fields, laser }) {
  // Beside a laser, a strong field would only make the run long.
  const constants = { B: laser === 'none' ? '2e5 T' : '5e3 T' };
  const strength = Number.parseFloat(constants.B);
  const components =
    fields === 'uniform'
      ? { magnetic: [0, constants.B, 0], electric: [0, `${2e8 * strength} V/m`, 0] }
      : { magnetic: ['B * exp(-(z / 8 um)^2)', 'B * cos(z / 2 um)', 0], constants, period: '10 um' };
  return { ...components, duration: '40 fs' };
}

function histogramsOf({ histograms, species, laser, wave, emission, pairs, polarization, spin }) {
  const lepton = species === 'photon' ? 'positron' : species;
  const axis = (of, more) => ({ of, bins: 12, ...more });
  const screen = '2 m';
  const ofPhotons = (keys) => polarization && keys;
  if (histograms === 'detector') {
    return {
      spot: { species: 'photon', screen, x: axis('x'), y: axis('y'), weight: 'energy' },
      aperture: {
        species: lepton,
        screen,
        where: { r: { max: '30 mm' } },
        x: axis('kinetic_energy'),
        mean_of: 'theta',
      },
      hard: {
        species: 'photon',
        where: { energy: { min: '100 MeV' } },
        x: axis('theta_x'),
        ...ofPhotons({ weight: 'pol_x' }),
      },
      azimuth: { species: lepton, x: axis('phi'), ...(spin && { weight: 'helicity' }) },
      ...ofPhotons({ diagonal: { species: 'photon', x: axis('light_front_fraction'), mean_of: 'stokes_2' } }),
    };
  }
  const made = species !== 'photon' ? 'photon' : 'positron';
  return {
    place: { species: made, x: axis('birth_z'), y: axis('birth_x'), mean_of: 'birth_t' },
    strength: { species: made, where: { birth_y: { min: '-1 um' } }, x: axis(laser === 'none' ? 'chi' : 'birth_a0') },
    ...(pairs !== 'none' && { parents: { species: 'electron', x: axis('chi', { scale: 'log' }), mean_of: 'energy' } }),
    ...(species !== 'photon' && emission !== 'none' && { counted: { species, x: { of: 'photons_per_primary' } } }),
    ...(spin && { turned: { species: lepton, x: axis('px'), mean_of: 'spin_y' } }),
    ...ofPhotons({
      weighted: {
        species: 'photon',
        x: axis('energy', { scale: 'log' }),
        weight: wave === 'circular' ? 'helicity' : 'pol_y',
      },
    }),
  };
}

/** Writes the files that the deck names, where `pathOf` says. */
export function deckOf(choice, pathOf) {
  const { emission, pairs, recoil, angles, polarization, spin, pusher, laser, fields, tracks, particles } = choice;
  const scanned = laser === 'none' ? 'beam.offset.y' : choice.lasers === 1 ? 'laser.a0' : 'laser.0.a0';
  const written = choice.beam === 'repeats' && choice.species === 'electron' ? { species: 'positron' } : {};
  return {
    ...(laser !== 'none' && { laser: laserOf(choice, pathOf) }),
    ...(fields !== 'none' && { fields: fieldsOf(choice) }),
    beam: beamOf(choice, pathOf),
    physics: { emission, pairs, recoil, angles, polarization, spin },
    numerics: { pusher },
    ...(choice.histograms !== 'default' && { histograms: histogramsOf(choice) }),
    output: {
      ...(tracks && { tracks: { count: 2 } }),
      ...(particles !== 'none' && { particles: { format: particles, ...written } }),
    },
    ...(choice.scan && { scan: { [scanned]: laser === 'none' ? ['0 um', '1 um'] : [14, 16] } }),
  };
}
