// Runs a planned deck, and shows how it goes.

import type { EngineInfo } from '../../src/engine.ts';
import { DeviceError } from '../../src/errors.ts';
import { roundTo } from '../../src/input/numbers.ts';
import { describeActivity, formatDuration, formatPercent } from '../../src/report/progress.ts';
import { formatCount, formatNumber } from '../../src/report/summary.ts';
import { now } from '../clock.ts';
import type { Plan } from '../load/deck-text.ts';
import { RunInMemory } from '../run/in-memory.ts';
import { announce, byId, messageOf } from './dom.ts';
import type { ResultsPane, ShownRun } from './results-pane.ts';
import { data, startWorker, workerEngines } from './workers.ts';

/** The desktop draws between dispatches. */
const SIZES = { dispatchSeconds: 0.04 };
const TICK_MS = 200;
/** After a drawing, the next waits for at least this long, and for this many times as long as it took. */
const DRAWING = { pause: 0.7, ratio: 4 };

let runs = 0;

function describeFailure(error: unknown): string {
  if (!(error instanceof DeviceError)) return messageOf(error);
  return error.reason === 'lost'
    ? `The WebGPU device was lost (${error.message}). Run again to get a new one.`
    : `The WebGPU device ran out of memory (${error.message}). Close other programs, or use the ritus command.`;
}

/** Counts from the end of the first range, which has the compilation in it. */
function paceOf(run: RunInMemory): () => string {
  let first: { done: number; time: number } | undefined;
  let last = first;
  return () => {
    const { done, total, activity } = run;
    if (done > (last?.done ?? 0)) last = { done, time: now() };
    first ??= last;
    const share = `${formatPercent((100 * done) / total)}% of ${formatCount(total)} primaries`;
    const inHand = describeActivity(activity);
    if (!first || !last || first === last)
      return done + activity.length > 0 ? `${share}${inHand && ` (in hand: ${inHand})`}` : 'Starting the engine';
    const rate = (last.done - first.done) / (last.time - first.time);
    const speed = rate < 100 ? formatNumber(rate, 2) : formatCount(roundTo(rate, 3));
    return `${share} · ${speed} a second · ${formatDuration((total - done) / rate)} left`;
  };
}

export async function runPlan(
  plan: Plan,
  file: string,
  kind: EngineInfo['kind'],
  results: ResultsPane,
  signal: AbortSignal,
): Promise<void> {
  const summariser = startWorker();
  const run = new RunInMemory(plan, data.version, (...given) => summariser.call({ kind: 'result', given }));
  const [number, start, pace] = [++runs, now(), paceOf(run)];
  const title = `Run ${number}, ${plan.loaded.deck.name ?? file}`;
  const bar = byId<HTMLProgressElement>('progress');
  const drawn = { done: 0, next: 0 };
  let drawing = Promise.resolve();

  async function draw(state: ShownRun['state']): Promise<void> {
    const before = now();
    Object.assign(drawn, { done: run.done, next: Infinity });
    try {
      const result = await run.result();
      if (result) results.show({ number, file, result, state });
    } catch (error) {
      announce('failure', messageOf(error));
    }
    drawn.next = now() + Math.max(DRAWING.pause, DRAWING.ratio * (now() - before));
  }

  announce('status', `${title}: running`);
  announce('yields', '');
  bar.removeAttribute('value');
  bar.hidden = false;
  const ticker = setInterval(() => {
    byId('pace').textContent = pace();
    if (run.done > 0) bar.value = run.done / run.total;
    if (run.done > drawn.done && now() >= drawn.next && !document.hidden) drawing = draw('running');
  }, TICK_MS);

  const engines = workerEngines(kind, SIZES);
  try {
    await run.run(engines, signal);
  } catch (error) {
    if (!signal.aborted) announce('failure', describeFailure(error));
  } finally {
    clearInterval(ticker);
    await engines.close();
  }

  await drawing;
  const { done, total } = run;
  await draw(done === total ? 'complete' : 'partial');
  summariser.close();
  bar.hidden = true;
  const ending = done === total ? 'done' : signal.aborted ? 'stopped' : 'failed';
  const kept = `The result is partial: it holds ${formatCount(done)} of ${formatCount(total)} primaries, and is normalised to those.`;
  announce('status', `${title}: ${ending}`);
  byId('pace').textContent =
    done === total
      ? `${formatCount(total)} primaries in ${formatDuration(now() - start)}`
      : done > 0
        ? kept
        : `No primaries had been finished.${byId('keep').hidden ? '' : ' An earlier run is shown.'}`;
}
