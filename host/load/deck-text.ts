// Loads and plans a deck's text where there is no disk, as in the web page.

import { draftFromText, type LoadedDeck, loadDraft } from '../../src/deck/load.ts';
import type { EngineProblem } from '../../src/engine.ts';
import { KeyError } from '../../src/errors.ts';
import { KeyErrors, locate } from '../../src/input/faults.ts';
import { type Prepared, prepare } from './prepare.ts';
import { type Point, pointsOf, sharesKernels } from './scan-points.ts';

export interface Plan {
  loaded: LoadedDeck;
  parts: { point: Point; deck: Prepared['deck']; problem: EngineProblem }[];
}

const READS = /^(?!histograms\.|.*\bconstants\.).*\.(file|table)$/;

/** The keys that name a file to read or ask for one to be written. */
function diskKeys(value: unknown, key: string): KeyError[] {
  if (key === 'output.particles' && value !== undefined) {
    return [new KeyError(key, 'writes a file as it runs, which the web page cannot. Remove it, or use `ritus run`.')];
  }
  if (typeof value === 'string' && READS.test(key)) {
    const cure = key.endsWith('.table') ? 'Give the rows as a list, or use' : 'Use';
    return [new KeyError(key, `names a file, which the web page cannot read. ${cure} \`ritus run\`.`)];
  }
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, inner]) => diskKeys(inner, key ? `${key}.${name}` : name));
}

/** Throws InputError, also for a deck that needs a disk. */
export function loadText(text: string, file: string): LoadedDeck {
  const loaded = loadDraft(draftFromText(text, file));
  for (const point of pointsOf(loaded)) {
    const faults = diskKeys(point.loaded.deck, '');
    if (faults.length > 0) throw locate(new KeyErrors(faults), point.loaded.origin);
  }
  return loaded;
}

export async function planText(text: string, file: string): Promise<Plan> {
  const loaded = loadText(text, file);
  const parts: Plan['parts'] = [];
  for (const point of pointsOf(loaded)) {
    const { deck, problem } = await prepare(point.loaded);
    parts.push({ point, deck, problem: { ...problem, sharesKernels: sharesKernels(point, problem) } });
  }
  return { loaded, parts };
}
