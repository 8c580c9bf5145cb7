import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { countOf, joinSpans } from '../../host/run/primary-spans.ts';
import { nextCount } from '../../host/run/range-size.ts';
import { runRanges } from '../../host/run/schedule.ts';

const plain = { beam: { source: { kind: 'generated' } }, physics: { pairs: 'none' }, particleOutput: null };
const writing = { ...plain, particleOutput: {} };
const listed = { ...plain, beam: { source: { kind: 'listed' } } };

describe('the size of a range', () => {
  const sizeAfter = (setup, last) => nextCount(setup, 1000, { particles: 0, tallySeconds: 0, ...last });

  test('starts at the efficient count, or far below it for showers and particle output', () => {
    expect(nextCount(plain, 65536)).toBe(65536);
    expect(nextCount(writing, 65536)).toBe(128);
    const shower = (...pulses) => ({ ...plain, physics: { pairs: 'lcfa' }, fields: { pulses } });
    expect(nextCount(shower('one'), 65536)).toBe(128);
    expect(nextCount(shower('one', 'another'), 65536)).toBe(4);
  });

  test('is the whole number of batches that fits the target time', () => {
    expect(sizeAfter(plain, { count: 1000, seconds: 0.2 })).toBe(3000);
    expect(sizeAfter(plain, { count: 9000, seconds: 3 })).toBe(2000);
    expect(sizeAfter(plain, { count: 1000, seconds: 0 })).toBe(8000);
  });

  test('never shrinks below a batch for being slow, and grows towards one however slow', () => {
    expect(sizeAfter(plain, { count: 1000, seconds: 600 })).toBe(1000);
    expect(sizeAfter(plain, { count: 128, seconds: 600 })).toBe(256);
  });

  test('grows when tallies are slow to add', () => {
    expect(sizeAfter(plain, { count: 1000, seconds: 1, tallySeconds: 0.1 })).toBe(6000);
  });

  test('leaves room for two hardware batches that write their particles', () => {
    const batch = 2 ** 19;
    const last = { count: batch, seconds: 0.01, particles: 2 * batch, tallySeconds: 0 };
    expect(nextCount(writing, batch, last)).toBe(2 * batch);
  });

  test('bounds the particles and rows in memory', () => {
    expect(sizeAfter(writing, { count: 128, seconds: 0.01, particles: 2 ** 21 })).toBe(16);
    expect(sizeAfter(writing, { count: 1, seconds: 0.01, particles: 2 ** 21 })).toBe(1);
    expect(sizeAfter(listed, { count: 500_000, seconds: 0.01 })).toBe(262_000);
  });

  test("holds two of a card's batches of a beam file", () => {
    expect(nextCount(listed, 2 ** 19, { count: 2 ** 19, seconds: 0.01, particles: 0, tallySeconds: 0 })).toBe(2 ** 20);
  });
});

describe('engines pulling ranges', () => {
  const engine = (run) => ({ efficientCount: 10, run: async (work) => ({ work, ...(await run(work)) }) });
  const taking = (turns) =>
    engine(async () => {
      for (let turn = 0; turn <= turns; turn++) await nextTurn();
    });
  const whole = { first: 5, count: 20_000 };

  async function recorded(schedule) {
    const spans = [];
    const record = async (span, { work }, engine) => spans.push({ ...span, rows: work.rows, engine }) && 0;
    await runRanges({ setup: plain, todo: [whole], record, ...schedule });
    return spans;
  }

  test('a stalled engine leaves the rest of the work to the other', async () => {
    let release;
    const stalled = engine(() => new Promise((resolve) => (release = resolve)));
    const fast = engine(({ first, count }) => first + count === whole.first + whole.count && release());
    const spans = await recorded({ engines: [stalled, fast] });
    expect(joinSpans(spans)).toEqual([whole]);
    expect(countOf(spans.filter((span) => span.engine === stalled))).toBe(10);
  });

  test('with particle output, ranges are recorded in order, each with its own rows', async () => {
    const spans = await recorded({
      setup: { ...listed, particleOutput: {} },
      engines: [taking(15), taking(0), taking(4)],
      readRows: async (first, count) => [first, count],
    });
    expect(spans).toEqual(spans.toSorted((a, b) => a.first - b.first));
    expect(joinSpans(spans)).toEqual([whole]);
    for (const { first, count, rows } of spans) expect(rows).toEqual([first, count]);
  });

  test('only the gaps of an earlier run are filled', async () => {
    const todo = [
      { first: 3, count: 4 },
      { first: 100, count: 55 },
    ];
    expect(joinSpans(await recorded({ engines: [taking(0)], todo }))).toEqual(todo);
  });

  test('the next range starts before the last is recorded', async () => {
    const events = [];
    const engines = [engine(({ first }) => void events.push(`run ${first}`))];
    const record = async ({ first }) => events.push(`record ${first}`) && 0;
    await runRanges({ setup: plain, engines, todo: [{ first: 0, count: 20 }], record });
    expect(events).toEqual(['run 0', 'run 10', 'record 0', 'record 10']);
  });

  test('an engine is given its next range, rows and all, while it still computes one', async () => {
    let [underWay, release] = [0, () => {}];
    const overlapped = [];
    const engines = [
      engine(async ({ first, count }) => {
        overlapped.push(underWay++ > 0);
        release();
        const isInner = first > whole.first && first + count < whole.first + whole.count;
        if (isInner) await new Promise((resolve) => (release = resolve));
        underWay--;
      }),
    ];
    const spans = await recorded({ setup: listed, engines, readRows: async (first) => [first] });
    expect(joinSpans(spans)).toEqual([whole]);
    expect(overlapped.slice(2)).toEqual(Array(spans.length - 2).fill(true));
  });

  test('a failure ends the run without waiting for other engines', async () => {
    const engines = [engine(() => new Promise(() => {})), engine(() => Promise.reject(new Error('broken')))];
    await expect(recorded({ setup: writing, engines })).rejects.toThrow('broken');
  });

  test('an abort does not wait for the engine, but lets a record finish', async () => {
    const controller = new AbortController();
    const engines = [engine(({ first }) => first > whole.first && new Promise(() => {}))];
    let finished = false;
    async function record() {
      controller.abort(new Error('stopped'));
      finished = await nextTurn(true);
      return 0;
    }
    await expect(recorded({ engines, record, signal: controller.signal })).rejects.toThrow('stopped');
    expect(finished).toBe(true);
  });
});
