// Progress on standard error: a bar on a terminal, occasional plain lines in a log.

import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import type { Activity } from '../../src/engine.ts';
import { roundTo } from '../../src/input/numbers.ts';
import { describeActivity, formatDuration, formatPercent } from '../../src/report/progress.ts';
import { formatCount } from '../../src/report/summary.ts';
import { now } from '../clock.ts';

interface ProgressDisplay {
  /** Says what is going on until the first `update`, should that be long in coming. */
  begin(stage: string): void;
  /** `done` of `total`. The rate counts from the first call, so call it once before the work starts. */
  update(done: number, total: number): void;
  /** Between updates, the work on ranges that are under way. */
  watch(ranges: Activity[]): void;
  /** Prints a line of its own without spoiling the bar. */
  note(line: string): void;
  stop(): void;
}

/** In a log, the pause between lines doubles from the first to the longest; in s. */
const FIRST_PAUSE = 1.2;
const LONGEST_PAUSE = 300;
/** After this long without an update, the work in hand is spelt out; in s. */
const QUIET = 1;
const REFRESH_MS = 200;

interface Count {
  done: number;
  total: number;
  time: number;
}

function startBar(stream: NodeJS.WriteStream, text: string): SingleBar {
  const { SingleBar, Presets }: typeof import('cli-progress') = createRequire(import.meta.url)('cli-progress');
  const options = { stream, format: '{bar} {text}', barsize: 16, clearOnComplete: true, linewrap: true };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(1, 0, { text });
  return bar;
}

/** `unit` is a plural, such as "particles". */
export function showProgress(unit: string, stream: NodeJS.WriteStream = process.stderr): ProgressDisplay {
  let first: Count | undefined;
  let last: Count | undefined;
  let fraction = 0;
  let bar: SingleBar | undefined;
  let timer: NodeJS.Timeout | undefined;
  let began: number | undefined;
  let nextLine = FIRST_PAUSE;
  let [text, written] = ['', ''];

  function render(): void {
    began ??= now();
    const elapsed = now() - began;
    if (stream.isTTY) {
      bar ??= startBar(stream, text);
      bar.update(fraction, { text });
    } else if (elapsed >= nextLine && text !== written) {
      stream.write(`${text}\n`);
      written = text;
      nextLine = elapsed + Math.min(Math.max(now() - (first?.time ?? began), FIRST_PAUSE), LONGEST_PAUSE);
    }
  }

  function show({ done, total, time }: Count, finished: number, detail: string): void {
    fraction = Math.max(fraction, (done + finished) / total);
    text = `${formatPercent(100 * fraction)}% of ${formatCount(total)} ${unit}`;
    if (detail) text += ` (in hand: ${detail})`;
    if (first && done > first.done && time > first.time) {
      const rate = (done - first.done) / (time - first.time);
      const shown = rate < 100 ? rate.toPrecision(2) : formatCount(roundTo(rate, 3));
      text += `, ${shown}/s, ${formatDuration((total - done) / rate)} left`;
    }
    render();
  }

  function hideBar(): void {
    bar?.stop();
    bar = undefined;
  }

  return {
    begin(stage) {
      if (!last) text = stage;
      // The user has been waiting since the process started.
      began = 0;
      timer ??= setInterval(render, REFRESH_MS).unref();
    },
    update(done, total) {
      last = { done, total, time: now() };
      // A long start must not put off the first news of the work.
      if (!first && began !== undefined) nextLine = Math.min(nextLine, last.time - began + FIRST_PAUSE);
      first ??= last;
      show(last, 0, '');
    },
    watch(ranges) {
      if (!last) return;
      const finished = ranges.reduce((sum, { primaries }) => sum + primaries, 0);
      const isSlow = last === first || now() - last.time > QUIET;
      show(last, finished, isSlow ? describeActivity(ranges) : '');
    },
    note(line) {
      hideBar();
      stream.write(`${line}\n`);
    },
    stop() {
      clearInterval(timer);
      hideBar();
    },
  };
}
