import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { showProgress } from '../../host/cli/progress.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function inLog() {
  const lines = [];
  return { lines, progress: showProgress('primaries', { write: (line) => lines.push(line.trim()) }) };
}

test('a slow start is named once, within two seconds', () => {
  const { lines, progress } = inLog();
  progress.begin('Planning');
  vi.advanceTimersByTime(1500);
  expect(lines).toEqual(['Planning']);
  vi.advanceTimersByTime(60_000);
  progress.stop();
  expect([lines, vi.getTimerCount()]).toEqual([['Planning'], 0]);
});

test('a slow range shows the work in hand, and its finished primaries count', () => {
  const { lines, progress } = inLog();
  progress.begin('Planning');
  progress.update(0, 100);
  progress.watch([{ primaries: 0, particles: 0, moving: 100, step: 5000 }]);
  vi.advanceTimersByTime(1500);
  progress.watch([{ primaries: 0, particles: 1200, moving: 7, step: 90 }]);
  vi.advanceTimersByTime(1500);
  progress.watch([{ primaries: 29, steps: 123_456 }]);
  vi.advanceTimersByTime(3000);
  progress.update(60, 100);
  vi.advanceTimersByTime(6000);
  expect(lines).toEqual([
    '0% of 100 primaries (in hand: 100 at step 5,000)',
    '0% of 100 primaries (in hand: 1,200 particles done, 7 at step 90)',
    '29% of 100 primaries (in hand: 123,456 steps)',
    '60% of 100 primaries, 10/s, 4.0 s left',
  ]);
});
