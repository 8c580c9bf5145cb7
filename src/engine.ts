import type { Problem } from './plan/problem.ts';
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
  const rowLength = (rows?.length ?? 0) / count;
  for (let start = 0; start < count; start += size) {
    const end = Math.min(start + size, count);
    yield {
      first: first + start,
      count: end - start,
      rows: rows?.slice(start * rowLength, end * rowLength),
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

export const distinctEngines = (engines: EngineInfo[]): EngineInfo[] => [
  ...new Map(engines.map((info) => [`${info.kind} ${info.adapter}`, info])).values(),
];

/** What a result says of the engines that had a part in it. */
export const jointEngine = (engines: EngineInfo[]): EngineInfo => ({
  kind: engines.some(({ kind }) => kind === 'gpu') ? 'gpu' : 'cpu',
  adapter: engines
    .map(({ adapter }) => adapter)
    .sort()
    .join(' + '),
  software: engines.some(({ software }) => software),
});

/** What has been done so far for a range that is under way. Each engine tells what it knows. */
export interface Activity {
  /** Followed to the end, with all their descendants. */
  primaries: number;
  /** Followed to their own end, secondaries included. */
  particles?: number;
  /** Particles being moved, and how many steps one of them has taken. */
  moving?: number;
  step?: number;
  /** Steps that all leptons have taken together. */
  steps?: number;
}

/** The least time between two reports of activity. */
export const ACTIVITY_MS = 200;

export interface EngineProblem extends Problem {
  /** Its numbers are not compiled into the kernels, which can then serve other problems. Rounding differs by it. */
  sharesKernels?: boolean;
}

/** Bound to one problem at a time. Outcomes of disjoint ranges add up to the outcome of their union, exactly. */
export interface Engine {
  info: EngineInfo;
  /** A range size that keeps the engine busy; smaller ones are correct but may be slower. */
  efficientCount: number;
  /**
   * All or nothing: it rejects with a DeviceError (worth redoing) or a RunError, and so may all later calls.
   * A call made while another is under way starts as soon as there is room.
   */
  run(work: Work, onActivity?: (activity: Activity) => void): Promise<Outcome>;
  /** Turns to another problem, on the same device or threads. No run may be under way. */
  load(problem: EngineProblem): Promise<void>;
  /** Frees the engine at once; a run under way rejects. */
  close(): Promise<void>;
}

/** Opens engines for the first problem, and turns them to each later one. */
export interface EngineSource {
  setTo(problem: EngineProblem): Promise<Engine[]>;
  close(): Promise<void>;
}

export const REFERENCE_ENGINE: EngineInfo = { kind: 'cpu', adapter: 'f64 reference', software: true };
