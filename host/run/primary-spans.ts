// Sets of primaries, as ranges of their indices.

import { InputError } from '../../src/errors.ts';

export interface Span {
  first: number;
  count: number;
}

/** Shard `index` of `count`, counted from 0. */
export interface Shard {
  index: number;
  count: number;
}

const spanEnd = (span: Span): number => span.first + span.count;

export const countOf = (spans: Span[]): number => spans.reduce((sum, span) => sum + span.count, 0);

export const overlaps = (a: Span, b: Span): boolean => a.first < spanEnd(b) && b.first < spanEnd(a);

/** Sorts disjoint spans and joins those that touch. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { first, count } of spans.toSorted((a, b) => a.first - b.first)) {
    const last = joined.at(-1);
    if (last && spanEnd(last) === first) last.count += count;
    else if (count > 0) joined.push({ first, count });
  }
  return joined;
}

/** What `parts`, which lie inside `whole`, leave of it. */
export function gapsIn(whole: Span, parts: Span[]): Span[] {
  const gaps: Span[] = [];
  let first = whole.first;
  for (const part of [...joinSpans(parts), { first: spanEnd(whole), count: 0 }]) {
    if (part.first > first) gaps.push({ first, count: part.first - first });
    first = spanEnd(part);
  }
  return gaps;
}

export const describeSpans = (spans: Span[]): string =>
  `primaries ${spans.map((span) => `${span.first} to ${spanEnd(span) - 1}`).join(', ')}`;

export const describeShard = (shard: Shard): string => `${shard.index}/${shard.count}`;

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d{1,15})\/(\d{1,15})$/.exec(String(text).trim()) ?? []).map(Number);
  if (!(index < count)) {
    throw new InputError(`The shard "${text}" must be I/N with I from 0 to N - 1, such as 0/7 for the first of seven.`);
  }
  return { index, count };
}

/**
 * A shard's primaries in one point of a scan; a plain run is point 0 of 1. The points lie end to end, each as long as
 * the others, and the shards cut that line evenly: with as many shards as points, each shard is one point.
 */
export function shardSpan(shard: Shard, particles: number, point = 0, points = 1): Span {
  const [size, count] = [BigInt(particles), BigInt(shard.count)];
  const cut = (index: number): number => {
    const along = BigInt(index) * BigInt(points) - BigInt(point) * count;
    return Math.min(particles, Math.max(0, Number((size * along) / count)));
  };
  const first = cut(shard.index);
  return { first, count: cut(shard.index + 1) - first };
}
