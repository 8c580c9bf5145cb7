// Loads a deck from a file or an object.

import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { isMapping } from '../../src/deck/keys.ts';
import { draftFromObject, draftFromText, type LoadedDeck, loadDraft } from '../../src/deck/load.ts';
import { applyOverride, type Draft } from '../../src/deck/overrides.ts';
import type { Deck, DeckInput } from '../../src/deck/schema.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { readText } from './text.ts';

export type { Deck, DeckInput, LoadedDeck };

/** Makes the draft's paths absolute, in place. */
function anchorFiles({ input: { beam, laser, scan } }: Draft, folder: string): void {
  const anchor = (path: unknown) => {
    if (typeof path !== 'string' || path === '') return path;
    const native = path.replaceAll('\\', sep);
    return native.startsWith('~/') ? join(homedir(), native.slice(2)) : resolve(folder, native);
  };
  if (isMapping(beam) && beam.file) beam.file = anchor(beam.file);
  if (isMapping(beam) && isMapping(beam.spectrum) && beam.spectrum.table)
    beam.spectrum.table = anchor(beam.spectrum.table);
  for (const one of [laser].flat()) {
    if (isMapping(one) && one.file) one.file = anchor(one.file);
    if (isMapping(one) && isMapping(one.envelope) && one.envelope.table)
      one.envelope.table = anchor(one.envelope.table);
  }
  const laserKeys = Object.keys(isMapping(scan) ? scan : {}).filter((key) =>
    /^laser\.(\d+\.)?(file|envelope\.table)$/.test(key),
  );
  for (const key of ['beam.file', 'beam.spectrum.table', ...laserKeys]) {
    if (isMapping(scan) && Array.isArray(scan[key])) scan[key] = scan[key].map(anchor);
  }
}

/**
 * Reads and validates a deck, and every point of its scan. `overrides` are `key.path=value`. Paths in a deck file are
 * relative to that file; in an object or an override, to the working folder. Throws InputError.
 */
export async function loadDeck(source: string | DeckInput, overrides: string[] = []): Promise<LoadedDeck> {
  const isFile = typeof source === 'string';
  const written = isFile ? draftFromText(await readText(source, LIMITS.deckBytes), source) : draftFromObject(source);
  if (isFile) anchorFiles(written, dirname(source));
  const draft = overrides.reduce(applyOverride, written);
  anchorFiles(draft, process.cwd());
  return loadDraft(draft);
}
