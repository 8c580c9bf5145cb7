// Bringing what an earlier release stored up to date, so that it goes on by the method it began with.

import type { LoadedDeck } from '../../src/deck/load.ts';
import { checkDeck, givesAngles, resolveDeck } from '../../src/deck/resolve.ts';
import { InputError } from '../../src/errors.ts';
import type { Derived } from '../../src/plan/derived.ts';
import type { Result } from '../../src/results/result.ts';
import { COUNTERS, SECTION, withoutSpreads } from '../../src/tally/layout.ts';
import { emptyTally, sectionWords, type Tally, totalWords } from '../../src/tally/sums.ts';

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
  const checked = checkDeck({ ...deck, numerics });
  // A scan over the models leaves this to each point.
  if (scan && !givesAngles(deck)) Reflect.deleteProperty(checked.physics, 'angles');
  return { ...checked, ...(scan ? { scan } : {}) };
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

/** Whether a tally has the bins of Ritus 0.1 and 0.2, which did not record theirs. */
export const hasEarlierBins = ({ deck, histograms }: { deck: StoredDeck; histograms?: unknown }): boolean =>
  !histograms || numericsOf(deck).bins === 'earlier';

/** The same of a submission's copy of its deck. Those releases had no `physics.spin` to fill in. */
export const wasSubmittedWithEarlierBins = (deck: StoredDeck): boolean =>
  !Object.hasOwn({ ...(deck.physics as object) }, 'spin') || numericsOf(deck).bins === 'earlier';

/** The deck with another `histograms` section, or none, and any further `numerics`. */
export function withHistograms(loaded: LoadedDeck, written: unknown, numerics = {}): LoadedDeck {
  const { scan, histograms: _, ...rest } = loaded.deck;
  const input = { ...rest, numerics: { ...rest.numerics, ...numerics }, ...(written ? { histograms: written } : {}) };
  const read = scan ? checkDeck(input) : resolveDeck(input);
  const histograms = read.histograms && { histograms: read.histograms };
  return { ...loaded, deck: { ...loaded.deck, numerics: read.numerics, ...histograms } };
}

export function withEarlierBins(loaded: LoadedDeck): LoadedDeck {
  const points = loaded.points.map((point) => ({ ...point, loaded: withEarlierBins(point.loaded) }));
  return { ...withHistograms(loaded, loaded.writtenHistograms, { bins: 'earlier' }), points };
}

/** What a tally has in common with one that Ritus 0.1 or 0.2 began. */
export function withoutSpreadSums({ sections, words }: Tally): Tally {
  const common = withoutSpreads(sections);
  return { sections: common, words: words.subarray(0, totalWords(common)) };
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
