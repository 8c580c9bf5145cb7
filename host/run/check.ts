import type { Derived } from '../../src/plan/derived.ts';
import type { ScanValues } from '../../src/results/scan.ts';
import { type DeckInput, type LoadedDeck, loadDeck } from '../load/deck.ts';
import { prepare } from '../load/prepare.ts';
import { pointsOf } from '../load/scan-points.ts';
import { gatherWarnings } from './gather.ts';
import { type RunOptions, validateCheckOptions } from './options.ts';

/** For a scan, `primaries` and `derived` are those of its first point. */
export interface Checked {
  /** Resolved, with defaults filled in. */
  deck: Record<string, unknown>;
  primaries: number;
  derived: Derived;
  /** Empty without a scan. */
  points: { values: ScanValues; primaries: number; derived: Derived }[];
  warnings: string[];
}

export async function checkLoaded(loaded: LoadedDeck): Promise<Checked> {
  const points = [];
  for (const point of pointsOf(loaded)) {
    const { problem, beam } = await prepare(point.loaded);
    await beam?.close();
    const { derived, warnings } = problem;
    points.push({ values: point.values, primaries: problem.beam.particles, derived, warnings });
  }
  return {
    deck: loaded.deck,
    primaries: points[0].primaries,
    derived: points[0].derived,
    points: loaded.deck.scan ? points.map(({ warnings: _, ...point }) => point) : [],
    warnings: gatherWarnings(points),
  };
}

/** Validates and plans a deck without running it. */
export async function check(deck: string | DeckInput, options: Pick<RunOptions, 'set'> = {}): Promise<Checked> {
  validateCheckOptions(options);
  return checkLoaded(await loadDeck(deck, options.set));
}
