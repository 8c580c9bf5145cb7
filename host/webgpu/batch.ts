// Follows one batch of primaries and all its descendants. Each generation has a bounded queue on the device, and is
// followed only when that is nearly full or nothing is left to add to it, so that dispatches are few and wide.
// Parents that find the queue full wait, so no particle is ever dropped.

import { packSpectrum } from '../../shaders/beam/sample.ts';
import { ALL_PARTICLES, type Job } from '../../shaders/kernels/buffers.ts';
import { type Kernel, WORKGROUP } from '../../shaders/program.ts';
import { queuesPhotons } from '../../shaders/tally/photons.ts';
import type { Activity, Work } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import { splitId } from '../../src/physics/random.ts';
import { followsPhotons, MAX_GENERATIONS, type Problem, runawayMessage } from '../../src/plan/problem.ts';
import { rowLengthOf } from '../../src/setup.ts';
import type { Records } from '../../src/tally/particles.ts';
import type { Gpu } from './device.ts';
import { type Dispatch, Dispatcher, MAX_TURNS, type Report } from './dispatcher.ts';
import { checkFaults } from './faults.ts';
import { Generation } from './generation.ts';
import type { Kernels } from './kernels.ts';
import { type Pace, Pacer } from './pacer.ts';
import { readRecords, recordBytes } from './records.ts';

/** What all batches of one problem share. */
export interface Workshop {
  gpu: Gpu;
  problem: Problem;
  kernels: Kernels;
  pace: Pace;
  batchSize: number;
  queueSize: number;
}

/** Where a batch's findings go. */
export interface Destination {
  tally: GPUBuffer;
  /** Of the particles that the deck asks for. */
  records: Records[];
  /** Called after each dispatch; `particles` counts those that this one brought to their end. */
  onTurn(turn: Required<Pick<Activity, 'particles' | 'moving' | 'step'>>): void;
}

/** Places in a new queue for each parent, and the fewest in all. It grows by GROWTH whenever it proves too small. */
const FIRST_ROOM = { photons: 16, leptons: 0.25, least: 4096 };
const GROWTH = 4;

/** Queues halve every few generations, down to a sixteenth, so that a deep shower stays within memory. */
const queueLimit = (queueSize: number, generation: number): number =>
  2 * Math.ceil(queueSize / 2 ** (1 + Math.min(Math.floor(generation / 4), 4)));

export class BatchRunner {
  readonly dispatcher: Dispatcher;
  private readonly shop: Workshop;
  private readonly input: GPUBuffer;
  private readonly output: GPUBuffer;
  private readonly generations: Generation[] = [];
  private readonly pacers = new Map<Kernel, Pacer>();
  private first = 0;
  private destination!: Destination;

  constructor(shop: Workshop) {
    const { gpu, problem, kernels, batchSize, queueSize } = shop;
    this.shop = shop;
    this.dispatcher = new Dispatcher(gpu, kernels, problem.physics.pairs === 'none' ? 0 : batchSize);
    const spectrum = packSpectrum(problem.beam);
    const rowBytes = problem.beam.source.kind === 'listed' ? 4 * rowLengthOf(problem.beam.source) * batchSize : 0;
    this.input = spectrum ? gpu.write(gpu.storage(spectrum.byteLength), spectrum) : gpu.storage(rowBytes);
    const mostRecords = queuesPhotons(problem) ? Math.max(batchSize, queueSize + 1) : batchSize;
    this.output = gpu.storage(problem.particleOutput ? recordBytes(problem) * mostRecords : 0);
  }

  /** The last kernels may still be running when this returns; their faults are left in `dispatcher.control`. */
  async run({ first, count, rows }: Work, destination: Destination): Promise<void> {
    this.first = first;
    this.destination = destination;
    if (rows) this.shop.gpu.write(this.input, new Float32Array(rows));
    this.at(0).grow(count);
    this.at(0).count = count;
    this.dispatcher.send(this.dispatchOf('launch', this.job(0)));
    for (const [generation, queue] of this.generations.entries()) {
      if (queue.count > 0) await this.follow(this.job(generation));
    }
  }

