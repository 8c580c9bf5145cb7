import { expect, test } from 'vitest';
import { countPhotons, shader, tables } from '../../examples/pusher/pusher.js';
import { emissionShader, emissionStep } from '../../host/emission.ts';
import { randomWords, uniform } from '../../src/physics/random.ts';
import collisions from '../fixtures/collisions.json';
import { ADAPTERS, compute } from '../support/adapters.js';
import { expectWithin } from '../support/simulate.js';

const expected = collisions.cases.find(({ name }) => name === 'plane-a8-improved').expect['photon.per_primary'];

function meanOf(counts) {
  const value = counts.reduce((a, b) => a + b) / counts.length;
  return { value, error: Math.sqrt(counts.reduce((sum, count) => sum + (count - value) ** 2, 0)) / counts.length };
}

test("the example pusher in JavaScript gives another code's yield", () => {
  let draw = 0;
  const random = () => uniform(randomWords(0, [0, 0], 0, draw++)[0]);
  expectWithin(meanOf(Array.from({ length: 5000 }, () => countPhotons(random))), expected);
});

test.each(ADAPTERS)('so does the example pusher in WGSL, on %s', async (adapter) => {
  const bytes = await compute(adapter, { code: shader, uniform: tables, outputBytes: 4 * 64 * 200, workgroups: 200 });
  expectWithin(meanOf([...new Uint32Array(bytes)]), expected);
});

test('the WGSL module declares only names of its own', () => {
  const names = [...emissionShader({ lengthUnit: 1e-7 }).code.matchAll(/^(?:fn|const|struct) (\w+)/gm)].map(
    (match) => match[1],
  );
  expect(names.filter((name) => !name.startsWith('ritus_'))).toEqual(['RitusEmitter', 'ritusStep', 'ritusEmit']);
});

test('bad options are refused by name', () => {
  const step = { before: [0, 0, 100], after: [1, 0, 100], dt: 0.1 };
  expect(() => emissionStep({}, step, {})).toThrow(/lengthUnit/);
  expect(() => emissionShader({ lengthUnit: 1e-7, rho: 2 })).toThrow(/rho/);
  expect(() => emissionShader({ lengthUnit: 1e-7, binding: '0) var x' })).toThrow(/binding/);
});
