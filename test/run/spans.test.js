import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOf, gapsIn, joinSpans, parseShard, shardSpan } from '../../host/run/primary-spans.ts';

const upTo = (max) => fc.integer({ min: 1, max });
const shardsOf = (count) => Array.from({ length: count }, (_, index) => ({ index, count }));

test('shards cover every primary of every point exactly once', () => {
  const covers = (count, particles, points) => {
    for (let point = 0; point < points; point++) {
      const spans = shardsOf(count).map((shard) => shardSpan(shard, particles, point, points));
      expect(joinSpans(spans)).toEqual([{ first: 0, count: particles }]);
    }
  };
  fc.assert(fc.property(upTo(40), fc.oneof(upTo(50), upTo(1e13)), upTo(9), covers), { seed: 1 });
});

test('no shard is empty while there are as many primaries as shards', () => {
  const noneEmpty = (count, particles, points) => {
    fc.pre(count <= particles * points);
    for (const shard of shardsOf(count)) {
      const spans = Array.from({ length: points }, (_, point) => shardSpan(shard, particles, point, points));
      expect(countOf(spans)).toBeGreaterThan(0);
    }
  };
  fc.assert(fc.property(upTo(40), upTo(12), upTo(9), noneEmpty), { seed: 1 });
});

test('with as many shards as points, each shard is one point', () => {
  const counts = shardsOf(3).map((shard) => [0, 1, 2].map((point) => shardSpan(shard, 7, point, 3).count).join());
  expect(counts).toEqual(['7,0,0', '0,7,0', '0,0,7']);
});

test('gaps and parts make up the whole', () => {
  const completes = (indices) => {
    const whole = { first: 10, count: 20 };
    const parts = indices.map((first) => ({ first, count: 1 }));
    expect(joinSpans([...parts, ...gapsIn(whole, parts)])).toEqual([whole]);
  };
  fc.assert(fc.property(fc.uniqueArray(fc.integer({ min: 10, max: 29 })), completes), { seed: 1 });
});

test.each(['7/7', '0/0', '-1/3', '1', '1.5/3', '/3', 'a/b', ''])('the shard "%s" is refused', (text) => {
  expect(() => parseShard(text)).toThrow(/must be I\/N/);
});
