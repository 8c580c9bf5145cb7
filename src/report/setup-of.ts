import { setupFromDeck } from '../deck/from-object.ts';
import type { DeckInput } from '../deck/schema.ts';
import { InputError } from '../errors.ts';
import type { Result } from '../results/result.ts';
import type { Setup } from '../setup.ts';

const known = new WeakMap<object, Setup | null>();

/** Null where the result's deck names files, or this release would not read it. */
export function setupOf({ deck }: Result): Setup | null {
  try {
    if (!known.has(deck)) known.set(deck, setupFromDeck(deck as DeckInput));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    known.set(deck, null);
  }
  return known.get(deck) ?? null;
}
