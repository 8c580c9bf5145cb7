// What a file's clues say of its particles. Each clue rules species out; none is taken for more than it says.

import { InputError, KeyError } from '../../errors.ts';
import { formatNumber, roundTo } from '../../input/numbers.ts';
import { listOf, printable } from '../../input/words.ts';
import type { Species } from '../../setup.ts';

const BIT = { electron: 1, positron: 2, photon: 4, other: 8 } as const;
const ANY = 15;

export interface Clue {
  /** The bits of what the particle may be; 0 where clues conflict. */
  may: number;
  /** In the plural, for messages. */
  label: string;
}

const exactly = (species: Species): Clue => ({ may: BIT[species], label: `${species}s` });
export const otherParticles = (label: string): Clue => ({ may: BIT.other, label });

export const NO_CLUE: Clue = { may: ANY, label: 'unnamed particles' };
export const LEPTONS: Clue = { may: BIT.electron | BIT.positron, label: 'electrons or positrons' };
/** Many programs leave out the sign of a macroparticle's charge. */
export const UNSIGNED: Clue = { may: ANY, label: 'particles whose charge is given as positive' };
export const SPECIES_CLUE = { electron: exactly('electron'), positron: exactly('positron'), photon: exactly('photon') };

const NEGATIVE: Clue = { may: BIT.electron | BIT.other, label: 'particles of negative charge' };
const POSITIVE: Clue = { may: BIT.positron | BIT.other, label: 'particles of charge +e and unknown mass' };
const NEUTRAL: Clue = { may: BIT.photon | BIT.other, label: 'particles without charge' };
/** Some codes give photons the electron's mass, as the unit of their momentum. */
const LIGHT: Clue = { may: ANY - BIT.other, label: "particles of the electron's mass" };

/** A negative or neutral particle that nothing shows to be heavy is an electron or a photon. A positive one is as often a proton. */
const SETTLED: Record<number, Species> = {
  [BIT.electron]: 'electron',
  [NEGATIVE.may]: 'electron',
  [BIT.positron]: 'positron',
  [BIT.photon]: 'photon',
  [NEUTRAL.may]: 'photon',
};

export const settledBy = (clue: Clue): Species | undefined => SETTLED[clue.may];
export const allows = (clue: Clue, species: Species): boolean =>
  (settledBy(clue) ?? species) === species && (clue.may & BIT[species]) !== 0;
export const isOther = (clue: Clue): boolean => clue.may === BIT.other;
export const describeClue = (clue: Clue): string => (settledBy(clue) ? `${settledBy(clue)}s` : clue.label);

export function bothClues(a: Clue, b: Clue): Clue {
  const may = a.may & b.may;
  if (b === NO_CLUE || (may === a.may && a !== NO_CLUE)) return a;
  if (may === b.may) return b;
  if (may === 0) return { may, label: `${a.label} by one clue and ${b.label} by another` };
  return SETTLED[may] ? SPECIES_CLUE[SETTLED[may]] : { may, label: a.label };
}

const NAMES: [Clue, RegExp][] = [
  [SPECIES_CLUE.electron, /^(electrons?|e[-−⁻]|eminus)$/i],
  [SPECIES_CLUE.positron, /^(positrons?|e[+⁺]|eplus|anti-?electrons?)$/i],
  [SPECIES_CLUE.photon, /^(photons?|gammas?|γ)$/i],
];
const HEAVY =
  /^((anti_?-?)?(proton|neutron|muon|pion|kaon|deuteron|triton|alpha|ion|atom|neutral)s?|(mu|pi|tau)([+-]|plus|minus)?|pbar|hminus)$/i;
const MATERIAL =
  /^(h|he|gas|hydrogen|deuterium|tritium|helium|lithium|carbon|nitrogen|oxygen|neon|alumini?um|silicon|argon|titanium|iron|copper|krypton|rubidium|xenon|gold)$/i;
const ELEMENT = /^(D|T|Li|Be|C|N|O|Ne|Al|Si|Ar|Ti|Fe|Cu|Kr|Rb|Xe|W|Au)[\d_+]*(plus)?$/;
/** A group that is named after a material holds its atoms or ions, or else the electrons that they lost. */
export const MATTER = otherParticles('atoms or ions');
const SHORT_NAMES: [Clue, RegExp][] = [
  [SPECIES_CLUE.electron, /^(elec?|eons?)$/i],
  [SPECIES_CLUE.positron, /^(posi?|pons?)$/i],
  [SPECIES_CLUE.photon, /^ph(ot?)?$/i],
  [LEPTONS, /^e$/i],
  [otherParticles(''), HEAVY],
  [MATTER, MATERIAL],
];

const lookUp = (names: [Clue, RegExp][], name: string) => names.find(([, pattern]) => pattern.test(name))?.[0];

export const isParticleName = (name: string): boolean => lookUp(NAMES, name) !== undefined || HEAVY.test(name);

/** Of a name, or a PDG number, that the file gives as the species. */
export function clueOfName(name: string): Clue {
  if (name === '') return NO_CLUE;
  if (Number.isInteger(Number(name))) return clueOfPdg(Number(name));
  if (name === 'e') return LEPTONS;
  return lookUp(NAMES, name) ?? otherParticles(`"${printable(name, 40)}"`);
}

