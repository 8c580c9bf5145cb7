// Streams a range of primaries through fixed buffers, and reads the tally back once at its end.

import { availableParallelism } from 'node:os';
import { particleStructs } from '../../shaders/kernels/buffers.ts';
import { type Outcome, sliceWork, type Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { primaryCount } from '../../src/results/findings.ts';
import type { Records } from '../../src/tally/particles.ts';
import { totalWords } from '../../src/tally/sums.ts';
import { BatchRunner, type Workshop } from './batch.ts';
import type { Gpu } from './device.ts';
import { compileKernels } from './kernels.ts';
import { Pacer } from './pacer.ts';

export interface Sizes {
  batchSize?: number;
  queueSize?: number;
  /** Batches under way at once. With two, one computes while the other's counts are read back. */
  overlap?: number;
}

const LEAST_QUEUE = 2 ** 16;

/** `width` is about how many invocations run at once. */
function defaultsFor(gpu: Gpu) {
  if (!gpu.software) return { batchSize: 2 ** 19, queueSize: 2 ** 19, overlap: 2, width: 2 ** 15 };
  const cores = Math.min(availableParallelism(), 32);
  return { batchSize: 8192 * cores, queueSize: 2 ** 18, overlap: 1, width: 64 * cores };
}

export class RangeRunner {
  readonly batchSize: number;
  private readonly shop: Workshop;
  private readonly runners: BatchRunner[];

  private constructor(shop: Workshop, overlap: number) {
    this.shop = shop;
    this.batchSize = shop.batchSize;
    this.runners = Array.from({ length: overlap }, () => new BatchRunner(shop));
  }

  static open(gpu: Gpu, problem: Problem, sizes: Sizes): Promise<RangeRunner> {
    const defaults = defaultsFor(gpu);
    const { particle, flight } = particleStructs(problem);
    const most = Math.floor(gpu.device.limits.maxStorageBufferBindingSize / Math.max(particle.bytes, flight.bytes)) - 2;
    const batchSize = Math.min(sizes.batchSize ?? defaults.batchSize, most, problem.beam.particles);
    // A small batch, which may have been asked for to save memory, gets small queues.
    const shrink = Math.min(batchSize / defaults.batchSize, 1);
    const queueSize = Math.min(sizes.queueSize ?? Math.max(defaults.queueSize * shrink, LEAST_QUEUE), most);
    return gpu.guarded(async () => {
      const kernels = await compileKernels(gpu, problem);
      const pacer = (): Pacer => new Pacer(kernels.maxRounds, defaults.width);
      const pacers = { moveLeptons: pacer(), movePhotons: pacer() };
      const tally = gpu.storage(4 * totalWords(problem.sections));
      const shop = { gpu, problem, kernels, tally, pacers, batchSize, queueSize: Math.floor(queueSize) };
      return new RangeRunner(shop, sizes.overlap ?? defaults.overlap);
    });
  }

  async run(work: Work): Promise<Outcome> {
    const { gpu, problem, tally: sums } = this.shop;
    const records: Records[] = [];
    const bytes = await gpu.guarded(async () => {
      const encoder = gpu.device.createCommandEncoder();
      encoder.clearBuffer(sums);
      gpu.device.queue.submit([encoder.finish()]);
      // A range that memory keeps short is still shared out, so that its batches overlap.
      const batches = sliceWork(work, Math.min(this.batchSize, Math.ceil(work.count / this.runners.length)));
      await Promise.all(
        this.runners.map(async (runner) => {
          for (const batch of batches) records.push(...(await runner.run(batch)));
        }),
      );
      return gpu.read([[sums, 4 * totalWords(problem.sections)]]);
    });
    const tally = { sections: problem.sections, words: new Uint32Array(bytes) };
    if (primaryCount(tally) !== work.count) {
      throw new RunError(
        `The device tallied ${primaryCount(tally)} of ${work.count} primaries. Try another --adapter.`,
      );
    }
    return problem.particleOutput ? { tally, records } : { tally };
  }
}
