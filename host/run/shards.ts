// Surveying the folders to merge: what they hold, and whether it fits together.

import { dirname } from 'node:path';
import { InputError } from '../../src/errors.ts';
import type { Setup } from '../../src/setup.ts';
import { isFinished, type RunRecord, readSaved } from '../store/checkpoint.ts';
import { savedFilesIn } from '../store/folder.ts';
import { hasEarlierBins, numericsFor, numericsOf } from '../store/migrations.ts';
import {
  binDifferences,
  deckDifferences,
  type Identity,
  inputDifferences,
  listDifferences,
  methodDifferences,
  spelledAs,
} from './identity.ts';
import { describeShard, describeSpans, overlaps, type Span } from './primary-spans.ts';

/** A finished tally of one point, without its words. */
export interface Piece extends Identity {
  /** The folder that was named; `folder` is that of the point. */
  given: string;
  folder: string;
  file: string;
  record: RunRecord;
}

const MAX_NAMED = 30;

/** How to make a shard of this release like one of an earlier release. */
function cure(a: Piece, b: Piece, isRebinned: boolean): string {
  const age = ({ record }: Piece): number => record.method + (hasEarlierBins(record) ? 0 : 0.5);
  const [older, newer] = [a, b].sort((one, other) => age(one) - age(other));
  const settings = Object.entries(numericsFor(older.record.method));
  const isSameMethod = settings.every(([key, value]) => numericsOf(newer.record.deck)[key] === value);
  const options = isSameMethod ? [] : settings.map(([key, value]) => `--set numerics.${key}=${value}`);
  if (isRebinned && hasEarlierBins(older.record) && !hasEarlierBins(newer.record)) {
    options.push('--set numerics.bins=earlier');
  }
  if (options.length === 0) return '';
  return `\n${older.folder} was computed by Ritus ${older.record.ritus}. To use its method, run ${newer.given} again with --overwrite ${options.join(' ')}`;
}

function requireSame(a: Piece, b: Piece, differences: (sides: [string, string]) => string[]): void {
  const found = differences([`in ${a.folder}`, `in ${b.folder}`]);
  if (found.length === 0) return;
  const advice = cure(
    a,
    b,
    found.some((line) => line.startsWith('histograms.')),
  );
  throw new InputError(`${a.folder} and ${b.folder} are not shards of one run:${listDifferences(found)}${advice}`);
}

/** `histograms` are those of `model`, which may not have recorded them. */
export const requireSameBins = (model: Piece, histograms: unknown, piece: Piece): void =>
  requireSame(model, piece, (sides) => binDifferences(histograms, piece.record.histograms, sides));

/** All the pieces followed the deck of the first. `unusable` says which folders have nothing finished to give. */
export async function findPieces(folders: string[]): Promise<{ pieces: Piece[]; unusable: string[] }> {
  const pieces: Piece[] = [];
  const unusable: string[] = [];
  for (const given of folders) {
    const files = await savedFilesIn(given).catch(() => null);
    if (!files?.length) unusable.push(files ? `${given} holds no saved run` : `${given} is not a readable folder`);
    for (const file of files ?? []) {
      const folder = dirname(file);
      if (!isFinished(folder)) {
        unusable.push(`${folder} is unfinished; run it again with --resume`);
        continue;
      }
      const { record, tally } = await readSaved(file);
      pieces.push({ given, folder, file, record, tally: { sections: tally.sections } });
    }
  }
  const openKeys = ({ record }: Piece) => Object.values(numericsOf(record.deck)).filter((key) => key === 'auto').length;
  pieces.sort((a, b) => a.record.method - b.record.method || openKeys(a) - openKeys(b));
  for (const piece of pieces) {
    const { deck } = pieces[0].record;
    requireSame(pieces[0], piece, (sides) => deckDifferences(deck, spelledAs(deck, piece.record), sides));
  }
  return { pieces, unusable };
}

function describePiece({ folder, record: { shards } }: Piece): string {
  return `${folder} (${shards.length > 0 ? `shard ${shards.map(describeShard).join(', ')}` : 'a whole run'})`;
}

/** The pieces of one point in index order, provided that they can be added. */
export function orderPieces(setup: Setup, pieces: Piece[]): Piece[] {
  const [first] = pieces;
  for (const piece of pieces) {
    requireSame(first, piece, (sides) => [
      ...inputDifferences(first.record.beam_digest, piece.record.beam_digest),
      ...methodDifferences(setup, first, piece, sides),
    ]);
  }
  const spans = pieces.flatMap((piece) => piece.record.done.map((span) => ({ piece, span })));
  spans.sort((a, b) => a.span.first - b.span.first);
  for (const [index, { piece, span }] of spans.entries()) {
    const before = spans[index - 1];
    if (before && overlaps(before.span, span)) {
      const pair = `${describePiece(before.piece)} and ${describePiece(piece)}`;
      throw new InputError(`${pair} overlap: both hold primary ${span.first}. Give each shard once.`);
    }
  }
  return [...new Set(spans.map(({ piece }) => piece))];
}

/** Names the missing shards where all were cut alike, and otherwise the missing primaries. */
export function describeMissing(pieces: Piece[], gaps: { where: string; spans: Span[] }[]): string[] {
  const shards = pieces.flatMap(({ record }) => record.shards);
  const count = shards[0]?.count;
  const present = new Set(shards.map(({ index }) => index));
  if (!shards.every((shard) => shard.count === count) || !(present.size < count)) {
    return gaps.map(({ where, spans }) => `missing: ${describeSpans(spans)}${where && ` at ${where}`}`);
  }
  const names: string[] = [];
  for (let index = 0; index < count && names.length < MAX_NAMED; index++) {
    if (!present.has(index)) names.push(describeShard({ index, count }));
  }
  const more = count - present.size - names.length;
  return [`missing: shard${names.length > 1 ? 's' : ''} ${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}`];
}
