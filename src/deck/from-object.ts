import { KeyError } from '../errors.ts';
import type { Setup } from '../setup.ts';
import { buildSetup } from './build.ts';
import { type Mapping, standardCopy } from './keys.ts';
import { envelopeFileOf, namesFiles, resolveDeck } from './resolve.ts';
import { lasersOf } from './rules.ts';
import type { DeckInput } from './schema.ts';

/** The setup of a deck that names no files. Throws KeyError. */
export function setupFromDeck(input: DeckInput): Setup {
  const deck = resolveDeck(standardCopy(input) as Mapping);
  const key = namesFiles(deck)
    ? 'beam'
    : lasersOf(deck).find(([, laser]) => envelopeFileOf(laser) || laser.file !== undefined)?.[0];
  if (key) throw new KeyError(key, 'names a file, which only loadDeck and prepare can read.');
  return buildSetup(deck);
}
