// What a run has gathered so far, and its way to the disk.

import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { EngineInfo, Outcome } from '../../src/engine.ts';
import { distinctEngines } from '../../src/engine.ts';
import { RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Result } from '../../src/results/result.ts';
import { addTally } from '../../src/tally/sums.ts';
import { now } from '../clock.ts';
import { reasonFor, replaceFile, writeFiles } from '../store/atomic.ts';
import { CHECKPOINT_FILE, encodeSaved, type Saved, TALLY_FILE } from '../store/checkpoint.ts';
import { makeFolder } from '../store/folder.ts';
import type { Lock } from '../store/lock.ts';
import {
  openParticleWriter,
  PARTICLE_FILE,
  type ParticleWriter,
  removeParticleSpool,
} from '../store/particles/write.ts';
import { writeResult } from './outputs.ts';
import { joinSpans, type Span } from './primary-spans.ts';

export interface Store {
  folder: string;
  lock: Lock;
  /** In s. */
  checkpointEvery: number;
  /** Given how many more primaries are on the disk. */
  onSaved(primaries: number): void;
}

/** One call at a time. Without a store it only adds. */
export class Ledger {
  readonly saved: Saved;
  readonly #store?: Store;
  #particles?: ParticleWriter;
  /** When the run would have started, had it never been interrupted. */
  readonly #start: number;
  #lastSave = now();
  /** Whole ranges were added since the last checkpoint, and nothing has failed halfway. */
  #worthSaving = false;
  #unsaved = 0;

  constructor(saved: Saved, store?: Store) {
    this.saved = saved;
    this.#store = store;
    this.#start = now() - saved.record.wall_s;
  }

  async open(setup: Problem): Promise<void> {
    await this.#write(async (folder) => {
      await makeFolder(folder);
      if (setup.particleOutput) this.#particles = await openParticleWriter(folder, setup, this.saved.record.particles);
    });
  }

  /** Returns the seconds that adding the tally took. */
  async add(span: Span, { tally, records }: Outcome, engine: EngineInfo): Promise<number> {
    const { record } = this.saved;
    this.#worthSaving = false;
    if (records) await this.#write(async () => this.#particles?.append(records));
    const start = now();
    addTally(this.saved.tally, tally);
    const seconds = now() - start;
    record.done = joinSpans([...record.done, span]);
    record.engines = distinctEngines([...record.engines, engine]);
    record.wall_s = now() - this.#start;
    this.#unsaved += span.count;
    this.#worthSaving = true;
    if (this.#store && now() - this.#lastSave >= this.#store.checkpointEvery) await this.save();
    return seconds;
  }

  /** Writes a checkpoint, if there is anything new and sound to write. */
  async save(): Promise<void> {
    if (!this.#worthSaving) return;
    this.#worthSaving = false;
    await this.#write(async (folder) => {
      if (this.#particles) this.saved.record.particles = await this.#particles.mark();
      await writeFiles(folder, new Map([[CHECKPOINT_FILE, encodeSaved(this.saved)]]));
    });
    this.#store?.onSaved(this.#unsaved);
    this.#unsaved = 0;
    this.#lastSave = now();
  }

  /** After the last `save`. Every step can be redone from the checkpoint, until the rename declares the run finished. */
  async publish(result: Result): Promise<void> {
    await this.#write(async (folder) => {
      await this.#particles?.finish();
      await writeResult(folder, result);
      if (!this.#particles) await rm(join(folder, PARTICLE_FILE), { force: true });
      await replaceFile(join(folder, CHECKPOINT_FILE), join(folder, TALLY_FILE));
      await this.close();
      await removeParticleSpool(folder);
    });
  }

  async close(): Promise<void> {
    await this.#particles?.close();
    this.#particles = undefined;
  }

  async #write(action: (folder: string) => Promise<void>): Promise<void> {
    if (!this.#store) return;
    const { folder, lock } = this.#store;
    await lock.verify();
    await action(folder).catch((error) => {
      throw error.syscall ? new RunError(`Cannot write to ${folder}: ${reasonFor(error)}.`) : error;
    });
  }
}
