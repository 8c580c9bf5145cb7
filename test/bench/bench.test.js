import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CASES } from '../../host/bench/cases.ts';
import { benchFile, benchRows } from '../../host/bench/findings.ts';
import { measureCase, yieldAgrees } from '../../host/bench/measure.ts';
import { loadText, planText } from '../../host/load/deck-text.ts';
import { ritus } from '../cli/spawn.js';
import { scratch } from '../particles/files.js';
import { openEngine } from '../run/in-process.js';

const plan = async (deck) => (await planText(deck, 'bench')).parts[0].problem;
const source = (spoil = (problem) => problem) => ({ setTo: async (problem) => [await openEngine(spoil(problem))] });

/** With no time to spend, each part is as small as it can be. */
async function judge(name, spoil) {
  const { measured } = await measureCase(name, { plan, adapter: source(spoil), reference: source(), seconds: 0 });
  return { file: benchFile({ machine: {}, cases: [measured], failures: [] }), row: benchRows([measured])[1] };
}

test("every case is a deck, and Fig. 3's is the example", () => {
  const decks = Object.fromEntries(
    Object.entries(CASES).map(([name, { deck }]) => [name, loadText(JSON.stringify(deck), name).deck]),
  );
  const example = loadText(readFileSync(new URL('../../examples/fig3.yaml', import.meta.url), 'utf8'), 'fig3').deck;
  const ours = decks['fig3-auto'];
  expect(ours).toEqual({ ...example, beam: { ...example.beam, particles: ours.beam.particles } });
});

test('the yields of other codes are those of the fixtures', () => {
  const { cases } = JSON.parse(readFileSync(new URL('../fixtures/collisions.json', import.meta.url), 'utf8'));
  for (const [ours, theirs] of [
    ['plane-5fs', 'plane-a8-improved'],
    ['shower', 'shower-from-electrons'],
  ]) {
    const { source, expect: given } = cases.find(({ name }) => name === theirs);
    const { expected } = CASES[ours];
    const [value, error] = given['photon.per_primary'];
    expect([expected.value / value, expected.error / error]).toEqual([expect.closeTo(1, 4), expect.closeTo(1, 1)]);
    expect(source).toContain(expected.source);
  }
});

test("a yield may be off by 0.5%, and by five of its own and its source's errors in quadrature", () => {
  const agrees = (value, error, known) => yieldAgrees({ value, error }, { value: 100, error: known });
  expect([agrees(100.49, 0, 0), agrees(99.49, 0, 0)]).toEqual([true, false]);
  expect([agrees(102.99, 0.3, 0.4), agrees(103.01, 0.3, 0.4)]).toEqual([true, false]);
});

test('an engine that computes rightly passes', async () => {
  const { file } = await judge('fig3-auto');
  expect([file.passed, file.cases[0].yield_agrees, file.cases[0].reference.primaries]).toEqual([true, true, 64]);
  expect(file.verdict).toMatch(/^Passed/);
});

test('one whose energies are 1% off fails, although its yield is within the noise', async () => {
  const { file, row } = await judge('fig3-auto', (problem) => {
    const { source } = problem.beam;
    return {
      ...problem,
      beam: { ...problem.beam, source: { ...source, energy: { ...source.energy, mean: 1.01 * source.energy.mean } } },
    };
  });
  expect([file.passed, file.cases[0].yield_agrees]).toEqual([false, true]);
  expect(file.verdict).toMatch(/^FAILED: .*wrongly in fig3-auto/);
  expect(row.at(-1)).toMatch(/^DIFFERS in electron energy/);
});

test('the command writes the figures with the adapter, and over no other file', async () => {
  const json = join(scratch(), 'figures.json');
  const words = ['bench', '--cases', 'fig3-auto', '--seconds', '0.01', '--json', json];
  const { status, stdout } = await ritus(words);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/no ratio to the C\+\+ baseline.*Passed/s)]);
  expect(JSON.parse(readFileSync(json, 'utf8'))).toMatchObject({
    format: 'ritus-bench',
    version: 1,
    machine: { engine: { kind: 'gpu' } },
    cases: [
      { name: 'fig3-auto', ratio_to_baseline: null, expected_photons: 6.205, expected_source: 'the C++ baseline' },
    ],
  });
  writeFileSync(json, '{}');
  expect(await ritus(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(/not a Ritus benchmark/) });
}, 60_000);
