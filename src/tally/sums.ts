// Sums held as wide fixed-point integers. Adding them is exact, so no result depends on how the work was cut.

import { RunError } from '../errors.ts';

/** A block of `groups` × `cells` sums, each `width` 32-bit words long (lowest first) and in units of 2^exponent. */
export interface Section {
  name: string;
  /** Index of its first word. */
  offset: number;
  /** A primary and all its descendants add to group (index mod groups); the groups' scatter gives the error bars. */
  groups: number;
  cells: number;
  width: number;
  exponent: number;
}

export interface Tally {
  sections: Section[];
  words: Uint32Array;
}

const WORD = 2 ** 32;

/** The last section, if there is one of this name. A range that holds no tracked primary leaves it out. */
export const TRACKS = 'tracks';

export const withoutTracks = (sections: Section[]): Section[] => sections.filter(({ name }) => name !== TRACKS);

export const sectionWords = (section: Section): number => section.groups * section.cells * section.width;

export const totalWords = (sections: Section[]): number =>
  sections.reduce((sum, section) => sum + sectionWords(section), 0);

export function emptyTally(sections: Section[]): Tally {
  return { sections, words: new Uint32Array(totalWords(sections)) };
}

const firstWord = (section: Section, group: number, cell: number): number =>
  section.offset + (cell * section.groups + (group % section.groups)) * section.width;

const overflow = (section: Section): RunError => new RunError(`The sums of ${section.name} overflowed.`);

/** Adds a value ≥ 0, rounded to the section's unit. */
export function deposit(words: Uint32Array, section: Section, group: number, cell: number, value: number): void {
  let rest = Math.round(value * 2 ** -section.exponent);
  if (!(rest >= 0 && rest < Infinity)) throw new RunError(`A value for ${section.name} is ${value}.`);
  const start = firstWord(section, group, cell);
  for (let index = start, carry = 0; rest + carry > 0; index++) {
    if (index === start + section.width) throw overflow(section);
    const high = Math.floor(rest / WORD);
    const sum = words[index] + (rest - high * WORD) + carry;
    words[index] = sum;
    carry = sum >= WORD ? 1 : 0;
    rest = high;
  }
}

/** The sums of one cell, by group. */
export function readCell(words: Uint32Array, section: Section, cell: number): Float64Array {
  const sums = new Float64Array(section.groups);
  const unit = 2 ** section.exponent;
  for (let group = 0; group < section.groups; group++) {
    const start = firstWord(section, group, cell);
    let sum = 0;
    for (let word = section.width - 1; word >= 0; word--) sum = sum * WORD + words[start + word];
    sums[group] = sum * unit;
  }
  return sums;
}

/** Adds `part` into `total`. */
export function addTally(total: Tally, part: Tally): void {
  const sections = part.sections.length < total.sections.length ? withoutTracks(total.sections) : total.sections;
  if (JSON.stringify(sections) !== JSON.stringify(part.sections)) {
    throw new RunError('These tallies have different layouts and cannot be added.');
  }
  for (const section of sections) {
    const end = section.offset + sectionWords(section);
    for (let start = section.offset; start < end; start += section.width) {
      let carry = 0;
      for (let index = start; index < start + section.width; index++) {
        const sum = total.words[index] + part.words[index] + carry;
        total.words[index] = sum;
        carry = sum >= WORD ? 1 : 0;
      }
      if (carry) throw overflow(section);
    }
  }
}
