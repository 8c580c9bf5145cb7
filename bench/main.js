// Times whole runs, interleaved with the C++ baseline so that a drifting machine affects both alike.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { CASES } from '../dist/host/bench/cases.js';
import { describeMachine } from '../dist/host/bench/machine.js';
import { benchTheory } from '../dist/host/bench/theory.js';
import { baseline, peer, ritus } from './contenders.js';

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a positive number.');
  return Number(text);
}

const options = program
  .name('npm run bench --')
  .addOption(
    new Option('--cases <names...>', 'the cases to time').choices([...Object.keys(CASES), 'start-up', 'theory']),
  )
  .option('--repeats <n>', 'rounds to take the median of', positive, 3)
  .option('--scale <factor>', "multiplies Ritus's particle numbers; try 100 on a graphics card", positive, 1)
  .option('--adapter <name>', 'as for ritus run')
  .option(
    '--peer <command>',
    'another program that runs Fig. 3 with {particles} electrons',
    (command, all) => [...all, command],
    [],
  )
  .option('--json <file>', 'where to write the figures', 'bench.json')
  .parse()
  .opts();

const wanted = (name) => options.cases?.includes(name) ?? true;
const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

function timed({ run }) {
  const start = performance.now();
  const outcome = run();
  const seconds = (performance.now() - start) / 1000;
  return { ...outcome, seconds, rate: outcome.primaries / seconds };
}

function measure(scratch) {
  const electrons = 2e5 * availableParallelism();
  const reference = baseline(scratch, electrons);
  const cases = Object.entries(CASES).filter(([name]) => wanted(name));
  const contenders = [
    ...cases.map(([name, each]) =>
      ritus(scratch, name, each, Math.ceil(each.particles * options.scale), options.adapter),
    ),
    ...options.peer.map((command) => peer(command, electrons)),
    ...(wanted('start-up') ? [ritus(scratch, 'start-up', CASES['fig3-auto'], 1000, options.adapter)] : []),
  ];
  const samples = new Map([...(reference ? [reference] : []), ...contenders].map((contender) => [contender, []]));
  for (let round = 1; round <= options.repeats; round++) {
    let pace = Number.NaN;
    for (const [i, contender] of contenders.entries()) {
      if (reference && i % 3 === 0) {
        const sample = timed(reference);
        samples.get(reference).push({ ...sample, ratio: 1 });
        pace = sample.rate;
      }
      console.error(`round ${round} of ${options.repeats}: ${contender.name}`);
      const sample = timed(contender);
      samples.get(contender).push({ ...sample, ratio: sample.rate / pace });
    }
  }
  return [...samples].filter(([, runs]) => runs.length > 0);
}

const scratch = mkdtempSync(join(tmpdir(), 'ritus-bench-'));
try {
  const measured = measure(scratch);
  const cases = measured.map(([{ name, expected }, runs]) => ({
    name,
    primaries: runs[0].primaries,
    seconds: median(runs.map(({ seconds }) => seconds)),
    primaries_per_s: median(runs.map(({ rate }) => rate)),
    steps_per_s: median(runs.map(({ steps, seconds }) => steps / seconds)),
    ratio_to_baseline: median(runs.map(({ ratio }) => ratio)),
    photons_per_primary: runs[0].photons,
    expected_photons: expected,
  }));
  const machine = { ...describeMachine(), engine: measured.map(([, runs]) => runs[0].engine).find(Boolean) };
  const theory = wanted('theory') ? benchTheory() : undefined;
  writeFileSync(
    options.json,
    `${JSON.stringify({ format: 'ritus-bench', version: 1, timed: 'whole runs', machine, cases, theory }, null, 2)}\n`,
  );

  const round = (value, digits = 3) => (Number.isFinite(value) ? Number(value.toPrecision(digits)) : null);
  const rowOf = (each) => ({
    primaries: each.primaries,
    seconds: round(each.seconds),
    'primaries/s': round(each.primaries_per_s),
    'Msteps/s': round(each.steps_per_s / 1e6),
    '× baseline': round(each.ratio_to_baseline),
    photons: round(each.photons_per_primary, 5),
    expected: round(each.expected_photons, 5),
  });
  console.log(`${machine.processor}, ${machine.cores} cores, ${machine.avx512 ? 'with' : 'without'} AVX-512`);
  if (machine.engine) console.log(`${machine.engine.adapter}${machine.engine.software ? ', a software adapter' : ''}`);
  console.table(Object.fromEntries(cases.map((each) => [each.name, rowOf(each)])));
  if (theory) console.log(`${theory.name}, ${theory.points} points: ${round(theory.seconds)} s`);
  console.log(`Written to ${options.json}`);
} finally {
  rmSync(scratch, { recursive: true });
}
