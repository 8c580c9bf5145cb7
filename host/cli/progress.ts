// Progress on standard error: a bar on a terminal, occasional plain lines in a log.

import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import { formatCount } from '../../src/report/summary.ts';

export interface ProgressDisplay {
  /** `done` of `total`. The rate counts from the first call, so call it once before the work starts. */
  update(done: number, total: number): void;
  /** Prints a line of its own without spoiling the bar. */
  note(line: string): void;
  stop(): void;
}

/** In a log, the pause between lines doubles from the first to the longest; in s. */
const FIRST_PAUSE = 5;
const LONGEST_PAUSE = 300;

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function startBar(stream: NodeJS.WriteStream): SingleBar {
  const { SingleBar, Presets }: typeof import('cli-progress') = createRequire(import.meta.url)('cli-progress');
  const options = { stream, format: '{bar} {text}', barsize: 16, clearOnComplete: true, linewrap: true };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(1, 0, { text: '' });
  return bar;
}

/** `unit` is a plural, such as "particles". */
export function showProgress(unit: string, stream: NodeJS.WriteStream = process.stderr): ProgressDisplay {
  let start: { time: number; done: number } | undefined;
  let bar: SingleBar | undefined;
  let nextLine = FIRST_PAUSE;

  function stop(): void {
    bar?.stop();
    bar = undefined;
  }

  function update(done: number, total: number): void {
    const time = performance.now() / 1000;
    start ??= { time, done };
    const elapsed = time - start.time;
    let text = `${Math.floor((100 * done) / total)}% of ${formatCount(total)} ${unit}`;
    if (done > start.done && elapsed > 0) {
      const rate = (done - start.done) / elapsed;
      text += `, ${rate < 100 ? rate.toPrecision(2) : formatCount(Number(rate.toPrecision(3)))}/s, ${formatDuration((total - done) / rate)} left`;
    }
    if (stream.isTTY) {
      bar ??= startBar(stream);
      bar.update(done / total, { text });
    } else if (elapsed >= nextLine) {
      stream.write(`${text}\n`);
      nextLine = elapsed + Math.min(elapsed, LONGEST_PAUSE);
    }
  }

  function note(line: string): void {
    stop();
    stream.write(`${line}\n`);
  }

  return { update, note, stop };
}
