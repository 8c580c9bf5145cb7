// The weight of a table's row, and what its cells say of its species.

import { InputError } from '../../../src/errors.ts';
import {
  bothClues,
  type Clue,
  clueOfChargeAndMass,
  clueOfName,
  clueOfPdg,
  isOne,
  NO_CLUE,
  SPECIES_CLUE,
  UNSIGNED,
} from '../../../src/formats/beams/species.ts';
import { type BeamRow, type BeamTable, roughNumber } from '../../../src/formats/beams/table.ts';
import type { Species } from '../../../src/setup.ts';
import type { Meanings, Role } from './columns.ts';
import type { BeamRequest } from './source.ts';

export function cellReader(table: BeamTable, meanings: Meanings, role: Role, absent = 0): (row: BeamRow) => number {
  const meaning = meanings[role];
  return meaning ? (row) => table.number(row, meaning.index) * meaning.factor : () => absent;
}

const MOST_NAMES = 1000;

function namedClues(table: BeamTable, meanings: Meanings): (row: BeamRow) => Clue {
  const known = new Map<string | number, Clue>();
  const pdg = cellReader(table, meanings, 'pdg');
  const byName = (cell: string | number): Clue => {
    const clue = known.get(cell) ?? clueOfName(String(cell));
    if (known.size < MOST_NAMES) known.set(cell, clue);
    return clue;
  };
  return (row) => {
    const named = meanings.species ? byName(row.cells[meanings.species.index]) : NO_CLUE;
    return bothClues(bothClues(named, meanings.pdg ? clueOfPdg(pdg(row)) : NO_CLUE), table.clue ?? NO_CLUE);
  };
}

interface RowClues {
  /** Whether the columns leave open how many real particles a row stands for. */
  weightIsOpen: boolean;
  /** Whether the rows of this species have weights that count real particles. */
  weighted(species: Species | undefined): boolean;
  /** From the columns that name the species. */
  named(row: BeamRow): Clue;
  /** 0 for a row to skip. */
  weight(row: BeamRow, named: Clue): number;
  /** With all that the charge and the mass add. */
  clue(row: BeamRow, named: Clue, weight: number): Clue;
}

/** `head` are the first rows, which show whether a charge is one particle's or the row's. */
export function rowClues(table: BeamTable, meanings: Meanings, head: BeamRow[], request: BeamRequest): RowClues {
  const [given, charge, mass] = (['weight', 'charge', 'mass'] as const).map((role) =>
    cellReader(table, meanings, role, Number.NaN),
  );
  const holdsFor = (role: Role, fits: (size: number) => boolean): boolean => {
    const meaning = meanings[role];
    const size = ({ cells }: BeamRow) => Math.abs(roughNumber(cells[meaning?.index ?? 0]));
    return meaning !== undefined && head.every((row) => fits(size(row) * meaning.factor));
  };
  const singleCharges = holdsFor('charge', (size) => !(size > 0) || isOne(size));
  // These programs write zeros for a beam that was given no charge.
  const chargeless = (table.format === 'astra' || table.format === 'gpt') && holdsFor('weight', (size) => size === 0);
  const refuse = (row: BeamRow, fault: string) => new InputError(`${table.placeOf(row)}: ${fault}.`);
  const signs = new Map<Clue, number>();
  let [sawNeutral, sawMacro] = [false, false];

  return {
    weightIsOpen: !meanings.weight && (!meanings.charge || singleCharges),
    weighted: (species) => (meanings.weight ? !chargeless : sawMacro && !(species === 'photon' && sawNeutral)),
    named: namedClues(table, meanings),
    weight(row, named) {
      if (!meanings.weight && !meanings.charge) return 1;
      const value = meanings.weight ? given(row) : charge(row);
      if (chargeless && value !== 0) throw refuse(row, 'this row has a weight, but the first rows have none');
      const isNeutral = !meanings.weight && value === 0 && (singleCharges || named === SPECIES_CLUE.photon);
      sawNeutral ||= isNeutral;
      sawMacro ||= value !== 0 && !isOne(Math.abs(value));
      if (chargeless || isNeutral) return 1;
      if (meanings.weight && !meanings.weight.isCharge) return value;
      if (value !== 0 && !meanings.mass && !(singleCharges && !meanings.weight)) {
        if (Math.sign(value) !== (signs.get(named) ?? Math.sign(value))) {
          throw refuse(row, 'the charge changes sign. Add a species column');
        }
        if (signs.size < MOST_NAMES) signs.set(named, Math.sign(value));
      }
      return Math.abs(value);
    },
    clue(row, named, weight) {
      if (!meanings.charge && !meanings.mass && named.may !== 0) return named;
      const signed = charge(row);
      // Without a mass, a macroparticle's charge says no more than its sign.
      const isMere = meanings.charge && !meanings.mass && signed !== 0 && !(singleCharges && isOne(Math.abs(signed)));
      let physical = clueOfChargeAndMass(signed, mass(row), weight);
      if (isMere && (physical.may !== 0 || request.hasTotal)) {
        physical = signed > 0 ? UNSIGNED : clueOfChargeAndMass(-1, Number.NaN, 1);
      }
      const clue = bothClues(named, physical);
      if (clue.may === 0) {
        throw refuse(
          row,
          `the row holds ${clue.label}. Mend the file, or set the wrong column to ignore in beam.columns`,
        );
      }
      return clue;
    },
  };
}
