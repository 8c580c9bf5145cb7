// The public API. Everything exported here is documented in docs/library.md.

export { InputError, RunError } from '../src/errors.ts';
export type { Estimate, HistogramResult, Result, SpeciesResult } from '../src/results/result.ts';
export { readResult } from './io/results.ts';
