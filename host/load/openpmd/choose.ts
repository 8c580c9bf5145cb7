// Which iteration and which particle group of an openPMD file a deck means.

import type { File, Group } from 'h5wasm/node';
import { InputError, KeyError } from '../../../src/errors.ts';
import {
  allows,
  type Clue,
  clueOfFreeName,
  describeClue,
  FOLLOWED,
  isOther,
  settledBy,
} from '../../../src/formats/beams/species.ts';
import { listOf, printable } from '../../../src/input/words.ts';
import type { Species } from '../../../src/setup.ts';
import { find, isGroup, textAttribute } from '../../store/hdf5.ts';
import type { BeamRequest } from '../beam/source.ts';
import { type Identity, identify } from './identify.ts';
import { type Weights, weightsOf } from './weights.ts';

interface Candidate {
  group: Group;
  weights: Weights;
  identity: Identity;
}

const nameOf = (group: Group): string => printable(group.path.split('/').at(-1) ?? '', 100);

export function chooseParticles(file: File, request: BeamRequest) {
  const { path } = request;
  const warnings: string[] = [];
  const iteration = chooseIteration(file, textAttribute(file, 'basePath') ?? '', request, warnings);
  const particles = find(iteration, textAttribute(file, 'particlesPath') ?? 'particles');
  const all = isGroup(particles) ? groupsIn(particles) : [];
  if (all.length === 0) throw new InputError(`${path} has no particles under ${iteration.path}.`);
  const named = all.filter((group) => request.group === undefined || nameOf(group) === request.group);
  if (named.length === 0) {
    throw new KeyError('beam.group', `${path} has no group ${request.group}. It has ${all.map(nameOf).join(', ')}.`);
  }
  const mayBeMeant = (group: Group) => {
    const name = clueOfFreeName(nameOf(group));
    return request.species ? allows(name, request.species) : !isOther(name);
  };
  const candidates = named.flatMap((group) => {
    const where = `${path}, ${group.path}`;
    try {
      const weights = weightsOf(file, group, where);
      return { group, weights, identity: identify(group, weights, request.species, where) };
    } catch (error) {
      // A fault in the ions' records is no reason to refuse the electrons.
      if (error instanceof InputError && !mayBeMeant(group) && named.some(mayBeMeant)) return [];
      throw error;
    }
  });
  const chosen = chooseGroup(candidates, request);
  return { iteration, ...chosen, species: speciesOf(chosen, request), warnings };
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
const groupsIn = (particles: Group): Group[] =>
  find(particles, 'momentum')
    ? [particles]
    : particles
        .keys()
        .map((name) => find(particles, name))
        .filter(isGroup);

function describe(candidates: Candidate[]): string {
  const one = ({ group, identity: { clues } }: Candidate) => {
    const kinds = clues
      .slice(0, 5)
      .map(({ clue, rows }) => `${clues.length > 1 ? `${rows} ` : ''}${describeClue(clue)}`);
    return `${nameOf(group)} (${listOf(kinds, 'and')})`;
  };
  return candidates.map(one).join(', ');
}

function chooseGroup(all: Candidate[], { path, species }: BeamRequest): Candidate {
  const having = (fits: (clue: Clue) => boolean) =>
    all.filter(({ identity }) => identity.clues.some(({ clue }) => fits(clue)));
  const certain = having((clue) => (species ? settledBy(clue) === species : !isOther(clue)));
  const fitting = certain.length > 0 || !species ? certain : having((clue) => allows(clue, species));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0 && species) {
    throw new KeyError('beam.species', `${path} has no ${species}s to offer, only ${describe(all)}.`);
  }
  if (fitting.length === 0) {
    throw new InputError(`${path} holds only ${describe(all)}. ${FOLLOWED}`);
  }
  const kinds = new Set(fitting.map(({ identity }) => settledBy(identity.clues[0].clue)));
  const key = !species && kinds.size === fitting.length && !kinds.has(undefined) ? 'beam.species' : 'beam.group';
  throw new KeyError(key, `${path} holds ${describe(fitting)}. Choose one with this key.`);
}

function speciesOf(candidate: Candidate, { path, species }: BeamRequest): Species {
  const clues = candidate.identity.clues.map(({ clue }) => clue);
  const conflicts = clues.some(({ may }) => may === 0);
  const found = species ?? (clues.length === 1 ? settledBy(clues[0]) : undefined);
  if (found && !conflicts) return found;
  const cure = conflicts
    ? 'Mend the file or, where only its name is wrong, give the species with this key'
    : clues.length > 1
      ? 'Choose the rows to run with this key'
      : 'If they are electrons, positrons or photons, say which with this key';
  throw new KeyError('beam.species', `${path} holds ${describe([candidate])}. ${cure}.`);
}
