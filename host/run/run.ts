// What `ritus run` does: plan every point, hold the folder, run the points in turn.

import { join } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { formatCount } from '../../src/report/summary.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { type DeckInput, type LoadedDeck, loadDeck } from '../load/deck.ts';
import { type Point, pointsOf } from '../load/scan-points.ts';
import { clearFolder, holdFolder, removeIfEmpty } from '../store/folder.ts';
import type { Lock } from '../store/lock.ts';
import { METHOD } from '../store/migrations.ts';
import { adoptEarlierMethod } from './earlier-method.ts';
import { inspectFolder } from './earlier-run.ts';
import { EngineSet } from './engine-set.ts';
import { gatherResults, gatherWarnings } from './gather.ts';
import { type RunOptions, validateRunOptions, type WatchedOptions } from './options.ts';
import { writeScan } from './outputs.ts';
import { closeBeam, type Part, planParts, reopenBeam } from './plan-parts.ts';
import { countOf } from './primary-spans.ts';
import { type Context, runPart } from './run-part.ts';

const CHECKPOINT_SECONDS = 60;

async function runParts(parts: Part[], options: WatchedOptions, sayOnce: Context['say'], lock?: Lock) {
  const { out = '', checkpointEvery = CHECKPOINT_SECONDS } = options;
  const say = (line: string): void => options.onMessage?.(line);
  const total = countOf(parts.flatMap(({ record }) => record.assigned));
  let done = lock ? await inspectFolder(out, parts, options) : 0;
  if (done === total) say(`All primaries of the run in ${out} are already done.`);
  else if (done > 0) say(`Resuming after ${formatCount(done)} of ${formatCount(total)} primaries.`);

  let saved = 0;
  function onSaved(primaries: number): void {
    saved += primaries;
    options.onSaved?.({ done: saved, total });
  }
  onSaved(done);
  options.onStage?.('Starting the engine');

  let mustClear = lock && options.overwrite;
  const context: Context = {
    options,
    engines: new EngineSet(options, say),
    lastPart: parts[parts.length - 1],
    onActivity: (ranges) => options.onActivity?.(ranges),
    say,
    sayOnce,
    async makeRoom() {
      if (mustClear) await clearFolder(out, parts[0].point.index === null);
      mustClear = false;
    },
    advance(primaries) {
      done += primaries;
      options.onProgress?.({ done, total });
    },
  };

  const finished: { point: Point; result: Result }[] = [];
  for (const part of parts) {
    const folder = join(out, part.point.folder);
    try {
      options.signal?.throwIfAborted();
      await reopenBeam(part);
      finished.push({
        point: part.point,
        result: await runPart(part, context, lock && { folder, lock, checkpointEvery, onSaved }),
      });
    } catch (error) {
      await context.engines.close();
      if (lock) await removeIfEmpty(folder);
      throw error;
    } finally {
      await closeBeam(part);
    }
  }
  await context.engines.close();
  return finished;
}

/** Runs a deck, with or without a scan. */
export async function runLoaded(asked: LoadedDeck, options: WatchedOptions): Promise<Result | ScanResult> {
  const { out, onMessage, signal } = options;
  const said = new Set<string>();
  const sayOnce = (line: string): void => {
    if (!said.has(line)) onMessage?.(line);
    said.add(line);
  };
  const warn = (warnings: string[]): void => {
    for (const warning of warnings) sayOnce(`warning: ${warning}`);
  };

  const adopted = out && options.resume ? await adoptEarlierMethod(asked, out) : undefined;
  const { loaded, method, note } = adopted ?? { loaded: asked, method: METHOD };
  const points = pointsOf(loaded);
  const parts = await planParts(loaded, points, options, method);
  async function complete(lock?: Lock): Promise<Result | ScanResult> {
    if (note) sayOnce(note);
    warn(gatherWarnings(parts.map(({ point, record }) => ({ values: point.values, warnings: record.warnings }))));
    const result = gatherResults(loaded, points.length, await runParts(parts, options, sayOnce, lock));
    if (out && result.format === 'ritus-scan') await writeScan(out, result);
    warn(result.warnings);
    return result;
  }
  try {
    return await (out ? holdFolder(out, { say: onMessage, signal }, complete) : complete());
  } finally {
    await closeBeam(parts[0]);
  }
}

/** Runs a deck, given as a path or an object, as `ritus run` does. For a deck with a scan, use `runScan`. */
export async function run(deck: string | DeckInput, options: RunOptions = {}): Promise<Result> {
  validateRunOptions(options);
  const loaded = await loadDeck(deck, options.set);
  if (loaded.deck.scan) throw new InputError('This deck has a scan section: use runScan for it.');
  return (await runLoaded(loaded, options)) as Result;
}

/** Runs every point of a deck's scan. */
export async function runScan(deck: string | DeckInput, options: RunOptions = {}): Promise<ScanResult> {
  validateRunOptions(options);
  const loaded = await loadDeck(deck, options.set);
  if (!loaded.deck.scan) throw new InputError('This deck has no scan section: use run for it.');
  return (await runLoaded(loaded, options)) as ScanResult;
}
