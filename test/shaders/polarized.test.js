// The WGSL of polarization and spin against the reference's point values.

import { describe, test } from 'vitest';
import { mathCode } from '../../shaders/math.ts';
import { retardanceCode } from '../../shaders/models/birefringence.ts';
import { anglesCode } from '../../shaders/physics/angles.ts';
import { emissionCode } from '../../shaders/physics/emission.ts';
import { fitsCode } from '../../shaders/physics/fits.ts';
import { formationCode } from '../../shaders/physics/formation.ts';
import { pairsCode } from '../../shaders/physics/pairs.ts';
import { polarizedCode } from '../../shaders/physics/polarized.ts';
import { precessionCode } from '../../shaders/physics/precession.ts';
import { pushCode } from '../../shaders/physics/push.ts';
import { generatorCode, variatesCode } from '../../shaders/physics/random.ts';
import { packTables, tablesCode } from '../../shaders/physics/tables.ts';
import { FITTED } from '../../src/physics/fits.ts';
import { ADAPTERS, compute } from '../support/adapters.js';
import * as fixture from '../support/polarization.js';

/** Each turns the numbers `x`, a `state` and a random `word` into two vec4f. */
const BODIES = {
  emission: `let u = x.y;
    let z = u / (1.5 * x.x);
    let w = cubeRoot(z);
    let K = besselsAt(w);
    let outcome = emissionOutcome(u, K, state);
    let rate = bracket(w, 1.0 + u + 1.0 / (1.0 + u)) * exp(-z) / (w * w) * (1.0 - emissionAsymmetry(u, K) * state.y);
    return mat2x4f(vec4f(rate, state + outcome.change), vec4f(outcome.stokes, 0.0));`,
  pair: `let u = 1.0 / (x.y * (1.0 - x.y));
    let z = u / (1.5 * x.x);
    let w = cubeRoot(z);
    let K = besselsAt(w);
    let rate = ((u - 2.0 - state.x) * K.k23 + K.tail) * exp(-z) / (w * w);
    return mat2x4f(vec4f(rate, pairSpin(x.y, 1.0 - x.y, K, state)), vec4f());`,
  trial: `let trial = pairTrial(x.x, vec2f(), word);
    return mat2x4f(vec4f(trial.rate, trial.dichroism, 0.0, 0.0), vec4f());`,
  vacuum: 'return mat2x4f(vec4f(anomalyAt(x.x) / SCHWINGER, x.x * retardancePerChi(x.x), 0.0, 0.0), vec4f());',
};

const evaluator = (adapter, fits, body) => async (cases) => {
  const tables = ['anomaly', 'retardance', ...FITTED].filter((name) => !fits.includes(name));
  const input = new Uint32Array(8 * cases.length);
  for (const [i, { chi, u, x = u ?? 0, state = [0, 0, 0], word = 0 }] of cases.entries()) {
    new Float32Array(input.buffer).set([chi, x, 0, 0, ...state], 8 * i);
    input[8 * i + 7] = word;
  }
  const code = `const AXIS = vec3f(0.0, 0.0, 1.0); const COMPTON_TIME = 1.0;
    ${mathCode}${generatorCode}${variatesCode}${tablesCode(tables, '@group(0) @binding(0)')}${fitsCode(fits)}
    ${formationCode}${emissionCode({ emission: 'lcfa', rho: 1 })}${anglesCode}${pairsCode(false)}${pushCode}
    ${polarizedCode}${precessionCode}${retardanceCode}
    @group(0) @binding(1) var<storage, read> input: array<vec4u>;
    @group(0) @binding(2) var<storage, read_write> output: array<mat2x4f>;
    fn draw(id: vec2u, stream: u32, n: u32, attempt: u32) -> vec4u { return vec4u(); }
    fn body(x: vec4f, state: vec3f, word: u32) -> mat2x4f { ${BODIES[body]} }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      _ = tables[0];
      if (2 * id.x >= arrayLength(&input)) { return; }
      output[id.x] = body(bitcast<vec4f>(input[2 * id.x]), bitcast<vec3f>(input[2 * id.x + 1].xyz), input[2 * id.x + 1].w);
    }`;
  const workgroups = Math.ceil(cases.length / 64);
  const job = { code, uniform: packTables(tables), input, outputBytes: 32 * cases.length, workgroups };
  const output = new Float32Array(await compute(adapter, job));
  return cases.map((_, i) => [...output.subarray(8 * i, 8 * i + 8)]);
};

describe.each(ADAPTERS)('on %s', (adapter) => {
  test.each([
    ['tables', []],
    ['fits', FITTED],
  ])('emission and pairs have the reference matrices and totals, from %s', async (_, fits) => {
    await fixture.expectEmissionPoints(evaluator(adapter, fits, 'emission'), 5e-5);
    await fixture.expectEmissionTotals(evaluator(adapter, fits, 'emission'), { sums: 5e-5, rounding: 1e-7 });
    await fixture.expectPairPoints(evaluator(adapter, fits, 'pair'), 5e-5);
    await fixture.expectPairTotals(evaluator(adapter, fits, 'trial'), 5e-5);
  });

  test('the anomaly and the retardance have the reference values', async () => {
    const results = await evaluator(adapter, [], 'vacuum')(fixture.POINTS.totals);
    for (const [i, { chi, anomaly, retardance }] of fixture.POINTS.totals.entries()) {
      fixture.expectRelative(results[i][0], anomaly, 1e-5, `anomaly at ${chi}`);
      fixture.expectRelative(results[i][1], retardance, 3e-5, `retardance at ${chi}`);
    }
  });
});
