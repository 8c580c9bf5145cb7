// What the particles of an openPMD group are: by speciesType, by charge and mass as constants or row by row, and by name.

import type { Group } from 'h5wasm/node';
import { ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import { InputError } from '../../../src/errors.ts';
import {
  bothClues,
  type Clue,
  clueOfChargeAndMass,
  clueOfFreeName,
  clueOfName,
  clueOfPdg,
  describeClue,
  isOne,
  isOther,
  MATTER,
  NO_CLUE,
  settledBy,
} from '../../../src/formats/beams/species.ts';
import { ELECTRON_MASS } from '../../../src/input/dimensions.ts';
import type { Species } from '../../../src/setup.ts';
import { find, numberAttribute, textAttribute } from '../../store/hdf5.ts';
import { blockRowsFor } from '../beam/source.ts';
import { type Component, openComponent } from './component.ts';
import type { Weights } from './weights.ts';

export interface Identity {
  /** Each that some row has, with the number of such rows. */
  clues: { clue: Clue; rows: number }[];
  /** Where the charges are those of macroparticles and there is no weighting: the real particles of each row. */
  weightFromCharge: Component | null;
  /** The records that the rows' clues come from. */
  components: Component[];
  cluesOf(first: number, count: number): Clue[];
}

/** In C and kg: far beyond any macroparticle, so the file's unitSI does not lead to SI. */
const IMPOSSIBLE = 1e-3;
const MOST_CLUES = 20;

const isHuge = (record: Component | null): boolean =>
  record !== null && (record.constant || record.length > 0) && Math.abs(record.read(0, 1)[0]) > IMPOSSIBLE;

/** The charge and the mass. A charge without unitSI is in coulombs or in e, which its size tells apart. */
function chargeAndMass(group: Group, weights: Weights, where: string): (Component | null)[] {
  const open = (name: string, usualUnit = 1) => openComponent(group, name, null, where, usualUnit);
  const records = [open('charge', isHuge(open('charge')) ? ELEMENTARY_CHARGE : 1), open('mass')];
  const position = find(group, 'position/z');
  const inPlasmaUnits =
    Object.keys(group.attrs).some((name) => /^hipace\+\+_plasma_density$/i.test(name)) &&
    position &&
    numberAttribute(position, 'unitSI') === 1;
  // A macroparticle's charge per area may well be huge.
  if ((weights.density || !records.some(isHuge)) && !inPlasmaUnits) return records;
  throw new InputError(
    `${where} is in normalised units, although its unitSI attributes claim SI, and its lengths and weights depend on a ` +
      'plasma density that it does not give. Write it in SI (for HiPACE++, hipace.normalized_units = 0), or set the ' +
      'unitSI of position, momentum, weighting, charge and mass to their true values.',
  );
}

/** A freely chosen name counts for less than the records: the deck may side with them against it. */
function withName(clue: Clue, name: Clue, wanted: Species | undefined): Clue {
  const both = bothClues(clue, name);
  const mayBeFreed = name === MATTER && settledBy(clue) === 'electron';
  if (isOther(clue) || (mayBeFreed && both.may === 0)) return clue;
  if (clue.may === 0 || (both.may !== 0 && !mayBeFreed)) return both;
  if (wanted && settledBy(clue) === wanted) return clue;
  return { may: 0, label: `${describeClue(clue)} by its records, but ${describeClue(name)} by its name` };
}

export function identify(group: Group, weights: Weights, wanted: Species | undefined, where: string): Identity {
  const [charge, mass] = chargeAndMass(group, weights, where);
  const pdgName = group.keys().find((key) => /^pdg/i.test(key));
  const pdg = pdgName ? openComponent(group, pdgName, 'number', where) : null;
  const statedName = textAttribute(group, 'speciesType');
  const stated = statedName ? clueOfName(statedName) : NO_CLUE;
  const name = statedName ? NO_CLUE : clueOfFreeName(group.path.split('/').at(-1) ?? '');
  const components = [charge, mass, pdg].filter((part) => part !== null);
  const valuesOf = (part: Component | null, unit: number, first: number, count: number) =>
    part ? part.read(first, count).map((value) => value / unit) : new Float64Array(count).fill(Number.NaN);

  const weighting = weights.part && (weights.part.constant || weights.part.length > 0) ? weights.part : null;
  let isMacro = false;
  function cluesOf(first: number, count: number): Clue[] {
    const charges = valuesOf(charge, ELEMENTARY_CHARGE, first, count);
    const masses = valuesOf(mass, ELECTRON_MASS, first, count);
    const [rowWeights, numbers] = [weighting, pdg].map((part) => part?.read(first, count));
    let [last, known] = [NO_CLUE, withName(stated, name, wanted)];
    return Array.from(charges, (signed, row) => {
      const size = Math.abs(signed);
      if (size > 0 && !isOne(size)) isMacro = true;
      const physical = clueOfChargeAndMass(signed, masses[row], rowWeights ? rowWeights[row] * weights.factor : size);
      const clue = numbers ? bothClues(clueOfPdg(numbers[row]), physical) : physical;
      if (clue !== last) [last, known] = [clue, withName(bothClues(stated, clue), name, wanted)];
      return known;
    });
  }

  const datasets = components.filter((part) => !part.constant);
  const rowCount = Math.min(
    ...[...datasets, ...(weighting?.constant === false ? [weighting] : [])].map((part) => part.length),
  );
  const length = datasets.length > 0 ? rowCount : Math.min(1, rowCount);
  const blockRows = blockRowsFor(datasets.map((part) => part.chunkRows));
  const found = new Map<string, { clue: Clue; rows: number }>();
  for (let first = 0; first < length; first += blockRows) {
    const count = Math.min(blockRows, length - first);
    const rowWeights = weighting?.read(first, count);
    const charges = weights.part || !charge || charge.constant ? null : charge.read(first, count);
    // Among the charges of macroparticles, 0 is a row without weight.
    const hasCharged = charges?.some((value) => value !== 0 && !isOne(Math.abs(value) / ELEMENTARY_CHARGE));
    for (const [row, clue] of cluesOf(first, count).entries()) {
      if (length > 1 && (rowWeights?.[row] === 0 || (hasCharged && charges?.[row] === 0))) continue;
      const entry = found.get(clue.label) ?? { clue, rows: 0 };
      if (entry.rows++ === 0 && (found.size < MOST_CLUES || clue.may !== 0)) found.set(clue.label, entry);
    }
  }

  const fromCharge = isMacro && charge && !weights.part;
  return {
    clues: found.size > 0 ? [...found.values()] : [{ clue: withName(stated, name, wanted), rows: 0 }],
    weightFromCharge: fromCharge
      ? {
          ...charge,
          weightPower: 0,
          read: (first, count) => valuesOf(charge, ELEMENTARY_CHARGE, first, count).map(Math.abs),
        }
      : null,
    components,
    cluesOf,
  };
}
