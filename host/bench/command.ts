// What `ritus bench` does.

import { InputError, RunError } from '../../src/errors.ts';
import { planText } from '../load/deck-text.ts';
import { EngineSet } from '../run/engine-set.ts';
import { CASES } from './cases.ts';
import type { Findings } from './findings.ts';
import { describeMachine } from './machine.ts';
import { BENCH_SECONDS, measureCase } from './measure.ts';
import { benchTheory } from './theory.ts';

export interface BenchOptions {
  cases?: string[];
  adapter?: string;
  seconds?: number;
}

export async function runBench(options: BenchOptions, say: (line: string) => void): Promise<Findings> {
  const { cases = [...Object.keys(CASES), 'theory'], adapter, seconds = BENCH_SECONDS } = options;
  if (adapter === 'all') throw new InputError('--adapter: the benchmark is of one adapter at a time. Name one.');
  const names = Object.keys(CASES).filter((name) => cases.includes(name));
  if (names.length === 0) throw new InputError('--cases: name at least one that runs on the adapter.');
  const bench = {
    plan: async (deck: string) => (await planText(deck, 'bench')).parts[0].problem,
    adapter: new EngineSet({ engine: 'gpu', adapter }, say),
    reference: new EngineSet({ engine: 'cpu' }, say),
    seconds,
  };
  const close = () => Promise.all([bench.adapter.close(), bench.reference.close()]);
  const findings: Findings = { machine: describeMachine(), cases: [], failures: [] };
  try {
    for (const [index, name] of names.entries()) {
      say(`${index + 1} of ${names.length}: ${name}`);
      try {
        const { engine, measured } = await measureCase(name, bench);
        findings.machine.engine = engine;
        findings.cases.push(measured);
      } catch (error) {
        // Until one case has run, the fault may be that there is no adapter.
        if (!(error instanceof RunError) || index === 0) throw error;
        findings.failures.push(`${name} did not run: ${error.message}`);
        await close();
      }
    }
  } finally {
    await close();
  }
  return cases.includes('theory') ? { ...findings, theory: benchTheory() } : findings;
}
