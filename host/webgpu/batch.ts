// Follows one batch of primaries and all its descendants. Each generation has a bounded queue on the device.
// When one fills, its parents wait while that generation is followed to the end, so no particle is ever dropped.

import { packSpectrum } from '../../shaders/beam/sample.ts';
import { ALL_PARTICLES, FAULT, type Job, particleStructs } from '../../shaders/kernels/buffers.ts';
import { queuesPhotons } from '../../shaders/kernels/queue.ts';
import type { Kernel } from '../../shaders/program.ts';
import type { Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import { splitId } from '../../src/physics/random.ts';
import {
  MAX_GENERATIONS,
  NOT_FINITE_MESSAGE,
  PAIR_STEP_MESSAGE,
  type Problem,
  runawayMessage,
} from '../../src/plan/problem.ts';
import { BEAM_ROW } from '../../src/setup.ts';
import { RECORD, type Records } from '../../src/tally/particles.ts';
import type { Gpu } from './device.ts';
import { Dispatcher, type Report } from './dispatcher.ts';
import type { Kernels } from './kernels.ts';
import type { Pacer } from './pacer.ts';
import { readRecords } from './records.ts';

/** What all batches on one device share. */
export interface Workshop {
  gpu: Gpu;
  problem: Problem;
  kernels: Kernels;
  tally: GPUBuffer;
  pacers: { moveLeptons: Pacer; movePhotons: Pacer };
  batchSize: number;
  queueSize: number;
}

/** Queues halve every few generations, down to a sixteenth, so that a deep shower stays within memory. */
const queueCapacity = (queueSize: number, generation: number): number =>
  2 * Math.ceil(queueSize / 2 ** (1 + Math.min(Math.floor(generation / 4), 4)));

function checkFaults(faults: number, problem: Problem): void {
  if (faults & FAULT.notFinite) throw new RunError(NOT_FINITE_MESSAGE);
  if (faults & FAULT.runaway) throw new RunError(runawayMessage(problem));
  if (faults & FAULT.pairStep) throw new RunError(PAIR_STEP_MESSAGE);
  if (faults & FAULT.loopCut)
    throw new RunError('The driver cut a loop short. Try another --adapter, or --engine cpu.');
}

export class BatchRunner {
  private readonly shop: Workshop;
  private readonly dispatcher: Dispatcher;
  private readonly input: GPUBuffer;
  private readonly output: GPUBuffer;
  private readonly queues: GPUBuffer[] = [];
  private readonly groups: GPUBindGroup[] = [];
  private first = 0;
  private records: Records[] = [];

  constructor(shop: Workshop) {
    const { gpu, problem, kernels, batchSize, queueSize } = shop;
    this.shop = shop;
    this.dispatcher = new Dispatcher(gpu, kernels, batchSize);
    const spectrum = packSpectrum(problem.beam);
    const rowBytes = problem.beam.source.kind === 'listed' ? 4 * BEAM_ROW.length * batchSize : 0;
    this.input = spectrum ? gpu.write(gpu.storage(spectrum.byteLength), spectrum) : gpu.storage(rowBytes);
    this.output = gpu.storage(problem.particleOutput ? 4 * RECORD.length * Math.max(batchSize, queueSize + 1) : 0);
  }

  /** Adds to the device's tally, and returns the records of the particles that the deck asks for. */
  async run({ first, count, rows }: Work): Promise<Records[]> {
    this.first = first;
    this.records = [];
    if (rows) this.shop.gpu.write(this.input, Float32Array.from(rows));
    this.dispatcher.launch(this.groupOf(0), this.job(0, count));
    await this.follow(0, count);
    return this.records;
  }

  private capacityOf(generation: number): number {
    return generation === 0 ? this.shop.batchSize : queueCapacity(this.shop.queueSize, generation);
  }

  private holdsPhotons(generation: number): boolean {
    return (generation % 2 === 0) === (this.shop.problem.beam.species === 'photon');
  }

  private queueOf(generation: number, capacity: number): GPUBuffer {
    this.queues[generation] ??= this.shop.gpu.storage(capacity * particleStructs(this.shop.problem).particle.bytes);
    return this.queues[generation];
  }

  private groupOf(generation: number): GPUBindGroup {
    const { gpu, problem, kernels, tally } = this.shop;
    const capacity = this.capacityOf(generation);
    const spawns = this.holdsPhotons(generation) ? problem.physics.pairs !== 'none' : queuesPhotons(problem);
    this.groups[generation] ??= kernels.bind({
      job: this.dispatcher.job,
      control: this.dispatcher.control,
      particles: this.queueOf(generation, capacity),
      children: this.queueOf(generation + 1, spawns ? this.capacityOf(generation + 1) : 1),
      flights: gpu.storage(capacity * particleStructs(problem).flight.bytes),
      lists: gpu.storage(2 * 4 * capacity),
      input: this.input,
      output: this.output,
      tally,
    });
    return this.groups[generation];
  }

  private job(generation: number, count: number): Job {
    const [seedLow, seedHigh] = splitId(this.shop.problem.numerics.seed);
    const [firstLow, firstHigh] = splitId(this.first);
    const childCapacity = this.capacityOf(generation + 1);
    const lists = { listIn: ALL_PARTICLES, listOut: 0 };
    return { seedLow, seedHigh, firstLow, firstHigh, count, rounds: 0, ...lists, childCapacity, generation };
  }

  private async dispatch(kernel: Kernel, job: Job, children: number): Promise<Report> {
    const report = await this.dispatcher.run(kernel, this.groupOf(job.generation), job, children);
    checkFaults(report.faults, this.shop.problem);
    return report;
  }

  private async follow(generation: number, count: number): Promise<void> {
    const { problem } = this.shop;
    if (generation > MAX_GENERATIONS) throw new RunError(runawayMessage(problem));
    const photons = this.holdsPhotons(generation);
    if (!photons || problem.physics.pairs !== 'none')
      await this.move(photons ? 'movePhotons' : 'moveLeptons', generation, count);
    const { records } = await this.dispatch(
      photons ? 'finishPhotons' : 'finishLeptons',
      this.job(generation, count),
      0,
    );
    if (records > 0) this.records.push(await readRecords(this.shop.gpu, this.output, records, this.first));
  }

  private async move(kernel: 'moveLeptons' | 'movePhotons', generation: number, count: number): Promise<void> {
    const pacer = this.shop.pacers[kernel];
    const job = this.job(generation, count);
    let children = 0;
    while (job.count > 0) {
      job.rounds = pacer.rounds(job.count);
      const report = await this.dispatch(kernel, job, children);
      children = Math.min(report.children, job.childCapacity);
      pacer.learn(
        job.count,
        job.rounds,
        report.seconds,
        report.running > job.count / 2 && children < job.childCapacity,
      );
      job.count = report.running;
      [job.listIn, job.listOut] = [job.listOut, this.capacityOf(generation) - job.listOut];
      if (children > (job.count > 0 ? job.childCapacity / 2 : 0)) {
        await this.follow(generation + 1, children);
        children = 0;
      }
    }
  }
}
