import { expect, test } from 'vitest';
import { merge, run, runScan } from '../../host/index.ts';
import { buildProgram } from '../../shaders/program.ts';
import { shareProgram } from '../../shaders/shared-program.ts';
import { expectTwins, FIG3, plan, planeWave } from '../support/simulate.js';
import { findings } from './compare.js';
import { ON_CPU, scratchFolder } from './decks.js';

test('numbers leave the code, and the constants that hold them follow', () => {
  const { code, numbers } = shareProgram(
    `const TWICE = 2.0 * DT;
const DT = 0.25f; // not 7f
fn main() {
  const reach = TWICE + (-1.5f) * 0x1p-32f;
  const far = reach * 1f;
  const fixed = 3;
  use(far, it.DT, u32(12), i32(-3), 5u);
}`,
    9,
  );
  expect([...new Float32Array(numbers.buffer, 0, 2), ...new Int32Array(numbers.buffer, 8)]).toEqual([
    0.25, -1.5, 12, -3,
  ]);
  expect(
    code
      .replace(/bitcast<\w+>\(sharedNumbers\[0\]\.(\w)\)/g, '$1')
      .trim()
      .split('\n')
      .slice(0, 5),
  ).toEqual([
    'fn main() {',
    '  let reach = (2.0 * (x)) + y * 0x1p-32f;',
    '  let far = reach * 1f;',
    '  const fixed = 3;',
    '  use(far, it.DT, z, w, 5u);',
  ]);
});

test.each(['const N = u32(4);\nfn f() { var a: array<f32, N>; }', 'var<private> a = 0.5f;'])(
  'a program that needs its numbers keeps them: %j',
  (code) => expect(shareProgram(code, 9)).toBeNull(),
);

test.each([
  ['Fig. 3', (a0, energy) => ({ laser: { ...FIG3.laser, a0 }, beam: { ...FIG3.beam, energy } })],
  [
    'a shower',
    (a0, energy) => planeWave(5 * a0, '10 fs', energy, { physics: { pairs: 'lcfa' }, numerics: { pair_weight: 1 } }),
  ],
])('%s has one code for several a0 and energies', (_, deckFor) => {
  const decks = [deckFor(7, '5 GeV'), deckFor(9, '5 GeV'), deckFor(12, '8 GeV')];
  expect(new Set(decks.map((deck) => shareProgram(buildProgram(plan(deck)).code, 10).code)).size).toBe(1);
});

test('points that share kernels agree with the reference engine, and no bit depends on which came first', async () => {
  const deck = {
    laser: { duration: '5 fs', waist: '4 um' },
    beam: { particles: 200, energy: '10 GeV', energy_spread: '1% rms' },
    physics: { pairs: 'lcfa', angles: 'resolved' },
    scan: { 'laser.a0': [30, 40, 50] },
  };
  const folders = [scratchFolder(), scratchFolder()];
  const [whole, reference] = await Promise.all([runScan(deck, { engine: 'gpu' }), runScan(deck, ON_CPU)]);
  for (const [index, out] of folders.entries()) await runScan(deck, { shard: `${index}/2`, batchSize: 37, out });
  const merged = await merge(folders);
  for (const [index, { result }] of whole.points.entries()) {
    expectTwins(result, reference.points[index].result);
    expect(findings(merged.points[index].result)).toEqual(findings(result));
  }
  const last = reference.points[2].result;
  expect(findings(await run(last.deck, ON_CPU))).toEqual(findings(last));
});
