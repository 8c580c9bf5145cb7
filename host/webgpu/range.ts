// Streams ranges of primaries through fixed buffers, and reads each one's tally back once, at its end.

import { CONTROL, particleStructs } from '../../shaders/kernels/buffers.ts';
import { type Activity, type EngineProblem, type Outcome, sliceWork, type Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import { primaryCount } from '../../src/results/findings.ts';
import { totalWords } from '../../src/tally/sums.ts';
import { sectionsFrom, trackCount } from '../../src/tally/tracks.ts';
import { BatchRunner, type Destination, type Workshop } from './batch.ts';
import type { Gpu } from './device.ts';
import { HEAD_BYTES } from './dispatcher.ts';
import { checkFaults } from './faults.ts';
import { compileKernels } from './kernels.ts';
import { Pool } from './pool.ts';

export interface Sizes {
  batchSize?: number;
  queueSize?: number;
  /** Batches under way at once. With two, one computes while the other's counts are read back. */
  overlap?: number;
  /** What a dispatch should take. */
  dispatchSeconds?: number;
}

export const HARDWARE = { batchSize: 2 ** 19, queueSize: 2 ** 20, overlap: 2 };
const LEAST_QUEUE = 2 ** 16;

/**
 * On hardware a dispatch is short enough for Windows not to reset the device, and only a whole batch fills it.
 * A processor is filled by far less, and its dispatches need only let progress show.
 */
function defaultsFor(gpu: Gpu) {
  if (!gpu.software) {
    const pace = { seconds: 0.1, width: 2 ** 15 };
    return { ...HARDWARE, filling: HARDWARE.batchSize, pace };
  }
  const cores = Math.min(gpu.cores, 32);
  const pace = { seconds: 0.25, width: 64 * cores };
  const queueSize = Math.min(2 ** 16 * cores, HARDWARE.queueSize / 2);
  return { batchSize: 2 ** 14 * cores, queueSize, overlap: 1, filling: 512 * cores, pace };
}

/** Its primaries before the index `first`, and those from there on. */
function splitWork(work: Work, first: number): [Work, Work] {
  const count = Math.min(Math.max(first - work.first, 0), work.count);
  const cut = (count * (work.rows?.length ?? 0)) / work.count;
  return [
    { first: work.first, count, rows: work.rows?.subarray(0, cut) },
    { first: work.first + count, count: work.count - count, rows: work.rows?.subarray(cut) },
  ];
}

export class RangeRunner {
  /** The fewest primaries that keep the device busy. */
  readonly efficientCount: number;
  private readonly shop: Workshop;
  private readonly runners: BatchRunner[];
  private readonly idle: Pool<BatchRunner>;
  /** Of the tracked primaries. Its kernels are compiled when the first of them comes; the others' stay as they are. */
  private tracing?: Promise<Pool<BatchRunner>>;
  private readonly spareTallies: GPUBuffer[] = [];
  /** A batch that fails leaves its runner's queues half full, so no other may follow it. */
  private failure: unknown;

  private constructor(shop: Workshop, overlap: number, efficientCount: number) {
    this.shop = shop;
    this.efficientCount = efficientCount;
    this.runners = Array.from({ length: overlap }, () => new BatchRunner(shop));
    this.idle = new Pool([...this.runners]);
  }

  /** Frees the buffers of any earlier problem on this device. */
  static open(gpu: Gpu, problem: EngineProblem, sizes: Sizes): Promise<RangeRunner> {
    const defaults = defaultsFor(gpu);
    const { particle, flight } = particleStructs(problem);
    const fitting = gpu.device.limits.maxStorageBufferBindingSize / Math.max(particle.bytes, flight.bytes);
    const most = 1024 * Math.floor(fitting / 1024 - 1);
    const batchSize = Math.min(sizes.batchSize ?? defaults.batchSize, most, problem.beam.particles);
    // A small batch, which may have been asked for to save memory, gets small queues.
    const shrink = Math.min(2 ** Math.ceil(Math.log2(batchSize / defaults.batchSize)), 1);
    const queueSize = Math.min(sizes.queueSize ?? Math.max(defaults.queueSize * shrink, LEAST_QUEUE), most);
    gpu.freeAll();
    return gpu.guarded(async () => {
      const kernels = await compileKernels(gpu, { ...problem, tracks: 0 });
      const pace = { ...defaults.pace, seconds: sizes.dispatchSeconds ?? defaults.pace.seconds };
      const shop = { gpu, problem, kernels, pace, batchSize, queueSize };
      const efficientCount = sizes.batchSize ? batchSize : Math.min(batchSize, defaults.filling);
      return new RangeRunner(shop, sizes.overlap ?? defaults.overlap, efficientCount);
    });
  }

  /** Batches start in the order of the calls, so one range's first overlaps the last of the range before. */
  async run(work: Work, onActivity?: (activity: Activity) => void): Promise<Outcome> {
    const { gpu, problem } = this.shop;
    const sections = sectionsFrom(problem, work.first);
    const length = totalWords(sections);
    const activity = { primaries: 0, particles: 0 };
    const records: Destination['records'] = [];
    const onTurn: Destination['onTurn'] = (turn) => {
      activity.particles += turn.particles;
      onActivity?.({ ...turn, ...activity });
    };
    const bytes = await gpu.guarded(async () => {
      const tally = this.emptyTally(4 * length);
      const [tracked, rest] = splitWork(work, problem.tracks ?? 0);
      const runAll = (part: Work, pool: Pool<BatchRunner>) =>
        [...sliceWork(part, this.batchSizeFor(part.count))].map(async (batch) => {
          await this.runBatch(pool, batch, { tally, records, onTurn });
          activity.primaries += batch.count;
        });
      const batches = tracked.count > 0 ? runAll(tracked, await this.tracingPool()) : [];
      await Promise.all([...batches, ...runAll(rest, this.idle)]);
      const heads = this.runners.map(({ dispatcher }): [GPUBuffer, number] => [dispatcher.control, HEAD_BYTES]);
      return gpu.read([[tally, 4 * length], ...heads]).finally(() => this.spareTallies.push(tally));
    });
    for (let head = 4 * length; head < bytes.byteLength; head += HEAD_BYTES) {
      checkFaults(new Uint32Array(bytes, head)[CONTROL.faults], problem);
    }
    const tally = { sections, words: new Uint32Array(bytes, 0, length) };
    if (primaryCount(tally) !== work.count) {
      throw new RunError(
        `The device tallied ${primaryCount(tally)} of ${work.count} primaries. Try another --adapter.`,
      );
    }
    return problem.particleOutput ? { tally, records } : { tally };
  }

  private tracingPool(): Promise<Pool<BatchRunner>> {
    const { gpu, problem, batchSize, queueSize } = this.shop;
    const sizes = { batchSize: Math.min(batchSize, trackCount(problem)), queueSize: Math.min(queueSize, LEAST_QUEUE) };
    this.tracing ??= compileKernels(gpu, problem).then((kernels) => {
      const runner = new BatchRunner({ ...this.shop, ...sizes, kernels });
      this.runners.push(runner);
      return new Pool([runner]);
    });
    return this.tracing;
  }

  /** Equal batches, so that none is left nearly empty. */
  private batchSizeFor(count: number): number {
    return Math.ceil(count / Math.ceil(count / this.shop.batchSize));
  }

  /** Only its first `bytes` are emptied. */
  private emptyTally(bytes: number): GPUBuffer {
    const { gpu, problem } = this.shop;
    const tally = this.spareTallies.pop() ?? gpu.storage(4 * totalWords(problem.sections));
    const encoder = gpu.device.createCommandEncoder();
    encoder.clearBuffer(tally, 0, bytes);
    gpu.submit(encoder);
    return tally;
  }

  private runBatch(pool: Pool<BatchRunner>, batch: Work, destination: Destination): Promise<void> {
    return pool.use(async (runner) => {
      if (this.failure) throw this.failure;
      await runner.run(batch, destination).catch((error) => {
        this.failure = error;
        throw error;
      });
    });
  }
}
