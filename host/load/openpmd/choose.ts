// Which iteration and which particle group of an openPMD file a deck means.

import type { File, Group } from 'h5wasm/node';
import { ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import { InputError, KeyError } from '../../../src/errors.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import { find, isGroup, numberAttribute, textAttribute } from '../../store/hdf5.ts';
import { CHARGE_AND_MASS, ELECTRON_MASS } from '../../store/openpmd/format.ts';
import type { BeamRequest } from '../beam/source.ts';
import { speciesNamed } from '../beam/species.ts';

interface Candidate {
  name: string;
  group: Group;
  /** `other` is a particle that Ritus does not simulate; null is one that the file does not identify. */
  kind: Species | 'other' | null;
}

export function chooseParticles(file: File, request: BeamRequest) {
  const basePath = textAttribute(file, 'basePath');
  if (basePath === undefined) {
    throw new InputError(`${request.path} is HDF5 but not openPMD: it has no basePath attribute.`);
  }
  const warnings: string[] = [];
  const iteration = chooseIteration(file, basePath, request, warnings);
  const particles = find(iteration, textAttribute(file, 'particlesPath') ?? 'particles');
  const candidates = isGroup(particles) ? candidatesIn(particles) : [];
  if (candidates.length === 0) throw new InputError(`${request.path} has no particles under ${iteration.path}.`);
  const { group, kind } = chooseGroup(candidates, request);
  return { iteration, group, species: kind as Species | null, warnings };
}

function chooseIteration(file: File, basePath: string, { path, iteration }: BeamRequest, warnings: string[]): Group {
  const [before, after] = basePath.split('%T');
  const parent = find(file, before);
  if (!isGroup(parent)) throw new InputError(`${path} lacks ${before}, which its basePath names.`);
  if (after === undefined) {
    if (iteration) throw new KeyError('beam.iteration', `${path} has no iterations. Leave this key out.`);
    return parent;
  }
  const names = parent.keys().filter((name) => /^\d+$/.test(name));
  const numbers = names.map(Number).sort((a, b) => a - b);
  const listed = (numbers.length > 8 ? [...numbers.slice(0, 4), '...', ...numbers.slice(-3)] : numbers).join(', ');
  const name = names.find((candidate) => Number(candidate) === (iteration ?? numbers[0]));
  const group = name && find(parent, name + after);
  if (!isGroup(group)) {
    if (numbers.length === 0 || iteration === undefined) throw new InputError(`${path} has no data under ${basePath}.`);
    throw new KeyError('beam.iteration', `${path} has no iteration ${iteration}. It has ${listed}.`);
  }
  if (iteration === undefined && numbers.length > 1) {
    warnings.push(`${path} has iterations ${listed}; the first is used. Choose one with beam.iteration.`);
  }
  return group;
}

/** BeamPhysics may put its one species straight into the particles group. */
function candidatesIn(particles: Group): Candidate[] {
  const groups = find(particles, 'momentum')
    ? [particles]
    : particles
        .keys()
        .map((name) => find(particles, name))
        .filter(isGroup);
  return groups.map((group) => {
    const name = group.path.split('/').at(-1) ?? '';
    return { name, group, kind: identify(group, name) };
  });
}

/** By speciesType, else by charge and mass, else by the group's name. */
function identify(group: Group, name: string): Candidate['kind'] {
  const stated = textAttribute(group, 'speciesType');
  if (stated) return speciesNamed(stated) ?? 'other';
  const [charge, mass] = ['charge', 'mass'].map((record) => {
    const node = find(group, record);
    const value = node ? numberAttribute(node, 'value') : undefined;
    return node && value !== undefined ? value * (numberAttribute(node, 'unitSI') ?? 1) : undefined;
  });
  if (charge === undefined) return name.split(/[\s_]/).map(speciesNamed).find(Boolean) ?? null;
  const fits = (species: Species) => {
    const known = CHARGE_AND_MASS[species];
    // Some codes give photons the electron's mass, as the unit of their momentum.
    const masses = [known.mass, ELECTRON_MASS];
    const massFits = mass === undefined || masses.some((value) => Math.abs(mass - value) < 0.01 * ELECTRON_MASS);
    return massFits && Math.abs(charge - known.charge) < 0.01 * ELEMENTARY_CHARGE;
  };
  return SPECIES.find(fits) ?? 'other';
}

function chooseGroup(all: Candidate[], { path, species, group }: BeamRequest): Candidate {
  const describe = (candidates: Candidate[]) =>
    candidates.map(({ name, kind }) => (kind === name ? name : `${name} (${kind ?? 'unidentified'})`)).join(', ');
  const named = all.filter(({ name }) => group === undefined || name === group);
  if (named.length === 0) throw new KeyError('beam.group', `${path} has no group ${group}. It has ${describe(all)}.`);

  const identified = named.filter(({ kind }) => (species ? kind === species : kind !== 'other'));
  const fitting = identified.length > 0 ? identified : named.filter(({ kind }) => kind === null);
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0) {
    const wanted = species ? `${species}s` : 'electrons, positrons or photons';
    throw new KeyError('beam.species', `${path} has no ${wanted} to offer, only ${describe(named)}.`);
  }
  const key = new Set(fitting.map(({ kind }) => kind)).size === fitting.length ? 'beam.species' : 'beam.group';
  throw new KeyError(key, `${path} holds ${describe(fitting)}. Choose one with this key.`);
}
