import { particleStructs } from '../../shaders/kernels/buffers.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Gpu } from './device.ts';

/** The queue of one generation on the device. It starts small and grows to its limit, since most stay nearly empty. */
export class Generation {
  readonly limit: number;
  capacity = 0;
  /** Particles in the queue. */
  count = 0;
  /** Of them, those that have left the averaged orbit and wait for the leapfrog. */
  handed = 0;
  /** Children that one of its particles has lately made in a round. */
  fertility = 0;
  particles: GPUBuffer;
  /** By the tally that they add to. They hold this queue and the next, so they lapse when either grows. */
  readonly groups = new Map<GPUBuffer, GPUBindGroup>();
  private motion: { flights: GPUBuffer; lists: GPUBuffer } | undefined;
  private readonly gpu: Gpu;
  private readonly bytes: { particle: number; flight: number };

  constructor(gpu: Gpu, problem: Problem, limit: number) {
    const { particle, flight } = particleStructs(problem);
    this.gpu = gpu;
    this.limit = limit;
    this.bytes = { particle: particle.bytes, flight: flight.bytes };
    this.particles = gpu.storage(particle.bytes);
  }

  /** Enough for a long dispatch of its parents is no longer free. */
  get isCrowded(): boolean {
    return this.count > 0.75 * this.capacity;
  }

  /** What the particles need once they move. */
  get buffers() {
    const { gpu, capacity, particles } = this;
    this.motion ??= { flights: gpu.storage(capacity * this.bytes.flight), lists: gpu.storage(3 * 4 * capacity) };
    return { particles, ...this.motion };
  }

  /** Grows to hold `wanted` particles, if the limit allows, and says whether it grew. None of them may be moving. */
  grow(wanted: number): boolean {
    const { gpu } = this;
    const capacity = Math.min(2 ** Math.ceil(Math.log2(wanted)), this.limit);
    if (capacity <= this.capacity) return false;
    const particles = gpu.storage(capacity * this.bytes.particle);
    if (this.count > 0) {
      const encoder = gpu.device.createCommandEncoder();
      encoder.copyBufferToBuffer(this.particles, 0, particles, 0, this.count * this.bytes.particle);
      gpu.submit(encoder);
    }
    for (const buffer of [this.particles, ...Object.values(this.motion ?? {})]) gpu.free(buffer);
    this.particles = particles;
    this.capacity = capacity;
    this.motion = undefined;
    this.groups.clear();
    return true;
  }
}
