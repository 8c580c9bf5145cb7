// The library's entry to the plane-wave theory.

import { setImmediate } from 'node:timers/promises';
import * as z from 'zod';
import { KeyError } from '../src/errors.ts';
import { locate } from '../src/input/faults.ts';
import { computeTheory, type TheoryRequest } from '../src/theory/compute.ts';
import { type PlaneWave, planeWaveOf } from '../src/theory/plane-wave.ts';
import type { Task } from '../src/theory/process.ts';
import type { TheoryResult } from '../src/theory/result.ts';
import { type DeckInput, loadDeck } from './load/deck.ts';
import { prepareSetup } from './load/prepare.ts';
import type { Progress } from './run/options.ts';
import { requireShape } from './run/options.ts';

export interface TheoryOptions extends TheoryRequest {
  /** Changes to the deck, each as `key.path=value`. */
  set?: string[];
  /** In steps of roughly equal work. */
  onProgress?(progress: Progress): void;
  /** Stops the work, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

const STEPS = 1000;
/** The work lets the event loop turn this often. */
const SLICE_MS = 30;

const list = (item: z.ZodNumber) => z.array(item).min(1).max(10_000);
const shareRange = 'Each s must be at least 1e-12 and below 1';
const momenta = list(z.number().min(-1e6).max(1e6));
const shape = {
  s: list(z.number().min(1e-12, shareRange).lt(1, shareRange)),
  qx: momenta,
  qy: momenta,
  phase: z.number(),
  set: z.array(z.string()),
  onProgress: z.function(),
  signal: z.instanceof(AbortSignal),
} satisfies Record<keyof TheoryOptions, z.ZodType>;

async function drive<T>(task: Task<T>, { onProgress, signal }: TheoryOptions): Promise<T> {
  for (let share = 0; ; ) {
    signal?.throwIfAborted();
    onProgress?.({ done: Math.floor(STEPS * share), total: STEPS });
    await setImmediate();
    for (const end = performance.now() + SLICE_MS; performance.now() < end; ) {
      const step = task.next();
      if (step.done) {
        onProgress?.({ done: STEPS, total: STEPS });
        return step.value;
      }
      share = step.value;
    }
  }
}

/**
 * Exact and approximate probabilities for one of the deck's particles in its laser, taken as a plane wave.
 * `source` is a path or an object. Throws InputError for a deck that holds no single laser.
 */
export async function theory(source: string | DeckInput, options: TheoryOptions = {}): Promise<TheoryResult> {
  requireShape(options, shape);
  const loaded = await loadDeck(source, options.set);
  const { deck, setup, beam } = await prepareSetup(loaded);
  await beam?.close();
  let plane: PlaneWave;
  try {
    if (loaded.points.length > 0) {
      throw new KeyError('scan', 'The theory takes one point at a time. Remove the scan, with --set scan=null.');
    }
    plane = planeWaveOf(setup);
  } catch (error) {
    throw locate(error, loaded.origin);
  }
  const findings = await drive(computeTheory(plane, setup.physics.rho, options), options);
  return { format: 'ritus-theory', version: 1, deck, ...findings };
}
