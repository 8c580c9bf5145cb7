import { CONTROL, JOB, type Job } from '../../shaders/kernels/buffers.ts';
import { type Kernel, WORKGROUP } from '../../shaders/program.ts';
import type { Gpu } from './device.ts';
import type { Kernels } from './kernels.ts';

/** The head of `control` after a dispatch, and the time it took. */
export type Report = Record<Exclude<keyof typeof CONTROL, 'families'>, number> & { seconds: number };

export interface Dispatch {
  kernel: Kernel;
  group: GPUBindGroup;
  job: Job;
  /** How many the next generation's queue already holds. */
  children: number;
  /** How many of this generation have left the averaged orbit so far. */
  handed: number;
  /**
   * Its particles are counted by the dispatch before it, and `job.count` is only their limit. `running` goes on with
   * that one's other counts too. `children` may overshoot, so their limit must be whole workgroups.
   */
  takes?: 'running' | 'children';
}

export const HEAD_BYTES = 4 * CONTROL.families;
const HEAD = Object.entries(CONTROL).filter(([, word]) => word < CONTROL.families);
const TIMESTAMP_BYTES = 16;
/** Turns of one kernel in a row. A read-back may cover those of two kernels. */
export const MAX_TURNS = 8;
const MAX_DISPATCHES = 2 * MAX_TURNS;

/** Runs kernels one after another, on a job and a control buffer of its own. Faults stay set for good. */
export class Dispatcher {
  readonly job: GPUBuffer;
  readonly control: GPUBuffer;
  private readonly gpu: Gpu;
  private readonly kernels: Kernels;
  private readonly heads: GPUBuffer;
  private readonly clock: { querySet: GPUQuerySet; ticks: GPUBuffer } | undefined;

  /** `families` is the most primaries whose secondaries are counted at once. */
  constructor(gpu: Gpu, kernels: Kernels, families: number) {
    this.gpu = gpu;
    this.kernels = kernels;
    this.job = gpu.uniform(4 * JOB.length);
    this.control = gpu.storage(HEAD_BYTES + 4 * families);
    this.heads = gpu.storage(HEAD_BYTES * MAX_DISPATCHES);
    if (gpu.device.features.has('timestamp-query')) {
      const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
      const ticks = gpu.buffer(TIMESTAMP_BYTES * MAX_DISPATCHES, usage);
      this.clock = { querySet: gpu.timestamps(2 * MAX_DISPATCHES), ticks };
    }
  }

  private encode({ kernel, group, job, children, handed, takes }: Dispatch, timedAs?: number): GPUCommandEncoder {
    const { gpu, control, clock } = this;
    gpu.write(
      this.job,
      Uint32Array.from(JOB, (name) => job[name]),
    );
    if (takes) {
      const relay = gpu.device.createCommandEncoder();
      relay.copyBufferToBuffer(control, 4 * CONTROL[takes], this.job, 4 * JOB.indexOf('count'), 4);
      gpu.submit(relay);
    }
    const counts = new Uint32Array(CONTROL.faults);
    counts[CONTROL.children] = children;
    counts[CONTROL.handed] = handed;
    gpu.write(control, takes === 'running' ? counts.subarray(0, CONTROL.running + 1) : counts);

    const encoder = gpu.device.createCommandEncoder();
    if (kernel === 'launch' && control.size > HEAD_BYTES) encoder.clearBuffer(control, HEAD_BYTES);
    const timestampWrites =
      clock && timedAs !== undefined
        ? { querySet: clock.querySet, beginningOfPassWriteIndex: 2 * timedAs, endOfPassWriteIndex: 2 * timedAs + 1 }
        : undefined;
    const pass = encoder.beginComputePass(timestampWrites ? { timestampWrites } : {});
    pass.setPipeline(this.kernels.pipeline(kernel));
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(job.count / WORKGROUP));
    pass.end();
    return encoder;
  }

  /** Does not wait. Any fault shows in the next report. */
  send(dispatch: Dispatch): void {
    this.gpu.submit(this.encode(dispatch));
  }

  /** Runs the dispatches in turn, and waits only once. */
  async run(dispatches: Dispatch[]): Promise<Report[]> {
    const { gpu, clock } = this;
    const { length } = dispatches;
    const start = performance.now();
    let encoder: GPUCommandEncoder | undefined;
    for (const [index, dispatch] of dispatches.entries()) {
      if (encoder) gpu.submit(encoder);
      encoder = this.encode(dispatch, index);
      encoder.copyBufferToBuffer(this.control, 0, this.heads, HEAD_BYTES * index, HEAD_BYTES);
    }
    if (clock) encoder?.resolveQuerySet(clock.querySet, 0, 2 * length, clock.ticks, 0);
    const tickBytes = clock ? TIMESTAMP_BYTES * length : 0;
    const ticking: [GPUBuffer, number][] = clock ? [[clock.ticks, tickBytes]] : [];
    const bytes = await gpu.read([...ticking, [this.heads, HEAD_BYTES * length]], encoder);

    const wall = (performance.now() - start) / 1000;
    const ticks = new BigUint64Array(bytes, 0, tickBytes / 8);
    const heads = dispatches.map((_, index) => new Uint32Array(bytes, tickBytes + HEAD_BYTES * index));
    const counts = dispatches.map(({ job, takes }, index) =>
      takes ? Math.min(heads[index - 1][CONTROL[takes]], job.count) : job.count,
    );
    const total = counts.reduce((sum, count) => sum + count);
    return heads.map((head, index) => {
      const [begin = 0n, end = 0n] = ticks.subarray(2 * index);
      // Without timestamps, every particle is taken to have cost the same.
      const seconds = end > begin ? Math.min(Number(end - begin) / 1e9, wall) : (wall * counts[index]) / total;
      return { ...Object.fromEntries(HEAD.map(([name, word]) => [name, head[word]])), seconds } as Report;
    });
  }
}
