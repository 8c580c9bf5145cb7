// Ptarmigan's `beam` section. Its spreads are rms, its lengths metres, and its energies Lorentz factors.

import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../constants.ts';
import type { Mapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import { roundTo } from '../../input/numbers.ts';
import { quote } from '../../input/words.ts';
import type { Species } from '../../setup.ts';
import { importedBeam } from './imported-beam.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

interface BeamFiles {
  /** The text of the file that `beam.spectrum.file` names. */
  spectrum?: string;
  /** Path of the beam's file: the one that `beam.from_hdf5.file` names, or another in its place. */
  beam?: string;
}

export interface ConvertedBeam {
  beam: Mapping;
  species: Species;
  /** Radians: the collision angle, and the azimuth of its plane. */
  angle: number;
  plane: number;
}

const inMeV = (gamma: number, measure = '') => withUnit(gamma * ELECTRON_MASS_MEV, `MeV${measure}`);
const inMicrons = (metres: number, measure = '') => withUnit(metres * 1e6, `um${measure}`);

export function convertBeam(input: PtarmiganInput, files: BeamFiles): ConvertedBeam {
  const species =
    input.choice<Species>('beam.species', { electron: 'electron', positron: 'positron', photon: 'photon' }) ??
    'electron';
  const angle = input.number('beam.collision_angle') ?? 0;
  const aim = { ...(angle !== 0 && { collision_angle: withUnit((angle * 180) / Math.PI, 'deg') }), ...offset(input) };
  if (input.peek('beam.from_hdf5') !== undefined || files.beam !== undefined) {
    return { beam: { species, ...importedBeam(input, files.beam), ...aim }, species, angle, plane: 0 };
  }

  const length = input.number('beam.length') ?? 0;
  const divergence = input.number('beam.rms_divergence') ?? 0;
  const keys = spectrum(input, species, files) ?? gaussianEnergy(input, length);
  const beam = {
    species,
    particles: input.number('beam.n') ?? input.number('beam.ne') ?? input.required('beam.n'),
    ...weight(input, species),
    ...keys,
    ...crossSection(input),
    ...(length !== 0 && { length: inMicrons(length, ' rms') }),
    ...(divergence !== 0 && { divergence: withUnit(divergence * 1e3, 'mrad rms') }),
    ...aim,
  };
  return { beam, species, angle, plane: collisionPlane(input) };
}

function collisionPlane(input: PtarmiganInput): number {
  const key = 'beam.collision_plane';
  const word = input.value(key) ?? 'horizontal';
  const plane = word === 'horizontal' ? 0 : word === 'vertical' ? Math.PI / 2 : input.evaluate(key, word);
  if (plane !== 0) input.note(key, "the whole collision is turned about z, so that this plane is Ritus's x-z plane.");
  return plane;
}

/** The third component moves the beam back along its own axis. */
function offset(input: PtarmiganInput): Mapping {
  const parts = input.list('beam.offset').map((value) => input.evaluate('beam.offset', value));
  if (parts.length !== 0 && parts.length !== 3) throw new KeyError('beam.offset', 'must be [dx, dy, dz].');
  const [x = 0, y = 0, z = 0] = parts;
  return {
    ...((x !== 0 || y !== 0) && { offset: { x: inMicrons(x), y: inMicrons(y) } }),
    ...(z !== 0 && { delay: withUnit((z * 1e15) / SPEED_OF_LIGHT, 'fs') }),
  };
}

function weight(input: PtarmiganInput, species: Species): Mapping {
  const [charge, given] = [input.number('beam.charge'), input.number('beam.n_real')];
  if (charge === undefined) return given === undefined ? {} : { real_particles: given };
  const real = roundTo(Math.abs(charge) / ELEMENTARY_CHARGE, 12);
  if (given !== undefined && Math.abs(given / real - 1) > 1e-6) {
    throw new KeyError('beam.n_real', 'contradicts beam.charge. Give one of them.');
  }
  const inCoulombs = species !== 'photon' && real !== roundTo(real, 6);
  return inCoulombs ? { charge: withUnit(Math.abs(charge) * 1e12, 'pC') } : { real_particles: real };
}

function crossSection(input: PtarmiganInput): Mapping {
  const key = 'beam.radius';
  const [size = 0, shape = 'normally_distributed', cut] = input.list(key);
  const radius = input.evaluate(key, size);
  if (shape !== 'normally_distributed' && shape !== 'uniformly_distributed') {
    throw new KeyError(key, `cannot be ${quote(shape)}. Use normally_distributed or uniformly_distributed.`);
  }
  if (radius === 0) return {};
  if (shape === 'uniformly_distributed') return { radius: inMicrons(radius) };
  if (cut !== undefined) {
    const beyond = roundTo(100 * Math.exp(-0.5 * (input.evaluate(key, cut) / radius) ** 2), 2);
    input.note(key, `the Gaussian is not cut off: ${beyond}% of the beam lies beyond the largest radius.`);
  }
  return { width: inMicrons(radius, ' rms') };
}

/** Ptarmigan's chirp is a correlation within the total spread; Ritus's is a gradient on top of the rest. */
function gaussianEnergy(input: PtarmiganInput, length: number): Mapping {
  const gamma = input.required('beam.gamma');
  const sigma = input.number('beam.sigma') ?? 0;
  const chirp = input.number('beam.energy_chirp') ?? 0;
  if (Math.abs(chirp) > 1) throw new KeyError('beam.energy_chirp', 'is a correlation, and must lie from -1 to 1.');
  const correlation = length === 0 ? 0 : chirp;
  const rest = sigma * Math.sqrt(1 - correlation ** 2);
  const gradient = (correlation * sigma * ELECTRON_MASS_MEV) / (length * 1e6);
  return {
    energy: inMeV(gamma),
    ...(rest !== 0 && { energy_spread: inMeV(rest, ' rms') }),
    ...(gradient && { energy_chirp: withUnit(gradient, 'MeV/um') }),
  };
}

/** Null for a Gaussian beam. */
function spectrum(input: PtarmiganInput, species: Species, files: BeamFiles) {
  const isGiven = input.peek('beam.spectrum') !== undefined;
  const misspelt = 'beam.bremmstrahlung_source';
  if (input.flag(misspelt)) {
    throw new KeyError(
      misspelt,
      "is spelt so in Ptarmigan's list of keys, but Ptarmigan ignores it. Write bremsstrahlung_source, or remove it.",
    );
  }
  if (!isGiven && !(species === 'photon' && input.flag('beam.bremsstrahlung_source'))) return null;
  const keys = !isGiven
    ? bremsstrahlung(input)
    : input.peek('beam.spectrum.function') === undefined
      ? tabulated(input, files.spectrum)
      : analytic(input);
  if (isGiven && input.number('beam.energy_chirp')) {
    input.note('beam.energy_chirp', 'left out. With a spectrum of its own, energy and position are uncorrelated.');
  }
  return { spectrum: keys };
}

function bremsstrahlung(input: PtarmiganInput) {
  const [min, max] = [input.required('beam.gamma_min'), input.required('beam.gamma')];
  return {
    formula: '4/3 * (top / E - 1) + E / top',
    constants: { top: inMeV(max) },
    min: inMeV(min),
    max: inMeV(max),
  };
}

function analytic(input: PtarmiganInput) {
  const key = 'beam.spectrum.function';
  if (input.peek('beam.spectrum.file') !== undefined) throw new KeyError(key, 'contradicts beam.spectrum.file.');
  input.noteIfSet('beam.spectrum.resolution', 'left out. Ritus samples the function as finely as it needs.');
  const [min, max] = [input.required('beam.spectrum.min'), input.required('beam.spectrum.max')];
  const formula = input.formula(key, input.text(key) ?? '', { gamma: 'gamma' });
  return { formula, constants: { gamma: 'E / (m_e * c^2)' }, min: inMeV(min), max: inMeV(max) };
}

function tabulated(input: PtarmiganInput, text: string | undefined) {
  const key = 'beam.spectrum.file';
  if (input.text(key) === undefined || text === undefined)
    throw new KeyError('beam.spectrum', 'needs function or file.');
  const densities = text.trim().split(/\s*\n\s*/);
  const stray = densities.find((entry) => !Number.isFinite(Number(entry)));
  if (stray !== undefined) throw new KeyError(key, `must hold one number a line, not ${quote(stray)}.`);
  const min = input.required('beam.spectrum.min');
  const steps = densities.length - 1;
  const max =
    input.number('beam.spectrum.max') ?? min + steps * input.required('beam.spectrum.step', ', unless max is given');
  const table = densities.map((density, index) => [inMeV(min + ((max - min) * index) / steps), Number(density)]);
  return { table };
}
