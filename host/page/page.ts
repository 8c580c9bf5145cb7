// The web page's script: it joins the panes, and lets one piece of work go on at a time.

import type { EngineInfo } from '../../src/engine.ts';
import { describeEngine } from '../../src/report/summary.ts';
import { unlessAborted } from '../run/abort.ts';
import { runBenchmark } from './benchmark.ts';
import { DeckPane } from './deck-pane.ts';
import { announce, byId, messageOf } from './dom.ts';
import { ResultsPane } from './results-pane.ts';
import { runPlan } from './run.ts';
import { askOnce } from './workers.ts';

const deck = new DeckPane();
const results = new ResultsPane();
const engine = byId<HTMLSelectElement>('engine');
const [runButton, benchButton] = ['run', 'bench'].map((id) => byId<HTMLButtonElement>(id));

let adapter: EngineInfo | undefined;
let working: AbortController | undefined;

function enableButtons(): void {
  runButton.disabled = false;
  benchButton.disabled = !adapter;
}

/** While its work goes on the button stops it, and so keeps the keyboard's focus. */
function startsAndStops(button: HTMLButtonElement, work: (signal: AbortSignal) => Promise<void>): void {
  const label = button.textContent;
  button.onclick = async () => {
    if (working) return working.abort();
    working = new AbortController();
    for (const other of [runButton, benchButton]) other.disabled = other !== button;
    button.textContent = 'Stop';
    announce('failure', '');
    const { signal } = working;
    await work(signal).catch((error) => signal.aborted || announce('failure', messageOf(error)));
    working = undefined;
    button.textContent = label;
    enableButtons();
  };
}

startsAndStops(runButton, async (signal) => {
  const { plan } = await unlessAborted(deck.check(), signal);
  if (!plan) return announce('failure', 'The deck has errors, which are listed under it.');
  // In one column the results lie below the fold.
  if (byId('state').getBoundingClientRect().bottom > innerHeight) runButton.scrollIntoView({ block: 'start' });
  await runPlan(plan, deck.file, engine.value as EngineInfo['kind'], results, signal);
});
startsAndStops(benchButton, (signal) => runBenchmark(adapter, signal));

addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey) && !working) runButton.click();
});

askOnce<EngineInfo>({ kind: 'adapter' })
  .then((found) => {
    adapter = found;
    announce('adapter', describeEngine(found));
  })
  .catch((error) => {
    engine.options[0].disabled = true;
    engine.value = 'cpu';
    announce('adapter', 'No WebGPU');
    const offer = 'Run takes the reference engine instead, which computes the same on the processor, far more slowly.';
    announce('no-webgpu', `${messageOf(error)} ${offer}`);
  })
  .finally(() => {
    byId('adapter').className = adapter && !adapter.software ? 'hardware' : 'software';
    enableButtons();
  });
