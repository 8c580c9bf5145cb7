import { expect, test } from 'vitest';
import { buildProgram } from '../../shaders/program.ts';
import { SECTION } from '../../src/tally/layout.ts';
import { deposit, emptyTally, readCell } from '../../src/tally/sums.ts';
import { ADAPTERS, compute } from '../support/adapters.js';
import { plan, planeWave } from '../support/simulate.js';

test.each(ADAPTERS)(
  'on %s, far more than 2³² counts add exactly in one bin, and so do floats of any size',
  async (adapter) => {
    const problem = plan(planeWave(10, '5 fs', '1 GeV'));
    const invocations = 4096;
    const values = Float32Array.from({ length: invocations }, (_, i) => (1 + i / 4099) * 2 ** ((i % 170) - 90));
    // The engine's own code, with the bindings of the test harness.
    const code = `${buildProgram(problem)
      .code.replace(
        /@binding\(\d+\)(?= var\S*( \S+)? (job|input|tally):)/g,
        (_, __, name) => `@binding(${['job', 'input', 'tally'].indexOf(name)})`,
      )
      .replace(/@compute @workgroup_size\(WORKGROUP\)\nfn (\w+)\(@builtin\(global_invocation_id\)/g, 'fn $1(')}
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      count(0u, 0u, 0xfffffff1u);
      deposit(MOMENTS, 0u, 0u, input[id.x]);
    }`;
    const expected = emptyTally(problem.sections);
    for (const value of values) {
      deposit(expected.words, problem.sections[SECTION.counters], 0, 0, 0xfffffff1);
      deposit(expected.words, problem.sections[SECTION.moments], 0, 0, value);
    }
    const job = {
      code,
      uniform: new Uint32Array(12),
      input: values,
      outputBytes: expected.words.byteLength,
      workgroups: invocations / 64,
    };
    const words = new Uint32Array(await compute(adapter, job));
    expect(readCell(words, problem.sections[SECTION.counters], 0)[0]).toBe(invocations * 0xfffffff1);
    expect(Buffer.from(words.buffer).equals(Buffer.from(expected.words.buffer))).toBe(true);
  },
);