  private at(generation: number): Generation {
    const { gpu, problem, batchSize, queueSize } = this.shop;
    const limit = generation === 0 ? batchSize : queueLimit(queueSize, generation);
    this.generations[generation] ??= new Generation(gpu, problem, limit);
    return this.generations[generation];
  }

  private holdsPhotons(generation: number): boolean {
    return (generation % 2 === 0) === (this.shop.problem.beam.species === 'photon');
  }

  private spawns(generation: number): boolean {
    const { problem } = this.shop;
    return this.holdsPhotons(generation) ? problem.physics.pairs !== 'none' : queuesPhotons(problem);
  }

  /** For all the particles in a generation's queue. */
  private job(generation: number): Job {
    const [seedLow, seedHigh] = splitId(this.shop.problem.numerics.seed);
    const [firstLow, firstHigh] = splitId(this.first);
    const { count, capacity } = this.at(generation);
    const lists = { listIn: ALL_PARTICLES, listOut: 0, listHanded: 2 * capacity };
    return { seedLow, seedHigh, firstLow, firstHigh, count, rounds: 0, ...lists, childCapacity: 0, generation };
  }

  private dispatchOf(kernel: Kernel, job: Job): Dispatch {
    const { dispatcher, input, output } = this;
    const { tally } = this.destination;
    const [own, next] = [this.at(job.generation), this.at(job.generation + 1)];
    const shared = { job: dispatcher.job, control: dispatcher.control, input, output, tally };
    const group =
      own.groups.get(tally) ?? this.shop.kernels.bind({ ...shared, ...own.buffers, children: next.particles });
    own.groups.set(tally, group);
    return { kernel, group, job: { ...job, childCapacity: next.capacity }, children: next.count, handed: own.handed };
  }

  private async dispatch(dispatches: Dispatch[]): Promise<Report[]> {
    const reports = await this.dispatcher.run(dispatches);
    for (const { faults } of reports) checkFaults(faults, this.shop.problem);
    return reports;
  }

  /** Takes a generation to its end and empties its queue. `job` names those of its particles that have yet to move. */
  private async follow(job: Job): Promise<void> {
    const { problem } = this.shop;
    if (job.generation > MAX_GENERATIONS) throw new RunError(runawayMessage(problem));
    if (!this.holdsPhotons(job.generation)) await this.moveLeptons(job);
    else if (followsPhotons(problem)) await this.move('movePhotons', job);
    await this.finish(job.generation);
  }

  private async moveLeptons(job: Job): Promise<void> {
    if (this.shop.problem.pushing !== 'averaged') return this.move('moveLeptons', job);
    await this.move('glideLeptons', job);
    const own = this.at(job.generation);
    await this.move('moveLeptons', { ...job, count: own.handed, listIn: job.listHanded, listOut: 0 });
    own.handed = 0;
  }

  private async move(kernel: Kernel, job: Job): Promise<void> {
    while (job.count > 0) {
      await this.makeRoomForChildren(job.generation, job.count);
      const turns = this.pace(kernel, job);
      if (this.willFillWithPhotons(job, turns)) await this.moveWithPhotons(kernel, job, turns);
      else this.takeIn(kernel, job, await this.dispatch(this.turnsOf(kernel, job, turns)));
    }
  }

  /** Leptons' turns and the first ones of their photons, with no read-back between them. */
  private async moveWithPhotons(kernel: Kernel, job: Job, turns: number): Promise<void> {
    const queue = this.at(job.generation + 1);
    const photons = { ...this.job(job.generation + 1), count: queue.capacity };
    await this.makeRoomForChildren(photons.generation, photons.count);
    const photonTurns = this.pace('movePhotons', photons);
    const reports = await this.dispatch([
      ...this.turnsOf(kernel, job, turns),
      ...this.turnsOf('movePhotons', photons, photonTurns, 'children'),
    ]);
    this.takeIn(kernel, job, reports.slice(0, turns));
    if (queue.count === 0) return;
    photons.count = queue.count;
    this.takeIn('movePhotons', photons, reports.slice(turns));
    await this.follow(photons);
  }

