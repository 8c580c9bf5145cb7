// Every two features in one deck, at least once: on both engines, cut into shards, and run again from the result.
// Compiling takes most of the time, so all decks' WGSL is validated but only some are run. COMBINATIONS=all runs them
// all, and COMBINATIONS_SEED draws other decks.

import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, test, vi } from 'vitest';
import { check, InputError, merge, run, runScan } from '../../dist/host/index.js';
import { loadDeck } from '../../dist/host/load/deck.js';
import { prepare } from '../../dist/host/load/prepare.js';
import { buildProgram } from '../../dist/shaders/program.js';
import { shareProgram } from '../../dist/shaders/shared-program.js';
import { findings } from '../../test/run/compare.js';
import { ADAPTERS, compute } from '../../test/support/adapters.js';
import { coveringChoices, deckOf, PLAINEST, REFUSED } from '../../test/support/combinations.js';
import { scratchFolder } from '../../test/support/laser-files.js';
import { expectTwins } from '../../test/support/simulate.js';

const CHOICES = coveringChoices(Number(process.env.COMBINATIONS_SEED ?? 1));
const EVERY = process.env.COMBINATIONS === 'all' ? { run: 1, swiftShader: 3 } : { run: 3, swiftShader: 13 };
const inScratch = scratchFolder();
let folders = 0;

vi.setConfig({ maxConcurrency: 2 });

function write(choice) {
  const folder = inScratch(String(folders++));
  mkdirSync(folder);
  const at = (name) => join(folder, name);
  const deck = deckOf(choice, at);
  return { deck, at, start: deck.scan ? runScan : run };
}

const named = (choices) =>
  choices.map((choice, index) => {
    const special = Object.entries(choice).filter(([name, value]) => value !== PLAINEST[name]);
    return [
      `${index}: ${special.map(([name, value]) => (value === true ? name : `${name} ${value}`)).join(', ')}`,
      choice,
    ];
  });

const pointsOf = (outcome) => outcome.points ?? [{ folder: '', result: outcome }];

/** Rounding decides the fate of a few particles; the others agree to a small part of their column's size. */
function expectMostlyEqual(ours, theirs, label) {
  const size = Math.sqrt(theirs.reduce((sum, value) => sum + value * value, 0) / theirs.length);
  // A component that is 0 by symmetry holds the rounding of its unit vector's others.
  const rounding = /stokes|spin|polarization/.test(label) ? 2 ** -23 : 1e-30;
  const far = theirs.filter(
    (value, i) => !(Math.abs(ours[i] - value) <= 0.01 * Math.max(size, Math.abs(value)) + rounding),
  );
  expect(far.length, `${label}, of ${theirs.length}`).toBeLessThanOrEqual(0.05 * theirs.length + 2);
}

/** A particle file's columns by species, each a map from a particle's id to its values. */
function columnsIn(folder) {
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  const paths = file.paths().filter((path) => file.get(path) instanceof h5wasm.Dataset);
  const columns = paths.flatMap((path) => {
    const [group] = path.match(/^(data|final-state)\/.*(photon|electron|positron)\//) ?? [];
    if (!group) return [];
    const [ids, values] = [`${group}id`, path].map((name) =>
      [...file.get(name).value].flatMap((row) => (row.length ? [...row] : row)),
    );
    const width = values.length / ids.length;
    return Array.from({ length: width }, (_, part) => [
      `${path} ${part}`,
      new Map([...ids].map((id, row) => [id, Number(values[row * width + part])])),
    ]);
  });
  file.close();
  return new Map(columns);
}

function expectSameParticles(gpuFolder, cpuFolder) {
  const ours = columnsIn(gpuFolder);
  for (const [name, theirs] of columnsIn(cpuFolder)) {
    const own = ours.get(name) ?? new Map();
    expect([...own.values()].every(Number.isFinite), name).toBe(true);
    expectMostlyEqual(
      [...theirs.keys()].map((id) => own.get(id)),
      [...theirs.values()],
      name,
    );
  }
}

function expectSameMoments(gpu, cpu) {
  const agree = (ours, theirs, rounding, label) =>
    expect(Math.abs(ours.value - theirs.value), label).toBeLessThanOrEqual(
      Math.max(ours.error, theirs.error) + rounding,
    );
  const sizeOf = ({ value }) => Math.max(Math.abs(value), 1);
  for (const [name, { total, axes, mean_of }] of Object.entries(cpu.histograms)) {
    const ours = gpu.histograms[name];
    agree(ours.total, total, 2e-5 * sizeOf(total), `${name}: total`);
    if (mean_of) agree(ours.mean_of.mean, mean_of.mean, 2e-5 * sizeOf(mean_of.mean), `${name}: mean_of`);
    for (const [i, { of, mean, rms }] of axes.entries()) {
      if (!mean) continue;
      agree(ours.axes[i].mean, mean, 2e-5 * sizeOf(mean), `${name}: mean ${of}`);
      // A lone particle's spread is the root of its square's rounding.
      agree(ours.axes[i].rms, rms, 2 ** -11 * sizeOf(mean), `${name}: rms ${of}`);
    }
  }
}

function expectSameTracks(gpu, cpu) {
  expect(gpu.tracks).toHaveLength(2);
  for (const part of ['emissions', 'path']) {
    const energies = ({ tracks }) => tracks.flatMap((track) => track[part].energy_mev.slice(part === 'path' ? -1 : 0));
    if (energies(cpu).length > 0) expectMostlyEqual(energies(gpu), energies(cpu), `tracks' ${part}`);
  }
}

function expectFiles(folder, { histograms, tracks }) {
  const names = readdirSync(folder);
  const tables = [...Object.keys(histograms), ...(tracks ? ['tracks'] : [])].map((name) => `${name}.csv`);
  expect(names).toEqual(expect.arrayContaining(['report.html', 'result.json', 'summary.txt', ...tables]));
  for (const name of names.filter((one) => /\.(csv|txt|html)$/.test(one))) {
    // The report's own script may speak of these.
    const text = readFileSync(join(folder, name), 'utf8').replace(
      /<script(?! type="application\/json")[^>]*>.*?<\/script>/gs,
      '',
    );
    expect(text.match(/.{0,80}\b(NaN|undefined|Infinity)\b.{0,40}/)?.[0], name).toBeUndefined();
  }
}

test.each(named(REFUSED))('refused by name, with a cure: %s', async (_, part) => {
  const error = await check(write({ ...PLAINEST, ...part }).deck).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/(physics|numerics)\.\w+: .*\. Use /);
});

