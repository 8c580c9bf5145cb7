// A deck as a list of points: those of its scan, or the deck alone.

import type { LoadedDeck } from '../../src/deck/load.ts';
import { keepsFirstMethod } from '../../src/plan/pair-weight.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { pointFolder } from '../../src/report/files.ts';
import type { ScanValues } from '../../src/results/scan.ts';

export interface Point {
  /** Null without a scan. */
  index: number | null;
  /** Inside the run's folder; empty without a scan. */
  folder: string;
  values: ScanValues;
  loaded: LoadedDeck;
}

export function pointsOf(loaded: LoadedDeck): Point[] {
  const points = loaded.points.map((point, index) => ({ ...point, index, folder: pointFolder(index) }));
  return points.length > 0 ? points : [{ index: null, folder: '', values: {}, loaded }];
}

/** Shared kernels may take twice as long, which up to here costs less than a compilation. */
const LITTLE_WORK = { primaries: 1e5, showers: 2e4, steps: 1e8 };
/** These never enter a kernel's code. */
const RUN_TIME_KEYS = ['numerics.seed', 'beam.particles'];

/** Rounding depends on this, so it follows from the deck alone. The method of Ritus 0.1 keeps its every bit. */
export function sharesKernels({ values }: Point, { beam, physics, numerics, derived }: Problem): boolean {
  if (keepsFirstMethod(numerics)) return false;
  const most = physics.pairs === 'none' ? LITTLE_WORK.primaries : LITTLE_WORK.showers;
  const isLittle = beam.particles <= most && beam.particles * derived.steps_per_particle <= LITTLE_WORK.steps;
  return isLittle && Object.keys(values).some((key) => !RUN_TIME_KEYS.includes(key));
}