  private willFillWithPhotons({ generation, count, rounds }: Job, turns: number): boolean {
    if (this.holdsPhotons(generation) || this.shop.problem.physics.pairs === 'none') return false;
    const { capacity, limit, count: queued } = this.at(generation + 1);
    const expected = queued + count * rounds * turns * this.at(generation).fertility;
    return capacity === limit && capacity % WORKGROUP === 0 && expected > capacity / 2;
  }

  /** Each turn moves the particles that the one before it listed. */
  private turnsOf(kernel: Kernel, job: Job, turns: number, takes?: Dispatch['takes']): Dispatch[] {
    const dispatch = { ...this.dispatchOf(kernel, job), takes };
    return turns > 1 ? [dispatch, ...this.turnsOf(kernel, this.nextTurn(job), turns - 1, 'running')] : [dispatch];
  }

  private nextTurn(job: Job): Job {
    return { ...job, listIn: job.listOut, listOut: this.at(job.generation).capacity - job.listOut };
  }

  private async makeRoomForChildren(generation: number, parents: number): Promise<void> {
    if (!this.spawns(generation)) return;
    const next = this.at(generation + 1);
    const each = this.holdsPhotons(generation) ? FIRST_ROOM.leptons : FIRST_ROOM.photons;
    const wanted = Math.max(each * parents, FIRST_ROOM.least, next.isCrowded ? GROWTH * next.capacity : 0);
    if (next.grow(wanted)) this.at(generation).groups.clear();
    if (next.isCrowded) await this.follow(this.job(generation + 1));
  }

  private pacerOf(kernel: Kernel): Pacer {
    const pacer = this.pacers.get(kernel) ?? new Pacer(this.shop.kernels.maxRounds, this.shop.pace);
    this.pacers.set(kernel, pacer);
    return pacer;
  }

  /**
   * Sets the job's rounds, and returns how many turns share a read-back: several where a turn can afford few rounds.
   * Leptons take no more rounds than will fill the queue, since each that finds it full has wasted an emission.
   */
  private pace(kernel: Kernel, job: Job): number {
    const { generation, count, listIn } = job;
    const [{ fertility }, next] = [this.at(generation), this.at(generation + 1)];
    const isLimited = fertility > 0 && !this.holdsPhotons(generation);
    const filling = isLimited ? Math.ceil((next.capacity - next.count) / (count * fertility)) : Infinity;
    job.rounds = Math.min(this.pacerOf(kernel).rounds(count, listIn === ALL_PARTICLES), filling);
    return Math.ceil(Math.min(filling, MAX_TURNS) / job.rounds);
  }

  /** Makes `job` name the particles that go on after these turns. */
  private takeIn(kernel: Kernel, job: Job, reports: Report[]): void {
    const [own, next] = [this.at(job.generation), this.at(job.generation + 1)];
    let made = next.count;
    for (const { running, children, handed, step, seconds } of reports) {
      const { count, rounds } = job;
      if (count === 0) return;
      // The count of children runs on when the queue is full, by at least one for each parent that has to wait.
      const waiting = Math.min(Math.max(children - Math.max(made, next.capacity), 0), running);
      this.pacerOf(kernel).learn({ count, rounds, isFirst: job.listIn === ALL_PARTICLES }, running - waiting, seconds);
      own.fertility = (children - made) / (count * rounds);
      made = children;
      next.count = Math.min(children, next.capacity);
      Object.assign(job, this.nextTurn(job), { count: running });
      this.destination.onTurn({ particles: count - running - (handed - own.handed), moving: running, step });
      own.handed = handed;
    }
  }

  private async finish(generation: number): Promise<void> {
    const { problem } = this.shop;
    const photons = this.holdsPhotons(generation);
    const dispatch = this.dispatchOf(photons ? 'finishPhotons' : 'finishLeptons', this.job(generation));
    this.at(generation).count = 0;
    const isRecorded = problem.particleOutput?.species.some((species) => (species === 'photon') === photons);
    if (!isRecorded) return this.dispatcher.send(dispatch);
    const [{ records }] = await this.dispatch([dispatch]);
    if (records > 0) this.destination.records.push(await readRecords(this.shop, this.output, records, this.first));
  }
}
