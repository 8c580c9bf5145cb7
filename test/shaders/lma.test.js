// The LMA's WGSL, piece by piece, against the reference rates and its f64 twins.

import { describe, expect, test } from 'vitest';
import { mathCode } from '../../shaders/math.ts';
import { anglesCode } from '../../shaders/physics/angles.ts';
import { lmaAnglesCode } from '../../shaders/physics/lma/angles.ts';
import { lmaEmissionCode } from '../../shaders/physics/lma/emission.ts';
import { envelopePhotonCode } from '../../shaders/physics/lma/envelope.ts';
import { lmaPairsCode } from '../../shaders/physics/lma/pairs.ts';
import { harmonicSumsCode, packHarmonics } from '../../shaders/physics/lma/sums.ts';
import { pairsCode } from '../../shaders/physics/pairs.ts';
import { generatorCode, variatesCode } from '../../shaders/physics/random.ts';
import { packTables, tablesCode } from '../../shaders/physics/tables.ts';
import { float } from '../../shaders/wgsl.ts';
import { ALPHA } from '../../src/constants.ts';
import { sampleTransverse } from '../../src/physics/lma/angles.ts';
import { photonCandidate } from '../../src/physics/lma/emission.ts';
import { sampleEnvelopePhoton } from '../../src/physics/lma/envelope.ts';
import { pairCandidate, pairCandidateBound } from '../../src/physics/lma/pairs.ts';
import { randomWords, STREAM, uniform } from '../../src/physics/random.ts';
import RATES from '../fixtures/lma-rates.json';
import { EXTREMES, evenWord, expectClose, gaussianPath, intensityOf, POLARIZATIONS } from '../physics/lma/cases.js';
import { ADAPTERS, compute } from '../support/adapters.js';

const TABLES = ['k23', 'k13Tail', 'classicalDraw', 'angularDraw'];
const words = (i) => randomWords(7, [i, 0], 0, 0);
const attemptsOf = (words) => (attempt) => randomWords(0, [words[2], words[3]], STREAM.angle, 0, attempt);

/** `body` turns `x` (four floats) and `words` (four integers) into two vec4f. */
async function evaluate(adapter, polarization, body, cases, more = '') {
  const input = new Uint32Array(8 * cases.length);
  const floats = new Float32Array(input.buffer);
  for (const [i, { x, words }] of cases.entries()) {
    floats.set(x, 8 * i);
    input.set(words, 8 * i + 4);
  }
  const laser = { polarization, peak: 1e8, pairs: true };
  const code = `${mathCode}${generatorCode}${variatesCode}${tablesCode(TABLES, '@group(0) @binding(0)')}${anglesCode}
    ${pairsCode(false)}${harmonicSumsCode(laser, '@group(0) @binding(3)')}${lmaEmissionCode(polarization)}
    ${lmaPairsCode(polarization)}${lmaAnglesCode(polarization)}${more}
    @group(0) @binding(1) var<storage, read> input: array<vec4u>;
    @group(0) @binding(2) var<storage, read_write> output: array<mat2x4f>;
    fn draw(id: vec2u, stream: u32, n: u32, attempt: u32) -> vec4u { return threefry(vec4u(0, 0, id), vec4u(stream, n, attempt, 0)); }
    fn body(x: vec4f, words: vec4u) -> mat2x4f { ${body} }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      _ = tables[0];
      _ = harmonicTable;
      if (id.x < ${cases.length}) { output[id.x] = body(bitcast<vec4f>(input[2 * id.x]), input[2 * id.x + 1]); }
    }`;
  const sizes = { outputBytes: 32 * cases.length, workgroups: Math.ceil(cases.length / 64) };
  const job = { code, uniform: packTables(TABLES), input, texture: packHarmonics(laser), ...sizes };
  const output = new Float32Array(await compute(adapter, job));
  return cases.map((_, i) => output.subarray(8 * i, 8 * i + 8));
}

/** x is (intensity, η, 1 for a pair, 1 for its transverse momentum). It gives (share, rate, r) and (bound, …). */
const EVENT = `
  let photon = photonCandidate(x.x, x.y, words, 0.0);
  let pair = pairCandidate(x.x, x.y, words.x, words.y);
  var event = photon.event;
  var found = vec3f(photon.u, photon.rate, lmaCandidateRate(x.x));
  if (x.z == 1.0) {
    event = pair.event;
    found = vec3f(pair.shares.x / pair.shares.y, pair.rate, pairCandidateBound(x.x, x.y));
  }
  var r = vec2f(0.0);
  if (x.w == 1.0 && found.y > 0.0) { r = sampleTransverse(1.0 - 2.0 * x.z, event, words.zw, 0u); }
  return mat2x4f(vec4f(found.xy, r), vec4f(found.z));`;

