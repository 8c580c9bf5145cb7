// The WGSL building blocks, one by one, against their f64 twins and the formulas.

import { describe, expect, test } from 'vitest';
import { mathCode } from '../../shaders/math.ts';
import { anglesCode } from '../../shaders/physics/angles.ts';
import { emissionCode } from '../../shaders/physics/emission.ts';
import { formationCode } from '../../shaders/physics/formation.ts';
import { pairsCode } from '../../shaders/physics/pairs.ts';
import { generatorCode, variatesCode } from '../../shaders/physics/random.ts';
import { packTables, tablesCode } from '../../shaders/physics/tables.ts';
import { sampleKick } from '../../src/physics/angles.ts';
import { bessels } from '../../src/physics/bessel.ts';
import { sampleEmission } from '../../src/physics/emission.ts';
import { pairTrial } from '../../src/physics/pairs.ts';
import { exponential, randomWords, STREAM, threefry } from '../../src/physics/random.ts';
import special from '../fixtures/special-functions.json';
import { ADAPTERS, compute } from '../support/adapters.js';

const TABLES = ['k13', 'k23', 'k13Tail', 'classicalDraw', 'angularDraw'];
const LCFA = { emission: 'lcfa', rho: 0.7 };
const EXTREMES = [0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1];
const CHIS = [1e-7, 1e-4, 0.01, 1, 100, 1e4];
const words = (i) => randomWords(7, [i, 0], 0, 0);
const expectClose = (value, expected, tolerance) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));

