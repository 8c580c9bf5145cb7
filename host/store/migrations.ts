// Bringing what an earlier release stored up to date, so that it goes on by the method it began with.

import { checkDeck } from '../../src/deck/resolve.ts';
import { InputError } from '../../src/errors.ts';
import type { Derived } from '../../src/plan/derived.ts';
import type { Result } from '../../src/results/result.ts';
import { COUNTERS, SECTION } from '../../src/tally/layout.ts';
import { emptyTally, sectionWords, type Tally } from '../../src/tally/sums.ts';

type StoredDeck = Record<string, unknown>;

interface Migration {
  /** The `numerics` with which the next revision computes what this one did. */
  numerics: Record<string, string>;
  /** What the next revision added to `derived`. */
  derived: Partial<Derived>;
}

/**
 * Entry i leads from method revision i + 1 to the next. A release that gives other particles for the same deck adds
 * one; all other releases can continue and merge one another's runs.
 */
const MIGRATIONS: Migration[] = [
  // Ritus 0.1
  {
    numerics: { pusher: 'leapfrog', sampling: 'plain' },
    derived: { pusher: 'leapfrog', own_steps: false, sampling: 'plain' },
  },
];

export const FIRST_METHOD = 1;
export const METHOD = FIRST_METHOD + MIGRATIONS.length;

const migrationsFrom = (method: number): Migration[] => MIGRATIONS.slice(method - FIRST_METHOD);

export const numericsOf = (deck: StoredDeck): Record<string, unknown> => ({ ...(deck.numerics as object) });

/** The keys of `numerics` that keep a run to the method of that revision. */
export const numericsFor = (method: number): Record<string, string> =>
  Object.assign({}, ...migrationsFrom(method).map(({ numerics }) => numerics));

/** A resolved deck, with the keys that came after it. It changes nothing in a deck that has them all. */
export function migrateDeck({ scan, ...deck }: StoredDeck, method = FIRST_METHOD): StoredDeck {
  const numerics = { ...numericsFor(method), ...numericsOf(deck) };
  return { ...checkDeck({ ...deck, numerics }), ...(scan ? { scan } : {}) };
}

export const migrateDerived = (derived: Derived): Derived =>
  Object.assign({ ...derived }, ...MIGRATIONS.map((migration) => migration.derived), derived);

/** A result of Ritus 0.1 names no pusher. Its deck gains the keys with which it can be repeated. */
export function migrateResult(result: Result): Result {
  if (result.derived.pusher) return result;
  const numerics = { ...numericsFor(FIRST_METHOD), ...numericsOf(result.deck) };
  return { ...result, deck: { ...result.deck, numerics }, derived: migrateDerived(result.derived) };
}

export function requireKnownMethod({ method, ritus }: { method: number; ritus: string }, path: string): void {
  if (method <= METHOD) return;
  throw new InputError(`${path} was computed by Ritus ${ritus}, by a newer method. Update Ritus to use it.`);
}

/** Counters are only ever appended, and a tally made before one existed has counted nothing in it. */
export function widenCounters(tally: Tally): Tally {
  const counters = tally.sections[SECTION.counters];
  if (!(counters?.cells < COUNTERS.length)) return tally;
  const widened = { ...counters, cells: COUNTERS.length };
  const end = counters.offset + sectionWords(counters);
  const added = sectionWords(widened) - sectionWords(counters);
  const wider = emptyTally(
    tally.sections.map((section) => (section === counters ? widened : { ...section, offset: section.offset + added })),
  );
  wider.words.set(tally.words.subarray(0, end));
  wider.words.set(tally.words.subarray(end), end + added);
  return wider;
}
