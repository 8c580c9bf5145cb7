// From a deck's text or object, through overrides and scans, to validated decks.

import { InputError, KeyError } from '../errors.ts';
import { locate, type Origin, placeOf } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { printable } from '../input/words.ts';
import { usesLma } from '../physics/lma/choice.ts';
import { isMapping, type Mapping, standardCopy } from './keys.ts';
import { change, type Draft, pathOf } from './overrides.ts';
import { checkDeck, givesAngles, resolveDeck } from './resolve.ts';
import { type ScanValues, scanGrid } from './scan.ts';
import { type Deck, scanSchema } from './schema.ts';
import { validate } from './validate.ts';
import { parseYaml } from './yaml.ts';

export interface LoadedDeck {
  /** Of a scan: its first point, with the `scan` section. */
  deck: Deck;
  origin: Origin;
  points: ScanPoint[];
  /** The `histograms` section as it was written, with what it leaves out still open. */
  writtenHistograms: unknown;
}

interface ScanPoint {
  values: ScanValues;
  loaded: LoadedDeck;
}

function located<T>(origin: Origin, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, origin);
  }
}

export function draftFromObject(value: unknown, origin: Origin = { file: null, lines: new Map(), changes: [] }): Draft {
  return located(origin, () => {
    if (!isMapping(value))
      throw new KeyError('', 'A deck is a YAML mapping with sections such as "laser:" and "beam:".');
    return { input: standardCopy(value) as Mapping, origin };
  });
}

export function draftFromText(text: string, file: string): Draft {
  const origin: Origin = { file, lines: new Map(), changes: [] };
  return draftFromObject(parseYaml(text, origin), origin);
}

function pointDraft({ input: { scan: _, ...input }, origin }: Draft, values: ScanValues): Draft {
  return Object.entries(values).reduce<Draft>(
    (draft, [key, value]) => {
      const place = `${placeOf(origin, `scan.${key}`)}: scan at ${printable(`${key} = ${value}`, 120)}`;
      const changed = change(draft, key, place, () => value);
      const path = pathOf(draft.input, key).join('.');
      const earlier = draft.origin.changes.findLast((one) => one.key === path);
      if (!earlier) return changed;
      throw new InputError(`${earlier.place}: ${path} is also scanned. Change scan.${key}, or add --set scan=null.`);
    },
    { input, origin },
  );
}

function loadPoint({ input, origin }: Draft, values: ScanValues = {}): LoadedDeck {
  try {
    return { deck: resolveDeck(input), origin, points: [], writtenHistograms: input.histograms };
  } catch (error) {
    const fault = locate(error, origin);
    const point = Object.entries(values).map(([key, value]) => `${key} = ${value}`);
    if (!(fault instanceof InputError) || point.length === 0 || fault.message.includes(': scan at ')) throw fault;
    throw new InputError(`${fault.message}\n(at the scan's point ${printable(point.join(', '), 200)})`);
  }
}

/** Validates a draft, and every point of its scan. */
export function loadDraft(draft: Draft): LoadedDeck {
  const { scan: written, ...input } = draft.input;
  const scan = located(draft.origin, () => validate(scanSchema, written ?? {}, ['scan']));
  if (Object.keys(scan).length === 0) return loadPoint({ ...draft, input });
  const grid = located(draft.origin, () => scanGrid(scan));
  if (grid.length * JSON.stringify(input).length > LIMITS.scanBytes) {
    const detail = `its decks together are over the limit of ${LIMITS.scanBytes} bytes. Move tables into files, or split it.`;
    throw locate(new KeyError('scan', detail), draft.origin);
  }
  const points = grid.map((values) => ({ values, loaded: loadPoint(pointDraft(draft, values), values) }));
  const tracks = points.reduce((sum, { loaded }) => sum + (loaded.deck.output?.tracks?.count ?? 0), 0);
  if (tracks > LIMITS.scanTracks) {
    const detail = `makes ${tracks} tracks in this scan, over the limit of ${LIMITS.scanTracks}. Ask for fewer, or split the scan.`;
    throw locate(new KeyError('output.tracks', detail), draft.origin);
  }
  // Defaults that follow from other keys stay open, so that this deck gives the same points when loaded again.
  const first = checkDeck(pointDraft(draft, grid[0]).input);
  const modelsDiffer = points.some(({ loaded }) => usesLma(loaded.deck.physics) !== usesLma(first.physics));
  if (modelsDiffer && !givesAngles(input)) Reflect.deleteProperty(first.physics, 'angles');
  return { deck: { ...first, scan }, origin: draft.origin, points, writtenHistograms: first.histograms };
}
