import { CONTROL, JOB, type Job } from '../../shaders/kernels/buffers.ts';
import { type Kernel, WORKGROUP } from '../../shaders/program.ts';
import type { Gpu } from './device.ts';
import type { Kernels } from './kernels.ts';

/** The head of `control` after a dispatch, and the time it took. */
export type Report = Record<Exclude<keyof typeof CONTROL, 'families'>, number> & { seconds: number };

const HEAD_BYTES = 4 * CONTROL.families;
const TIMESTAMP_BYTES = 16;

/** Runs kernels one after another, on a job and a control buffer of its own. */
export class Dispatcher {
  readonly job: GPUBuffer;
  readonly control: GPUBuffer;
  private readonly gpu: Gpu;
  private readonly kernels: Kernels;
  private readonly clock: { querySet: GPUQuerySet; ticks: GPUBuffer } | undefined;

  constructor(gpu: Gpu, kernels: Kernels, batchSize: number) {
    const { device } = gpu;
    this.gpu = gpu;
    this.kernels = kernels;
    this.job = gpu.uniform(4 * JOB.length);
    this.control = gpu.storage(HEAD_BYTES + 4 * batchSize);
    if (device.features.has('timestamp-query')) {
      const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
      const ticks = device.createBuffer({ size: TIMESTAMP_BYTES, usage });
      this.clock = { querySet: device.createQuerySet({ type: 'timestamp', count: 2 }), ticks };
    }
  }

  private encode(kernel: Kernel, group: GPUBindGroup, job: Job, encoder: GPUCommandEncoder, timed: boolean): void {
    this.gpu.write(
      this.job,
      Uint32Array.from(JOB, (name) => job[name]),
    );
    const querySet = timed ? this.clock?.querySet : undefined;
    const pass = encoder.beginComputePass(
      querySet ? { timestampWrites: { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 } } : {},
    );
    pass.setPipeline(this.kernels.pipeline(kernel));
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(job.count / WORKGROUP));
    pass.end();
  }

  /** Begins a batch, with every count at zero. It does not wait. */
  launch(group: GPUBindGroup, job: Job): void {
    const encoder = this.gpu.device.createCommandEncoder();
    encoder.clearBuffer(this.control);
    this.encode('launch', group, job, encoder, false);
    this.gpu.device.queue.submit([encoder.finish()]);
  }

  /** `children` is how many the next generation's queue already holds. */
  async run(kernel: Kernel, group: GPUBindGroup, job: Job, children: number): Promise<Report> {
    const counts = new Uint32Array(CONTROL.faults);
    counts[CONTROL.children] = children;
    this.gpu.write(this.control, counts);
    const encoder = this.gpu.device.createCommandEncoder();
    this.encode(kernel, group, job, encoder, true);
    const sources: [GPUBuffer, number][] = [[this.control, HEAD_BYTES]];
    if (this.clock) {
      encoder.resolveQuerySet(this.clock.querySet, 0, 2, this.clock.ticks, 0);
      sources.push([this.clock.ticks, TIMESTAMP_BYTES]);
    }

    const start = performance.now();
    const bytes = await this.gpu.read(sources, encoder);
    const wall = (performance.now() - start) / 1000;
    const [begin = 0n, end = 0n] = new BigUint64Array(bytes, HEAD_BYTES);
    const head = new Uint32Array(bytes);
    return {
      running: head[CONTROL.running],
      children: head[CONTROL.children],
      records: head[CONTROL.records],
      faults: head[CONTROL.faults],
      seconds: end > begin ? Math.min(Number(end - begin) / 1e9, wall) : wall,
    };
  }
}