/** `body` turns `x` (four floats) and `words` (four integers) into a vec4f. */
async function evaluate(adapter, body, cases, model = LCFA) {
  const input = new Uint32Array(8 * cases.length);
  for (const [i, { x = [], words = [] }] of cases.entries()) {
    new Float32Array(input.buffer).set(x, 8 * i);
    input.set(words, 8 * i + 4);
  }
  const code = `${mathCode}${generatorCode}${variatesCode}${tablesCode(TABLES, '@group(0) @binding(0)')}
    ${formationCode}${emissionCode(model)}${anglesCode}${pairsCode(true)}
    @group(0) @binding(1) var<storage, read> input: array<vec4u>;
    @group(0) @binding(2) var<storage, read_write> output: array<vec4f>;
    fn draw(id: vec2u, stream: u32, n: u32, attempt: u32) -> vec4u { return threefry(vec4u(0, 0, id), vec4u(stream, n, attempt, 0)); }
    fn body(x: vec4f, words: vec4u) -> vec4f { ${body} }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      _ = tables[0];
      if (id.x < ${cases.length}) { output[id.x] = body(bitcast<vec4f>(input[2 * id.x]), input[2 * id.x + 1]); }
    }`;
  const job = {
    code,
    uniform: packTables(TABLES),
    input,
    outputBytes: 16 * cases.length,
    workgroups: Math.ceil(cases.length / 64),
  };
  const output = new Float32Array(await compute(adapter, job));
  return cases.map((_, i) => output.subarray(4 * i, 4 * i + 4));
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  test('random words are the same, and exponentials accurate at both ends', async () => {
    const cases = [...EXTREMES, 2 ** 32 - 2 ** 28, 2 ** 32 - 2 ** 28 - 9].map((word) => ({
      words: [word, word, 3, 4],
    }));
    const body =
      'let r = threefry(words, words.wzyx); return vec4f(vec3f(r.xyw >> vec3u(8)), longExponential(words.x, words.y));';
    for (const [i, values] of (await evaluate(adapter, body, cases)).entries()) {
      const key = cases[i].words;
      const [x, y, , w] = threefry(key, [...key].reverse());
      expect([...values.subarray(0, 3)]).toEqual([x >>> 8, y >>> 8, w >>> 8]);
      expectClose(values[3], exponential(key[0], key[1]), 2e-5);
    }
  });

  test('sines, cosines and angles are good to 1e-6', async () => {
    const cases = Array.from({ length: 2001 }, (_, i) => ({
      x: [Math.fround((i - 1000) / 333), Math.sin(i) * 10 ** -(i % 7), Math.cos(i)],
    }));
    for (const [i, [cos, sin, angle]] of (
      await evaluate(adapter, 'return vec4f(phasor(x.x), angleOf(x.y, x.z), 0);', cases)
    ).entries()) {
      const [turns, y, x] = cases[i].x;
      expect(Math.hypot(cos - Math.cos(2 * Math.PI * turns), sin - Math.sin(2 * Math.PI * turns))).toBeLessThan(1e-6);
      expectClose(angle, Math.atan2(y, x), 1e-6);
    }
  });

  test('Bessel look-ups are good to 1e-4, wherever e^−z is above 1e-33', async () => {
    const dense = Array.from({ length: 500 }, (_, i) => (((i + 0.5) * 4.2) / 500) ** 3).map((x) => {
      const { k13, k23, k13Tail } = bessels(x);
      return { x, k13, k23, int_k13: k13Tail };
    });
    const points = [...special.points.filter(({ x }) => x < 80), ...dense];
    const body =
      'let w = cubeRoot(x.x); return vec4f(k13Table(w) / w, k23Table(w) / (w * w), k13TailTable(w), 0) * exp(-x.x);';
    for (const [i, values] of (
      await evaluate(
        adapter,
        body,
        points.map(({ x }) => ({ x: [x] })),
      )
    ).entries()) {
      for (const [j, key] of ['k13', 'k23', 'int_k13'].entries()) expectClose(values[j], points[i][key], 1e-4);
    }
  });

  test.each(['lcfa', 'improved-lcfa', 'plane-wave-lcfa'])(
    '%s draws what f64 draws, from χ = 1e-7 to 1e4',
    async (emission) => {
      const model = { emission, rho: 0.7 };
      const cases = CHIS.flatMap((chi, j) => [
        ...EXTREMES.flatMap((word) => [0, 2 ** 32 - 1].map((level) => ({ x: [chi, 30], words: [word, word, level] }))),
        ...Array.from({ length: 3000 }, (_, i) => ({ x: [chi, 10 ** (i % 4)], words: words(3000 * j + i) })),
      ]);
      const results = await evaluate(adapter, 'return vec4f(sampleEmission(x.x, x.y, words, 0, 1).u);', cases, model);
      let undecided = 0;
      for (const [i, [u]] of results.entries()) {
        const [chi, impulse] = cases[i].x;
        const expected = sampleEmission(model, chi, impulse, cases[i].words)?.u ?? 0;
        // No photon takes all the energy, or lies beyond the physical tail.
        expect(
          u >= 0 && Math.fround(1 / (1 + u)) > 0 && u < 1.5 * chi * 46 + 1e3 * (emission === 'plane-wave-lcfa'),
        ).toBe(true);
        if (u > 0 !== expected > 0) undecided += cases[i].words[2] === 2 ** 32 - 1 ? 0 : 1;
        else if (expected > 1e-29 && expected < 1e3) expectClose(u, expected, 1e-4);
      }
      expect(undecided).toBeLessThanOrEqual(2);
    },
  );

  test('pair trials are those of f64, and share the energy strictly', async () => {
    const cases = [0.04, 0.1, 1, 10, 100, 1e4].flatMap((chi) =>
      [...EXTREMES, ...Array.from({ length: 200 }, (_, i) => words(i)[0])].map((word) => ({
        x: [chi, 2e-4, -3e-4],
        words: [word],
      })),
    );
    const body = 'let trial = pairTrial(x.x, x.yz, words.x); return vec4f(trial.shares, trial.rate, 0);';
    for (const [i, [positron, electron, rate]] of (await evaluate(adapter, body, cases)).entries()) {
      const expected = pairTrial(Math.fround(cases[i].x[0]), { slope: 2e-4, bend: -3e-4 }, cases[i].words[0]);
      expect(Math.min(positron, electron)).toBeGreaterThan(0);
      expectClose(positron, expected.positronShare, 1e-4);
      expectClose(electron, expected.electronShare, 1e-4);
      expect(Math.abs(rate - expected.rate)).toBeLessThanOrEqual(
        1e-4 * expected.rate * Math.max(1, expected.z / 10) + 1e-30,
      );
    }
  });

  test('a pair at threshold is at rest, not NaN', async () => {
    const cases = [2, 2.0000002].map((energy) => ({ x: [energy] }));
    const results = await evaluate(
      adapter,
      'return vec4f(pairMomentum(vec3f(0, 0, -1), x.x, 0.5, vec2f(3, 0.1)), 0);',
      cases,
    );
    for (const p of results) expect(Math.hypot(...p)).toBeLessThan(1e-3);
  });

  test('angles are drawn as in f64', async () => {
    const cases = [1, -1].flatMap((sign) =>
      [1e-12, 1e-3, 0.3, 5, 40].flatMap((z) =>
        Array.from({ length: 100 }, (_, i) => ({ x: [sign, 2.5, z], words: [i, 0] })),
      ),
    );
    const results = await evaluate(
      adapter,
      'return vec4f(sampleKick(x.x, x.y, cubeRoot(x.z), words.xy, 0), 0, 0);',
      cases,
    );
    for (const [i, [size]] of results.entries()) {
      const expected = sampleKick(...cases[i].x, (attempt) => randomWords(0, cases[i].words, STREAM.angle, 0, attempt));
      expectClose(1 + size ** 2, 1 + expected.size ** 2, 1e-4);
    }
  });
});
