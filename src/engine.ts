import { BEAM_ROW } from './setup.ts';
import type { Records } from './tally/particles.ts';
import type { Tally } from './tally/sums.ts';

/** Primaries first to first + count − 1. A listed beam comes with their `rows`, laid out as BEAM_ROW. */
export interface Work {
  first: number;
  count: number;
  rows?: Float64Array;
}

/** The work in pieces of at most `size`. Several loops may draw from the one iterator. */
export function* sliceWork({ first, count, rows }: Work, size: number): Generator<Work> {
  for (let start = 0; start < count; start += size) {
    const end = Math.min(start + size, count);
    yield {
      first: first + start,
      count: end - start,
      rows: rows?.slice(start * BEAM_ROW.length, end * BEAM_ROW.length),
    };
  }
}

export interface Outcome {
  tally: Tally;
  /** Present when the problem asks for particles. They are all held in memory: keep such ranges small. */
  records?: Records[];
}

export interface EngineInfo {
  kind: 'gpu' | 'cpu';
  adapter: string;
  software: boolean;
}

/** Bound to one problem. Outcomes of disjoint ranges add up to the outcome of their union, exactly. */
export interface Engine {
  info: EngineInfo;
  /** A range size that keeps the engine busy; smaller ones are correct but may be slower. */
  efficientCount: number;
  /** One call at a time. All or nothing: it rejects with a DeviceError (worth redoing) or a RunError. */
  run(work: Work): Promise<Outcome>;
  /** Frees the engine at once; a run under way rejects. */
  close(): Promise<void>;
}
