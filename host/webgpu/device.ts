import { DeviceError, RunError } from '../../src/errors.ts';

export interface Adapter {
  name: string;
  backend: string;
  /** It runs on the processor. */
  software: boolean;
}

export interface FoundAdapter extends Adapter {
  handle: GPUAdapter;
  /** The processor's, which a software adapter computes on. */
  cores: number;
}

export const isSoftware = ({ info }: GPUAdapter, name: string): boolean =>
  info.isFallbackAdapter || /llvmpipe|softpipe|swiftshader|software|basic render/i.test(name);

const FILTERS = ['validation', 'internal', 'out-of-memory'] as const;

const firstLines = (message: string): string => message.split('\n').slice(0, 3).join(' ').trim();

/** A device, with the few operations that the engine needs and its errors turned into Ritus's own. */
export class Gpu {
  readonly device: GPUDevice;
  readonly software: boolean;
  readonly cores: number;
  private lost: string | undefined;
  private error: Promise<Error | undefined> | undefined;
  private readonly held = new Set<GPUBuffer | GPUTexture | GPUQuerySet>();
  /** Idle buffers for reading back. Their sizes are powers of two, so that they fit again. */
  private readonly staging: GPUBuffer[] = [];

  private constructor(device: GPUDevice, { software, cores }: FoundAdapter) {
    this.cores = cores;
    this.device = device;
    this.software = software;
    for (const filter of FILTERS) device.pushErrorScope(filter);
    device.lost.then(({ message }) => {
      this.lost = message;
    });
  }

  static async open(adapter: FoundAdapter): Promise<Gpu> {
    const { handle } = adapter;
    const requiredFeatures: GPUFeatureName[] = handle.features.has('timestamp-query') ? ['timestamp-query'] : [];
    const device = await handle.requestDevice({ requiredFeatures }).catch((error: Error) => {
      throw new DeviceError('lost', `The adapter gave no device: ${firstLines(error.message)}`);
    });
    return new Gpu(device, adapter);
  }

  /** Runs `work`, and fails if the device has reported anything. Its report explains more than `work`'s. */
  async guarded<T>(work: () => Promise<T>): Promise<T> {
    const [outcome] = await Promise.allSettled([work()]);
    const error = await this.collectErrors();
    if (error instanceof DeviceError) throw error;
    if (this.lost !== undefined) throw new DeviceError('lost', firstLines(this.lost));
    if (error) throw error;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  /** Work may overlap, so an error cannot be laid to one piece of it: the first one counts against all that end later. */
  private collectErrors(): Promise<Error | undefined> {
    const popped = FILTERS.map(() => this.device.popErrorScope().catch(() => null));
    for (const filter of FILTERS) this.device.pushErrorScope(filter);
    this.error = Promise.all([this.error, Promise.all(popped)]).then(([earlier, [memory, internal, validation]]) => {
      const invalid = internal ?? validation;
      if (earlier) return earlier;
      if (memory) return new DeviceError('out-of-memory', firstLines(memory.message));
      return invalid ? new RunError(`WebGPU refused the work: ${firstLines(invalid.message)}`) : undefined;
    });
    return this.error;
  }

  buffer(size: number, usage: number): GPUBuffer {
    const buffer = this.device.createBuffer({ size, usage });
    this.held.add(buffer);
    return buffer;
  }

  /** Commands that were already submitted may still use it. */
  free(buffer: GPUBuffer): void {
    this.held.delete(buffer);
    buffer.destroy();
  }

  freeAll(): void {
    for (const resource of this.held) resource.destroy();
    this.held.clear();
    this.staging.length = 0;
  }

  storage(bytes: number): GPUBuffer {
    return this.buffer(
      Math.max(bytes, 256),
      GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
    );
  }

  uniform(bytes: number): GPUBuffer {
    return this.buffer(Math.max(Math.ceil(bytes / 16), 1) * 16, GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST);
  }

  timestamps(count: number): GPUQuerySet {
    const querySet = this.device.createQuerySet({ type: 'timestamp', count });
    this.held.add(querySet);
    return querySet;
  }

  submit(encoder: GPUCommandEncoder): void {
    this.device.queue.submit([encoder.finish()]);
  }

  write(buffer: GPUBuffer, data: Float32Array | Uint32Array): GPUBuffer {
    // An empty write is allowed, but crashes Deno's WebGPU.
    if (data.length > 0) this.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
    return buffer;
  }

  /** A table of four floats a cell, in rows of `width` cells. Unlike a buffer, it takes none of the scarce bindings. */
  texture({ width, cells }: { width: number; cells: Float32Array }): GPUTextureView {
    const size = [width, cells.length / (4 * width)];
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = this.device.createTexture({ size, format: 'rgba32float', usage });
    this.held.add(texture);
    this.device.queue.writeTexture(
      { texture },
      cells.buffer,
      { offset: cells.byteOffset, bytesPerRow: 16 * width },
      size,
    );
    return texture.createView();
  }

  /** Submits the encoder's commands, and then reads the first bytes of each source, end to end. */
  async read(sources: [GPUBuffer, number][], encoder = this.device.createCommandEncoder()): Promise<ArrayBuffer> {
    const size = sources.reduce((sum, [, bytes]) => sum + bytes, 0);
    const room = 2 ** Math.ceil(Math.log2(Math.max(size, 256)));
    const idle = this.staging.findIndex((buffer) => buffer.size === room);
    const [staging = this.buffer(room, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST)] =
      idle < 0 ? [] : this.staging.splice(idle, 1);
    let offset = 0;
    for (const [source, bytes] of sources) {
      encoder.copyBufferToBuffer(source, 0, staging, offset, bytes);
      offset += bytes;
    }
    this.submit(encoder);
    await staging.mapAsync(GPUMapMode.READ, 0, size).catch((error: Error) => {
      throw new DeviceError('lost', `The device gave no answer: ${firstLines(error.message)}`);
    });
    const bytes = staging.getMappedRange(0, size).slice(0);
    staging.unmap();
    this.staging.push(staging);
    return bytes;
  }

  /** Runs the kernel `main` once, on buffers bound from 0 up and then textures, and returns the last buffer's contents. */
  compute(
    code: string,
    buffers: GPUBuffer[],
    workgroups: number,
    textures: GPUTextureView[] = [],
  ): Promise<ArrayBuffer> {
    const { device } = this;
    return this.guarded(() => {
      const pipeline = device.createComputePipeline({
        layout: 'auto',
        compute: { module: device.createShaderModule({ code }) },
      });
      const resources = [...buffers.map((buffer) => ({ buffer })), ...textures];
      const entries = resources.map((resource, binding) => ({ binding, resource }));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(workgroups);
      pass.end();
      const last = buffers[buffers.length - 1];
      return this.read([[last, last.size]], encoder);
    });
  }
}
