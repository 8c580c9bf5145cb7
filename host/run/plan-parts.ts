// Which primaries of which points a run is to compute.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { lasersOf } from '../../src/deck/rules.ts';
import { InputError } from '../../src/errors.ts';
import type { LoadedDeck } from '../load/deck.ts';
import { type Prepared, prepare } from '../load/prepare.ts';
import type { Point } from '../load/scan-points.ts';
import { VERSION } from '../package.ts';
import type { RunRecord } from '../store/checkpoint.ts';
import { unlessAborted } from './abort.ts';
import { inputDigest } from './identity.ts';
import type { WatchedOptions } from './options.ts';
import { parseShard, shardSpan } from './primary-spans.ts';

/** One point, or a shard's share of it. */
export interface Part extends Omit<Prepared, 'setup'> {
  point: Point;
  /** As it stands before any primary is run; it is assigned one span. */
  record: RunRecord;
}

/** The points of the shard, all planned before any is run so that a bad one is refused at once. */
export async function planParts(
  loaded: LoadedDeck,
  points: Point[],
  options: WatchedOptions,
  method: number,
): Promise<Part[]> {
  const shard = parseShard(options.shard ?? '0/1');
  const parts: Part[] = [];
  for (const point of points) {
    const spanOf = (particles: number) => shardSpan(shard, particles, point.index ?? 0, points.length);
    if (spanOf(shard.count).count === 0) continue;
    const hasLaserFile = lasersOf(point.loaded.deck).some(([, { file }]) => file !== undefined);
    const stage = point.loaded.deck.beam.file
      ? 'Reading the beam file'
      : hasLaserFile
        ? 'Reading the laser file'
        : 'Planning';
    options.onStage?.(point.index === null ? stage : `${stage} for point ${point.index + 1} of ${points.length}`);
    // Planning a long scan would otherwise keep signals from being heard.
    await nextTurn();
    const { deck, problem, beam } = await unlessAborted(prepare(point.loaded, method), options.signal, (late) =>
      late.beam?.close(),
    );
    const span = spanOf(problem.beam.particles);
    // A scan may have more points than files can be open; each opens its beam again when its turn comes.
    const staysOpen = point.index === null && span.count > 0;
    if (!staysOpen) await beam?.close();
    if (span.count === 0) continue;
    const unwritten = problem.particleOutput && !options.out ? ['No particles were written: that needs `out`.'] : [];
    parts.push({
      point,
      deck,
      problem: options.out ? problem : { ...problem, particleOutput: null },
      beam: staysOpen ? beam : null,
      record: {
        ritus: VERSION,
        method,
        deck: point.index === null ? deck : loaded.deck,
        point: point.index,
        beam_digest: inputDigest(problem),
        derived: problem.derived,
        reference_energy: problem.referenceEnergy,
        probes: problem.probes,
        histograms: deck.histograms,
        warnings: [...problem.warnings, ...unwritten],
        shards: shard.count > 1 ? [shard] : [],
        assigned: [span],
        done: [],
        engines: [],
        wall_s: 0,
        particles: {},
      },
    });
  }
  if (parts.length > 0) return parts;
  throw new InputError(`Shard ${options.shard} would have no primaries. Use fewer shards or more particles.`);
}

export async function reopenBeam(part: Part): Promise<void> {
  if (part.beam || part.problem.beam.source.kind !== 'listed') return;
  const { beam, problem } = await prepare(part.point.loaded, part.record.method);
  part.beam = beam;
  if (inputDigest(problem) !== part.record.beam_digest) {
    throw new InputError(
      `The beam file${problem.derived.laser_files ? ' or a laser file' : ''} changed during the scan.`,
    );
  }
}

export async function closeBeam(part: Part): Promise<void> {
  await part.beam?.close();
  part.beam = null;
}
