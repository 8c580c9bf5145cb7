import { DeviceError, RunError } from '../../src/errors.ts';

export interface Adapter {
  name: string;
  backend: string;
  /** It runs on the processor. */
  software: boolean;
}

export interface FoundAdapter extends Adapter {
  handle: GPUAdapter;
}

const firstLines = (message: string): string => message.split('\n').slice(0, 3).join(' ').trim();

/** A device, with the few operations that the engine needs and its errors turned into Ritus's own. */
export class Gpu {
  readonly device: GPUDevice;
  readonly software: boolean;
  private lost: string | undefined;

  private constructor(device: GPUDevice, software: boolean) {
    this.device = device;
    this.software = software;
    device.lost.then(({ message }) => {
      this.lost = message;
    });
  }

  static async open({ handle, software }: FoundAdapter): Promise<Gpu> {
    const requiredFeatures = handle.features.has('timestamp-query') ? (['timestamp-query'] as const) : [];
    const device = await handle.requestDevice({ requiredFeatures }).catch((error: Error) => {
      throw new DeviceError('lost', `The adapter gave no device: ${firstLines(error.message)}`);
    });
    return new Gpu(device, software);
  }

  /** Runs `work`, and fails if the device reported anything meanwhile. Its report explains more than `work`'s. */
  async guarded<T>(work: () => Promise<T>): Promise<T> {
    const filters = ['validation', 'internal', 'out-of-memory'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    const [outcome] = await Promise.allSettled([work()]);
    const [memory, internal, validation] = await Promise.all(
      filters.map(() => this.device.popErrorScope().catch(() => null)),
    );
    if (memory) throw new DeviceError('out-of-memory', firstLines(memory.message));
    if (this.lost !== undefined) throw new DeviceError('lost', firstLines(this.lost));
    const invalid = internal ?? validation;
    if (invalid) throw new RunError(`WebGPU refused the work: ${firstLines(invalid.message)}`);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  storage(bytes: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    return this.device.createBuffer({ size: Math.max(bytes, 256), usage });
  }

  uniform(bytes: number): GPUBuffer {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    return this.device.createBuffer({ size: Math.ceil(bytes / 16) * 16, usage });
  }

  write(buffer: GPUBuffer, data: Float32Array | Uint32Array): GPUBuffer {
    this.device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
    return buffer;
  }

  /** A table of four floats a cell, in rows of `width` cells. Unlike a buffer, it takes none of the scarce bindings. */
  texture({ width, cells }: { width: number; cells: Float32Array }): GPUTextureView {
    const size = [width, cells.length / (4 * width)];
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = this.device.createTexture({ size, format: 'rgba32float', usage });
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
    const staging = this.device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    let offset = 0;
    for (const [source, bytes] of sources) {
      encoder.copyBufferToBuffer(source, 0, staging, offset, bytes);
      offset += bytes;
    }
    this.device.queue.submit([encoder.finish()]);
    try {
      await staging.mapAsync(GPUMapMode.READ).catch((error: Error) => {
        throw new DeviceError('lost', `The device gave no answer: ${firstLines(error.message)}`);
      });
      return staging.getMappedRange().slice(0);
    } finally {
      staging.destroy();
    }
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
