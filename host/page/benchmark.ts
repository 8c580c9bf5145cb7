// The benchmark's button.

import { html, table } from '../../src/report/html.ts';
import { CASES } from '../bench/cases.ts';
import { benchFile, benchRows, type Findings, hasPassed, NO_BASELINE, verdict } from '../bench/findings.ts';
import { BENCH_SECONDS, measureCase } from '../bench/measure.ts';
import { unlessAborted } from '../run/abort.ts';
import { announce, byId, element, messageOf, save, setHtml } from './dom.ts';
import type { Checked } from './worker.ts';
import { askOnce, workerEngines } from './workers.ts';

const choice = byId<HTMLSelectElement>('cases');
choice.append(...Object.keys(CASES).map((name) => element('option', {}, name)));

async function plan(text: string) {
  const { plan, remarks } = await askOnce<Checked>({ kind: 'check', text });
  if (!plan) throw new Error(remarks[0].text);
  return plan.parts[0].problem;
}

function showTable({ cases }: Findings): void {
  const [head, ...rows] = benchRows(cases);
  setHtml(byId('bench-table'), cases.length > 0 ? html`${table(head, rows)}<p class="note">${NO_BASELINE}</p>` : null);
}

export async function runBenchmark(engine: Findings['machine']['engine'], signal: AbortSignal): Promise<void> {
  const names = choice.value ? [choice.value] : Object.keys(CASES);
  const bench = { plan, adapter: workerEngines('gpu'), reference: workerEngines('cpu'), seconds: BENCH_SECONDS };
  const close = () => Promise.all([bench.adapter.close(), bench.reference.close()]);
  const machine = { cores: navigator.hardwareConcurrency, browser: navigator.userAgent, engine };
  const findings: Findings = { machine, cases: [], failures: [] };
  const saver = byId('save-bench');
  saver.hidden = true;
  byId('verdict').className = '';
  for (const [index, name] of names.entries()) {
    showTable(findings);
    announce('verdict', `${index + 1} of ${names.length}: ${name}…`);
    try {
      const { measured } = await unlessAborted(measureCase(name, { ...bench, signal }), signal);
      findings.cases.push(measured);
    } catch (error) {
      await close();
      if (signal.aborted) return announce('verdict', 'Stopped, with no verdict.');
      findings.failures.push(`${name} did not run: ${messageOf(error)}`);
    }
  }
  await close();
  if (!choice.value) findings.theory = await askOnce({ kind: 'theory' });
  showTable(findings);
  announce('verdict', verdict(findings));
  byId('verdict').className = hasPassed(findings) ? 'passed' : 'alert';
  saver.onclick = () => save('bench.json', `${JSON.stringify(benchFile(findings), null, 2)}\n`, 'application/json');
  saver.hidden = false;
}
