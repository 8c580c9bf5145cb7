// What `ritus merge` does: add the exact tallies of shards.

import { realpath, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { distinctEngines } from '../../src/engine.ts';
import { InputError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { tableNames } from '../../src/report/track-files.ts';
import type { Result } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { addTally } from '../../src/tally/sums.ts';
import { type DeckInput, type LoadedDeck, loadDeck } from '../load/deck.ts';
import { prepare } from '../load/prepare.ts';
import { type Point, pointsOf } from '../load/scan-points.ts';
import { encodeSaved, readSaved, type Saved, TALLY_FILE } from '../store/checkpoint.ts';
import { clearFolder, holdFolder, makeFolder, requireUnused } from '../store/folder.ts';
import { hasEarlierBins, withEarlierBins, withHistograms, withoutSpreadSums } from '../store/migrations.ts';
import { mergeParticleFiles, PARTICLE_FILE } from '../store/particles/write.ts';
import { shardFolders } from '../store/shard-folders.ts';
import { describeValues, gatherResults } from './gather.ts';
import { inputDifferences, inputDigest, listDifferences } from './identity.ts';
import { type MergeOptions, validateMergeOptions } from './options.ts';
import { writeResult, writeScan } from './outputs.ts';
import { countOf, gapsIn, joinSpans } from './primary-spans.ts';
import { particlesWritten, resultOf } from './result.ts';
import { describeMissing, findPieces, orderPieces, type Piece, requireSameBins } from './shards.ts';

/** One point and the pieces of it that were found, if any. */
interface Group {
  point: Point;
  deck: Result['deck'];
  problem: Problem;
  pieces: Piece[];
}

/** A tally's words mean nothing without the bins that it was made with, whatever this release would choose. */
function binnedAs(piece: Piece | undefined, loaded: LoadedDeck): LoadedDeck {
  if (!piece) return loaded;
  const held = hasEarlierBins(piece.record) ? withEarlierBins(loaded) : loaded;
  return piece.record.histograms ? withHistograms(held, piece.record.histograms) : held;
}

async function groupOf(point: Point, all: Piece[]): Promise<Group> {
  const own = all.filter(({ record }) => record.point === point.index);
  const model = own.find(({ record }) => hasEarlierBins(record)) ?? own.at(0);
  const { deck, problem, beam } = await prepare(binnedAs(model, point.loaded), all[0].record.method);
  await beam?.close();
  const [changed] = own.length > 0 ? inputDifferences(own[0].record.beam_digest, inputDigest(problem)) : [];
  if (changed) throw new InputError(`Cannot merge: since ${own[0].folder} was run, ${changed}.`);
  if (model) for (const piece of own) requireSameBins(model, deck.histograms, piece);
  return { point, deck, problem, pieces: orderPieces(problem, own) };
}

async function addPieces({ pieces, problem }: Group): Promise<Saved> {
  const isAlike = pieces.every(({ tally }) => tally.sections.length === pieces[0].tally.sections.length);
  async function read({ file }: Piece) {
    const { tally } = await readSaved(file);
    return isAlike ? tally : withoutSpreadSums(tally);
  }
  const tally = await read(pieces[0]);
  for (const piece of pieces.slice(1)) addTally(tally, await read(piece));
  const records = pieces.map((piece) => piece.record);
  const written = records.flatMap((one) => particlesWritten(one) ?? []);
  const done = joinSpans(records.flatMap(({ done }) => done));
  return {
    tally,
    record: {
      ...records[0],
      shards: countOf(done) < problem.beam.particles ? records.flatMap(({ shards }) => shards) : [],
      assigned: done,
      done,
      engines: distinctEngines(records.flatMap(({ engines }) => engines)),
      wall_s: records.reduce((sum, { wall_s }) => sum + wall_s, 0),
      particles: written.length > 0 ? { rows: written.reduce((a, b) => a + b) } : {},
    },
  };
}

async function mergeGroup(group: Group, out?: string): Promise<Result> {
  const saved = await addPieces(group);
  const result = resultOf(group.deck, group.problem, saved);
  if (!out) return result;
  const folder = join(out, group.point.folder);
  await makeFolder(folder);
  const sources = group.pieces.map((piece) => piece.folder);
  if (group.problem.particleOutput) await mergeParticleFiles(sources, folder, group.problem);
  await writeResult(folder, result, [[TALLY_FILE, encodeSaved(saved)]]);
  if (!group.problem.particleOutput) await rm(join(folder, PARTICLE_FILE), { force: true });
  return result;
}

async function makeRoom(out: string, folders: string[], { point, problem }: Group, overwrite?: boolean): Promise<void> {
  const sources = await Promise.all(folders.map((folder) => realpath(folder).catch(() => null)));
  if (sources.includes(await realpath(out)))
    throw new InputError(`${out} is one of the shards. Merge into another folder.`);
  if (overwrite) return clearFolder(out, point.index === null);
  const histograms = problem.histograms.map(({ name }) => name);
  await requireUnused(
    out,
    tableNames(histograms, problem.tracks),
    'Choose another folder, or add --overwrite to replace it.',
  );
}

/** Adds the shards that are, or are in, the `given` folders. The result is that of the whole run, or the table of the whole scan. */
export async function merge(given: string[], options: MergeOptions = {}): Promise<Result | ScanResult> {
  validateMergeOptions(options);
  const { out, overwrite, partial } = options;
  const folders = await shardFolders(given, out);
  const { pieces, unusable } = await findPieces(folders);
  if (pieces.length === 0) throw new InputError(`There is no finished shard to merge.${listDifferences(unusable)}`);

  const loaded = await loadDeck(pieces[0].record.deck as DeckInput);
  const groups: Group[] = [];
  for (const point of pointsOf(loaded)) groups.push(await groupOf(point, pieces));
  const gaps = groups.flatMap(({ point, problem, pieces }) => {
    const held = pieces.flatMap(({ record }) => record.done);
    const spans = gapsIn({ first: 0, count: problem.beam.particles }, held);
    return spans.length > 0 ? { where: describeValues(point.values), spans } : [];
  });
  const faults = [...(gaps.length > 0 ? describeMissing(pieces, gaps) : []), ...unusable];
  if (faults.length > 0 && !partial) {
    throw new InputError(`Cannot merge:${listDifferences(faults)}\nTo merge just the finished shards, add --partial.`);
  }

  const found = groups.filter((group) => group.pieces.length > 0);
  async function complete(): Promise<Result | ScanResult> {
    if (out) await makeRoom(out, folders, found[0], overwrite);
    const finished: { point: Point; result: Result }[] = [];
    for (const group of found) finished.push({ point: group.point, result: await mergeGroup(group, out) });
    const result = gatherResults(loaded, groups.length, finished);
    if (out && result.format === 'ritus-scan') await writeScan(out, result);
    return result;
  }
  return out ? holdFolder(out, {}, complete) : complete();
}