const some = (every) => named(CHOICES).filter((_, index) => index % every === 0);

/** With this as its only kernel, a module is validated whole, and next to nothing is compiled. */
const IDLE_KERNEL = `
@group(0) @binding(0) var<storage, read_write> idle: u32;
@compute @workgroup_size(1) fn main() { idle = 7u; }`;

test.concurrent.each(named(CHOICES))('has valid WGSL, %s', async (_, choice) => {
  const { problem, beam } = await prepare(await loadDeck(write({ ...choice, scan: false }).deck));
  await beam?.close();
  const { code } = buildProgram(problem);
  const used = (choice.scan && shareProgram(code, 99)?.code) || code;
  const functions = used.replace(/@(compute|workgroup_size\(\w+\)|builtin\(\w+\))/g, '');
  const bytes = await compute(ADAPTERS[0], { code: functions + IDLE_KERNEL, outputBytes: 4, workgroups: 1 });
  expect(new Uint8Array(bytes)[0]).toBe(7);
});

test.concurrent.each(some(EVERY.run))('runs %s', async (_, choice) => {
  const { deck, at, start } = write(choice);
  // The tracks are in the first half of a run. A scan's second point is the one that uses another's kernels.
  const [compared, other] = choice.scan ? ['1/2', '0/2'] : ['0/2', '1/2'];
  const whole = await start(deck, { engine: 'gpu', out: at('whole') });
  const resolved = JSON.parse(JSON.stringify(whole.deck));
  const gpu = await start(deck, { engine: 'gpu', shard: compared, batchSize: 23, queueSize: 200, out: at('gpu') });
  await start(resolved, { engine: 'gpu', shard: other, out: at('other') });
  const merged = await merge([at('gpu'), at('other')], { out: at('merged') });
  for (const [index, { folder, result }] of pointsOf(whole).entries()) {
    expect(findings(pointsOf(merged)[index].result)).toEqual(findings(result));
    expectFiles(join(at('whole'), folder), result);
    if (choice.particles === 'none') continue;
    expect(columnsIn(join(at('merged'), folder))).toEqual(columnsIn(join(at('whole'), folder)));
  }

  const cpu = await start(deck, { engine: 'cpu', threads: 1, shard: compared, out: at('cpu') });
  const [[ours], [theirs]] = [gpu, cpu].map(pointsOf);
  expectTwins(ours.result, theirs.result);
  expectSameMoments(ours.result, theirs.result);
  if (choice.tracks) expectSameTracks(ours.result, theirs.result);
  if (choice.particles !== 'none') expectSameParticles(join(at('gpu'), ours.folder), join(at('cpu'), theirs.folder));
});

test.concurrent.each(some(EVERY.swiftShader))('on SwiftShader, %s', async (_, choice) => {
  const { deck } = write({ ...choice, scan: false });
  const shard = '0/4';
  expectTwins(
    await run(deck, { adapter: 'swiftshader', shard }),
    await run(deck, { engine: 'cpu', threads: 1, shard }),
  );
});
