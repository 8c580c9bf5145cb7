// The public API. Everything exported here is documented in docs/library.md.

export { InputError, RunError } from '../src/errors.ts';
export type { Derived } from '../src/plan/derived.ts';
export type {
  Estimate,
  HistogramResult,
  MeanPolarization,
  Result,
  SpeciesResult,
  TrackResult,
} from '../src/results/result.ts';
export type { ScanResult } from '../src/results/scan.ts';
export type { TheoryResult } from '../src/theory/result.ts';
export { listAdapters as devices } from './dawn/adapters.ts';
export type { DeckInput } from './load/deck.ts';
export { type Checked, check } from './run/check.ts';
export { merge } from './run/merge.ts';
export type { MergeOptions, Progress, RunOptions } from './run/options.ts';
export { run, runScan } from './run/run.ts';
export { readResult } from './store/results.ts';
export { type TheoryOptions, theory } from './theory.ts';