/** Of a name that the user chose freely, such as `plasma_electrons`: any of the particles that it mentions. */
export function clueOfFreeName(name: string): Clue {
  const whole = ELEMENT.test(name) ? MATTER : lookUp(NAMES, name);
  if (whole) return whole;
  const words = name.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u);
  // Among other words, gamma is as often the Lorentz factor.
  const isGamma = (word: string) => /^gamma$/i.test(word);
  const clues = words.flatMap((word) => (isGamma(word) ? [] : (lookUp([...NAMES, ...SHORT_NAMES], word) ?? [])));
  if (words.some(isGamma) && !clues.every(isOther)) return NO_CLUE;
  if (clues.every((clue) => clue === MATTER)) return clues[0] ?? NO_CLUE;
  const may = clues.reduce((bits, clue) => bits | clue.may, 0);
  return { may, label: may === BIT.other ? 'heavier particles' : `"${printable(name, 40)}"` };
}

const PDG = new Map<number, Clue>([
  [11, SPECIES_CLUE.electron],
  [-11, SPECIES_CLUE.positron],
  [22, SPECIES_CLUE.photon],
  ...Object.entries({ muons: [13, -13], pions: [111, 211, -211], protons: [2212], neutrons: [2112] }).flatMap(
    ([label, numbers]) => numbers.map((number): [number, Clue] => [number, otherParticles(label)]),
  ),
]);

export const isCommonPdg = (number: number): boolean => PDG.has(number);
export const clueOfPdg = (number: number): Clue => PDG.get(number) ?? otherParticles(`of PDG number ${number}`);

/** To within what a file's few digits allow. */
export const isOne = (value: number): boolean => Math.abs(value - 1) < 0.01;

const PROTONS = otherParticles('protons');
const IONS = otherParticles('ions');
const HEAVIER = otherParticles('heavier particles');

/**
 * `charge` and `mass` are in the electron's, and NaN where unknown. Each may be that of one real particle, or of the
 * `weight` particles of a row.
 */
export function clueOfChargeAndMass(charge: number, mass: number, weight: number): Clue {
  const size = Math.abs(charge);
  const isSingle = !(size > 0) || isOne(size);
  const count = isSingle || !isOne(size / weight) ? 1 : weight;
  if (!isSingle && count === 1) {
    const isLepton = isOne(mass) || isOne(mass / size) || (Number.isNaN(mass) && !(charge > 1 && charge < 120));
    if (!isLepton) return IONS;
    const [byCharge, byWeight] = [size, weight].map((value) => formatNumber(roundTo(value, 3)));
    return { may: 0, label: `${byCharge} particles by its charge and ${byWeight} by its weight` };
  }
  const single = isOne(mass) || (!(size > 0) && isOne(mass / weight)) ? 1 : mass / count;
  if (single > 0 && !isOne(single)) return charge > 0 && isOne(single / 1836.15) ? PROTONS : HEAVIER;
  const byCharge = Number.isNaN(charge) ? NO_CLUE : charge < 0 ? NEGATIVE : charge > 0 ? POSITIVE : NEUTRAL;
  return bothClues(byCharge, Number.isNaN(mass) ? NO_CLUE : mass === 0 ? SPECIES_CLUE.photon : LIGHT);
}

export const FOLLOWED = 'Ritus follows electrons, positrons and photons.';
const MOST_LABELS = 12;

/** Chooses the rows of one species as they stream by, and refuses at the end if the choice was not the deck's to leave open. */
export class SpeciesPicker {
  /** The deck's, or else the first that turns up. */
  species: Species | undefined;
  /** Whether the file itself said so. */
  stated = false;
  private readonly wanted: Species | undefined;
  private readonly usual: Clue | undefined;
  private readonly others = new Map<string, number>();
  private taken = 0;
  private unnamed = 0;
  private onlyOthers = true;

  /** Where the deck names no species, rows with the clue `usual` and no other are electrons. */
  constructor(wanted: Species | undefined, usual?: Clue) {
    this.species = this.wanted = wanted;
    this.usual = usual;
  }

  takes(clue: Clue): boolean {
    const settled = settledBy(clue);
    const candidate = settled ?? this.wanted ?? (clue === this.usual ? 'electron' : undefined);
    const fits = candidate !== undefined && allows(clue, candidate);
    if (fits) this.species ??= candidate;
    if (fits && candidate === this.species) {
      this.taken++;
      if (settled) this.stated = true;
      if (clue.may === ANY) this.unnamed++;
      return true;
    }
    this.onlyOthers &&= isOther(clue);
    const isListed = settled || this.others.size < MOST_LABELS || this.others.has(clue.label);
    const label = isListed ? describeClue(clue) : 'others';
    this.others.set(label, (this.others.get(label) ?? 0) + 1);
    return false;
  }

  /** Gives the warnings. `where` begins each message. */
  finish(where: string): string[] {
    const { species, wanted, taken, unnamed } = this;
    const others = [...this.others].map(([label, count]) => `${count} ${label}`);
    if (unnamed > 0 && others.length > 0) {
      throw new InputError(`${where}: ${unnamed} rows name no species, beside ${listOf(others, 'and')}. Fill them in.`);
    }
    if (others.length === 0) return [];
    const all = listOf([...(taken > 0 ? [`${taken} ${species}s`] : []), ...others], 'and');
    if (wanted && taken > 0) return [`${where}: skipped the rows that are not ${species}s: ${listOf(others, 'and')}.`];
    if (taken === 0 && this.onlyOthers) {
      const isUnknown = all.includes('"') && clueOfFreeName(all) === NO_CLUE;
      const cure = isUnknown ? ' If that column is not the species, set it to ignore in beam.columns.' : '';
      throw new InputError(`${where} holds only ${all}. ${FOLLOWED}${cure}`);
    }
    if (wanted) throw new KeyError('beam.species', `is ${wanted}, but ${where} holds ${all}. Change it, or the file.`);
    const cure =
      taken > 0
        ? 'Choose the rows to run with this key'
        : 'If they are electrons, positrons or photons, say which with this key';
    throw new KeyError('beam.species', `${where} holds ${all}. ${cure}.`);
  }
}