describe.each(ADAPTERS)('on %s', (adapter) => {
  describe.each(POLARIZATIONS)('in a %s wave', (polarization) => {
    test.runIf(adapter === ADAPTERS[0])("the candidates' mean rates are the monochromatic rates", async () => {
      const unpolarized = (row) => ((row.parallel ?? row.same) + (row.perpendicular ?? row.opposite)) / 2;
      const rows = [
        ...RATES.compton_rates,
        ...RATES.pair_rates.map((row) => ({ ...row, pair: true, rate: unpolarized(row) })),
      ].filter((row) => row.polarization === polarization);
      const draws = 2 ** 11;
      const lattice = Array.from({ length: draws }, (_, i) => [evenWord(i, draws), Math.imul(i, 0x9e3779b9), 0, 0]);
      const cases = rows.flatMap((row) =>
        lattice.map((words) => ({ x: [intensityOf(row), row.eta, +!!row.pair, 0], words })),
      );
      const values = await evaluate(adapter, polarization, EVENT, cases);
      for (const [i, { rate, pair, eta }] of rows.entries()) {
        const mean = values.slice(i * draws, (i + 1) * draws).reduce((sum, value) => sum + value[1], 0) / draws;
        expectClose(pair ? (ALPHA * mean) / eta : mean, rate, pair && polarization === 'linear' ? 0.03 : 0.005);
      }
    });

    test("events are their twins', and the extreme random numbers give finite ones below their bounds", async () => {
      const waves = [1e-12, 1e-4, 0.3, 3, 50, 1e6].flatMap((intensity) =>
        [1e-7, 0.2, 30].flatMap((eta) => [0, 1].map((pair) => [Math.fround(intensity), eta, pair, 1])),
      );
      const extreme = EXTREMES.flatMap((first) => EXTREMES.map((second) => [first, second, 1, 2]));
      const cases = waves.flatMap((x, i) => [
        ...extreme.map((words) => ({ x, words })),
        ...Array.from({ length: 30 }, (_, k) => ({ x, words: words(30 * i + k), twin: true })),
      ]);
      const same = [];
      for (const [i, values] of (await evaluate(adapter, polarization, EVENT, cases)).entries()) {
        const { x, words, twin } = cases[i];
        const [odds, rate, rx, ry, bound] = values;
        expect(values.every(Number.isFinite) && odds > 0 && rate <= bound, `${x}; ${words}: ${values}`).toBe(true);
        if (!twin || rate < 1e-30) continue;
        const event = x[2]
          ? pairCandidate(polarization, x[0], x[1], ...words)
          : photonCandidate(polarization, x[0], x[1], words);
        expectClose(odds, event.u ?? event.positronShare / event.electronShare, 1e-4);
        expect(Math.abs(rate - event.rate)).toBeLessThan(3e-4 * event.rate + 1e-6 * bound);
        if (x[2]) expectClose(bound, pairCandidateBound(polarization, x[0], x[1]), 3e-4);
        const r = sampleTransverse(x[2] ? -1 : 1, event, attemptsOf(words));
        same.push(Math.hypot(rx - r[0], ry - r[1]) < 1e-3 * (1 + Math.hypot(...r)));
      }
      expect(same.length).toBeGreaterThan(600);
      expect(same.filter((agrees) => !agrees).length).toBeLessThan(4);
    });
  });

  test.each([0.02, 400])("an envelope of intensity %d radiates its twin's photons", async (peak) => {
    const path = gaussianPath(peak, 40);
    const { candidates } = path;
    const more = `struct EnvelopePath { joints: vec4f }
      fn intensityOn(path: EnvelopePath, phase: f32) -> f32 { return ${float(peak)} * exp(${float(-2 * path.envelope.decay)} * phase * phase); }
      ${envelopePhotonCode(candidates)}`;
    const body = `let path = EnvelopePath(jointsBetween(x.x, x.w, 0.0));
      let photon = sampleEnvelopePhoton(path, ${float(1 + peak / 9)}, 0.1, words, uniform01(words.z));
      return mat2x4f(vec4f(photon.u, photon.r, 0.0), vec4f());`;
    const extreme = EXTREMES.flatMap((first) => EXTREMES.map((second) => [first, second, 2 ** 31, 0]));
    const cases = [...extreme, ...Array.from({ length: 1500 }, (_, i) => words(i))].map((words) => ({
      x: path.joints,
      words,
    }));
    let [photons, differences] = [0, 0];
    for (const [i, [u, rx, ry]] of (await evaluate(adapter, 'circular', body, cases, more)).entries()) {
      const twin = sampleEnvelopePhoton(
        candidates,
        path,
        { mass2: 1 + peak / 9, eta: 0.1 },
        cases[i].words,
        uniform(cases[i].words[2]),
      );
      expect(Number.isFinite(rx + ry)).toBe(true);
      if (u > 0 !== (twin !== null)) differences++;
      if (!twin || u === 0) continue;
      photons++;
      expectClose(u, twin.u, 1e-4);
      expect(Math.hypot(rx - twin.r[0], ry - twin.r[1])).toBeLessThan(1e-4 * Math.hypot(rx, ry));
    }
    expect(photons).toBeGreaterThan(30);
    expect(differences).toBeLessThan(3);
  });
});
